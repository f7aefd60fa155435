// Constant folding. Undefined means that it is no constant, or that its value is not known for sure.
import type * as ir from '../ir/nodes.ts';
import { agreeOn } from './answer.ts';
import {
  convert,
  LONGEST_STRING,
  makeCharacter,
  makeInteger,
  makeReal,
  operate,
  operateOnOne,
  type Constant,
} from './arithmetic.ts';
import { initialValuesOf } from './attributes.ts';
import { resolveCall } from './calls.ts';
import { formOfApply } from './designators.ts';
import { foldIntrinsic } from './fold-intrinsics.ts';
import { isBuiltWhenever } from './guards.ts';
import { memoise, memoiseCyclic, memoiseIn } from './memo.ts';
import { rankOfSymbol } from './ranks.ts';
import { hostOf, lookUp, resolve } from './resolve.ts';
import type { Scope } from './scope.ts';
import { constantBoundsOf, declaredLengthOf } from './shapes.ts';
import type { Declarer, FortranSymbol } from './symbol.ts';
import { typeOf, typeOfSymbol } from './types.ts';
import { findImports } from './use-association.ts';

const isSameConstant = (first: Constant, other: Constant): boolean =>
  first.type === other.type && first.kind === other.kind && Object.is(first.value, other.value);

/** The text of a character literal, without its quotes. */
function readString({ text }: ir.Literal): string {
  const quote = text.charAt(0);
  return text.slice(1, -1).replaceAll(quote + quote, quote);
}

function foldLiteral(literal: ir.Literal, scope: Scope): Constant | undefined {
  const kind = typeOf(literal, scope)?.kind;
  switch (literal.type) {
    case 'integer':
      return /^\d+$/.test(literal.text) ? makeInteger(BigInt(literal.text), kind) : undefined;
    case 'real':
      return makeReal(Number(literal.text.replace(/[dq]/i, 'e')), kind);
    case 'logical':
      return { type: 'logical', value: /^\.t/i.test(literal.text), kind };
    case 'character':
      // Beyond ASCII, a length depends on the file's encoding.
      return kind === 1 && /^[ -~\t]*$/.test(literal.text) ? makeCharacter(readString(literal)) : undefined;
    default:
      return undefined;
  }
}

/** Gives a value the declared type, kind and length of a symbol. */
function convertFor(symbol: FortranSymbol, constant: Constant | undefined): Constant | undefined {
  const type = typeOfSymbol(symbol);
  const converted = constant && type && convert(constant, type.base, type.kind);
  if (converted?.type !== 'character') return converted;
  const declared = declaredLengthOf(symbol);
  if (declared?.length.kind === 'star') return converted;
  const length = declared && foldInteger(declared.length, declared.scope);
  if (length === undefined || length > LONGEST_STRING) return undefined;
  return makeCharacter(converted.value.padEnd(length).slice(0, Math.max(0, length)));
}

/** For each enumerator, the last one up to it that has a value of its own, and how far behind that it stands. */
const positionsInEnum = memoise((node: ir.Enum) => {
  const positions = new Map<ir.Entity, { from?: ir.Expression; offset: number }>();
  let from: ir.Expression | undefined;
  let offset = 0;
  for (const item of node.body) {
    if (item.kind !== 'declaration' && item.kind !== 'comment' && item.kind !== 'blank') break;
    for (const entity of item.kind === 'declaration' ? item.entities : []) {
      if (entity.initial) [from, offset] = [entity.initial, 0];
      positions.set(entity, { from, offset: offset++ });
    }
  }
  return positions;
});

function foldEnumerator({ group, entity, scope }: Declarer): Constant | undefined {
  const position = group?.kind === 'enum' && entity ? positionsInEnum(group).get(entity) : undefined;
  const start = position?.from ? foldInteger(position.from, scope) : 0;
  return position && start !== undefined ? makeInteger(start + position.offset, 4) : undefined;
}

/** One `#if` branch may declare a constant and another a variable, or import the name. */
export function isAlwaysConstant(symbol: FortranSymbol): boolean {
  const typed = symbol.declarations.filter(({ role }) => role === 'declaration');
  const values = initialValuesOf(symbol);
  const attributes = typed.map(
    ({ statement }) =>
      statement.kind === 'declaration' && statement.attributes.some(({ name }) => name === 'parameter'),
  );
  if (symbol.category !== 'constant' || (attributes.includes(true) && attributes.includes(false))) return false;
  return values.length > 0 && findImports(symbol.key, symbol.scope).found.length === 0 && !hidesOnlySometimes(symbol);
}

/** In builds without its declaration, the name means the host's entity. */
function hidesOnlySometimes({ key, scope, declarations }: FortranSymbol): boolean {
  const host = hostOf(scope, key);
  if (!host || !lookUp(key, host)) return false;
  return !declarations.some(({ statement, include }) =>
    isBuiltWhenever(scope.analysis, include ?? statement, scope.node),
  );
}

