// Assigning to a whole allocatable array first gives it the shape of the value.
import { hasAttribute, isCoarray } from '../../../analysis/attributes.ts';
import { resolveCall } from '../../../analysis/calls.ts';
import { foldInteger } from '../../../analysis/constants.ts';
import { symbolOfPart, whyUnknown } from '../../../analysis/designators.ts';
import { effectsOf, mayRead } from '../../../analysis/effects.ts';
import { tidyInteger } from '../../../analysis/linear.ts';
import { resolveAssignment } from '../../../analysis/operators.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { declaredLengthOf } from '../../../analysis/shapes.ts';
import { mayOverlap, storageOf, type Storage } from '../../../analysis/storage.ts';
import { typeOf } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { sameNode, structureKey } from '../../../ir/equality.ts';
import type { Assignment, Expression, Item, Node } from '../../../ir/nodes.ts';
import { quote } from '../../../print/print-node.ts';
import { callIntrinsic, type Site } from '../../support/array-bounds.ts';
import { elementalOperandsOf, spansOf, type Span } from '../../support/array-elements.ts';
import { isObstacle, type Obstacle } from '../../support/obstacles.ts';
import { Ahead } from './ahead.ts';
import { weighDoubt } from './doubts.ts';
import type { Draft } from './draft.ts';
import { describeUndeclarable, describeUnindexable, loopOver, takeAhead } from './expand-assignment.ts';
import type { Part } from './parts.ts';
import { siteAt, type Outcome, type Place, type RankedSite } from './place.ts';
import { addArray, boundsFor, buildAllocation } from './temporaries.ts';
import { canCopy } from './type-specs.ts';

/** Whether the value has the shape of the target, since it is computed from all of that element by element. */
function followsTarget(value: Expression, target: Expression, site: RankedSite): boolean {
  const isAll = value.kind === 'apply' && value.args.every((one) => sameNode(one, build.range()));
  if (sameNode(isAll ? value.target : value, target)) return true;
  return elementalOperandsOf(value, site)?.some((operand) => followsTarget(operand, target, site)) ?? false;
}

/** Whether the assignment may allocate its target, or else why no loop can stand for it. */
export function findReallocation(assignment: Assignment, place: Place): Outcome<{ readonly isNeeded: boolean }> {
  const { target, value } = assignment;
  const { scope } = place;
  const symbol = symbolOfPart(target, scope);
  const isWhole = target.kind === 'name' || (target.kind === 'component' && !siteAt(place).rankOf(target.parent));
  const isAllocatable =
    symbol && symbol.category !== 'associate' ? hasAttribute(symbol, 'allocatable') : symbol ? 'no' : 'unknown';
  if (!isWhole || isAllocatable === 'no' || resolveAssignment(assignment, scope)) return { isNeeded: false };

  const section = `Assign to \`${quote(target).slice(1, -1)}(${Array(place.rank).fill(':').join(', ')})\` if it is already allocated as it should be.`;
  if (typeOf(target, scope)?.isPolymorphic) {
    return { reason: `This assignment gives ${quote(target)} the dynamic type of the value, which a loop can't do.` };
  }
  if (symbol && declaredLengthOf(symbol)?.length.kind === 'range') {
    return {
      reason: `This assignment gives ${quote(target)} the length of the value, which a loop doesn't. ${section}`,
    };
  }
  const site = siteAt(place);
  if ((symbol && isCoarray(symbol)) || site.rankOf(value) === 0 || followsTarget(value, target, site))
    return { isNeeded: false };
  if (isAllocatable === 'yes') return { isNeeded: true };
  const doubt = `${quote(target)} may be allocatable, and get its shape from this assignment`;
  return weighDoubt(target, doubt, whyUnknown(target, scope), place) ?? { isNeeded: false };
}

/** `size(a, 1)` for a span from `lbound(a, 1)` to `ubound(a, 1)`. */
function findSizeInquiry({ start, stop, step }: Span, site: Site): Expression | undefined {
  const [lower, upper] = [start, stop].map((bound) =>
    bound.kind === 'apply' ? resolveCall(bound, site.scope) : undefined,
  );
  const isWhole = !step && lower?.intrinsic?.name === 'lbound' && upper?.intrinsic?.name === 'ubound';
  if (!isWhole || start.kind !== 'apply' || stop.kind !== 'apply') return undefined;
  return structureKey(start.args) === structureKey(stop.args) ? callIntrinsic('size', start.args, site) : undefined;
}

