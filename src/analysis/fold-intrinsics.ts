// Folds the common intrinsic functions. Those whose last bit depends on a maths library are left alone.
import type { Apply, Expression } from '../ir/nodes.ts';
import {
  compareConstants,
  convert,
  hugeInteger,
  LONGEST_STRING,
  makeCharacter,
  makeInteger,
  makeLogical,
  makeReal,
  operate,
  TINY,
  type Constant,
} from './arithmetic.ts';
import { foldConstant, foldElements, foldInteger } from './constants.ts';
import { designatorOf } from './designators.ts';
import { argumentsOfIntrinsic, typeOfIntrinsicCall } from './intrinsic-results.ts';
import type { Intrinsic } from './intrinsics.ts';
import { INTEGER_MODELS, REAL_MODELS, selectIntegerKind, selectRealKind } from './kinds.ts';
import { rankOf } from './ranks.ts';
import type { Scope } from './scope.ts';
import { constantBoundsOf, extentsOf, lengthOf, sizeOf } from './shapes.ts';
import { typeOf, type Type } from './types.ts';

type Value = Constant | bigint | number | undefined;

export function foldIntrinsic(intrinsic: Intrinsic, call: Apply, scope: Scope): Constant | undefined {
  const args = argumentsOfIntrinsic(intrinsic, call, scope);
  const type = typeOfIntrinsicCall(intrinsic, call, scope);
  const value = intrinsic.class === 'inquiry' ? inquire(intrinsic, args, scope) : compute(intrinsic, args, scope);
  if (value === undefined || !type) return undefined;
  if (typeof value === 'object') return convert(value, type.base, type.kind);
  return type.base === 'real' ? makeReal(Number(value), type.kind) : makeInteger(value, type.kind);
}

function inquire({ name, arguments: [first] }: Intrinsic, args: ReadonlyMap<string, Expression>, scope: Scope): Value {
  const subject = args.get(first?.keyword ?? '');
  if (!subject) return undefined;
  const dim = args.get('dim');
  const index = dim ? (foldInteger(dim, scope) ?? NaN) - 1 : NaN;
  switch (name) {
    case 'len':
      return lengthOf(subject, scope);
    case 'rank':
      return rankOf(subject, scope);
    case 'size':
      return dim ? extentsOf(subject, scope)?.[index] : sizeOf(subject, scope);
    case 'lbound':
    case 'ubound': {
      const last = designatorOf(subject, scope)?.parts.at(-1);
      const bounds = last?.symbol && !last.subscripts ? constantBoundsOf(last.symbol)?.[index] : undefined;
      // An empty dimension runs from 1 to 0, whatever was declared.
      if (bounds?.lower === undefined || bounds.upper === undefined || bounds.upper < bounds.lower) return undefined;
      return name === 'lbound' ? bounds.lower : bounds.upper;
    }
    case 'new_line':
      return makeCharacter('\n');
    default:
      return inquireAboutType(name, typeOf(subject, scope));
  }
}

function inquireAboutType(name: string, type: Type | undefined): Value {
  const kind = type?.kind;
  if (!type || kind === undefined || name === 'kind') return name === 'kind' ? kind : undefined;
  if (type.base === 'integer') {
    const range = INTEGER_MODELS.find((model) => model.kind === kind)?.range;
    if (range === undefined) return undefined;
    const facts = { huge: hugeInteger(kind), range, digits: 8 * kind - 1, bit_size: 8 * kind, storage_size: 8 * kind };
    return new Map<string, Value>(Object.entries(facts)).get(name);
  }
  const model = REAL_MODELS.find((candidate) => candidate.kind === kind);
  if (!model || (type.base !== 'real' && type.base !== 'complex')) return undefined;
  const epsilon = 2 ** (1 - model.digits);
  const huge = kind === 4 ? (2 - epsilon) * 2 ** 127 : Number.MAX_VALUE;
  return new Map<string, Value>(Object.entries({ ...model, epsilon, huge, tiny: TINY[kind], radix: 2 })).get(name);
}

function compute({ name, arguments: dummies }: Intrinsic, args: ReadonlyMap<string, Expression>, scope: Scope): Value {
  const vector = args.size === 1 ? args.get(dummies[0]?.keyword ?? '') : undefined;
  const elements = vector && foldElements(vector, scope);
  if (elements) return reduce(name, elements);

  const values = new Map<string, Constant>();
  for (const [keyword, argument] of args) {
    const value = keyword === 'kind' ? undefined : foldConstant(argument, scope);
    if (value) values.set(keyword, value);
    else if (keyword !== 'kind') return undefined;
  }
  if (/^[ad]?(max|min)[01]?$/.test(name)) return pickExtreme([...values.values()], name.includes('max'));
  const [first, second, third] = dummies.map(({ keyword }) => values.get(keyword));
  if (name.endsWith('selected_real_kind')) {
    return third || name.startsWith('ieee')
      ? undefined
      : selectRealKind(Number(first?.value ?? 0), Number(second?.value ?? 0));
  }
  if (name === 'merge') return third?.value ? first : second;
  if (first?.type === 'integer')
    return computeOnIntegers(name, first.value, second?.type === 'integer' ? second.value : undefined);
  if (first?.type === 'real')
    return computeOnReals(name, first.value, second?.type === 'real' ? second.value : undefined);
  if (first?.type === 'character') return computeOnStrings(name, first.value, second, third?.value === true);
  return name === 'logical' ? first : undefined;
}

