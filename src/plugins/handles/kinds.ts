// The kinds that handles show, and the search for them.
import { CONSTRUCT_KINDS, NODE_KINDS, STATEMENT_KINDS, TRIVIA_KINDS } from '../../ir/children.ts';
import { isLine, isStatement, unitType } from '../../ir/kinds.ts';
import type { Node } from '../../ir/nodes.ts';
import { findClosest } from '../../source/spelling.ts';
import type { Cell } from './cell.ts';

const ROUTINE_KINDS = ['subroutine', 'function', 'procedure'];
const UNIT_KINDS = [...ROUTINE_KINDS, 'module', 'submodule', 'program', 'block-data', 'fragment'];
const VALUE_KINDS =
  'name literal complex operation unary parentheses apply component coindex array-constructor conditional'.split(' ');
/** What else stands in lists of arguments, subscripts and items. */
const ARGUMENT_KINDS = 'implied-do range star assumed-rank keyword-argument alternate-return passing'.split(' ');

const GROUPS = new Map<string, readonly string[]>([
  ['unit', UNIT_KINDS],
  ['routine', ROUTINE_KINDS],
  ['statement', [...STATEMENT_KINDS]],
  ['expression', VALUE_KINDS],
  ['loop', ['do']],
  ['pragma', ['directive']],
]);
const KINDS = new Set([...NODE_KINDS, ...UNIT_KINDS, 'workspace']);
export const KIND_NAMES: ReadonlySet<string> = new Set([...GROUPS.keys(), ...KINDS]);
const WHOLE_LINE_KINDS = new Set([...STATEMENT_KINDS, ...TRIVIA_KINDS, ...CONSTRUCT_KINDS, ...UNIT_KINDS, 'branch']);

/** The words that other tools have for a kind. */
const HINTS = new Map(
  Object.entries({
    variable: 'name',
    array: 'apply',
    print: 'io',
    read: 'io',
    write: 'io',
    allocate: 'allocation',
    deallocate: 'allocation',
    type: 'type-definition',
    'function-call': 'apply',
    'do-loop': 'do',
  }),
);

export const isExpression = ({ kind }: Node): boolean => VALUE_KINDS.includes(kind) || ARGUMENT_KINDS.includes(kind);

export function kindOf(node: Node): string {
  if (node.kind === 'unit') return unitType(node).replace(' ', '-');
  return node.kind === 'program' ? 'workspace' : node.kind;
}

export function readKinds(given: unknown): ReadonlySet<string> {
  const kinds = [given].flat().flatMap((kind) => {
    if (typeof kind !== 'string') throw new Error("Give a kind of node, such as 'call', or a list of kinds.");
    const known = GROUPS.get(kind) ?? (KINDS.has(kind) ? [kind] : undefined);
    if (known) return known;
    const closest = HINTS.get(kind.toLowerCase()) ?? findClosest(kind, KIND_NAMES);
    throw new Error(`No node has the kind \`${kind}\`.${closest ? ` Did you mean \`${closest}\`?` : ''}`);
  });
  return new Set(kinds);
}

/** Of a statement that `#if` lines cut, it finds the expressions of each reading, but the statement only once. */
export function findCells(root: Cell, kinds: ReadonlySet<string>): Cell[] {
  const found: Cell[] = [];
  const entersUnits = root.shell.kind === 'file' || root.shell.kind === 'program';
  const entersLines = [...kinds].some((kind) => !WHOLE_LINE_KINDS.has(kind));
  const visit = (parent: Cell, isVariant: boolean): void => {
    for (const cell of parent.children) {
      const node = cell.shell;
      const isInVariant = isVariant || cell.key === 'variants';
      if (kinds.has(kindOf(node)) && !(isInVariant && isStatement(node))) found.push(cell);
      if (node.kind === 'unit' ? entersUnits : entersLines || !isLine(node) || 'action' in node)
        visit(cell, isInVariant);
    }
  };
  visit(root, false);
  return found;
}
