import { childAt, childKeys, isList } from './children.ts';
import type { Expression, Name, Node } from './nodes.ts';

/** A node's replacement. A list is spliced in; an empty one removes the node. */
export type Replacement = Node | readonly Node[];

/** The node with `map` applied to each child. It is the same object where no child changed. */
export function mapChildren<T extends Node>(node: T, map: (child: Node, key: string) => Replacement): T {
  if (node.kind === 'name') return node;
  let changes: Record<string, unknown> | undefined;
  for (const key of childKeys(node)) {
    const child = childAt(node, key);
    if (!child) continue;
    const mapped = isList(child) ? mapList(child, key, map) : onlyNode(map(child, key), node, key);
    if (mapped !== child) (changes ??= {})[key] = mapped;
  }
  return changes ? { ...node, ...changes } : node;
}

function mapList(list: readonly Node[], key: string, map: (child: Node, key: string) => Replacement): readonly Node[] {
  let result: Node[] | undefined;
  let index = 0;
  for (const element of list) {
    const mapped = map(element, key);
    if (mapped !== element) result ??= list.slice(0, index);
    index++;
    if (!result) continue;
    if (isList(mapped)) for (const node of mapped) result.push(node);
    else result.push(mapped);
  }
  return result ?? list;
}

function onlyNode(replacement: Replacement, parent: Node, key: string): Node | undefined {
  if (!isList(replacement)) return replacement;
  if (replacement.length > 1) throw new Error(`The ${key} of a ${parent.kind} can't hold ${replacement.length} nodes.`);
  return replacement[0];
}

/**
 * Rebuilds a tree from the leaves up, sharing what did not change. `replace` gets each node with its children
 * already rewritten, and the node as it was, which is the one that analyses know.
 */
export function rewrite<T extends Node>(root: T, replace: (node: Node, before: Node) => Replacement | undefined): T {
  const [result] = rewriteAll([root], replace);
  if (!result) throw new Error(`A rewrite removed its root, a ${root.kind}.`);
  return result;
}

export function rewriteAll<T extends Node>(
  roots: readonly T[],
  replace: (node: Node, before: Node) => Replacement | undefined,
): readonly T[] {
  const visit = (before: Node): Replacement => {
    const node = mapChildren(before, visit);
    return replace(node, before) ?? node;
  };
  return mapList(roots, '', visit) as readonly T[];
}

/** Puts expressions in the place of names. The printer adds the parentheses that this makes necessary. */
export const substituteNames = <T extends Node>(root: T, valueOf: (name: Name) => Expression | undefined): T =>
  rewrite(root, (_, before) => (before.kind === 'name' ? valueOf(before) : undefined));

/** A deep copy that prints as the original does. */
export const clone = <T extends Node>(root: T): T => ({ ...mapChildren(root, clone) });