function pickExtreme(values: readonly Constant[], wantsLargest: boolean): Constant | undefined {
  return values.reduce<Constant | undefined>((best, value) => {
    const order = best && best.type !== 'character' ? compareConstants(value, best) : undefined;
    if (order === undefined) return undefined;
    return order !== 0 && order > 0 === wantsLargest ? value : best;
  }, values[0]);
}

function reduce(name: string, elements: readonly Constant[]): Value {
  const [first, ...others] = elements;
  const operator = new Map([
    ['sum', '+'],
    ['product', '*'],
    ['all', '.and.'],
    ['any', '.or.'],
  ]).get(name);
  if (operator)
    return others.reduce<Constant | undefined>((result, next) => result && operate(operator, result, next), first);
  if (name === 'count') return elements.filter(({ value }) => value).length;
  return name === 'maxval' || name === 'minval' ? pickExtreme(elements, name === 'maxval') : undefined;
}

const magnitudeOf = (value: bigint): bigint => (value < 0n ? -value : value);

function computeOnIntegers(name: string, first: bigint, second: bigint | undefined): Value {
  if (['int', 'int8'].includes(name)) return first;
  if (['real', 'float', 'dble', 'dfloat'].includes(name)) return makeInteger(first, 16);
  if (name === 'abs' || name === 'iabs') return magnitudeOf(first);
  if (name === 'not') return ~first;
  if (name === 'selected_int_kind') return selectIntegerKind(Number(first));
  if (name === 'achar' || name === 'char') {
    return first >= 0n && first < 128n ? makeCharacter(String.fromCharCode(Number(first))) : undefined;
  }
  if (second === undefined) return undefined;
  switch (name) {
    case 'mod':
      return second === 0n ? undefined : first % second;
    case 'modulo':
      return second === 0n ? undefined : ((first % second) + second) % second;
    case 'sign':
    case 'isign':
      return second < 0n ? -magnitudeOf(first) : magnitudeOf(first);
    case 'dim':
      return first > second ? first - second : 0n;
    case 'iand':
      return first & second;
    case 'ior':
      return first | second;
    case 'ieor':
      return first ^ second;
    case 'btest':
      return second >= 0n && second < 128n ? makeLogical(((first >> second) & 1n) === 1n) : undefined;
    case 'ishft':
    case 'shiftl':
      return first >= 0n && magnitudeOf(second) < 128n ? first << second : undefined;
    default:
      return undefined;
  }
}

function computeOnReals(name: string, first: number, second: number | undefined): Value {
  const nearest = Math.sign(first) * Math.round(Math.abs(first));
  switch (name) {
    case 'real':
    case 'dble':
    case 'sngl':
      return first;
    case 'abs':
    case 'dabs':
      return Math.abs(first);
    case 'int':
    case 'ifix':
    case 'aint':
      return Math.trunc(first);
    case 'nint':
    case 'anint':
      return nearest;
    case 'floor':
      return Math.floor(first);
    case 'ceiling':
      return Math.ceil(first);
    case 'sqrt':
    case 'dsqrt':
      return Math.sqrt(first);
    case 'mod':
      return second ? first % second : undefined;
    case 'sign':
      return second ? Math.abs(first) * Math.sign(second) : undefined;
    default:
      return undefined;
  }
}

function computeOnStrings(name: string, text: string, second: Constant | undefined, isBackwards: boolean): Value {
  const trimmed = text.replace(/(?<! ) +$/, '');
  const other = second?.type === 'character' ? second.value : '';
  const search = (test: (letter: string) => boolean): number =>
    (isBackwards ? [...text].findLastIndex(test) : [...text].findIndex(test)) + 1;
  switch (name) {
    case 'trim':
      return makeCharacter(trimmed);
    case 'len_trim':
      return trimmed.length;
    case 'adjustl':
      return makeCharacter(text.replace(/^ +/, '').padEnd(text.length));
    case 'adjustr':
      return makeCharacter(trimmed.padStart(text.length));
    case 'iachar':
    case 'ichar':
      return text.length === 1 ? text.charCodeAt(0) : undefined;
    case 'index':
      return (isBackwards ? text.lastIndexOf(other) : text.indexOf(other)) + 1;
    case 'scan':
      return search((letter) => other.includes(letter));
    case 'verify':
      return search((letter) => !other.includes(letter));
    case 'repeat': {
      const count = Number(second?.value);
      return count >= 0 && count * text.length <= LONGEST_STRING ? makeCharacter(text.repeat(count)) : undefined;
    }
    case 'selected_char_kind':
      return (
        new Map([
          ['ascii', 1],
          ['default', 1],
          ['iso_10646', 4],
        ]).get(trimmed.toLowerCase()) ?? -1
      );
    default:
      return undefined;
  }
}
