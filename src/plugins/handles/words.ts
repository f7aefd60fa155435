// Fresh names. They keep clear of new code too, without having it analysed.
import { findFreeName } from '../../analysis/fresh-names.ts';
import { memoise } from '../../analysis/memo.ts';
import { keyOf } from '../../ir/kinds.ts';
import type { Node } from '../../ir/nodes.ts';
import { walk } from '../../ir/walk.ts';
import { habitsOf, inCase } from '../../print/habits.ts';
import type { Cell } from './cell.ts';
import { isUnitCell, type Tree } from './tree.ts';

/** The new names in a unit's own statements, and those in it or in its procedures. */
const wordsOf = memoise((_unit: Cell) => ({ own: new Set<string>(), within: new Set<string>() }));

function listUnitsAround(cell: Cell | undefined): Cell[] {
  const unit = cell?.findOutwards(isUnitCell);
  return unit ? [unit, ...listUnitsAround(unit.outer)] : [];
}

function noteWord(units: readonly Cell[], word: string): void {
  units.forEach((unit, index) => {
    if (index === 0) wordsOf(unit).own.add(word);
    wordsOf(unit).within.add(word);
  });
}

export function noteWords(parent: Cell, nodes: readonly Node[]): void {
  const units = listUnitsAround(parent);
  walk(nodes, (node) => {
    if (node.kind === 'name' || node.kind === 'identifier') noteWord(units, keyOf(node));
  });
}

export function readName(name: unknown): string {
  if (typeof name === 'string' && /^[a-z]\w{0,62}$/i.test(name)) return name;
  throw new Error(`\`${String(name)}\` is not a Fortran name.`);
}

/** In the letter case of the file's names. */
export function makeFreshName(tree: Tree, unit: Cell, wanted: string): string {
  const units = listUnitsAround(unit);
  const taken = wordsOf(unit).within;
  for (const host of units.slice(1)) for (const word of wordsOf(host).own) taken.add(word);
  const scope = tree.scopeOf(unit, '');
  const name = findFreeName(inCase(wanted, habitsOf(scope.file.source).nameCase), scope, taken);
  noteWord(units, name.toLowerCase());
  return name;
}
