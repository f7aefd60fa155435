// Maps the subscripts of a dummy array on to the actual argument: by position, or in array element order.
import { foldInteger } from '../../../analysis/constants.ts';
import { whyUnknown } from '../../../analysis/designators.ts';
import { isDynamic } from '../../../analysis/lifetime.ts';
import { differenceOf, tidyInteger } from '../../../analysis/linear.ts';
import { memoise, obtain } from '../../../analysis/memo.ts';
import { rankOf, rankOfSymbol } from '../../../analysis/ranks.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { shapeOf } from '../../../analysis/shapes.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import type * as ir from '../../../ir/nodes.ts';
import { printNode, quote } from '../../../print/print-node.ts';
import { refuse, refuseUnlessTrusted } from '../../support/refusal.ts';
import { callInCaller, type Argument, type Copy } from './copy.ts';
import {
  add,
  countSteps,
  dimensionsOf,
  extentOnEntry,
  layoutOf,
  ONE,
  subtract,
  takesShape,
  type Axis,
  type DummyDimension,
  type Layout,
} from './layout.ts';

export class ArrayView {
  readonly layout: Layout;
  readonly dimensions: readonly DummyDimension[];
  /** For each dimension, whether it runs along all of the axis with its number. */
  readonly #covers: readonly boolean[];
  /** The dimensions from this one on all run along the axis with its number. */
  readonly #lastAxis: number;
  /** The first axis whose subscripts may run over into the next. */
  readonly #firstCarry: number | undefined;
  readonly #copy: Copy;

  constructor(copy: Copy, dummy: FortranSymbol, argument: Argument) {
    const { scope } = copy.frame;
    const { expression } = argument;
    const rank = rankOf(expression, scope);
    const layout = layoutOf(copy, argument, rankOfSymbol(dummy) ?? 0);
    if (!layout) refuse(`${quote(expression)} is no array, and \`${dummy.name}\` is one.`, expression);
    const { axes } = layout;
    this.#copy = copy;
    this.layout = layout;
    this.dimensions = dimensionsOf(copy, dummy, axes.length);
    const isElement = axes.some(({ origin }) => origin);
    const isByPosition =
      takesShape(dummy) || (rank === undefined && !isElement && presumeSameShape(copy, dummy, expression));
    if (isByPosition && (isElement || axes.length !== this.dimensions.length)) {
      refuse(`${quote(expression)} doesn't have the rank of \`${dummy.name}\`.`, expression);
    }
    const countOf = (extents: readonly (ir.Expression | undefined)[]): number =>
      extents.reduce((count, extent) => count * Math.max(0, (extent && foldInteger(extent, scope)) ?? NaN), 1);
    if (countOf(this.dimensions.map((one) => extentOnEntry(one, scope))) > countOf(axes.map(({ extent }) => extent))) {
      refuse(
        `\`${dummy.name}\` has more elements than ${quote(expression)}, and reaches into what lies after it.`,
        expression,
      );
    }
    const rooms = this.dimensions.map((dimension, index) => {
      const { start, origin = start, extent } = axes[index] ?? {};
      const needed = extentOnEntry(dimension, scope);
      const isFromStart = !start || !origin || differenceOf(origin, start, scope) === 0;
      const spare = extent && needed && start && origin && differenceOf(add(extent, start), add(needed, origin), scope);
      return { isEqual: !!extent && !!needed && differenceOf(extent, needed, scope) === 0, isFromStart, spare };
    });
    this.#covers = rooms.map(({ isEqual, isFromStart }) => isByPosition || (isEqual && isFromStart));
    const unequal = isByPosition ? -1 : rooms.findIndex(({ isEqual }) => !isEqual);
    this.#lastAxis = Math.min(unequal < 0 ? Infinity : unequal, rooms.length - 1, axes.length - 1);
    const mayRunOver = (index: number): boolean => {
      const isShared = index === this.#lastAxis && index < rooms.length - 1;
      return (
        !isByPosition &&
        index <= this.#lastAxis &&
        index < axes.length - 1 &&
        (isShared || (rooms[index]?.spare ?? -1) < 0)
      );
    };
    const carry = axes.findIndex((_, index) => mayRunOver(index));
    this.#firstCarry = carry < 0 ? undefined : carry;
  }

