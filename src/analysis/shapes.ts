// Declared bounds, and constant extents and lengths.
import * as build from '../ir/build.ts';
import { structureKey } from '../ir/equality.ts';
import type * as ir from '../ir/nodes.ts';
import { agreeOn } from './answer.ts';
import { hasAttribute, initialValuesOf, mayBeDynamic, selectorOf } from './attributes.ts';
import { resolveCall } from './calls.ts';
import { foldConstant, foldElements, foldInteger } from './constants.ts';
import { designatorOf, formOfApply, symbolOfPart } from './designators.ts';
import { argumentsOfIntrinsic } from './intrinsic-results.ts';
import { differenceOf } from './linear.ts';
import { memoise, memoiseIn } from './memo.ts';
import { resolveOperation } from './operators.ts';
import { rankOf } from './ranks.ts';
import { scopeOfChild, type Scope } from './scope.ts';
import { attributesIn, type Declarer, type FortranSymbol } from './symbol.ts';
import { findTypeParameter, typeSpecsOf } from './types.ts';

/** A bound is absent where it is settled only when the program runs. A lower bound that was left out is 1. */
export interface Dimension {
  readonly lower?: ir.Expression;
  readonly upper?: ir.Expression;
}

export interface Shape {
  /** `deferred` is allocatable or a pointer. A constant that takes its shape from its value is `assumed-size`. */
  readonly form: 'scalar' | 'explicit' | 'assumed-shape' | 'deferred' | 'assumed-size' | 'assumed-rank';
  readonly dimensions: readonly Dimension[];
  /** Where the bounds resolve. Clone them before putting them in the tree. */
  readonly scope: Scope;
}

function findBounds(declarer: Declarer): readonly ir.Node[] | undefined {
  const { entity, group, role } = declarer;
  const pointee = role === 'cray-pointee' && group?.kind === 'object-set' ? group.objects[1] : undefined;
  if (pointee?.kind === 'apply') return pointee.args;
  return entity?.shape ?? attributesIn(declarer).find(({ name }) => name === 'dimension')?.args;
}

function readShape(bounds: readonly ir.Node[], symbol: FortranSymbol, scope: Scope): Shape {
  if (bounds[0]?.kind === 'assumed-rank') return { form: 'assumed-rank', dimensions: [], scope };
  if (mayBeDynamic(symbol)) {
    const isOpen = bounds.every((bound) => bound.kind === 'range' && !bound.lower && !bound.upper);
    if (isOpen) return { form: 'deferred', dimensions: bounds.map(() => ({})), scope };
  }
  const written = bounds.map((bound) => (bound.kind === 'range' ? bound : { upper: bound as ir.Expression }));
  const dimensions = written.map(({ lower, upper }: Dimension) => ({
    lower: lower ?? build.integer(1),
    upper: upper?.kind === 'star' ? undefined : upper,
  }));
  const last = written.at(-1)?.upper;
  return { form: !last ? 'assumed-shape' : last.kind === 'star' ? 'assumed-size' : 'explicit', dimensions, scope };
}

/** The shape in each `#if` branch that declares the symbol. None where its declaration is out of sight. */
export const shapesOf = memoise((symbol: FortranSymbol): readonly Shape[] => {
  if (symbol.category === 'associate') return [];
  const scalar: Shape = { form: 'scalar', dimensions: [], scope: symbol.scope };
  const shapes: Shape[] = [];
  let isDeclaredScalar = false;
  let isShapedApart = false;
  for (const declarer of symbol.declarations) {
    const bounds = findBounds(declarer);
    if (bounds) shapes.push(readShape(bounds, symbol, declarer.scope));
    if (declarer.role === 'declaration') isDeclaredScalar ||= !bounds;
    else isShapedApart ||= bounds !== undefined;
  }
  if (shapes.length === 0) return hasAttribute(symbol, 'dimension') === 'no' ? [scalar] : [];
  return isDeclaredScalar && !isShapedApart ? [...shapes, scalar] : shapes;
});

const keyOfShape = ({ form, dimensions }: Shape): string =>
  form +
  dimensions.map(({ lower, upper }) => [lower, upper].map((bound) => bound && structureKey(bound)).join(':')).join();

