import type { Expression } from './nodes.ts';
/** How tightly each kind of operator binds. */
export const PRECEDENCE = {
  definedBinary: 1,
  equivalence: 2,
  or: 3,
  and: 4,
  not: 5,
  relation: 6,
  concatenation: 7,
  sum: 8,
  product: 9,
  power: 10,
  definedUnary: 11,
  primary: 12,
} as const;

const SYMBOLS = new Map(
  Object.entries({ '.eq.': '==', '.ne.': '/=', '.lt.': '<', '.le.': '<=', '.gt.': '>', '.ge.': '>=' }),
);

const BINARY = new Map<string, number>([
  ['.eqv.', PRECEDENCE.equivalence],
  ['.neqv.', PRECEDENCE.equivalence],
  ['.xor.', PRECEDENCE.equivalence],
  ['.or.', PRECEDENCE.or],
  ['.and.', PRECEDENCE.and],
  ...[...SYMBOLS].flat().map((operator): [string, number] => [operator, PRECEDENCE.relation]),
  ['//', PRECEDENCE.concatenation],
  ['+', PRECEDENCE.sum],
  ['-', PRECEDENCE.sum],
  ['*', PRECEDENCE.product],
  ['/', PRECEDENCE.product],
  ['**', PRECEDENCE.power],
]);

/** `.lt.` and its five kin as symbols; any other operator as it is. */
export const canonicalOperator = (operator: string): string => SYMBOLS.get(operator) ?? operator;

export const binaryPrecedence = (operator: string): number => BINARY.get(operator) ?? PRECEDENCE.definedBinary;

export function unaryPrecedence(operator: string): number {
  if (operator === '+' || operator === '-') return PRECEDENCE.sum;
  if (operator === '@') return 0;
  return operator === '.not.' ? PRECEDENCE.not : PRECEDENCE.definedUnary;
}

/** A user's own operator, such as `.cross.`. Intrinsic ones can be overloaded too, which only types reveal. */
export const isDefinedOperator = (operator: string): boolean =>
  operator.startsWith('.') && operator !== '.not.' && !BINARY.has(operator);

/** What an operator, parentheses or a keyword stands over. Undefined for any other expression. */
export function operandsOf(expression: Expression): readonly Expression[] | undefined {
  switch (expression.kind) {
    case 'parentheses':
      return [expression.inner];
    case 'keyword-argument':
      return [expression.value];
    case 'unary':
      return [expression.operand];
    case 'operation':
      return expression.operands;
    default:
      return undefined;
  }
}
