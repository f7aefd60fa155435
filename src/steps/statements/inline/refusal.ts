// The ways in which the making of a copy ends early. Nothing is edited before a copy is complete.
import type { Cause } from '../../../analysis/answer.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import type * as ir from '../../../ir/nodes.ts';
import type { StepContext } from '../../step.ts';
import { weigh, type Obstacle } from '../../support/obstacles.ts';

/** The call stays. */
export class Refusal extends Error {
  readonly obstacle: Obstacle;

  constructor(obstacle: Obstacle) {
    super(obstacle.reason);
    this.obstacle = obstacle;
  }
}

export function refuse(reason: string, ...related: readonly ir.Node[]): never {
  throw new Refusal({ reason, related });
}

export function refuseIf(obstacle: Obstacle | undefined): void {
  if (obstacle) throw new Refusal(obstacle);
}

/** Refuses for what the workspace lacks, unless `trust` lifts it. `doubt` has no full stop. */
export function refuseUnlessTrusted(context: StepContext, place: ir.Node, cause: Cause, doubt: string): void {
  const word = (): string => doubt;
  refuseIf(weigh(context, place, { answer: 'unknown', cause, node: place }, { proven: word, feared: word }));
}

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
  apply(): void;
}

/** The call is left to a later round. */
export class Postponement extends Error {}
