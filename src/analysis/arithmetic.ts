// Fortran's arithmetic on constants. Undefined is whatever overflows, or can't be had bit for bit.
import { canonicalOperator } from '../ir/operators.ts';

/** A kind is absent where it comes from a missing module. A real's is always known, and is 4 or 8. */
export type Constant =
  | { readonly type: 'integer'; readonly value: bigint; readonly kind?: number }
  | { readonly type: 'real'; readonly value: number; readonly kind: number }
  | { readonly type: 'logical'; readonly value: boolean; readonly kind?: number }
  | { readonly type: 'character'; readonly value: string; readonly kind?: number };

/** Strings and arrays past this size are not folded. */
export const LONGEST_STRING = 100_000;

export const makeLogical = (value: boolean): Constant => ({ type: 'logical', value, kind: 4 });
export const makeCharacter = (value: string): Constant => ({ type: 'character', value, kind: 1 });

export const hugeInteger = (kind: number): bigint => 2n ** BigInt(8 * kind - 1) - 1n;

export function makeInteger(value: bigint | number, kind: number | undefined): Constant | undefined {
  if (kind !== undefined && ![1, 2, 4, 8, 16].includes(kind)) return undefined;
  const exact = BigInt(value);
  const huge = hugeInteger(kind ?? 4);
  return exact > huge || exact < -huge - 1n ? undefined : { type: 'integer', value: exact, kind };
}

export const TINY: Readonly<Record<number, number>> = { 4: 2 ** -126, 8: 2 ** -1022 };

export function makeReal(value: number, kind: number | undefined): Constant | undefined {
  if (kind !== 4 && kind !== 8) return undefined;
  const rounded = kind === 4 ? Math.fround(value) : value;
  const underflows = value !== 0 && Math.abs(rounded) < (TINY[kind] ?? 0);
  return Number.isFinite(rounded) && !underflows ? { type: 'real', value: rounded, kind } : undefined;
}

/** As assignment converts it. */
export function convert(constant: Constant, base: string, kind: number | undefined): Constant | undefined {
  if (constant.type === 'logical') return base === 'logical' ? { ...constant, kind } : undefined;
  if (constant.type === 'character') return base === 'character' && kind === 1 ? constant : undefined;
  if (base === 'integer')
    return makeInteger(constant.type === 'real' ? Math.trunc(constant.value) : constant.value, kind);
  const isExact = constant.type === 'real' || Number.isSafeInteger(Number(constant.value));
  return base === 'real' && isExact ? makeReal(Number(constant.value), kind) : undefined;
}

/** Both numbers in the type of their sum. */
function promote(first: Constant, second: Constant): readonly [Constant, Constant] | undefined {
  if (first.type === second.type && first.kind === second.kind) return [first, second];
  const reals = [first, second].filter(({ type }) => type === 'real');
  const kinds = (reals.length > 0 ? reals : [first, second]).map(({ kind }) => kind ?? NaN);
  const kind = Math.max(...kinds) || undefined;
  const base = reals.length > 0 ? 'real' : first.type;
  const left = convert(first, base, kind);
  const right = convert(second, base, kind);
  return left && right && [left, right];
}

/** Below, at or above zero. Strings compare as if padded with blanks. */
export function compareConstants(first: Constant, second: Constant): number | undefined {
  const [left, right] = promote(first, second) ?? [];
  if (!left || !right) return undefined;
  if (left.type === 'character' && right.type === 'character') {
    const length = Math.max(left.value.length, right.value.length);
    const [a, b] = [left.value.padEnd(length), right.value.padEnd(length)];
    return Number(a > b) - Number(a < b);
  }
  return Number(left.value > right.value) - Number(left.value < right.value);
}

const RELATIONS = new Map<string, (order: number) => boolean>([
  ['==', (order) => order === 0],
  ['/=', (order) => order !== 0],
  ['<', (order) => order < 0],
  ['<=', (order) => order <= 0],
  ['>', (order) => order > 0],
  ['>=', (order) => order >= 0],
]);

function raise(base: bigint, exponent: bigint): bigint | undefined {
  if (base === 1n || base === -1n) return exponent % 2n === 0n ? 1n : base;
  if (exponent < 0n) return base === 0n ? undefined : 0n;
  return exponent > 128n ? undefined : base ** exponent;
}

function operateOnIntegers(operator: string, left: bigint, right: bigint): bigint | undefined {
  if (operator === '+') return left + right;
  if (operator === '-') return left - right;
  if (operator === '*') return left * right;
  if (operator === '/') return right === 0n ? undefined : left / right;
  return operator === '**' ? raise(left, right) : undefined;
}

function operateOnReals(operator: string, left: number, right: number): number | undefined {
  if (operator === '+') return left + right;
  if (operator === '-') return left - right;
  if (operator === '*') return left * right;
  if (operator === '/') return left / right;
  if (operator !== '**') return undefined;
  if (right === 2) return left * left;
  // Other powers are folded only where they are exact.
  const power = Number.isInteger(left) && Number.isInteger(right) && right >= 0 && raise(BigInt(left), BigInt(right));
  return power && Number.isSafeInteger(Number(power)) ? Number(power) : undefined;
}

function operateOnLogicals(operator: string, left: boolean, right: boolean): boolean | undefined {
  if (operator === '.and.') return left && right;
  if (operator === '.or.') return left || right;
  if (operator === '.eqv.') return left === right;
  return operator === '.neqv.' || operator === '.xor.' ? left !== right : undefined;
}

export function operate(operator: string, first: Constant, second: Constant): Constant | undefined {
  const holds = RELATIONS.get(canonicalOperator(operator));
  if (holds) {
    const order = first.type === 'logical' ? undefined : compareConstants(first, second);
    return order === undefined ? undefined : makeLogical(holds(order));
  }
  const [left, right] = promote(first, second) ?? [];
  if (left?.type === 'integer' && right?.type === 'integer') {
    const value = operateOnIntegers(operator, left.value, right.value);
    return value === undefined ? undefined : makeInteger(value, left.kind);
  }
  if (left?.type === 'real' && right?.type === 'real') {
    const value = operateOnReals(operator, left.value, right.value);
    return value === undefined ? undefined : makeReal(value, left.kind);
  }
  if (left?.type === 'logical' && right?.type === 'logical') {
    const value = operateOnLogicals(operator, left.value, right.value);
    return value === undefined ? undefined : { ...left, value };
  }
  if (left?.type !== 'character' || right?.type !== 'character' || operator !== '//') return undefined;
  return left.value.length + right.value.length > LONGEST_STRING ? undefined : makeCharacter(left.value + right.value);
}

export function operateOnOne(operator: string, operand: Constant): Constant | undefined {
  if (operand.type === 'logical') return operator === '.not.' ? { ...operand, value: !operand.value } : undefined;
  if (operand.type === 'character' || (operator !== '-' && operator !== '+')) return undefined;
  if (operator === '+') return operand;
  return operand.type === 'real' ? { ...operand, value: -operand.value } : makeInteger(-operand.value, operand.kind);
}
