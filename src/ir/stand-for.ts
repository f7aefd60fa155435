import { isLine } from './kinds.ts';
import type { Item, Line, Node } from './nodes.ts';
import { mapChildren } from './rewrite.ts';
import { firstLineOf } from './walk.ts';

/** Notes that a line also does the work of others, which are gone. Only the source map reads it. */
export function standFor<Own extends Line>(line: Own, others: readonly (Line | undefined)[]): Own {
  const { place } = line;
  if (!place) return line;
  const added = others.flatMap((other) => (other?.place ? [other.place, ...(other.place.standsFor ?? [])] : []));
  const positions = added.map(({ file, line, column }) => ({ file, line, column }));
  return { ...line, place: { ...place, standsFor: [...(place.standsFor ?? []), ...positions] } };
}

/** For items that replace a statement. The statement itself may be among them, and stays the same node. */
export function standForStatement(items: readonly Item[], statement: Item): Item[] {
  const replaced = firstLineOf(statement);
  const visit = <T extends Node>(node: T): T => {
    if (node === statement) return node;
    if (!isLine(node)) return mapChildren(node, visit);
    const isFromThere = node.place?.line === replaced?.place?.line && node.place?.file === replaced?.place?.file;
    return isFromThere ? node : standFor(node, [replaced]);
  };
  return items.map(visit);
}
