import { z } from 'zod';
import { initialValuesOf, selectorOf, type ScopedExpression } from '../../../analysis/attributes.ts';
import { listRivalCallees } from '../../../analysis/call-sites.ts';
import { resolveCall, type Callee } from '../../../analysis/calls.ts';
import { foldInteger } from '../../../analysis/constants.ts';
import { designatorOf } from '../../../analysis/designators.ts';
import { memoise } from '../../../analysis/memo.ts';
import { rankOf } from '../../../analysis/ranks.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import { shapeOf, type Dimension } from '../../../analysis/shapes.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOfSymbol } from '../../../analysis/types.ts';
import { keyOf } from '../../../ir/kinds.ts';
import type { Expression, Name } from '../../../ir/nodes.ts';
import { findInUnit } from '../../../ir/walk.ts';
import { structureKey } from '../../../ir/equality.ts';
import { quote } from '../../../print/print-node.ts';
import { defineRule } from '../../rule.ts';
import { constant, keyOfPolynomial, negate, product, sum, unknown, type Polynomial } from './polynomials.ts';

export const argSizeMismatch = defineRule({
  id: 'ArgSizeMismatchRule',
  presets: ['ifs'],
  summary: 'An array that is passed has the size that the procedure declares for it.',
  why:
    'With an explicit shape nothing checks the size, and another one shifts every column or runs past the end. Sizes ' +
    'are compared as formulas, and an element stands for the rest of its column, plane or array. A call is reported ' +
    'where both sizes are known and cannot be shown equal.',
  options: {
    max_indirections: z
      .int()
      .min(0)
      .max(8)
      .default(2)
      .describe('How many assignments to follow from a variable in a size to its value.'),
  },
  example: {
    text: `subroutine driver(field, n, levels)
  integer, intent(in) :: n, levels
  real, intent(inout) :: field(n, levels)
  call kernel(field, n, levels)
end subroutine driver

subroutine kernel(flux, n, levels)
  integer, intent(in) :: n, levels
  real, intent(inout) :: flux(n, levels + 1)
  flux = 0
end subroutine kernel
`,
  },
  check(unit, { max_indirections: most }, { analysis, report }) {
    for (const call of findInUnit(unit, 'call')) {
      const scope = analysis.scopeOf(call);
      const [callee, rival] = listRivalCallees(resolveCall(call, scope));
      if (!callee?.procedure || callee.procedure.isElemental || rival) continue;
      const readers = Array.from({ length: most + 1 }, (_, depth) => new SizeReader(callee, scope, depth));
      for (const { actual, dummy } of callee.associations) {
        if (!dummy || !differsInSize(actual.expression, dummy, readers)) continue;
        const message = `The size of ${quote(actual.expression)} is not that of the argument \`${dummy.name}\` of \`${callee.procedure.name}\`.`;
        report(call, message, { related: [actual.expression, callee.procedure.heading.name] });
      }
    }
  },
});

/** Stands for an element or a function's result, such as that of SIZE: a size that holds one is not known. */
const CALL_MARK = '?';

function differsInSize(actual: Expression, dummy: FortranSymbol, readers: readonly SizeReader[]): boolean {
  if (dummy.category !== 'variable' || typeOfSymbol(dummy)?.base === 'character') return false;
  const wanted = new Set(readers.flatMap((reader) => reader.listDeclaredSizes(dummy)).map(keyOfPolynomial));
  const given = wanted.size > 0 ? readers.flatMap((reader) => reader.listPassedSizes(actual)) : [];
  const isKnown = [...wanted, ...given.map(keyOfPolynomial)].every((key) => !key.includes(CALL_MARK));
  return isKnown && given.length > 0 && !given.some((size) => wanted.has(keyOfPolynomial(size)));
}

/** The value that the unit last assigns to each scalar. */
const assignedIn = memoise(({ node, analysis }: Scope): ReadonlyMap<string, ScopedExpression> => {
  const assigned = new Map<string, ScopedExpression>();
  for (const assignment of node.kind === 'unit' ? findInUnit(node, 'assignment') : []) {
    if (assignment.target.kind !== 'name') continue;
    const scope = analysis.scopeOf(assignment);
    const { expression } = lookThrough(assignment.target, scope);
    if (expression.kind === 'name') assigned.set(keyOf(expression), { expression: assignment.value, scope });
  }
  return assigned;
});

/** What an associate name stands for; anything else, itself. */
function lookThrough(expression: Expression, scope: Scope): ScopedExpression {
  const selector = expression.kind === 'name' ? selectorOf(resolve(expression, scope)) : undefined;
  return selector ? lookThrough(selector.expression, selector.scope) : { expression, scope };
}

/** Reads sizes in the caller's terms, following a number of assignments. Variables of one name count as one. */
class SizeReader {
  readonly #actuals: ReadonlyMap<FortranSymbol | undefined, Expression>;
  readonly #scope: Scope;
  readonly #depth: number;

