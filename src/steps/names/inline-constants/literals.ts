// Folded values as literals.
import type { Constant } from '../../../analysis/arithmetic.ts';
import { hugeInteger } from '../../../analysis/arithmetic.ts';
import { DEFAULT_KIND, DOUBLE_KIND } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import type { Expression, Literal, Name } from '../../../ir/nodes.ts';

/** How to write a kind: nothing for the default, a name that is in sight, or its number. */
export type KindSuffix = Name | number | undefined;

const DIGITS_OF_A_DOUBLE = 17;

/** Gives a literal without a kind, or with a `d` exponent, another kind. */
export function withKind(literal: Literal, kind: KindSuffix): Literal {
  const { type } = literal;
  const text = type === 'real' ? literal.text.replace(/[dq]/, 'e').replace(/[DQ]/, 'E') : literal.text;
  if (type === 'real' && kind === DOUBLE_KIND) {
    return { kind: 'literal', type, text: /e/i.test(text) ? text.replace('e', 'd').replace('E', 'D') : `${text}d0` };
  }
  const isDefault = kind === (type === 'character' ? 1 : DEFAULT_KIND);
  const number: Literal = { kind: 'literal', type: 'integer', text: typeof kind === 'number' ? String(kind) : '' };
  return {
    kind: 'literal',
    type,
    text,
    kindParameter: typeof kind !== 'number' ? kind : isDefault ? undefined : number,
  };
}

/** The fewest digits that read back as the same number. */
function spellReal(magnitude: number, kind: number): string {
  let shortest = magnitude;
  for (let digits = 1; kind === DEFAULT_KIND && digits < DIGITS_OF_A_DOUBLE; digits++) {
    shortest = Number(magnitude.toPrecision(digits));
    if (Math.fround(shortest) === magnitude) break;
  }
  const [mantissa = '', exponent] = (shortest >= 1e7 ? shortest.toExponential() : String(shortest)).split(/e\+?/);
  return `${mantissa}${mantissa.includes('.') ? '' : '.0'}${exponent === undefined ? '' : `e${exponent}`}`;
}

/** Undefined for a string with control characters, which no literal can hold. */
export function buildLiteral(constant: Constant, kind: KindSuffix): Expression | undefined {
  const number = (type: 'integer' | 'real', text: string, isNegative: boolean): Expression => {
    const literal = withKind({ kind: 'literal', type, text }, kind);
    return isNegative ? build.unary('-', literal) : literal;
  };
  switch (constant.type) {
    case 'logical':
      return withKind(build.logical(constant.value), kind);
    case 'character':
      return /^[ -~]*$/.test(constant.value) ? build.character(constant.value) : undefined;
    case 'real':
      return number(
        'real',
        spellReal(Math.abs(constant.value), constant.kind),
        constant.value < 0 || Object.is(constant.value, -0),
      );
    case 'integer': {
      const huge = hugeInteger(constant.kind ?? DEFAULT_KIND);
      // The most negative integer has no positive twin to put a sign on.
      if (constant.value < -huge)
        return build.binary(number('integer', String(huge), true), '-', number('integer', '1', false));
      return number('integer', String(constant.value < 0 ? -constant.value : constant.value), constant.value < 0);
    }
  }
}
