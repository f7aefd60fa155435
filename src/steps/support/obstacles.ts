import { describeCause, isTrustable, type Verdict } from '../../analysis/answer.ts';
import type { Node } from '../../ir/nodes.ts';
import type { SkipDetails, StepContext } from '../step.ts';

/** Why a place must stay as it is. */
export interface Obstacle extends SkipDetails {
  readonly reason: string;
}

export const isObstacle = (outcome: object): outcome is Obstacle => 'reason' in outcome;

interface Wording {
  /** The whole reason where the obstacle is proven, given the node that proves it. */
  readonly proven: (evidence: Node) => string;
  /** What can't be ruled out, without a full stop: "`f(x)` may change `n`". */
  readonly feared: (evidence: Node) => string;
}

/**
 * What a verdict means for a step: nothing where it is no, or where `trust` lifts it, which is then a warning.
 * One wording will do where the verdict is never yes, or its reason is never shown.
 */
export function weigh(
  context: StepContext,
  place: Node,
  verdict: Verdict,
  wording: Wording | Wording['feared'],
): Obstacle | undefined {
  if (verdict.answer === 'no') return undefined;
  const { proven, feared } = typeof wording === 'function' ? { proven: wording, feared: wording } : wording;
  const related = [verdict.node];
  if (verdict.answer === 'yes') return { reason: proven(verdict.node), related };
  const doubt = `${feared(verdict.node)}: ${describeCause(verdict.cause)}.`;
  const trustWouldHelp = isTrustable(verdict.cause);
  if (trustWouldHelp && context.assume(place, `Trusted to be harmless, although ${doubt}`)) return undefined;
  return { reason: doubt.charAt(0).toUpperCase() + doubt.slice(1), trustWouldHelp, related };
}

/** Reports the obstacle, if there is one, and says whether there was. */
export function declines(context: StepContext, place: Node, obstacle: Obstacle | undefined): obstacle is Obstacle {
  if (obstacle) context.skip(place, obstacle.reason, obstacle);
  return obstacle !== undefined;
}