/** The value of a scalar named constant or enumerator, in its declared type, kind and length. */
export const valueOfSymbol = memoiseCyclic((symbol: FortranSymbol): Constant | undefined => {
  if (symbol.category !== 'constant' || rankOfSymbol(symbol) !== 0) return undefined;
  const enumerators = symbol.declarations.filter(({ group }) => group?.kind === 'enum');
  if (enumerators.length > 0) return agreeOn(enumerators.map(foldEnumerator), isSameConstant);
  if (!isAlwaysConstant(symbol)) return undefined;
  const values = initialValuesOf(symbol).map(({ expression, scope }) =>
    convertFor(symbol, foldConstant(expression, scope)),
  );
  return agreeOn(values, isSameConstant);
});

const allKnown = (values: readonly (Constant | undefined)[]): readonly Constant[] | undefined =>
  values.includes(undefined) ? undefined : (values as readonly Constant[]);

const elementsOfSymbol = memoiseCyclic((symbol: FortranSymbol): readonly Constant[] | undefined => {
  const [value, rival] = initialValuesOf(symbol);
  if (!value || rival || !isAlwaysConstant(symbol) || rankOfSymbol(symbol) !== 1) return undefined;
  const scalar = foldConstant(value.expression, value.scope);
  const { lower = NaN, upper = NaN } = (scalar && constantBoundsOf(symbol)?.[0]) ?? {};
  const size = upper - lower + 1;
  const filled = scalar && size <= LONGEST_STRING ? Array.from({ length: size }, () => scalar) : undefined;
  const elements = filled ?? foldElements(value.expression, value.scope);
  return elements && allKnown(elements.map((element) => convertFor(symbol, element)));
});

/** The elements of a constant vector: a named one, or a constructor without implied DO. */
export const foldElements = memoiseIn((expression: ir.Expression, scope: Scope): readonly Constant[] | undefined => {
  if (expression.kind === 'name') return elementsOfSymbol(resolve(expression, scope));
  if (expression.kind !== 'array-constructor') return undefined;
  const elements = expression.items.flatMap((item) => foldConstant(item, scope) ?? foldElements(item, scope));
  if (elements.length > LONGEST_STRING) return undefined;
  if (!expression.type) return allKnown(elements);
  const type = typeOf(expression, scope);
  if (!type || type.base === 'character') return undefined;
  return allKnown(elements.map((element) => element && convert(element, type.base, type.kind)));
});

function foldApply(apply: ir.Apply, scope: Scope): Constant | undefined {
  const form = formOfApply(apply, scope);
  const { target, args } = apply;
  const [first] = args;
  if (form === 'intrinsic') {
    const { intrinsic, cause } = resolveCall(apply, scope);
    return intrinsic && !cause ? foldIntrinsic(intrinsic, apply, scope) : undefined;
  }
  if (form === 'subscripts' && target.kind === 'name' && first) {
    const elements = foldElements(target, scope);
    const lower = elements && constantBoundsOf(resolve(target, scope))?.[0]?.lower;
    const index = elements && foldInteger(first, scope);
    return lower === undefined || index === undefined ? undefined : elements?.[index - lower];
  }
  const whole = form === 'substring' ? foldConstant(target, scope) : undefined;
  if (whole?.type !== 'character' || first?.kind !== 'range') return undefined;
  const start = first.lower ? foldInteger(first.lower, scope) : 1;
  const stop = first.upper ? foldInteger(first.upper, scope) : whole.value.length;
  if (start === undefined || stop === undefined) return undefined;
  if (start > stop) return makeCharacter('');
  return start >= 1 && stop <= whole.value.length ? makeCharacter(whole.value.slice(start - 1, stop)) : undefined;
}

function foldOperation({ operands, operators }: ir.Operation, scope: Scope): Constant | undefined {
  const values: Constant[] = [];
  for (const operand of operands) {
    const value = foldConstant(operand, scope);
    if (!value) return undefined;
    values.push(value);
  }
  const isPower = operators[0] === '**';
  const [first, ...others] = isPower ? values.reverse() : values;
  return others.reduce<Constant | undefined>(
    (result, next, index) =>
      result && (isPower ? operate('**', next, result) : operate(operators[index] ?? '', result, next)),
    first,
  );
}

const foldCompound = memoiseIn((expression: ir.Expression, scope: Scope): Constant | undefined => {
  switch (expression.kind) {
    case 'literal':
      return foldLiteral(expression, scope);
    case 'operation':
      return foldOperation(expression, scope);
    case 'unary': {
      const operand = foldConstant(expression.operand, scope);
      return operand && operateOnOne(expression.operator, operand);
    }
    case 'apply':
      return foldApply(expression, scope);
    default:
      return undefined;
  }
});

/** The value of a scalar constant expression. */
export function foldConstant(expression: ir.Expression, scope: Scope): Constant | undefined {
  if (expression.kind === 'name') return valueOfSymbol(resolve(expression, scope));
  if (expression.kind === 'parentheses') return foldConstant(expression.inner, scope);
  return foldCompound(expression, scope);
}

/** Undefined too for a value that a JavaScript number can't hold exactly. */
export function foldInteger(expression: ir.Expression, scope: Scope): number | undefined {
  const constant = foldConstant(expression, scope);
  return constant?.type === 'integer' && Number.isSafeInteger(Number(constant.value))
    ? Number(constant.value)
    : undefined;
}

export function foldLogical(expression: ir.Expression, scope: Scope): boolean | undefined {
  const constant = foldConstant(expression, scope);
  return constant?.type === 'logical' ? constant.value : undefined;
}
