import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import subsetFont from 'subset-font';
import { globSync } from 'tinyglobby';
import { normalizePath, type Plugin, type ResolvedConfig } from 'vite';
import { MONACO } from './trim-monaco.ts';

const FONT = 'base/browser/ui/codicons/codicon/codicon.ttf';
const ICON_MENTION = /\bCodicon\.(\w+)|\$\(([a-z-]+)|\bcodicon-([a-z-]+)/g;

/** Cuts Monaco's icon font down to the icons that Monaco or the page names. */
export function subsetIcons(): Plugin {
  let config: ResolvedConfig;
  return {
    name: 'subset-icons',
    apply: 'build',
    enforce: 'pre',
    configResolved: (resolved) => void (config = resolved),
    transform: {
      filter: { id: /\/codicon\/codicon\.css$/ },
      async handler(css) {
        const characters = await findUsedCharacters(config.root);
        const font = await subsetFont(readFileSync(MONACO + FONT), characters, { targetFormat: 'woff2' });
        const path = normalizePath(join(config.cacheDir, 'codicon.woff2'));
        mkdirSync(config.cacheDir, { recursive: true });
        writeFileSync(path, font);
        return css.replace(/src: url.*;/, `src: url("${path}") format("woff2");`);
      },
    },
  };
}

async function findUsedCharacters(root: string): Promise<string> {
  const { Codicon } = await import(pathToFileURL(`${MONACO}base/common/codicons.js`).href);
  const { getCodiconFontCharacters } = await import(pathToFileURL(`${MONACO}base/common/codiconsUtil.js`).href);
  const paths = [
    ...globSync('{base,editor,platform}/**/*.{js,css}', { cwd: MONACO, absolute: true }),
    ...globSync('src/app/**/*.{ts,tsx,css}', { cwd: root, absolute: true }),
  ];
  const mentions = paths.flatMap((path) => [...readFileSync(path, 'utf8').matchAll(ICON_MENTION)]);
  const ids = mentions.map(([, member, inText, inClass]) => inText ?? inClass ?? Codicon[member]?.id);
  const codePoints: Record<string, number> = getCodiconFontCharacters();
  return String.fromCodePoint(...new Set(ids.flatMap((id) => codePoints[id] ?? [])));
}
