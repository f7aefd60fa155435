import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A hash of the grammar's sources, whatever line ends the checkout gave them. */
export function hashGrammar(folder) {
  const modules = readdirSync(join(folder, 'grammar')).map((name) => join('grammar', name));
  const hash = createHash('sha256');
  for (const path of ['grammar.js', ...modules.sort()]) {
    hash.update(readFileSync(join(folder, path), 'utf8').replaceAll('\r\n', '\n'));
  }
  return hash.digest('hex');
}
