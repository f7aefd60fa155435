// What stands around a node.
import { isConcurrentLoop, isLine, isStatement } from '../ir/kinds.ts';
import type { Item, Kind, Line, Node, NodeOf, Statement, Unit } from '../ir/nodes.ts';
import type { Analysis } from './analysis.ts';
import { memoise } from './memo.ts';

/** From the parent outwards, up to the program. */
export function ancestorsOf(analysis: Analysis, node: Node): Node[] {
  const ancestors: Node[] = [];
  for (let parent = analysis.parentOf(node); parent; parent = analysis.parentOf(parent)) ancestors.push(parent);
  return ancestors;
}

/** The nearest ancestor of a kind. */
export function findEnclosing<K extends Kind>(analysis: Analysis, node: Node, kind: K): NodeOf<K> | undefined {
  let parent = analysis.parentOf(node);
  while (parent && parent.kind !== kind) parent = analysis.parentOf(parent);
  return parent as NodeOf<K> | undefined;
}

/** The node itself, or the nearest statement around it. That may be the action of a one-line IF. */
export function statementOf(analysis: Analysis, node: Node): Statement | undefined {
  let current: Node | undefined = node;
  while (current && !isStatement(current)) current = analysis.parentOf(current);
  return current;
}

/** The whole line that holds the node: a one-line IF rather than its action, a statement rather than its variant. */
export function lineOf(analysis: Analysis, node: Node): Line | undefined {
  let line: Line | undefined;
  for (let current: Node | undefined = node; current; current = analysis.parentOf(current)) {
    if (isLine(current)) line = current;
    else if (line) break;
  }
  return line;
}

/** The node itself, or the nearest unit around it. */
export const unitOf = (analysis: Analysis, node: Node): Unit | undefined =>
  node.kind === 'unit' ? node : findEnclosing(analysis, node, 'unit');

/** Whether `node` is `outer` or lies inside it. */
export function isInside(analysis: Analysis, node: Node, outer: Node): boolean {
  for (let current: Node | undefined = node; current; current = analysis.parentOf(current)) {
    if (current === outer) return true;
  }
  return false;
}

/** The parent, or for the value of a keyword argument what takes the argument. */
export function takerOf(analysis: Analysis, node: Node): Node | undefined {
  const parent = analysis.parentOf(node);
  return parent?.kind === 'keyword-argument' ? analysis.parentOf(parent) : parent;
}

export const isInConcurrentLoop = (analysis: Analysis, node: Node): boolean =>
  ancestorsOf(analysis, node).some(isConcurrentLoop);

/** Whether it stands in a branch of a construct or an `#if`, or in a one-line IF. */
export const isUnderChoice = (analysis: Analysis, node: Node): boolean =>
  ancestorsOf(analysis, node).some(({ kind }) => kind === 'branch' || kind === 'if-statement');

export interface ListPosition {
  readonly list: readonly Item[];
  readonly index: number;
}

const positionsIn = memoise((parent: Node): ReadonlyMap<Node, ListPosition> => {
  const positions = new Map<Node, ListPosition>();
  const lists = [
    'specification' in parent ? parent.specification : [],
    'body' in parent ? parent.body : [],
    parent.kind === 'unit' || parent.kind === 'type-definition' ? parent.members : [],
  ];
  for (const list of lists) list.forEach((item, index) => positions.set(item, { list, index }));
  return positions;
});

/** The list of items that holds an item, and where. Undefined for headings, ENDs and actions of one-line IFs. */
export function listPositionOf(analysis: Analysis, item: Node): ListPosition | undefined {
  const parent = analysis.parentOf(item);
  return parent && positionsIn(parent).get(item);
}
