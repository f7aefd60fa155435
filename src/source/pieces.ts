// What the reader cuts a file into. The chunks of the pieces tile the file.
import type { Draft } from './joiner.ts';
import type { LogicalLine } from './logical-line.ts';

export interface RemarkPiece {
  readonly kind: 'blank' | 'comment';
  readonly line: LogicalLine;
}

export interface HashPiece {
  readonly kind: 'hash';
  readonly line: LogicalLine;
  readonly command: string;
  readonly argument: string;
}

export interface DirectivePiece {
  readonly kind: 'directive';
  readonly line: LogicalLine;
  readonly sentinel: string;
  readonly comment?: string;
}

export interface StatementPiece {
  readonly kind: 'statement';
  readonly line: LogicalLine;
  readonly label?: number;
  readonly comment?: string;
  readonly conditional?: boolean;
  readonly fault?: Draft['fault'];
}

/** A statement that `#if` or `!$` lines cut. */
export interface SplitPiece {
  readonly kind: 'split';
  /** All its branches run together: enough to see which names it holds, where no reading parses. */
  readonly line: LogicalLine;
  /** Candidates; some may stand for a choice of macros that gives no valid statement. */
  readonly readings: readonly { readonly statement: StatementPiece; readonly codeLines: readonly number[] }[];
  readonly holdsInclude: boolean;
  readonly codeLines: readonly number[];
}

export type Piece = RemarkPiece | HashPiece | DirectivePiece | StatementPiece | SplitPiece;
