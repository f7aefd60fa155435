// The bounds of two nested loops once they have changed places.
import { resolveCall } from '../../analysis/calls.ts';
import { differenceOf, tidyInteger } from '../../analysis/linear.ts';
import { resolve } from '../../analysis/resolve.ts';
import type { Scope } from '../../analysis/scope.ts';
import * as build from '../../ir/build.ts';
import type { Expression, LoopControl } from '../../ir/nodes.ts';
import { stepOf, type BoundWriter } from './bounds.ts';
import { boundsOf } from './nests.ts';
import { coefficientIn, mentions, replaceIndex } from './reordering.ts';

const SIDES = ['lower', 'upper'] as const;
type Side = (typeof SIDES)[number];

/** The index is at least each lower limit, and at most each upper one. */
export type Limits = Record<Side, Expression[]>;

const OTHER_SIDE = { lower: 'upper', upper: 'lower' } as const;

function listArguments(bound: Expression, intrinsic: string, scope: Scope): Expression[] {
  const isCall = bound.kind === 'apply' && resolveCall(bound, scope).intrinsic?.name === intrinsic;
  return isCall ? bound.args.flatMap((argument) => listArguments(argument, intrinsic, scope)) : [bound];
}

export function limitsOf({ start, stop }: LoopControl, step: number, scope: Scope): Limits {
  const [lower, upper] = step > 0 ? [start, stop] : [stop, start];
  return { lower: listArguments(lower, 'max', scope), upper: listArguments(upper, 'min', scope) };
}

export function withLimits(writer: BoundWriter, control: LoopControl, step: number, limits: Limits): LoopControl {
  const lower = writer.extreme('max', limits.lower, control.index);
  const upper = writer.extreme('min', limits.upper, control.index);
  return step > 0 ? { ...control, start: lower, stop: upper } : { ...control, start: upper, stop: lower };
}

/** Limits that hold for `inner` in every turn of `outer`. Undefined where they are not linear in the outer index. */
export function widenLimits(inner: Limits, outer: Limits, { index }: LoopControl, scope: Scope): Limits | undefined {
  const symbol = resolve(index, scope);
  const widened: Limits = { lower: [], upper: [] };
  for (const side of SIDES) {
    for (const limit of inner[side]) {
      const coefficient = coefficientIn(limit, symbol, scope);
      if (coefficient === undefined) return undefined;
      const extremes = outer[coefficient >= 0 ? side : OTHER_SIDE[side]];
      const isFixed = !mentions(limit, symbol, scope);
      widened[side].push(
        ...(isFixed ? [limit] : extremes.map((value) => tidyInteger(replaceIndex(limit, symbol, value, scope), scope))),
      );
    }
  }
  return widened;
}

/** What the inner limits say about the outer index, for a given value of the inner one. */
function narrowLimits(outer: LoopControl, own: Limits, inner: LoopControl, limits: Limits, scope: Scope): Limits {
  const symbol = resolve(outer.index, scope);
  const narrowed: Limits = { lower: [...own.lower], upper: [...own.upper] };
  for (const side of SIDES) {
    for (const limit of limits[side]) {
      const coefficient = coefficientIn(limit, symbol, scope);
      if (!coefficient) continue;
      const bounded = coefficient > 0 ? OTHER_SIDE[side] : side;
      // Counted from the loop's own limit, a quotient that is rounded the wrong way falls outside the loop anyway.
      const size = Math.abs(coefficient);
      const [origin = build.integer(0)] = size === 1 ? [] : own[bounded];
      const reached = replaceIndex(limit, symbol, origin, scope);
      const excess =
        side === 'upper' ? build.binary(inner.index, '-', reached) : build.binary(reached, '-', inner.index);
      const rounded = tidyInteger(build.binary(excess, '+', build.integer(size - 1)), scope);
      const turns = size === 1 ? rounded : build.binary(rounded, '/', build.integer(size));
      narrowed[bounded].push(tidyInteger(build.binary(origin, bounded === 'lower' ? '+' : '-', turns), scope));
    }
  }
  return narrowed;
}

/** Drops each limit that another beats for every value of the index around it: `max(1, j)` is `j` where `j >= 1`. */
function dropBeaten(limits: Limits, around: LoopControl, range: Limits, scope: Scope): Limits {
  const symbol = resolve(around.index, scope);
  const beats = (one: Expression, other: Expression, side: Side): boolean => {
    const lead = side === 'lower' ? build.binary(one, '-', other) : build.binary(other, '-', one);
    const coefficient = coefficientIn(lead, symbol, scope);
    const worst = coefficient ? range[coefficient > 0 ? 'lower' : 'upper'] : [];
    return worst.some(
      (value) => (differenceOf(replaceIndex(lead, symbol, value, scope), build.integer(0), scope) ?? -1) >= 0,
    );
  };
  const prune = (side: Side): Expression[] => {
    const kept = new Set(limits[side]);
    for (const limit of limits[side]) if ([...kept].some((other) => beats(other, limit, side))) kept.delete(limit);
    return [...kept];
  };
  return { lower: prune('lower'), upper: prune('upper') };
}

/** The new outer and inner controls, which cover the same turns. Undefined where no plain bounds do. */
export function swapControls(
  writer: BoundWriter,
  outer: LoopControl,
  inner: LoopControl,
): [LoopControl, LoopControl] | undefined {
  const { scope } = writer;
  const varies = (bound: Expression | undefined): boolean =>
    !!bound && mentions(bound, resolve(outer.index, scope), scope);
  if (!boundsOf(inner).some(varies)) return [inner, outer];
  const [outerStep, innerStep] = [stepOf(outer, scope), stepOf(inner, scope)];
  if (!outerStep || !innerStep || (Math.abs(innerStep) > 1 && varies(inner.start))) return undefined;

  const [outerLimits, innerLimits] = [limitsOf(outer, outerStep, scope), limitsOf(inner, innerStep, scope)];
  const widened = widenLimits(innerLimits, outerLimits, outer, scope);
  if (!widened) return undefined;
  const narrowed = narrowLimits(outer, outerLimits, inner, innerLimits, scope);
  const startSide = outerStep > 0 ? 'lower' : 'upper';
  // A loop with a longer step must go on starting where it did.
  if (Math.abs(outerStep) > 1 && narrowed[startSide].length > outerLimits[startSide].length) return undefined;
  return [
    withLimits(writer, inner, innerStep, widened),
    withLimits(writer, outer, outerStep, dropBeaten(narrowed, inner, widened, scope)),
  ];
}
