import type { Identifier } from './expressions.ts';
import type { Statement } from './nodes.ts';
import type { LineBase } from './origin.ts';

export interface StatementBase extends LineBase {
  readonly label?: number;
  /** The comment that ends its last line, from the `!` on. */
  readonly comment?: string;
  /** It stands behind `!$`, so only a build with OpenMP or OpenACC has it. */
  readonly conditional?: boolean;
  /**
   * Where `#if` or `!$` lines cut a continued statement: its other readings, enough to cover every branch.
   * They are children, so a walk meets the names of each. Such a statement can be removed or have parts
   * replaced, but not be rebuilt.
   */
  readonly variants?: readonly Statement[];
  /** An `#include` between its lines brings in more of it, so it may do more than it shows. It has `variants`. */
  readonly isIncomplete?: boolean;
}

/** A statement that can carry the name of a construct. */
export interface NamedStatementBase extends StatementBase {
  readonly constructName?: Identifier;
}
