import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Plugin, Rollup } from 'vite';

const MOST_GZIPPED_BYTES = 1_600_000;
const REPORT_FILE = 'first-visit.json';

const PUBLIC_FILES = ['index.html', 'icon.svg', 'manifest.webmanifest'];
/** What the page fetches by itself before its first result, without the hash. A browser test holds this list to the truth. */
const STARTING_FILES = [
  'editors.js',
  'codicon.woff2',
  'IrPane.js',
  'engine.worker.js',
  'linter.js',
  'resolve-associates.js',
  'remove-calls.js',
  'rename-variables.js',
  'web-tree-sitter.wasm',
  'fortran.wasm',
];
const HASH = /-[\w-]{8}(?=\.\w+$)/;
const STATIC_IMPORT = /\b(?:from|import)\s*["'`]\.\/([^"'`]+)/g;

/** Fails a build whose first visit fetches too much, and lists what it fetches in `first-visit.json`. */
export function limitFirstVisit(mostBytes = MOST_GZIPPED_BYTES): Plugin {
  return {
    name: 'limit-first-visit',
    writeBundle({ dir = '' }, bundle) {
      const files = listFirstVisit(bundle)
        .map((name) => ({ name, gzippedBytes: gzipSync(readFileSync(join(dir, name))).length }))
        .sort((left, right) => right.gzippedBytes - left.gzippedBytes);
      const total = files.reduce((sum, { gzippedBytes }) => sum + gzippedBytes, 0);
      writeFileSync(join(dir, REPORT_FILE), JSON.stringify({ total, limit: mostBytes, files }, null, 2));
      const summary = `The first visit fetches ${total} gzipped bytes, of at most ${mostBytes}.`;
      if (total > mostBytes) this.error(`${summary} See ${REPORT_FILE}, and load more with import().`);
      this.info(summary);
    },
  };
}

function listFirstVisit(bundle: Rollup.OutputBundle): string[] {
  const outputs = Object.values(bundle);
  const isStart = (output: Rollup.OutputChunk | Rollup.OutputAsset): boolean =>
    (output.type === 'chunk' && output.isEntry) ||
    STARTING_FILES.includes(output.fileName.replace('assets/', '').replace(HASH, ''));
  const names = new Set(outputs.filter(isStart).map(({ fileName }) => fileName));
  // The loop also reaches the names that it adds.
  for (const name of names) {
    for (const needed of listNeeds(bundle[name])) names.add(needed);
  }
  return [...PUBLIC_FILES, ...names];
}

function listNeeds(output: Rollup.OutputChunk | Rollup.OutputAsset | undefined): string[] {
  if (output?.type === 'chunk') return [...output.imports, ...(output.viteMetadata?.importedCss ?? [])];
  if (!output?.fileName.endsWith('.js')) return [];
  // A worker's scripts are built apart, and arrive here as plain text.
  return [...String(output.source).matchAll(STATIC_IMPORT)].map(([, name]) => `assets/${name}`);
}
