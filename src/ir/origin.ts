import type { Position } from '../source/diagnostic.ts';
import type { LogicalLine } from '../source/logical-line.ts';
import type { Line } from './nodes.ts';

/** The part of a statement's clean text that a node was read from. A copy made by spreading keeps it. */
export interface Origin {
  readonly line: LogicalLine;
  readonly start: number;
  readonly end: number;
  /** On lines only: the node as it was read, which the printer compares with. */
  readonly original?: Line;
}

/** Where a line stood in the user's file. New lines inherit the place of what they replace. */
export interface Place extends Position {
  /** In columns, counted from the start of the statement field. */
  readonly indent: number;
  /** The indentation of the statements beside it. */
  readonly listIndent: number;
  /** The opening line of what held it. A line found under another parent has moved, and is indented anew. */
  readonly parent?: LogicalLine | 'file';
  /** Other lines whose work it does: the call that it was inlined at, or a loop that was fused with it. */
  readonly standsFor?: readonly Position[];
}

export interface NodeBase {
  readonly origin?: Origin;
}

/** What every node that takes up whole lines has. */
export interface LineBase extends NodeBase {
  readonly place?: Place;
}

export const wholeOrigin = (line: LogicalLine): Origin => ({ line, start: 0, end: line.text.trimEnd().length });
