import type { Position } from '../source/diagnostic.ts';
import { positionInLine } from '../source/logical-line.ts';
import { childAt, childKeys, childrenOf, CONSTRUCT_KINDS, forEachChild, isList, LINE_KINDS } from './children.ts';
import { isLine } from './kinds.ts';
import type { Item, Kind, Line, Node, NodeOf, Statement, Unit } from './nodes.ts';

type Roots = Node | readonly Node[];

/** Visits nodes in source order, parents first. Returning `false` skips a node's children. */
export function walk(roots: Roots, visit: (node: Node, parent: Node | undefined) => unknown): void {
  let parent: Node | undefined;
  const enter = (node: Node): void => {
    if (visit(node, parent) === false) return;
    const outer = parent;
    parent = node;
    forEachChild(node, enter);
    parent = outer;
  };
  if (isList(roots)) for (const root of roots) enter(root);
  else enter(roots);
}

/** No line holds a construct, and the only lines within one are its action and its variants. */
function mayHold(node: Node, kind: Kind): boolean {
  if (!isLine(node)) return true;
  if (CONSTRUCT_KINDS.has(kind)) return false;
  return !LINE_KINDS.has(kind) || 'action' in node || 'variants' in node;
}

/** Every node of a kind at or below the roots, nested units included. */
export function findAll<K extends Kind>(roots: Roots, kind: K): NodeOf<K>[] {
  const found: NodeOf<K>[] = [];
  walk(roots, (node) => {
    if (node.kind === kind) found.push(node as NodeOf<K>);
    return mayHold(node, kind);
  });
  return found;
}

/** Every node of a kind in a unit's own statements: not in the procedures or interface bodies that it holds. */
export function findInUnit<K extends Kind>(unit: Unit, kind: K): NodeOf<K>[] {
  const found: NodeOf<K>[] = [];
  walk(childrenOf(unit), (node) => {
    if (node.kind === kind) found.push(node as NodeOf<K>);
    return node.kind !== 'unit' && mayHold(node, kind);
  });
  return found;
}

/** Visits the lines of a unit or of some items, with their actions and variants, but not those of units within. */
export function forEachOwnLine(roots: Roots, visit: (line: Line) => void): void {
  walk(!isList(roots) && roots.kind === 'unit' ? childrenOf(roots) : roots, (node, parent) => {
    if (!isLine(node)) return node.kind !== 'unit' && !(parent && isLine(parent));
    visit(node);
    return 'action' in node || 'variants' in node;
  });
}

export function findFirst(roots: Roots, test: (node: Node) => boolean): Node | undefined {
  let found: Node | undefined;
  walk(roots, (node) => {
    if (!found && test(node)) found = node;
    return !found;
  });
  return found;
}

/** The lines at or below the roots, in the order they are printed. Actions of one-line IFs and variants are no lines. */
export function linesOf(roots: Roots): Line[] {
  const lines: Line[] = [];
  const add = (node: Node): void => {
    if (isLine(node)) lines.push(node);
    else forEachChild(node, add);
  };
  if (isList(roots)) for (const root of roots) add(root);
  else add(roots);
  return lines;
}

export function firstLineOf(node: Node): Line | undefined {
  if (isLine(node)) return node;
  if (node.kind === 'do' || node.kind === 'branch') return node.head;
  for (const key of childKeys(node)) {
    const child = childAt(node, key);
    for (const part of isList(child) ? child : [child]) {
      const line = part && firstLineOf(part);
      if (line) return line;
    }
  }
  return undefined;
}

/** A statement, then its other readings where `#if` or `!$` lines cut it. */
export const readingsOf = (statement: Statement): Statement[] => [statement, ...(statement.variants ?? [])];

/** The items of a list, with each `#if` replaced by the items of all its branches. */
export function flattenConditionals(items: readonly Item[]): Item[] {
  const flat: Item[] = [];
  const add = (list: readonly Item[]): void => {
    for (const item of list) {
      if (item.kind === 'preprocessor-if') for (const branch of item.branches) add(branch.body);
      else flat.push(item);
    }
  };
  add(items);
  return flat;
}

/** Where a node stands in the user's text. A new expression has no position, but its statement has. */
export function positionOf(node: Node): Position | undefined {
  if (isLine(node) && node.place) return node.place;
  if ('origin' in node && node.origin) return positionInLine(node.origin.line, node.origin.start);
  let position: Position | undefined;
  forEachChild(node, (child) => (position ??= positionOf(child)));
  return position;
}
