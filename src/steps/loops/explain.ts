// Dependences in words.
import { describeCause, isTrustable } from '../../analysis/answer.ts';
import type { Dependence } from '../../analysis/dependence/dependences.ts';
import { weightOf } from '../../analysis/dependence/loop-summary.ts';
import type { Reference } from '../../analysis/dependence/reference.ts';
import { isDirect } from '../../analysis/dependence/roles.ts';
import type { Node } from '../../ir/nodes.ts';
import { positionOf } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import type { StepContext } from '../step.ts';
import type { Obstacle } from '../support/obstacles.ts';

/** "`a(i)` on line 7". A node that a step built has only its statement's line. */
export function locate(node: Node, statement: Node = node): string {
  const position = positionOf(node) ?? positionOf(statement);
  return position ? `${quote(node)} on line ${position.line}` : quote(node);
}

function nameReference({ node, statement, access }: Reference): string {
  const through = access && !isDirect(access) ? ` (through \`${access.storage.root.name}\`)` : '';
  return locate(node, statement) + through;
}

/** `1`, or `(1, -1)` for a nest. Where a distance varies, only its sign is given. */
export function describeDistance({ directions, distances }: Dependence): string {
  const parts = directions.map((direction, level) => distances[level] ?? (direction === '<' ? '≥1' : '≤-1'));
  return parts.length === 1 ? parts.join() : `(${parts.join(', ')})`;
}

const VERBS = {
  flow: ['read', 'wrote'],
  anti: ['overwrite', 'read'],
  output: ['overwrite', 'wrote'],
} as const;

/** A clause without a full stop, which names both accesses, their lines, and the kind and distance. */
export function describeDependence(dependence: Dependence): string {
  const { kind, source, sink, cause, isCertain, directions } = dependence;
  const [earlier, later] = [nameReference(source), nameReference(sink)];
  const isOne = source.node === sink.node;
  const because = cause ? `, since ${describeCause(cause)}` : '';
  if (kind === 'order') {
    const act = source.mode === 'stop' ? 'may stop the program' : 'does input or output, or uses other outside state';
    return isOne
      ? `${earlier} ${act}, so the turns must keep their order`
      : `${earlier} ${act}, and must stay ahead of ${later}`;
  }
  if (kind === 'unknown') {
    const [hidden, other] = source.unknown ? [earlier, later] : [later, earlier];
    return `${hidden} may ${isOne ? 'depend on an earlier turn' : `use or change the same data as ${other}`}${because}`;
  }
  const [verb, past] = VERBS[kind];
  const when = directions.find((direction) => direction !== '=') === '<' ? ' in an earlier turn' : '';
  const distance = directions.length > 0 ? `, distance ${describeDistance(dependence)}` : '';
  const doubt = isCertain || cause ? because : ", since their elements can't be told apart";
  const act = isCertain ? `${verb}s` : `may ${verb}`;
  return `${later} ${act} what ${isOne ? 'it' : earlier} ${past}${when} (${kind} dependence${distance})${doubt}`;
}

/** Whether `trust` lifts the dependence, which is then noted as a warning. */
export function isTrusted(context: StepContext, place: Node, dependence: Dependence): boolean {
  const { cause } = dependence;
  if (!cause || !context.trust || !isTrustable(cause)) return false;
  return context.assume(place, `Trusted to tie no turns together, although ${describeCause(cause)}.`);
}

export function obstacleOf(dependence: Dependence, consequence: string): Obstacle {
  const { cause, source, sink } = dependence;
  return {
    reason: `${describeDependence(dependence)}. ${consequence}`.trim(),
    related: [...new Set([source.node, sink.node])],
    trustWouldHelp: cause && isTrustable(cause),
  };
}

/** The dependence that stands most in the way, of those that `trust` doesn't lift. */
export function findWeightiest(
  context: StepContext,
  place: Node,
  dependences: Iterable<Dependence>,
): Dependence | undefined {
  let found: Dependence | undefined;
  for (const dependence of dependences) {
    if (isTrusted(context, place, dependence)) continue;
    if (!found || weightOf(dependence, context.trust) > weightOf(found, context.trust)) found = dependence;
    if (found.isCertain && found.kind === 'flow') break;
  }
  return found;
}
