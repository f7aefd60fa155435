// Nodes don't outlive a commit, so a step that works in rounds knows things by their places.
import type { Node } from '../../ir/nodes.ts';
import { firstLineOf } from '../../ir/walk.ts';

/** Where a line, a branch or a construct began in the user's text. */
export function placeKeyOf(node: Node): string {
  if (node.kind === 'unit' && !node.head) return 'main';
  const place = firstLineOf(node)?.place;
  return place ? `${place.file}:${place.line}:${place.column}` : '';
}
