import type { Analysis } from '../analysis/analysis.ts';
import { usesIn } from '../analysis/import-spellings.ts';
import { includeLinesOf } from '../analysis/includes.ts';
import { memoise } from '../analysis/memo.ts';
import { findNameFaults } from '../analysis/name-faults.ts';
import { keyOf, unitName, unitType } from '../ir/kinds.ts';
import type { SourceFile } from '../ir/nodes.ts';
import { flattenConditionals } from '../ir/walk.ts';
import type { Grammar } from '../syntax/grammar.ts';
import { findReparseFault } from './verify-reparse.ts';
import { findStructureFaults, type Fault } from './verify-structure.ts';

/**
 * The first fault that a step brought into the program, or into the files with these `names`. Faults that the user's
 * code had already don't count.
 */
export function verify(
  grammar: Grammar,
  before: Analysis,
  after: Analysis,
  names?: ReadonlySet<string>,
): Fault | undefined {
  const oldFiles = before.program.files;
  const changed = after.program.files.filter((file, index) => file !== oldFiles[index]);
  let mayBeAffected: ((file: SourceFile) => boolean) | undefined;
  for (const [index, file] of after.program.files.entries()) {
    const old = oldFiles[index];
    if (names?.has(file.name) === false) continue;
    if (file === old && !(mayBeAffected ??= createDependencyTest(changed))(file)) continue;
    const fault =
      findNewFault(findStructureFaults(file), () => (old ? findStructureFaults(old) : [])) ??
      findNewFault(listNameFaults(after, file), () => (old ? listNameFaults(before, old) : [])) ??
      (file === old ? undefined : findReparseFault(grammar, file));
    if (fault) return fault;
  }
  return undefined;
}

const unitsAtTopOf = memoise(({ body }: SourceFile) =>
  flattenConditionals(body).filter((item) => item.kind === 'unit'),
);

/** Whether a file uses a module of the changed files, or may include one of them. */
function createDependencyTest(changed: readonly SourceFile[]): (file: SourceFile) => boolean {
  const units = changed.flatMap(unitsAtTopOf);
  const modules = new Set(units.filter((unit) => unitType(unit) === 'module').map(unitName));
  const hasFragment = units.some((unit) => unitType(unit) === 'fragment');
  if (modules.size === 0 && !hasFragment) return () => false;
  return (file) =>
    usesIn(file).some(({ module }) => modules.has(keyOf(module))) || (hasFragment && includeLinesOf(file).length > 0);
}

const listNameFaults = (analysis: Analysis, file: SourceFile): Fault[] =>
  findNameFaults(analysis, file).map(({ kind, name, node }) => ({
    kind,
    node,
    message: kind === 'undeclared' ? `\`${name}\` is no longer declared` : `\`${name}\` is declared twice`,
  }));

/** A step may rename or move an old fault, so only a rise in their number is its own. */
function findNewFault(faults: readonly Fault[], listOld: () => readonly Fault[]): Fault | undefined {
  if (faults.length === 0) return undefined;
  const old = listOld();
  const countIn = (list: readonly Fault[], kind: string): number => list.filter((fault) => fault.kind === kind).length;
  const risen = [...new Set(faults.map(({ kind }) => kind))].filter(
    (kind) => countIn(faults, kind) > countIn(old, kind),
  );
  const oldMessages = new Set(old.map(({ message }) => message));
  return faults.find(({ kind, message }) => risen.includes(kind) && !oldMessages.has(message));
}
