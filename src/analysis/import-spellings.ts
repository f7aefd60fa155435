// Only USE statements tell how a missing module and its names are spelled. The first in the workspace decides, so
// that a reason's wording does not depend on which file was asked about first.
import { keyOf } from '../ir/kinds.ts';
import type { Program, SourceFile, Use } from '../ir/nodes.ts';
import { findAll } from '../ir/walk.ts';
import { linkingLinesOf } from './includes.ts';
import { memoise } from './memo.ts';

/** The USE statements of a file, at any depth. */
export const usesIn = memoise((file: SourceFile): readonly Use[] => findAll(linkingLinesOf(file), 'use'));

/** `Module` and `Module Name` as they are written, by their lower case. */
const spellingsIn = memoise((file: SourceFile): ReadonlyMap<string, string> => {
  const spellings = new Map<string, string>();
  for (const { module, items } of usesIn(file).toReversed()) {
    spellings.set(keyOf(module), module.name);
    for (const { local, remote = local } of items) spellings.set(`${keyOf(module)} ${keyOf(remote)}`, remote.name);
  }
  return spellings;
});

const spellingsOf = memoise(({ files }: Program): ReadonlyMap<string, string> => {
  const spellings = new Map<string, string>();
  for (const file of files.toReversed()) for (const [key, spelling] of spellingsIn(file)) spellings.set(key, spelling);
  return spellings;
});

/** The spelling of a module, or with `name` of a name that it gives. */
export function spellImport(program: Program, module: string, name?: string): string {
  const key = name === undefined ? module : `${module} ${name}`;
  return spellingsOf(program).get(key.toLowerCase()) ?? name ?? module;
}

/** For two versions of one list of files: whether what both import is spelled alike. */
export function areImportsSpelledAlike(first: Program, second: Program): boolean {
  const describe = (file: SourceFile | undefined): string => (file ? [...spellingsIn(file)].join() : '');
  const isKept = (file: SourceFile, other?: SourceFile): boolean =>
    file === other || describe(file) === describe(other);
  if (first.files.every((file, index) => isKept(file, second.files[index]))) return true;
  const later = spellingsOf(second);
  return [...spellingsOf(first)].every(([key, spelling]) => (later.get(key) ?? spelling) === spelling);
}
