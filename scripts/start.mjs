// `npm start`: installs and builds what is missing or stale, then serves the playground.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fail, installMissingPackages, ROOT, runNpm } from './project.mjs';

const INPUTS = ['src', 'public', 'wasm', 'index.html', 'package-lock.json', 'vite.config.ts', 'vite.library.config.ts'];
const PRODUCTS = { 'build:library': 'lib/cli.js', 'build:site': 'dist/index.html' };

function findLastChange(path) {
  if (!existsSync(path)) return 0;
  const status = statSync(path);
  const below = status.isDirectory() ? readdirSync(path).map((name) => findLastChange(join(path, name))) : [];
  return Math.max(status.mtimeMs, ...below);
}

installMissingPackages();
const lastEdit = Math.max(...INPUTS.map((input) => findLastChange(join(ROOT, input))));
for (const [script, product] of Object.entries(PRODUCTS)) {
  const isStale = findLastChange(join(ROOT, product)) < lastEdit;
  if (isStale && !runNpm(['run', script])) fail('The build failed: see the messages above.');
}

// The command takes the arguments of this process, as in `npm start -- --port 8000`.
await import(new URL('../lib/cli.js', import.meta.url).href);
