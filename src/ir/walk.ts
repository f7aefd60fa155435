import type { Position } from '../source/diagnostic.ts';
import { positionInLine } from '../source/logical-line.ts';
import { childAt, childKeys, childrenOf, forEachChild, isList } from './children.ts';
import { isLine } from './kinds.ts';
import type { Item, Kind, Line, Node, NodeOf, Unit } from './nodes.ts';

type Roots = Node | readonly Node[];

/** Visits nodes in source order, parents first. Returning `false` skips a node's children. */
export function walk(roots: Roots, visit: (node: Node, parent: Node | undefined) => unknown): void {
  const enter = (node: Node, parent: Node | undefined): void => {
    if (visit(node, parent) === false) return;
    for (const key of childKeys(node)) {
      const child = childAt(node, key);
      if (isList(child)) for (const element of child) enter(element, node);
      else if (child) enter(child, node);
    }
  };
  for (const root of isList(roots) ? roots : [roots]) enter(root, undefined);
}

/** Every node of a kind at or below the roots, nested units included. */
export function findAll<K extends Kind>(roots: Roots, kind: K): NodeOf<K>[] {
  const found: NodeOf<K>[] = [];
  walk(roots, (node) => {
    if (node.kind === kind) found.push(node as NodeOf<K>);
  });
  return found;
}

/** Every node of a kind in a unit's own statements: not in the procedures or interface bodies that it holds. */
export function findInUnit<K extends Kind>(unit: Unit, kind: K): NodeOf<K>[] {
  const found: NodeOf<K>[] = [];
  walk(childrenOf(unit), (node) => {
    if (node.kind === kind) found.push(node as NodeOf<K>);
    return node.kind !== 'unit';
  });
  return found;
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
  walk(roots, (node) => {
    if (!isLine(node)) return true;
    lines.push(node);
    return false;
  });
  return lines;
}

export const firstLineOf = (node: Node): Line | undefined => findFirst(node, isLine) as Line | undefined;

/** The items of a list, with each `#if` replaced by the items of all its branches. */
export const flattenConditionals = (items: readonly Item[]): Item[] =>
  items.flatMap((item) =>
    item.kind === 'preprocessor-if' ? item.branches.flatMap((branch) => flattenConditionals(branch.body)) : item,
  );

/** Where a node stands in the user's text. A new expression has no position, but its statement has. */
export function positionOf(node: Node): Position | undefined {
  if (isLine(node) && node.place) return node.place;
  if ('origin' in node && node.origin) return positionInLine(node.origin.line, node.origin.start);
  let position: Position | undefined;
  forEachChild(node, (child) => (position ??= positionOf(child)));
  return position;
}
