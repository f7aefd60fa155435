// Analyses know nodes by identity, so one that a step put in two places, or took from another file, is copied.
import { childKeys, forEachChild } from './children.ts';
import { isLine } from './kinds.ts';
import type { Node, SourceFile } from './nodes.ts';
import type { Parents } from './parents.ts';
import { mapChildren } from './rewrite.ts';

/** `before` indexes the file as it was, whose lines share nothing and so need no look. A new file has none. */
export function separateSharedNodes(file: SourceFile, before: Parents | undefined): SourceFile {
  /** The outermost lines and constructs that are as they were. */
  const kept = new Set<Node>();
  const collectKept = (node: Node): void => {
    if (before?.hasItem(node)) kept.add(node);
    else if (!isLine(node)) forEachChild(node, collectKept);
  };
  collectKept(file);
  const seen = new Set<Node>();

  const standsInKept = (node: Node): boolean => {
    let holder = before?.get(node);
    while (holder && holder.kind !== 'file' && !kept.has(holder)) holder = before?.get(holder);
    return holder !== undefined && holder.kind !== 'file';
  };

  let visited = 0;
  const visitPart = (node: Node): Node => {
    const count = ++visited;
    const mapped = childKeys(node).length > 0 ? mapChildren(node, visitPart) : node;
    // Copying the leaves is enough: all above them is copied in turn.
    if (visited > count) return mapped;
    const isOwn = 'origin' in node && node.origin !== undefined && node.origin.line.chunk.source === file.source;
    if (!isOwn || seen.has(node) || kept.has(node) || standsInKept(node)) return { ...node };
    seen.add(node);
    return node;
  };

  const visitItem = (node: Node): Node => {
    const isIntact = kept.has(node) && !seen.has(node) && !standsInKept(node);
    if (!isIntact) return isLine(node) ? visitPart(node) : mapChildren(node, visitItem);
    seen.add(node);
    return node;
  };
  return mapChildren(file, visitItem);
}
