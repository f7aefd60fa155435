import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createHash } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { limitFirstVisit } from './limit-first-visit.ts';

async function buildSite(main) {
  const root = mkdtempSync(join(tmpdir(), 'refort-site-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, 'public'));
  const files = {
    'index.html': '<script type="module" src="/main.js"></script>',
    'main.js': main,
    'heavy.js': `console.log('${createHash('shake256', { outputLength: 20_000 }).digest('hex')}');`,
    'public/icon.svg': '',
    'public/manifest.webmanifest': '',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text);
  await build({ root, configFile: false, logLevel: 'silent', plugins: [limitFirstVisit(10_000)] });
  return JSON.parse(readFileSync(join(root, 'dist/first-visit.json'), 'utf8'));
}

test('a build past the limit fails, and what is loaded on demand does not count', async () => {
  await expect(buildSite("import './heavy.js';")).rejects.toThrow(/fetches 2\d{4} gzipped bytes, of at most 10000/);
  expect((await buildSite("onclick = () => import('./heavy.js');")).total).toBeLessThan(3000);
});
