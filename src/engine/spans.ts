import { isConstruct } from '../ir/kinds.ts';
import type { Node } from '../ir/nodes.ts';
import { firstLineOf } from '../ir/walk.ts';
import { positionInLine } from '../source/logical-line.ts';
import type { Span } from './results.ts';

/** The text that a node was read from; for a construct, its opening line. The end is the column after it. */
export function spanOf(node: Node): Span | undefined {
  const own = isConstruct(node) || node.kind === 'branch' ? firstLineOf(node) : node;
  const origin = own && 'origin' in own ? own.origin : undefined;
  if (!origin) return undefined;
  const last = positionInLine(origin.line, Math.max(origin.start, origin.end - 1));
  return { ...positionInLine(origin.line, origin.start), endLine: last.line, endColumn: last.column + 1 };
}
