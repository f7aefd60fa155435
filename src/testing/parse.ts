import { readFile } from 'node:fs/promises';
import type { Program } from '../ir/nodes.ts';
import { loadGrammar, type Grammar } from '../syntax/grammar.ts';
import { parseFile } from '../syntax/parse-file.ts';

export type Sources = string | Record<string, string>;

export const grammarBytes: Uint8Array = await readFile(new URL('../../wasm/fortran.wasm', import.meta.url));
export const grammar: Grammar = await loadGrammar({ grammar: grammarBytes });

export const toFiles = (sources: Sources): { name: string; text: string }[] =>
  Object.entries(typeof sources === 'string' ? { 'test.F90': sources } : sources).map(([name, text]) => ({
    name,
    text,
  }));

/** One text, or texts by file name. Statements that don't parse stay in the tree as `unparsed`. */
export function parseProgram(sources: Sources): Promise<Program> {
  return Promise.resolve({ kind: 'program', files: toFiles(sources).map((file) => parseFile(grammar, file).file) });
}
