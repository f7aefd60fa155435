import { keyOf } from '../../ir/kinds.ts';
import type { Item, Node, Use } from '../../ir/nodes.ts';
import { rewrite } from '../../ir/rewrite.ts';
import { findAll } from '../../ir/walk.ts';

/** By code point, so that the order is the same in every locale. */
const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Sorts each run of USE statements, and each ONLY list. A comment, blank or `#` line ends a run. */
export function sortImports<T extends Node>(root: T): T {
  const readings = new Set(findAll(root, 'use').flatMap((use) => (use.variants ? [use, ...use.variants] : [])));
  return rewrite(root, (node, before) => {
    // Comments and `#` lines between the names tie those to their places.
    if (before.kind === 'use')
      return readings.has(before) || before.origin?.line.comments.length ? before : sortItems(before);
    if (node.kind === 'unit' || node.kind === 'block') return { ...node, specification: sortRuns(node.specification) };
    return node.kind === 'branch' ? { ...node, body: sortRuns(node.body) } : undefined;
  });
}

const sortItems = (use: Use): Use => ({
  ...use,
  items: use.items.toSorted((a, b) => compare(keyOf(a.local), keyOf(b.local))),
});

function sortRuns(items: readonly Item[]): readonly Item[] {
  const sorted: Item[] = [];
  let run: Use[] = [];
  for (const item of [...items, undefined]) {
    if (item?.kind === 'use') {
      run.push(item);
      continue;
    }
    sorted.push(...run.sort((a, b) => compare(keyOf(a.module), keyOf(b.module))), ...(item ? [item] : []));
    run = [];
  }
  return sorted;
}