/** Undefined where it is unknown, or differs between `#if` branches, and for an associate name. */
export const shapeOf = (symbol: FortranSymbol): Shape | undefined =>
  agreeOn(shapesOf(symbol), (first, other) => first.scope === other.scope && keyOfShape(first) === keyOfShape(other));

export interface ConstantBounds {
  readonly lower?: number;
  readonly upper?: number;
}

/** The declared bounds, each where it is a constant. */
export function constantBoundsOf(symbol: FortranSymbol): ConstantBounds[] | undefined {
  const shape = shapeOf(symbol);
  if (!shape || shape.form === 'assumed-rank') return undefined;
  const [value] = symbol.category === 'constant' && shape.dimensions.length === 1 ? initialValuesOf(symbol) : [];
  return shape.dimensions.map((dimension) => {
    const lower = dimension.lower && foldInteger(dimension.lower, shape.scope);
    if (dimension.upper) return { lower, upper: foldInteger(dimension.upper, shape.scope) };
    const size = value && sizeOf(value.expression, value.scope);
    return { lower, upper: lower === undefined || size === undefined ? undefined : lower + size - 1 };
  });
}

type Extents = readonly (number | undefined)[];

const countSteps = (distance: number | undefined, stride: number | undefined): number | undefined =>
  distance === undefined || !stride ? undefined : Math.max(0, Math.trunc((distance + stride) / stride));

const distanceOf = ({ lower, upper }: ConstantBounds): number | undefined =>
  lower === undefined || upper === undefined ? undefined : upper - lower;

/** How many times a loop's control runs, where that is a constant. */
export function tripCountOf({ start, stop, step }: ir.LoopControl, scope: Scope): number | undefined {
  return countSteps(differenceOf(stop, start, scope), step ? foldInteger(step, scope) : 1);
}

function extentOfRange(range: ir.Range, declared: ConstantBounds | undefined, scope: Scope): number | undefined {
  const stride = range.stride ? foldInteger(range.stride, scope) : 1;
  if (range.lower && range.upper) return countSteps(differenceOf(range.upper, range.lower, scope), stride);
  const lower = range.lower ? foldInteger(range.lower, scope) : declared?.lower;
  const upper = range.upper ? foldInteger(range.upper, scope) : declared?.upper;
  return countSteps(distanceOf({ lower, upper }), stride);
}

function extentsOfDesignator(expression: ir.Expression, scope: Scope): Extents | undefined {
  for (const { symbol, subscripts } of designatorOf(expression, scope)?.parts ?? []) {
    const selector = symbol && selectorOf(symbol);
    if (selector && !subscripts && rankOf(selector.expression, selector.scope)) {
      return extentsOf(selector.expression, selector.scope);
    }
    const bounds = symbol && constantBoundsOf(symbol);
    const extents = subscripts
      ? subscripts.args.flatMap((subscript, index) => {
          if (subscript.kind === 'range') return [extentOfRange(subscript, bounds?.[index], scope)];
          return rankOf(subscript, scope) === 0 ? [] : [sizeOf(subscript, scope)];
        })
      : bounds?.map((dimension) => countSteps(distanceOf(dimension), 1));
    if (extents?.length) return extents;
  }
  return undefined;
}

function countItems(node: ir.ArrayConstructor | ir.ImpliedDo, scope: Scope): number | undefined {
  let total = 0;
  for (const item of node.items) {
    const size = sizeOf(item, scopeOfChild(node, item, scope));
    if (size === undefined) return undefined;
    total += size;
  }
  const trips = node.kind === 'implied-do' ? tripCountOf(node.control, scope) : 1;
  return trips === undefined ? undefined : total * trips;
}

function extentsOfIntrinsicCall(call: ir.Apply, scope: Scope): Extents | undefined {
  const { intrinsic } = resolveCall(call, scope);
  if (!intrinsic) return undefined;
  const args = argumentsOfIntrinsic(intrinsic, call, scope);
  const first = args.get(intrinsic.arguments[0]?.keyword ?? '');
  if (intrinsic.class === 'elemental')
    return [...args.values()].map((one) => extentsOf(one, scope)).find((one) => one?.length);
  if (!first) return undefined;
  if (/^(shape|[lu]bound|(max|min|find)loc)$/.test(intrinsic.name) && !args.has('dim')) return [rankOf(first, scope)];
  if (intrinsic.name === 'transpose') return extentsOf(first, scope)?.toReversed();
  const shape = intrinsic.name === 'reshape' ? args.get('shape') : undefined;
  return shape && foldElements(shape, scope)?.map(({ value }) => Number(value));
}

