import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { globSync } from 'tinyglobby';
import type { Plugin } from 'vite';
import { STEP_CATALOGUE } from '../../src/worker/step-catalogue.ts';

const DEFINITION = /export const (\w+) = defineStep\(\{\s+id: '([\w-]+)'/g;

/** Gives each step a chunk of its own, and the worker the steps' descriptions without their code. */
export function splitSteps(): Plugin {
  return {
    name: 'split-steps',
    load: {
      filter: { id: /\/src\/worker\/step-catalogue\.ts$/ },
      handler(path) {
        const loaders = findLoaders(join(dirname(path), '../steps'));
        const entries = STEP_CATALOGUE.map(({ description }) => {
          const load = loaders.get(description.id);
          if (!load)
            this.error(`No file under src/steps exports a defineStep that starts with id: '${description.id}'.`);
          return `{ description: ${JSON.stringify(description)}, load: ${load} }`;
        });
        return `export const STEP_CATALOGUE = [${entries.join(',\n')}];`;
      },
    },
  };
}

/** By id, the text of a function that imports the step. */
function findLoaders(folder: string): Map<string, string> {
  const loaders = new Map<string, string>();
  for (const path of globSync(['**/*.ts', '!**/*.test.ts'], { cwd: folder, absolute: true })) {
    for (const [, name, id] of readFileSync(path, 'utf8').matchAll(DEFINITION)) {
      loaders.set(id, `async () => (await import(${JSON.stringify(path)})).${name}`);
    }
  }
  return loaders;
}
