// How the elements of an actual argument lie, and the bounds that the dummy argument gives them.
import { intentOf } from '../../../analysis/attributes.ts';
import { foldInteger } from '../../../analysis/constants.ts';
import {
  designatorOf,
  formOfApply,
  memberOf,
  whyUnknown,
  type Designator,
  type DesignatorPart,
} from '../../../analysis/designators.ts';
import { findCapturedName, mayChange } from '../../../analysis/effects.ts';
import { has, isDynamic } from '../../../analysis/lifetime.ts';
import { tidyInteger } from '../../../analysis/linear.ts';
import { rankOf, rankOfSymbol } from '../../../analysis/ranks.ts';
import { resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { shapeOf, type Dimension } from '../../../analysis/shapes.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import type * as ir from '../../../ir/nodes.ts';
import { clone } from '../../../ir/rewrite.ts';
import { findFirst } from '../../../ir/walk.ts';
import { boundOf } from '../../support/array-bounds.ts';
import { replacePart, type Span } from '../../support/array-elements.ts';
import { refuse } from '../../support/refusal.ts';
import { callInCaller, type Argument, type Copy } from './copy.ts';
import { effectsOfBody } from './routine.ts';
import { keepInteger } from './variables.ts';

/** One dimension of the actual argument. */
export interface Axis {
  /** As the call writes it. */
  readonly range: ir.Range;
  readonly start: ir.Expression;
  /** Absent for the last dimension of an assumed-size array. */
  readonly extent?: ir.Expression;
  /** The subscript of the element that is passed, where that stands for the elements from there on. */
  readonly origin?: ir.Expression;
}

export interface Layout {
  readonly axes: readonly Axis[];
  /** A whole array keeps its own bounds. */
  readonly isWhole: boolean;
  readonly isContiguous: boolean;
  /** One of its elements may be passed for all from there on, which those of a pointer or an assumed shape may not. */
  readonly isSequence: boolean;
  /** The actual argument with these in the place of its triplets. */
  at(subscripts: readonly ir.Expression[]): ir.Expression;
}

export const ONE = build.integer(1);

export const add = (first: ir.Expression, second: ir.Expression): ir.Expression => build.binary(first, '+', second);
export const subtract = (first: ir.Expression, second: ir.Expression): ir.Expression =>
  build.binary(first, '-', second);

/** The number of steps from one bound to the other, which may be negative. */
export function countSteps({ start, stop, step }: Span, scope: Scope): ir.Expression {
  if (step && foldInteger(step, scope) === -1) return tidyInteger(add(subtract(start, stop), ONE), scope);
  const distance = tidyInteger(add(subtract(stop, start), step ?? ONE), scope);
  return step ? tidyInteger(build.binary(distance, '/', step), scope) : distance;
}

function findRankedPart({ parts }: Designator, scope: Scope): DesignatorPart | undefined {
  const isRanked = ({ subscripts, symbol }: DesignatorPart): boolean =>
    subscripts ? subscripts.args.some(({ kind }) => kind === 'range') : !!symbol && !!rankOfSymbol(symbol);
  const last = parts.at(-1);
  const mayBeArray = last && (last.subscripts !== undefined || rankOf(last.node, scope) !== 0);
  return parts.find(isRanked) ?? (mayBeArray ? last : undefined);
}

/** Whether it is made of constants and INTENT(IN) arguments, whose unseen components are taken to be no pointers. */
function isReadOnlyBound(bound: ir.Expression, scope: Scope): boolean {
  const isFixed = (symbol: FortranSymbol): boolean =>
    symbol.category === 'constant' || (intentOf(symbol) === 'in' && !isDynamic(symbol) && !has(symbol, 'target'));
  return !findFirst(
    bound,
    (node) =>
      (node.kind === 'name' && !isFixed(resolve(node, scope))) ||
      (node.kind === 'component' && isDynamic(memberOf(node, scope))),
  );
}

/** `d%n` for `a(d%n)`, which `boundOf` won't repeat where the type of `d` is in a missing module. */
function findReadOnlyBound(
  array: FortranSymbol | undefined,
  side: keyof Dimension,
  dimension: number,
  scope: Scope,
): ir.Expression | undefined {
  const shape = array && shapeOf(array);
  const bound = shape?.dimensions[dimension]?.[side];
  const isUnseen = shape && bound && whyUnknown(bound, shape.scope) && isReadOnlyBound(bound, shape.scope);
  return isUnseen && !findCapturedName(bound, shape.scope, scope) ? clone(bound) : undefined;
}

/** `presumedRank` counts for a whole array whose declaration is out of sight. */
export function layoutOf(copy: Copy, argument: Argument, presumedRank: number): Layout | undefined {
  const { expression, countsFromOne } = argument;
  const site = { context: copy.context, scope: copy.frame.scope };
  const designator = designatorOf(expression, site.scope);
  const part = designator && findRankedPart(designator, site.scope);
  if (!part) return undefined;
  const { node, subscripts, symbol } = part;
  const rank = (symbol && rankOfSymbol(symbol)) ?? rankOf(node, site.scope) ?? presumedRank;
  const written = subscripts?.args ?? build.wholeRanges(rank);
  const isElement = written.every(({ kind }) => kind !== 'range');
  const form = symbol && shapeOf(symbol)?.form;
  const bound = (side: 'lower' | 'upper', dimension: number): ir.Expression =>
    findReadOnlyBound(symbol, side, dimension, site.scope) ??
    boundOf(node, side, dimension, site) ??
    callInCaller(copy, `${side.charAt(0)}bound`, node, build.integer(dimension + 1));

  const axes = written.flatMap((subscript, dimension): Axis[] => {
    if (subscript.kind !== 'range' && !isElement) return [];
    const range = subscript.kind === 'range' ? subscript : build.range();
    const start = range.lower ?? (countsFromOne ? ONE : bound('lower', dimension));
    const isOpen = form === 'assumed-size' && dimension === written.length - 1 && symbol?.category !== 'constant';
    const stop = range.upper ?? (isOpen ? undefined : bound('upper', dimension));
    const isMeasured = form === 'deferred' && !range.lower && !range.upper && !range.stride;
    const extent = isMeasured
      ? callInCaller(copy, 'size', node, build.integer(dimension + 1))
      : stop && countSteps({ start, stop, step: range.stride }, site.scope);
    return [{ range, start, extent, origin: isElement ? subscript : undefined }];
  });

  const at = (given: readonly ir.Expression[]): ir.Expression => {
    const remaining = [...given];
    const args = written.map((one) => (isElement || one.kind === 'range' ? (remaining.shift() ?? one) : one));
    return replacePart(expression, subscripts ?? node, build.apply(node, args));
  };
  const isLast = part === designator.parts.at(-1) && !designator.substring;
  const isPacked =
    form === 'explicit' || form === 'assumed-size' || has(symbol, 'allocatable') || has(symbol, 'contiguous');
  const isContiguous = isLast && isPacked && (isElement || isUnbroken(written));
  return {
    axes,
    isWhole: isLast && !subscripts,
    isContiguous,
    isSequence: isContiguous && !has(symbol, 'contiguous'),
    at,
  };
}

/** Whole dimensions, then at most one triplet without a stride, then single subscripts. */
function isUnbroken(subscripts: readonly ir.Expression[]): boolean {
  const last = subscripts.findLastIndex(({ kind }) => kind === 'range');
  return subscripts
    .slice(0, last + 1)
    .every((one, index) => one.kind === 'range' && !one.stride && (index === last || (!one.lower && !one.upper)));
}

/** A bound or length of a dummy argument, which is evaluated once, on entry. */
interface Bound {
  /** Right only before the body starts. */
  readonly onEntry: ir.Expression;
  /** Right all through the body, in a new variable if need be. */
  lasting(): ir.Expression;
}

export function translateBound(
  copy: Copy,
  bound: ir.Expression,
  scope: Scope,
  dummy: FortranSymbol,
  role: string,
): Bound {
  const onEntry = copy.translate(bound, scope);
  let kept: ir.Expression | undefined;
  const keep = (): ir.Expression => {
    const runs = findFirst(bound, (node) => node.kind === 'apply' && formOfApply(node, scope) === 'function');
    const isSteady =
      isReadOnlyBound(bound, scope) || (!runs && mayChange(bound, scope, effectsOfBody(copy.routine)).answer === 'no');
    return isSteady ? onEntry : keepInteger(copy, onEntry, `${role}_${dummy.name}`, `${role} ${dummy.id}`);
  };
  return { onEntry, lasting: () => (kept ??= keep()) };
}

export interface DummyDimension {
  readonly lower: Bound;
  /** Absent where the shape or the size is assumed. */
  readonly upper?: Bound;
}

export function dimensionsOf(copy: Copy, dummy: FortranSymbol, assumedRank: number): DummyDimension[] {
  const shape =
    shapeOf(dummy) ?? refuse(`The shape of \`${dummy.name}\` differs between builds. Turn on preprocessing.`);
  const dimensions =
    shape.form === 'assumed-rank' ? Array.from({ length: assumedRank }, (): Dimension => ({})) : shape.dimensions;
  return dimensions.map(({ lower = ONE, upper }, index) => {
    const number = dimensions.length > 1 ? index + 1 : '';
    return {
      lower: translateBound(copy, lower, shape.scope, dummy, `first${number}`),
      upper: upper && translateBound(copy, upper, shape.scope, dummy, `last${number}`),
    };
  });
}

export const extentOnEntry = ({ lower, upper }: DummyDimension, scope: Scope): ir.Expression | undefined =>
  upper && countSteps({ start: lower.onEntry, stop: upper.onEntry }, scope);

export const takesShape = (dummy: FortranSymbol): boolean => /^assumed-(shape|rank)$/.test(shapeOf(dummy)?.form ?? '');
