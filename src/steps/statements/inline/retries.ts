// The ways in which the making of a copy ends, to be tried again. Nothing is edited before a copy is complete.
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import type * as ir from '../../../ir/nodes.ts';
import type { Routine } from './routine.ts';

/** The actual argument can't stand where the dummy does: the copy starts again, with a variable for the dummy. */
export class NeedsVariable extends Error {
  readonly dummy: FortranSymbol;
  readonly use: ir.Node;

  constructor(dummy: FortranSymbol, use: ir.Node) {
    super(dummy.name);
    this.dummy = dummy;
    this.use = use;
  }
}

/** An edit that clears the way for a call. It changes names, so it is made in a round of its own. */
export interface Preparation {
  /** The unit that it edits, with all that the unit contains. */
  readonly unit: ir.Unit;
  /** What it moves or renames. Several calls may ask for the same. */
  readonly subject: FortranSymbol | Routine;
  apply(): void;
}

/** The call is left to a later round. */
export class Postponement extends Error {}