function computeExtents(expression: ir.Expression, scope: Scope): Extents | undefined {
  switch (expression.kind) {
    case 'array-constructor':
    case 'implied-do':
      return [countItems(expression, scope)];
    case 'parentheses':
      return extentsOf(expression.inner, scope);
    case 'operation':
    case 'unary': {
      if (resolveOperation(expression, scope).invocations.length > 0) return undefined;
      const operands = expression.kind === 'unary' ? [expression.operand] : expression.operands;
      const shapes = operands.map((operand) => extentsOf(operand, scope)).filter((extents) => extents?.length);
      return shapes[0]?.map((_, index) => shapes.find((extents) => extents?.[index] !== undefined)?.[index]);
    }
    case 'apply':
      if (formOfApply(expression, scope) === 'intrinsic') return extentsOfIntrinsicCall(expression, scope);
      return extentsOfDesignator(expression, scope);
    default:
      return extentsOfDesignator(expression, scope);
  }
}

/** One entry a dimension, each where it is a constant. Undefined where the rank is unknown. */
export const extentsOf = memoiseIn((expression: ir.Expression, scope: Scope): Extents | undefined => {
  const rank = rankOf(expression, scope);
  if (!rank) return rank === 0 ? [] : undefined;
  const extents = computeExtents(expression, scope);
  if (extents?.length === rank) return extents;
  return rank === 1 ? [foldElements(expression, scope)?.length] : Array.from({ length: rank }, () => undefined);
});

/** The number of elements, where it is a constant. */
export function sizeOf(expression: ir.Expression, scope: Scope): number | undefined {
  return extentsOf(expression, scope)?.reduce(
    (size, extent) => (size === undefined || extent === undefined ? undefined : size * extent),
    1,
  );
}

export interface DeclaredLength {
  /** A star for `len=*`, a bare range for `len=:`, and 1 where none was written. */
  readonly length: ir.Expression;
  readonly scope: Scope;
}

/** A character's length as it is declared. Undefined where unknown, or where `#if` branches disagree. */
export function declaredLengthOf(symbol: FortranSymbol): DeclaredLength | undefined {
  const lengths = typeSpecsOf(symbol).map(({ spec: outer, scope, entity }) => {
    const spec = outer.of?.kind === 'type-spec' ? outer.of : outer;
    if (spec.base !== 'character') return undefined;
    const length = entity?.length ?? spec.size ?? findTypeParameter(spec, 'len', 0) ?? build.integer(1);
    return { length: length.kind === 'parentheses' ? length.inner : length, scope };
  });
  return agreeOn(
    lengths,
    (first, other) => first.scope === other.scope && structureKey(first.length) === structureKey(other.length),
  );
}

/** The length of a character expression, where it is a constant. */
export const lengthOf = memoiseIn((expression: ir.Expression, scope: Scope): number | undefined => {
  const constant = foldConstant(expression, scope);
  if (constant?.type === 'character') return constant.value.length;
  if (expression.kind === 'parentheses') return lengthOf(expression.inner, scope);
  if (expression.kind === 'operation') {
    if (expression.operators[0] !== '//' || resolveOperation(expression, scope).invocations.length > 0)
      return undefined;
    const lengths = expression.operands.map((operand) => lengthOf(operand, scope) ?? NaN);
    const total = lengths.reduce((sum, length) => sum + length);
    return Number.isNaN(total) ? undefined : total;
  }
  if (expression.kind === 'apply') {
    const form = formOfApply(expression, scope);
    const [range] = expression.args;
    if (form === 'subscripts') return lengthOf(expression.target, scope);
    if (form !== 'substring' || range?.kind !== 'range') return undefined;
    return extentOfRange(range, { lower: 1, upper: lengthOf(expression.target, scope) }, scope);
  }
  const symbol = symbolOfPart(expression, scope);
  const selector = symbol && selectorOf(symbol);
  if (selector) return lengthOf(selector.expression, selector.scope);
  const declared = symbol && declaredLengthOf(symbol);
  const length = declared && foldInteger(declared.length, declared.scope);
  return length === undefined ? undefined : Math.max(0, length);
});
