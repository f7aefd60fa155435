// Fortran's operators and its common intrinsic functions, on values.
import { DOUBLE_KIND, DEFAULT_KIND } from '../../../analysis/types.ts';
import { canonicalOperator } from '../../../ir/operators.ts';
import {
  convert,
  isArray,
  itemsOf,
  mapElements,
  refuse,
  RunFault,
  toLogical,
  toNumber,
  type Scalar,
  type Value,
} from './values.ts';

type Table<Entry> = Readonly<Record<string, Entry>>;

const INTEGER = { base: 'integer', kind: DEFAULT_KIND } as const;
const INTEGER_BITS = 64;

const COMPARISONS: Table<(left: number, right: number) => boolean> = {
  '==': (left, right) => left === right,
  '/=': (left, right) => left !== right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};

const CONNECTIVES: Table<(left: boolean, right: boolean) => boolean> = {
  '.and.': (left, right) => left && right,
  '.or.': (left, right) => left || right,
  '.eqv.': (left, right) => left === right,
  '.neqv.': (left, right) => left !== right,
};

const ARITHMETIC: Table<(left: number, right: number) => number> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '**': (left, right) => left ** right,
};

/** An integer where all the operands are. Doubles hold default integers exactly. */
function typeLike(result: number, operands: readonly Scalar[]): Scalar {
  if (operands.some((operand) => typeof operand !== 'bigint')) return result;
  if (!Number.isFinite(result)) throw new RunFault('divides an integer by zero, or overflows');
  return BigInt.asIntN(INTEGER_BITS, BigInt(Math.trunc(result)));
}

function combineScalars(operator: string, left: Scalar, right: Scalar): Scalar {
  const calculate = ARITHMETIC[operator];
  if (calculate) return typeLike(calculate(toNumber(left), toNumber(right)), [left, right]);
  if (operator === '//') return `${left}${right}`;
  const compared = COMPARISONS[canonicalOperator(operator)]?.(toNumber(left), toNumber(right));
  return compared ?? CONNECTIVES[operator]?.(toLogical(left), toLogical(right)) ?? refuse();
}

export function applyBinary(operator: string, left: Value, right: Value): Value {
  if (!isArray(left) && !isArray(right)) return combineScalars(operator, left, right);
  return mapElements([left, right], ([first = refuse(), second = refuse()]) => combineScalars(operator, first, second));
}

export const applyUnary = (operator: string, operand: Value): Value =>
  operator === '.not.' ? applyBinary('.neqv.', true, operand) : applyBinary(operator, 0n, operand);

const { abs, acos, asin, atan, atan2, cos, exp, log, log10, max, min, sin, sqrt, tan, tanh } = Math;

/** Their result has the type of their arguments. */
const NUMERIC: Table<(...args: number[]) => number> = {
  ...{ abs, acos, asin, atan, atan2, cos, exp, log, log10, max, min, sin, sqrt, tan, tanh },
  mod: (value, divisor) => value % divisor,
  modulo: (value, divisor) => value - Math.floor(value / divisor) * divisor,
  sign: (size, sign) => (sign < 0 ? -abs(size) : abs(size)),
};

const ELEMENTAL: Table<(...args: Scalar[]) => Scalar> = {
  real: (value, kind = 4n) => convert(value, { base: 'real', kind: toNumber(kind) }),
  dble: (value) => convert(value, { base: 'real', kind: DOUBLE_KIND }),
  int: (value) => convert(value, INTEGER),
  nint: (value) => convert(Math.sign(toNumber(value)) * Math.round(abs(toNumber(value))), INTEGER),
  floor: (value) => convert(Math.floor(toNumber(value)), INTEGER),
  ceiling: (value) => convert(Math.ceil(toNumber(value)), INTEGER),
  merge: (chosen, other, mask) => (toLogical(mask) ? chosen : other),
};

const add = (items: readonly Scalar[]): Scalar => items.reduce((sum, item) => combineScalars('+', sum, item), 0n);

const REDUCTIONS: Table<(items: readonly Scalar[]) => Scalar> = {
  sum: add,
  maxval: (items) => items.reduce((best, item) => (item > best ? item : best), items[0] ?? refuse()),
  minval: (items) => items.reduce((best, item) => (item < best ? item : best), items[0] ?? refuse()),
  count: (items) => BigInt(items.filter(toLogical).length),
  any: (items) => items.some(toLogical),
  all: (items) => items.every(toLogical),
};

export function applyIntrinsic(name: string, args: readonly Value[]): Value {
  const [first = refuse(), second] = args;
  const reduce = REDUCTIONS[name];
  if (reduce && second === undefined) return reduce(itemsOf(first));
  if (name === 'dot_product') return add(itemsOf(applyBinary('*', first, second ?? refuse())));
  // Fortran 77 has a name of its own for each type, such as DSQRT.
  const numeric = NUMERIC[name] ?? NUMERIC[name.replace(/^d|1$/g, '')];
  if (numeric) return mapElements(args, (scalars) => typeLike(numeric(...scalars.map(toNumber)), scalars));
  const elemental = ELEMENTAL[name] ?? refuse();
  return mapElements(args, (scalars) => elemental(...scalars));
}