  constructor({ associations }: Callee, scope: Scope, depth: number) {
    this.#actuals = new Map(associations.map(({ dummy, actual }) => [dummy, actual.expression]));
    this.#scope = scope;
    this.#depth = depth;
  }

  listDeclaredSizes(dummy: FortranSymbol): Polynomial[] {
    const shape = shapeOf(dummy);
    if (shape?.form !== 'explicit' && shape?.form !== 'scalar') return [];
    const extents = shape.dimensions.flatMap((dimension) => this.#measure(dimension, shape.scope) ?? []);
    return [product(extents)];
  }

  /** An element or a section may stand for the rest of its leading dimensions too. None where the size is unknown. */
  listPassedSizes(written: Expression): Polynomial[] {
    const { expression, scope } = lookThrough(written, this.#scope);
    const parts = designatorOf(expression, scope)?.parts;
    const last = parts?.at(-1);
    if (!last) return rankOf(expression, scope) === 0 ? [constant(1)] : [];
    const shape = last.symbol && shapeOf(last.symbol);
    const isMember = last.node.kind === 'component';
    if (!shape || shape.form === 'assumed-rank' || (isMember && rankOf(last.node.parent, scope) !== 0)) return [];
    const extents = shape.dimensions.map((declared, index) => {
      const subscript = last.subscripts?.args[index] ?? { kind: 'range' };
      const read = (own: Expression | undefined, other: Expression | undefined): Polynomial | undefined =>
        own ? this.#read(own, scope, this.#depth, false) : other && this.#read(other, shape.scope, this.#depth, false);
      if (subscript.kind === 'range') {
        const extent = subscript.stride
          ? undefined
          : span(read(subscript.lower, declared.lower), read(subscript.upper, declared.upper));
        return { picked: extent, rest: extent };
      }
      const picked = rankOf(subscript, scope) === 0 ? constant(1) : undefined;
      return { picked, rest: span(read(subscript, undefined), read(undefined, declared.upper)) };
    });
    const sizes: Polynomial[] = [];
    for (let count = 0; count <= extents.length; count++) {
      const factors = extents.map(({ picked, rest }, index) => (index < count ? rest : picked));
      if (!factors.every((factor) => factor !== undefined)) return [];
      sizes.push(product(factors));
    }
    return sizes;
  }

  #measure({ lower, upper }: Dimension, scope: Scope): Polynomial | undefined {
    const read = (bound: Expression | undefined): Polynomial | undefined =>
      bound && this.#read(bound, scope, this.#depth, true);
    return span(read(lower), read(upper));
  }

  #read(expression: Expression, scope: Scope, depth: number, isCallee: boolean): Polynomial {
    const value = foldInteger(expression, scope);
    if (value !== undefined) return constant(value);
    const read = (part: Expression): Polynomial => this.#read(part, scope, depth, isCallee);
    const keyOfParts = (parts: readonly Expression[]): string =>
      parts.map((part) => keyOfPolynomial(read(part))).join();
    switch (expression.kind) {
      case 'name':
        return this.#readName(expression, scope, depth, isCallee);
      case 'parentheses':
        return read(expression.inner);
      case 'unary':
        return expression.operator === '-' ? negate(read(expression.operand)) : read(expression.operand);
      case 'component':
        return unknown(`(${keyOfParts([expression.parent])})%${keyOf(expression.member)}`);
      case 'apply':
        return unknown(CALL_MARK);
      case 'operation': {
        const { operands, operators } = expression;
        if (operators.every((operator) => operator === '*')) return product(operands.map(read));
        if (!/^[+-]$/.test(operators[0] ?? '')) return unknown(`${operators.join()}(${keyOfParts(operands)})`);
        return sum(
          operands.map((operand, index) => (operators[index - 1] === '-' ? negate(read(operand)) : read(operand))),
        );
      }
      default:
        return unknown(structureKey(expression));
    }
  }

  #readName(name: Name, scope: Scope, depth: number, isCallee: boolean): Polynomial {
    const symbol = resolve(name, scope);
    const actual = isCallee ? this.#actuals.get(symbol) : undefined;
    if (actual) return this.#read(actual, this.#scope, depth, false);
    const selector = selectorOf(symbol);
    if (selector) return this.#read(selector.expression, selector.scope, depth, false);
    const value = depth > 0 && (assignedIn(unitScopeOf(this.#scope)).get(keyOf(name)) ?? initialValuesOf(symbol)[0]);
    return value ? this.#read(value.expression, value.scope, depth - 1, false) : unknown(keyOf(name));
  }
}

const span = (lower: Polynomial | undefined, upper: Polynomial | undefined): Polynomial | undefined =>
  lower && upper && sum([upper, negate(lower), constant(1)]);
