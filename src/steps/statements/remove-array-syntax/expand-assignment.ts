// One array assignment as loops.
import { soleCalleeOf } from '../../../analysis/calls.ts';
import { resolveAssignment } from '../../../analysis/operators.ts';
import * as build from '../../../ir/build.ts';
import type { Apply, Assignment, Expression, Item, LoopControl } from '../../../ir/nodes.ts';
import { quote } from '../../../print/print-node.ts';
import { elementOf, generatorOf, spansOf } from '../../support/array-elements.ts';
import { isObstacle, type Obstacle } from '../../support/obstacles.ts';
import { Ahead } from './ahead.ts';
import type { Draft } from './draft.ts';
import { chooseLoops } from './index-names.ts';
import { findOverwrittenReads } from './order.ts';
import { makeNest, type Part } from './parts.ts';
import type { Outcome } from './place.ts';
import { findChangedCall } from './same-calls.ts';
import { addArray } from './temporaries.ts';
import { canCopy } from './type-specs.ts';

/** The loops that a masked assignment must use, and the condition of each element. */
export interface Frame {
  readonly loops: readonly LoopControl[];
  readonly guard?: Expression;
}

export const describeUnindexable = (expression: Expression): Obstacle => ({
  reason:
    `The elements of ${quote(expression)} can't be listed here: its arrays differ in rank, or LBOUND, UBOUND or ` +
    'SIZE is needed and names something else.',
});

export const describeUndeclarable = (target: Expression): Obstacle => ({
  reason:
    `The right side may read what ${quote(target)} overwrites, in any order of the loops, and no temporary of its ` +
    'type can be declared and assigned here. Copy the right side to an array first.',
});

export const indexBy = (array: Expression, loops: readonly LoopControl[]): Apply =>
  build.apply(
    array,
    loops.map(({ index }) => index),
  );

export function elementAt(expression: Expression, loops: readonly LoopControl[], draft: Draft): Outcome<Expression> {
  const element = elementOf(expression, loops, draft.site);
  if (!element) return describeUnindexable(expression);
  return findChangedCall(expression, element, draft.site) ?? element;
}

export function assignElement(
  assignment: Assignment,
  loops: readonly LoopControl[],
  draft: Draft,
): Outcome<Assignment> {
  const target = elementAt(assignment.target, loops, draft);
  const value = elementAt(assignment.value, loops, draft);
  if (isObstacle(target)) return target;
  if (isObstacle(value)) return value;
  // A labelled statement's own line would keep the label's columns.
  const unlabelled =
    assignment.label === undefined ? assignment : { ...build.assignment(target, value), comment: assignment.comment };
  const element = { ...unlabelled, target, value };
  const [before, after] = [assignment, element].map((one) => {
    const defined = resolveAssignment(one, draft.scope);
    return defined && soleCalleeOf(defined)?.symbol;
  });
  if (before === after) return element;
  return {
    reason: `For one element of ${quote(assignment.target)}, \`=\` would call another procedure than it does for the array.`,
  };
}

export function guardWith(guard: Expression | undefined, assignment: Assignment): Item {
  if (!guard) return assignment;
  const action = { ...assignment, comment: undefined, place: undefined, origin: undefined };
  const { comment, origin, place } = assignment;
  return { ...build.ifStatement(guard, action), comment, origin, place };
}

function assignThroughTemporary(element: Assignment, whole: Expression, frame: Frame, draft: Draft): Outcome<Part[]> {
  const { loops, guard } = frame;
  const isPlain = canCopy(element.target, draft.scope, draft.place) && !resolveAssignment(element, draft.scope);
  const temporary = isPlain ? addArray(loops, whole, draft) : undefined;
  if (!temporary) return describeUndeclarable(whole);
  const held = indexBy(temporary.name, loops);
  const [fill, copy] = [{ ...element, target: held }, build.assignment(element.target, held)].map((assignment) =>
    makeNest(loops, [guardWith(guard, assignment)], draft.scope, draft.place),
  );
  return fill && copy ? [temporary.allocation, fill, copy, temporary.deallocation] : describeUndeclarable(whole);
}

/** For an assignment from which all that must go ahead is taken out. */
export function loopOver(assignment: Assignment, draft: Draft, given?: Frame): Outcome<Part[]> {
  const { target, value } = assignment;
  const sides = generatorOf(value, draft.scope) ? [value, target] : [target, value];
  const spans = given ? undefined : spansOf(sides, draft.site);
  const frame = given ?? (spans && { loops: chooseLoops(spans, draft) });
  if (!frame) return describeUnindexable(spansOf([target], draft.site) ? value : target);
  const element = assignElement(assignment, frame.loops, draft);
  if (isObstacle(element)) return element;
  const nest = makeNest(frame.loops, [guardWith(given?.guard, element)], draft.scope, draft.place);
  return nest ? [nest] : assignThroughTemporary(element, target, frame, draft);
}

export function takeAhead(assignment: Assignment, ahead: Ahead): Assignment {
  return { ...assignment, target: ahead.takeFrom(assignment.target, true), value: ahead.takeFrom(assignment.value) };
}

/** For an assignment that keeps the shape of its target. */
export function expandAssignment(assignment: Assignment, draft: Draft, frame?: Frame): Outcome<Part[]> {
  const { place } = draft;
  const ahead = new Ahead(draft, findOverwrittenReads(assignment, place.scope, place));
  const reduced = takeAhead(assignment, ahead);
  const parts = ahead.obstacle ?? loopOver(reduced, draft, frame);
  return isObstacle(parts) ? parts : ahead.putBefore(parts);
}