  /** Finding an element takes a division. */
  get isTangled(): boolean {
    return this.#firstCarry !== undefined;
  }

  /** The actual argument, as it is written, has the dummy's shape. */
  get hasSameShape(): boolean {
    return this.dimensions.length === this.layout.axes.length && this.#covers.every(Boolean);
  }

  /** The actual argument, as it is written, also shows LBOUND what the dummy would. */
  get hasSameBounds(): boolean {
    const { axes, isWhole } = this.layout;
    const isSame = ({ lower }: DummyDimension, index: number): boolean =>
      differenceOf(lower.onEntry, (isWhole ? axes[index]?.start : undefined) ?? ONE, this.#scope) === 0;
    return this.hasSameShape && this.dimensions.every(isSame);
  }

  get countsFromOne(): boolean {
    return this.dimensions.every(({ lower }) => foldInteger(lower.onEntry, this.#scope) === 1);
  }

  get #scope(): Scope {
    return this.#copy.frame.scope;
  }

  /** Undefined where no designator says the same. */
  select(subscripts: readonly ir.Expression[], isVector: readonly boolean[] = []): ir.Expression | undefined {
    const { axes } = this.layout;
    if (subscripts.length !== this.dimensions.length) return undefined;
    const picksMany = subscripts.map((subscript, index) => subscript.kind === 'range' || isVector[index] === true);
    const isTangled = this.#firstCarry !== undefined && picksMany.slice(this.#firstCarry).includes(true);
    if (isTangled || picksMany.slice(this.#lastAxis).filter(Boolean).length > 1) return undefined;
    const mapped: ir.Expression[] = [];
    let carry: ir.Expression | undefined;
    for (const [index, axis] of axes.entries()) {
      const own =
        index < this.#lastAxis ? [index] : index === this.#lastAxis ? [...subscripts.keys()].slice(index) : [];
      if (this.#firstCarry === undefined || index < this.#firstCarry) {
        const subscript = this.#mapAxis(axis, own, subscripts);
        if (!subscript) return undefined;
        mapped.push(subscript);
        continue;
      }
      const offsets = [subtract(axis.origin ?? axis.start, axis.start), this.#offsetOf(own, subscripts), carry];
      const offset = tidyInteger(offsets.filter((one) => one !== undefined).reduce(add), this.#scope);
      const mayCarry = index < axes.length - 1 && foldInteger(offset, this.#scope) !== 0;
      const extent = mayCarry ? axis.extent : undefined;
      mapped.push(this.#advance(axis.start, axis, extent ? callInCaller(this.#copy, 'mod', offset, extent) : offset));
      carry = extent && build.binary(offset, '/', extent);
    }
    return this.layout.at(mapped);
  }

  /** Every element, as a section. */
  selectAll(): ir.Expression | undefined {
    return this.select(this.dimensions.map(() => build.range()));
  }

  #advance(from: ir.Expression, { range: { stride } }: Axis, offset: ir.Expression): ir.Expression {
    const steps = stride ? build.binary(stride, '*', tidyInteger(offset, this.#scope)) : offset;
    return tidyInteger(add(steps, from), this.#scope);
  }

  /** How many elements lie between the first of these dimensions and the one at the subscripts. */
  #offsetOf(own: readonly number[], subscripts: readonly ir.Expression[]): ir.Expression {
    const terms = own.map((index) => {
      const lower = this.dimensions[index]?.lower.lasting() ?? ONE;
      const distance = tidyInteger(subtract(subscripts[index] ?? lower, lower), this.#scope);
      const pitch = this.#pitchOf(own, index);
      return pitch ? build.binary(distance, '*', pitch) : distance;
    });
    return terms.length > 0 ? terms.reduce(add) : build.integer(0);
  }

  /** The number of elements from one subscript of a dimension to the next, where that is not one. */
  #pitchOf(own: readonly number[], dimension: number): ir.Expression | undefined {
    const extents = own.filter((index) => index < dimension).map((index) => this.lastingExtentOf(index) ?? ONE);
    return extents.length > 0 ? extents.reduce((product, extent) => build.binary(product, '*', extent)) : undefined;
  }

  /** It may be negative. Undefined for the last dimension of an assumed-size array. */
  lastingExtentOf(dimension: number): ir.Expression | undefined {
    const { lower, upper } = this.dimensions[dimension] ?? {};
    if (lower && upper) return countSteps({ start: lower.lasting(), stop: upper.lasting() }, this.#scope);
    return this.#covers[dimension] ? this.layout.axes[dimension]?.extent : undefined;
  }

  #mapAxis(axis: Axis, own: readonly number[], subscripts: readonly ir.Expression[]): ir.Expression | undefined {
    const first = axis.origin ?? axis.start;
    const ranged = own.find((index) => subscripts[index]?.kind === 'range');
    const dimension = ranged ?? own[0];
    const lower = dimension === undefined ? undefined : this.dimensions[dimension]?.lower;
    if (dimension === undefined || !lower) return first;
    const isSame = own.length === 1 && !axis.range.stride && differenceOf(first, lower.onEntry, this.#scope) === 0;
    const locate = (subscript: ir.Expression): ir.Expression =>
      isSame ? subscript : this.#advance(first, axis, this.#offsetOf(own, subscripts.with(dimension, subscript)));
    const range = subscripts[dimension];
    if (range?.kind !== 'range') return range && locate(range);

    const covers = own.length === 1 && this.#covers[dimension] === true;
    // The upper bound of `a(1:8:3)` is not its last element, which matters to a walk in the other direction.
    const keepsUpper = covers && !(range.stride && axis.range.stride);
    const extent = range.upper || keepsUpper ? undefined : this.lastingExtentOf(dimension);
    const last = range.upper ?? (extent && tidyInteger(subtract(add(lower.lasting(), extent), ONE), this.#scope));
    if (!last && !keepsUpper) return undefined;
    const strides = [range.stride, this.#pitchOf(own, dimension), axis.range.stride].filter((one) => one !== undefined);
    const [only, other] = strides;
    return build.range(
      range.lower || !covers ? locate(range.lower ?? lower.lasting()) : axis.range.lower,
      last ? locate(last) : axis.range.upper,
      other
        ? tidyInteger(
            strides.reduce((product, one) => build.binary(product, '*', one)),
            this.#scope,
          )
        : only,
    );
  }
}

/** An explicit-shape dummy takes an array of any shape, so only its declaration tells which elements are meant. */
function presumeSameShape({ context, place, scope }: Copy, dummy: FortranSymbol, actual: ir.Expression): true {
  const cause = whyUnknown(actual, scope) ?? { kind: 'undeclared', name: printNode(actual) };
  refuseUnlessTrusted(context, place, cause, `${quote(actual)} may have another shape than \`${dummy.name}\``);
  return true;
}

const views = memoise<Argument, Map<FortranSymbol, ArrayView>>(() => new Map());

/** Undefined for a scalar, and where the dummy has the bounds of what stands for it whatever they are. */
export function viewOf(copy: Copy, dummy: FortranSymbol, argument: Argument): ArrayView | undefined {
  if (argument.form === 'own' || isDynamic(dummy) || dummy.category !== 'variable') return undefined;
  const isOfAnyRank = shapeOf(dummy)?.form === 'assumed-rank';
  const rank = isOfAnyRank ? rankOf(argument.expression, copy.frame.scope) : rankOfSymbol(dummy);
  if (rank === 0 || (isOfAnyRank && rank === undefined)) return undefined;
  return obtain(views(argument), dummy, () => new ArrayView(copy, dummy, argument));
}
