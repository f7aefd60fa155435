// Analyses know nodes by identity, so one that a step put in two places, or took from another file, is copied.
import { childKeys } from './children.ts';
import { isLine } from './kinds.ts';
import type { Node, SourceFile } from './nodes.ts';
import type { Parents } from './parents.ts';
import { mapChildren } from './rewrite.ts';
import { linesOf } from './walk.ts';

/** `before` indexes the file as it was, whose lines share nothing and so need no look. A new file has none. */
export function separateSharedNodes(file: SourceFile, before: Parents | undefined): SourceFile {
  const kept = new Set<Node>(linesOf(file).filter((line) => before?.hasItem(line)));
  const seen = new Set<Node>();

  const standsInKeptLine = (leaf: Node): boolean => {
    let holder = before?.get(leaf);
    while (holder && !before?.hasItem(holder)) holder = before?.get(holder);
    return holder !== undefined && kept.has(holder);
  };

  let visited = 0;
  const visitPart = (node: Node): Node => {
    const count = ++visited;
    const mapped = childKeys(node).length > 0 ? mapChildren(node, visitPart) : node;
    // Copying the leaves is enough: all above them is copied in turn.
    if (visited > count) return mapped;
    const isOwn = 'origin' in node && node.origin !== undefined && node.origin.line.chunk.source === file.source;
    if (!isOwn || seen.has(node) || kept.has(node) || standsInKeptLine(node)) return { ...node };
    seen.add(node);
    return node;
  };

  const visitItem = (node: Node): Node => {
    if (!isLine(node)) return mapChildren(node, visitItem);
    if (!kept.has(node) || seen.has(node)) return visitPart(node);
    seen.add(node);
    return node;
  };
  return mapChildren(file, visitItem);
}
