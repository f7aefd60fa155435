// The values of a running program, and the memory that holds them.
import type { Type } from '../../../analysis/types.ts';

/** Integers are `bigint` and reals `number`, so that a value tells its type. */
export type Scalar = bigint | number | boolean | string;

export interface ArrayValue {
  readonly extents: readonly number[];
  /** The first subscript varies fastest. */
  readonly items: readonly Scalar[];
}

export type Value = Scalar | ArrayValue;

export interface Axis {
  readonly lower: number;
  readonly extent: number;
  readonly stride: number;
}

/** A variable, or a part of one. A cell that nothing has set is undefined. */
export interface View {
  readonly type: Type;
  readonly cells: (Scalar | undefined)[];
  readonly offset: number;
  readonly axes: readonly Axis[];
}

/** The program went wrong, or uses Fortran that can't be run here. The message continues a quotation of the code. */
export class RunFault extends Error {}

/** A fault in whole sentences. */
export class ProgramFailure extends Error {}

const MOST_ELEMENTS = 1_000_000;

export const isArray = (value: Value): value is ArrayValue => typeof value === 'object';
export const itemsOf = (value: Value): readonly Scalar[] => (isArray(value) ? value.items : [value]);
export const countElements = (axes: readonly Axis[]): number => axes.reduce((size, { extent }) => size * extent, 1);

export function refuse(): never {
  throw new RunFault('is beyond the Fortran that this check can run');
}

export function toNumber(value: Value | undefined): number {
  if (typeof value === 'number' || typeof value === 'bigint') return Number(value);
  throw new RunFault('needs a single number');
}

export function toInteger(value: Value): number {
  if (typeof value === 'bigint') return Number(value);
  throw new RunFault('needs an integer');
}

export function toLogical(value: Value): boolean {
  if (typeof value === 'boolean') return value;
  throw new RunFault('needs a logical value');
}

/** As an assignment does. */
export function convert(value: Scalar, { base, kind }: Type): Scalar {
  if (base === 'real') return kind === 4 ? Math.fround(toNumber(value)) : toNumber(value);
  if (base === 'logical') return toLogical(value);
  if (base === 'character' && typeof value === 'string') return value;
  if (base !== 'integer') return refuse();
  if (!Number.isFinite(toNumber(value))) throw new RunFault('makes an integer of what is no finite number');
  return typeof value === 'bigint' ? value : BigInt(Math.trunc(toNumber(value)));
}

export function layOut(bounds: readonly (readonly [number, number])[]): Axis[] {
  let stride = 1;
  const axes = bounds.map(([lower, upper]) => {
    const axis = { lower, extent: Math.max(0, upper - lower + 1), stride };
    stride *= axis.extent;
    return axis;
  });
  if (stride > MOST_ELEMENTS) throw new RunFault('needs a larger array than this check can hold');
  return axes;
}

export function createView(type: Type, axes: readonly Axis[]): View {
  return { type, axes, offset: 0, cells: Array.from({ length: countElements(axes) }) };
}

/** Where its elements are among its cells, in their order. */
export function listOffsets({ offset, axes }: View): number[] {
  let offsets = [offset];
  for (const { extent, stride } of axes) {
    const inner = offsets;
    offsets = Array.from({ length: extent }, (_, index) => inner.map((one) => one + index * stride)).flat();
  }
  return offsets;
}

/** Applies a function of scalars to arrays of one shape, element by element. */
export function mapElements(values: readonly Value[], apply: (scalars: Scalar[]) => Scalar): Value {
  const shaped = values.find(isArray);
  if (!shaped) return apply(values as Scalar[]);
  const { extents } = shaped;
  if (values.some((value) => isArray(value) && value.extents.join() !== extents.join())) {
    throw new RunFault('combines arrays of different shapes');
  }
  const pick = (index: number): Scalar[] =>
    values.map((value) => (isArray(value) ? (value.items[index] ?? refuse()) : value));
  return { extents, items: shaped.items.map((_, index) => apply(pick(index))) };
}
