// Ends the work on one place from deep within it, for steps that work out a whole rewrite before they edit.
import type { Cause } from '../../analysis/answer.ts';
import type * as ir from '../../ir/nodes.ts';
import type { StepContext } from '../step.ts';
import { weigh, type Obstacle } from './obstacles.ts';

/** The place stays as it is. */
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
  refuseIf(weigh(context, place, { answer: 'unknown', cause, node: place }, () => doubt));
}
