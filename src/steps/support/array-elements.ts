// The element of an array expression at some loop indices, and the loops that visit every element.
// Subscripts and scalar operands are repeated as they stand: the caller must know that their values hold still.
import { isElemental, resolveCall } from '../../analysis/calls.ts';
import { foldInteger } from '../../analysis/constants.ts';
import { designatorOf, formOfApply } from '../../analysis/designators.ts';
import { argumentsOfIntrinsic } from '../../analysis/intrinsic-results.ts';
import { differenceOf, tidyInteger } from '../../analysis/linear.ts';
import { resolveOperation } from '../../analysis/operators.ts';
import { rankOf } from '../../analysis/ranks.ts';
import { scopeInside, type Scope } from '../../analysis/scope.ts';
import { DEFAULT_KIND, typeOf } from '../../analysis/types.ts';
import * as build from '../../ir/build.ts';
import { keyOf, withoutKeyword } from '../../ir/kinds.ts';
import type { Apply, Expression, ImpliedDo, LoopControl, Node, Range } from '../../ir/nodes.ts';
import { operandsOf } from '../../ir/operators.ts';
import { mapChildren, substituteNames } from '../../ir/rewrite.ts';
import { findAll } from '../../ir/walk.ts';
import { boundOf, type Site } from './array-bounds.ts';

/** The subscripts that one dimension runs through. */
export type Span = Pick<LoopControl, 'start' | 'stop' | 'step'>;

export interface ArraySite extends Site {
  /** For a caller that presumes more than the analysis knows. */
  readonly rankOf?: (expression: Expression) => number | undefined;
  readonly isElemental?: (call: Apply) => boolean;
}

/** Picks along one dimension: a subscript, triplet or vector, counted from `start` in steps of `step`. */
interface Position extends Pick<Span, 'start' | 'step'> {
  readonly index: Expression;
}

interface ArrayValue {
  /** For each dimension, the spans of the arrays in it. An assumed-size or spread dimension may have none. */
  readonly spans: readonly (readonly Span[])[];
  at(positions: readonly Position[]): Expression | undefined;
}

const ONE = build.integer(1);
const isDefined = <T>(value: T | undefined): value is T => value !== undefined;
const allOf = <T>(values: readonly (T | undefined)[]): readonly T[] | undefined =>
  values.every(isDefined) ? values : undefined;
const rankAt = (expression: Expression, site: ArraySite): number | undefined =>
  site.rankOf ? site.rankOf(expression) : rankOf(expression, site.scope);

/** How many of the span's steps make one of the loop's, where that is a whole number. */
function ratioOfSteps(step: Expression = ONE, loopStep: Expression = ONE, scope: Scope): Expression | undefined {
  if (differenceOf(step, loopStep, scope) === 0) return ONE;
  const [own, other] = [foldInteger(step, scope), foldInteger(loopStep, scope)];
  if (other === 1) return step;
  if (other === -1) return build.unary('-', step);
  return own !== undefined && other && own % other === 0 ? build.integer(own / other) : undefined;
}

function mapSubscript(subscript: Expression, from: Position, to: Omit<Span, 'stop'>, scope: Scope): Expression {
  const ratio = ratioOfSteps(to.step, from.step, scope);
  if (ratio === ONE && differenceOf(to.start, from.start, scope) === 0) return subscript;
  const distance = tidyInteger(build.binary(subscript, '-', from.start), scope);
  const offset = ratio
    ? build.binary(ratio, '*', distance)
    : build.binary(to.step ?? ONE, '*', build.binary(distance, '/', from.step ?? ONE));
  return tidyInteger(build.binary(offset, '+', to.start), scope);
}

function mapPosition(position: Position, range: Range, start: Expression, scope: Scope): Expression | undefined {
  const { index } = position;
  const map = (subscript: Expression): Expression =>
    mapSubscript(subscript, position, { start, step: range.stride }, scope);
  if (index.kind !== 'range') return map(index);
  // A triplet may end beyond its last element, which only a walk in the same direction can ignore.
  const mayTurn = index.stride !== undefined && (foldInteger(index.stride, scope) ?? -1) < 0;
  if (mayTurn && range.stride && !index.upper) return undefined;
  const product = index.stride && range.stride && tidyInteger(build.binary(index.stride, '*', range.stride), scope);
  return build.range(
    index.lower ? map(index.lower) : range.lower,
    index.upper ? map(index.upper) : range.upper,
    product ?? index.stride ?? range.stride,
  );
}

function readTriplet(range: Range, array: Expression, dimension: number, site: ArraySite): ArrayValue | undefined {
  const start = range.lower ?? boundOf(array, 'lower', dimension, site);
  const stop = range.upper ?? boundOf(array, 'upper', dimension, site);
  if (!start) return undefined;
  const step = range.stride && foldInteger(range.stride, site.scope) !== 1 ? range.stride : undefined;
  return {
    spans: [stop ? [{ start, stop, step }] : []],
    at: ([position]) => position && mapPosition(position, range, start, site.scope),
  };
}