function extentOf(span: Span, site: Site): Expression {
  const { start, stop, step } = span;
  const { scope } = site;
  const size = findSizeInquiry(span, site);
  if (size) return size;
  const stride = step ?? build.integer(1);
  const reach = tidyInteger(build.binary(build.binary(stop, '-', start), '+', stride), scope);
  if (!step) return reach;
  const extent = build.binary(reach, '/', step);
  const constant = foldInteger(extent, scope);
  if (constant !== undefined) return build.integer(Math.max(0, constant));
  return foldInteger(step, scope) === -1 ? tidyInteger(build.unary('-', reach), scope) : extent;
}

function allocateAnew(target: Expression, bounds: readonly Span[], draft: Draft): Item[] | undefined {
  const { site } = draft;
  const tests = bounds.flatMap((span, dimension) => {
    const size = callIntrinsic('size', bounds.length === 1 ? [target] : [target, build.integer(dimension + 1)], site);
    return size ? build.binary(size, '/=', extentOf(span, site)) : [];
  });
  const isAllocated = callIntrinsic('allocated', [target], site);
  if (!isAllocated || tests.length === 0) return undefined;
  const differs = tests.reduce((either, test) => build.binary(either, '.or.', test));
  const shaped = build.apply(
    target,
    bounds.flatMap((span) => boundsFor(span, draft) ?? []),
  );
  return [
    build.ifConstruct(isAllocated, [build.ifStatement(differs, buildAllocation('deallocate', [target]))]),
    build.ifStatement(build.unary('.not.', isAllocated), buildAllocation('allocate', [shaped])),
  ];
}

/** The references in the value to the target's elements or bounds, which are gone once it is deallocated. */
function findUses(value: Expression, storage: Storage, scope: Scope): Set<Node> {
  const { accesses, unknowns } = effectsOf(value, scope);
  const uses = accesses.filter((access) => mayOverlap(storage, access.storage).answer !== 'no');
  const reaching = unknowns.filter(
    (unknown) => mayRead({ accesses: [], io: [], stops: [], unknowns: [unknown] }, storage).answer !== 'no',
  );
  return new Set([...uses, ...reaching].map(({ node }) => node));
}

const describeShadowed = (target: Expression): Obstacle => ({
  reason: `Allocating ${quote(target)} as this assignment does needs ALLOCATED and SIZE, which name something else here.`,
});

function allocateAndLoop(assignment: Assignment, bounds: readonly Span[], draft: Draft): Outcome<Part[]> {
  const allocation = allocateAnew(assignment.target, bounds, draft);
  if (!allocation) return describeShadowed(assignment.target);
  const loops = loopOver(assignment, draft);
  return isObstacle(loops) ? loops : [...allocation, ...loops];
}

function allocateAfterCopy(assignment: Assignment, bounds: readonly Span[], draft: Draft): Outcome<Part[]> {
  const { target } = assignment;
  const temporary = canCopy(target, draft.scope, draft.place) ? addArray(bounds, target, draft) : undefined;
  if (!temporary) return describeUndeclarable(target);
  const fill = loopOver({ ...assignment, target: temporary.name }, draft);
  if (isObstacle(fill)) return fill;
  const heldBounds = spansOf([temporary.name], draft.site);
  if (!heldBounds) return describeShadowed(target);
  const copy = allocateAndLoop(build.assignment(target, temporary.name), heldBounds, draft);
  return isObstacle(copy) ? copy : [temporary.allocation, ...fill, ...copy, temporary.deallocation];
}

export function expandWithReallocation(assignment: Assignment, draft: Draft): Outcome<Part[]> {
  const { scope } = draft.place;
  const storage = storageOf(assignment.target, scope);
  if (!storage) return describeUnindexable(assignment.target);
  const uses = [assignment.value, assignment.target].flatMap((side) => [...findUses(side, storage, scope)]);
  const ahead = new Ahead(draft, new Set(uses));
  const reduced = takeAhead(assignment, ahead);
  const spans = spansOf([reduced.value], draft.site);
  if (ahead.obstacle || !spans) return ahead.obstacle ?? describeUnindexable(assignment.value);

  // Only a whole array hands down its lower bounds.
  const { value } = assignment;
  const isWhole = value.kind === 'name' || (value.kind === 'component' && draft.site.rankOf(value.parent) === 0);
  const bounds = isWhole ? spans : spans.map((span) => ({ start: build.integer(1), stop: extentOf(span, draft.site) }));
  const held = storageOf(reduced.target, draft.scope) ?? storage;
  const other = isWhole ? storageOf(reduced.value, draft.scope) : undefined;
  // `t(i)%a` and `t(j)%a` are either apart, or one array that needs no new shape.
  const isTwin = other && !other.pointer && other.path.join() === held.path.join() && value.kind === 'component';
  const needsCopy = !isTwin && findUses(reduced.value, held, draft.scope).size > 0;
  const parts = (needsCopy ? allocateAfterCopy : allocateAndLoop)(reduced, bounds, draft);
  return isObstacle(parts) ? parts : ahead.putBefore(parts);
}