/** Puts a new part in the place of one of a designator's. */
export function replacePart(designator: Expression, part: Expression, replacement: Expression): Expression {
  if (designator === part) return replacement;
  return mapChildren(designator, (child, key) =>
    key === 'target' || key === 'parent' ? replacePart(child as Expression, part, replacement) : child,
  );
}

function readDesignator(expression: Expression, rank: number, site: ArraySite): ArrayValue | undefined {
  const parts = designatorOf(expression, site.scope)?.parts ?? [];
  const part = parts.find(({ node, subscripts }) => rankAt(subscripts ?? node, site) !== 0);
  if (!part) return undefined;
  const { node, subscripts } = part;
  const written = subscripts?.args ?? build.wholeRanges(rank);
  const values = allOf(
    written.map((subscript, dimension) =>
      subscript.kind === 'range' ? readTriplet(subscript, node, dimension, site) : readValue(subscript, site),
    ),
  );
  const spans = values?.flatMap((value) => value.spans);
  if (!values || spans?.length !== rank) return undefined;
  const at = (positions: readonly Position[]): Expression | undefined => {
    const remaining = [...positions];
    const args = allOf(values.map((value) => value.at(remaining.splice(0, value.spans.length))));
    if (!args) return undefined;
    return replacePart(expression, subscripts ?? node, subscripts ? { ...subscripts, args } : build.apply(node, args));
  };
  return { spans, at };
}

/** The operands that are taken element by element, or undefined where the expression is not elemental. */
export function elementalOperandsOf(expression: Expression, site: ArraySite): readonly Expression[] | undefined {
  switch (expression.kind) {
    case 'unary':
    case 'operation': {
      const { invocations } = resolveOperation(expression, site.scope);
      if (invocations.some((invocation) => isElemental(invocation) !== 'yes')) return undefined;
      return operandsOf(expression);
    }
    case 'apply': {
      if (site.isElemental?.(expression)) return expression.args;
      const form = formOfApply(expression, site.scope);
      if (form !== 'function' && form !== 'intrinsic') return undefined;
      const invocation = resolveCall(expression, site.scope);
      const isSeries = invocation.intrinsic?.name.startsWith('bessel_') && expression.args.length === 3;
      if (isSeries || isElemental(invocation) !== 'yes') return undefined;
      const kind =
        invocation.intrinsic && argumentsOfIntrinsic(invocation.intrinsic, expression, site.scope).get('kind');
      const args = expression.args.filter((one) => withoutKeyword(one) !== kind);
      return expression.target.kind === 'component' ? [expression.target.parent, ...args] : args;
    }
    default:
      return operandsOf(expression);
  }
}

/** The expression with other operands in the place of its own, which `elementalOperandsOf` gave. */
export function withOperands(expression: Expression, operands: ReadonlyMap<Node, Expression>): Expression {
  const replace = (child: Node, key: string): Node =>
    operands.get(child) ?? (key === 'target' ? mapChildren(child, replace) : child);
  return mapChildren(expression, replace);
}

function readElemental(
  expression: Expression,
  operands: readonly Expression[],
  rank: number,
  site: ArraySite,
): ArrayValue | undefined {
  const values = allOf(operands.map((operand) => readValue(operand, site)));
  if (!values || values.some(({ spans }) => spans.length !== 0 && spans.length !== rank)) return undefined;
  return {
    spans: Array.from({ length: rank }, (_, dimension) => values.flatMap(({ spans }) => spans[dimension] ?? [])),
    at(positions) {
      const elements = allOf(values.map((value) => value.at(positions)));
      if (!elements) return undefined;
      return withOperands(expression, new Map(operands.map((operand, index) => [operand, elements[index] ?? operand])));
    },
  };
}

/** TRANSPOSE, or SPREAD along a constant dimension: an element of the result is one of `source`. */
interface Rearrangement {
  readonly source: Expression;
  /** The new dimension of SPREAD, counted from 0. */
  readonly spread?: { readonly dimension: number; readonly copies: Expression };
}

export function rearrangementOf(expression: Expression, scope: Scope): Rearrangement | undefined {
  if (expression.kind !== 'apply' || formOfApply(expression, scope) !== 'intrinsic') return undefined;
  const { intrinsic } = resolveCall(expression, scope);
  if (intrinsic?.name !== 'transpose' && intrinsic?.name !== 'spread') return undefined;
  const args = argumentsOfIntrinsic(intrinsic, expression, scope);
  const [matrix, source, dim, copies] = ['matrix', 'source', 'dim', 'ncopies'].map((keyword) => args.get(keyword));
  if (matrix) return { source: matrix };
  const dimension = dim && foldInteger(dim, scope);
  return source && copies && dimension ? { source, spread: { dimension: dimension - 1, copies } } : undefined;
}

function readRearranged({ source, spread }: Rearrangement, site: ArraySite): ArrayValue | undefined {
  const value = readValue(source, site);
  if (!value) return undefined;
  if (!spread) return { spans: value.spans.toReversed(), at: (positions) => value.at(positions.toReversed()) };
  const picksOne = (position: Position): boolean => position.index.kind !== 'range';
  return {
    spans: value.spans.toSpliced(spread.dimension, 0, [{ start: ONE, stop: spread.copies }]),
    at: (positions) => (positions.every(picksOne) ? value.at(positions.toSpliced(spread.dimension, 1)) : undefined),
  };
}

/** The implied DO of `[(f(i), i = 1, n)]`, where that is all the constructor holds and gives one scalar a turn. */
export function generatorOf(expression: Expression, scope: Scope): ImpliedDo | undefined {
  const [loop, rival] = expression.kind === 'array-constructor' && !expression.type ? expression.items : [];
  if (loop?.kind !== 'implied-do' || rival) return undefined;
  const inner = scopeInside(loop, scope);
  const [item, second] = loop.items;
  const isSingle = item && !second && rankOf(item, inner) === 0 && findAll(item, 'implied-do').length === 0;
  return isSingle && typeOf(loop.control.index, inner)?.kind === DEFAULT_KIND ? loop : undefined;
}

function readGenerated({ control, items: [item] }: ImpliedDo, { scope }: ArraySite): ArrayValue {
  const at = ([position]: readonly Position[]): Expression | undefined => {
    if (!item || !position || position.index.kind === 'range') return undefined;
    const value = mapSubscript(position.index, position, control, scope);
    // The kind of the index decides that of what is computed from it.
    if ((typeOf(value, scope)?.kind ?? DEFAULT_KIND) !== DEFAULT_KIND || rankOf(value, scope)) return undefined;
    return substituteNames(item, (name) => (keyOf(name) === keyOf(control.index) ? value : undefined));
  };
  return { spans: [[control]], at };
}

function readValue(expression: Expression, site: ArraySite): ArrayValue | undefined {
  const rank = rankAt(expression, site);
  if (!rank) return rank === 0 ? { spans: [], at: () => expression } : undefined;
  const operands = elementalOperandsOf(expression, site);
  if (operands) return readElemental(expression, operands, rank, site);
  const generator = generatorOf(expression, site.scope);
  if (generator) return readGenerated(generator, site);
  const rearrangement = rearrangementOf(expression, site.scope);
  return rearrangement ? readRearranged(rearrangement, site) : readDesignator(expression, rank, site);
}

/**
 * The bounds of loops over arrays of one shape, first dimension first; scalars among them don't count. Each dimension
 * follows the first array that lets all be indexed without a division. Undefined where `elementOf` would be.
 */
export function spansOf(expressions: readonly Expression[], site: ArraySite): readonly Span[] | undefined {
  const arrays = allOf(expressions.map((expression) => readValue(expression, site)))?.filter(
    ({ spans }) => spans.length > 0,
  );
  const rank = arrays?.[0]?.spans.length ?? 0;
  if (!arrays || arrays.some(({ spans }) => spans.length !== rank)) return undefined;
  return allOf(
    Array.from({ length: rank }, (_, dimension) => {
      const spans = arrays.flatMap((array) => array.spans[dimension] ?? []);
      const suitsAll = (lead: Span): boolean =>
        !lead.step || spans.every(({ step }) => ratioOfSteps(step, lead.step, site.scope));
      return spans.find(suitsAll) ?? spans[0];
    }),
  );
}

/**
 * The element that the loops, first dimension first, have reached: `b(i + 1)` for `b(2:n)` under `i = 1, n - 1`.
 * A scalar is its own element. Undefined where a rank is unknown, or an array in it is no variable and not elemental.
 */
export function elementOf(
  expression: Expression,
  loops: readonly LoopControl[],
  site: ArraySite,
): Expression | undefined {
  const value = readValue(expression, site);
  return value && [0, loops.length].includes(value.spans.length) ? value.at(loops) : undefined;
}

/**
 * What `x(subscripts)` stands for, where `x` is another name for the array, with these lower bounds: `a(i + 1, k)` for
 * `x(i)` and `a(2:n, k)`. Subscripts may be triplets and vectors. Undefined where `elementOf` would be.
 */
export function selectFrom(
  array: Expression,
  subscripts: readonly Expression[],
  lowerBounds: readonly Expression[],
  site: ArraySite,
): Expression | undefined {
  const value = readValue(array, site);
  if (value?.spans.length !== subscripts.length) return undefined;
  return value.at(subscripts.map((index, dimension) => ({ index, start: lowerBounds[dimension] ?? ONE })));
}
