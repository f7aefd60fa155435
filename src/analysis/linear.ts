// Integer expressions as a constant plus multiples of opaque terms, so that they can be added, compared and tidied.
import * as build from '../ir/build.ts';
import { structureKey } from '../ir/equality.ts';
import type { Expression, Operation } from '../ir/nodes.ts';
import { clone } from '../ir/rewrite.ts';
import { foldInteger } from './constants.ts';
import { resolve } from './resolve.ts';
import { walkScoped, type Scope } from './scope.ts';
import { mayBeInteger, typeOf } from './types.ts';

export interface Term {
  readonly coefficient: number;
  readonly expression: Expression;
}

export interface LinearForm {
  readonly constant: number;
  /** By `expressionKey`, in the order they were met. No coefficient is zero. */
  readonly terms: ReadonlyMap<string, Term>;
}

/** Equal for expressions of one shape whose names mean the same symbols, whatever their scopes. */
export function expressionKey(expression: Expression, scope: Scope): string {
  if (expression.kind === 'name') return `#${resolve(expression, scope).id}`;
  const ids: number[] = [];
  walkScoped(expression, scope, (node, own) => {
    if (node.kind === 'name') ids.push(resolve(node, own).id);
  });
  return `${structureKey(expression)}#${ids.join()}`;
}

const constantForm = (constant: number): LinearForm => ({ constant, terms: new Map() });

/** The value of a form without terms. */
const constantOfForm = (form: LinearForm): number | undefined => (form.terms.size === 0 ? form.constant : undefined);

/** The sum of the forms, each times its factor. */
function combine(parts: readonly (readonly [LinearForm, number])[]): LinearForm {
  const terms = new Map<string, Term>();
  let constant = 0;
  for (const [form, factor] of parts) {
    constant += form.constant * factor;
    for (const [key, term] of form.terms) {
      const earlier = terms.get(key);
      const coefficient = (earlier?.coefficient ?? 0) + term.coefficient * factor;
      if (coefficient === 0) terms.delete(key);
      else terms.set(key, { coefficient, expression: (earlier ?? term).expression });
    }
  }
  return { constant, terms };
}

const scaleForm = (form: LinearForm, factor: number): LinearForm => combine([[form, factor]]);
const subtractForms = (first: LinearForm, second: LinearForm): LinearForm =>
  combine([
    [first, 1],
    [second, -1],
  ]);

const fitsDefaultInteger = ({ constant, terms }: LinearForm): boolean =>
  [constant, ...[...terms.values()].map(({ coefficient }) => coefficient)].every((value) => Math.abs(value) < 2 ** 31);

/**
 * Whatever is not a sum, a multiple or a literal is one term. Named constants stay terms, so that tidied code keeps
 * their names, unless `foldsConstants` is set. Equal terms cancel, so the caller must know that they have no side
 * effects and stand for the same values.
 */
export function linearise(expression: Expression, scope: Scope, foldsConstants = false): LinearForm {
  const toTerm = (node: Expression): LinearForm => ({
    constant: 0,
    terms: new Map([[expressionKey(node, scope), { coefficient: 1, expression: node }]]),
  });
  const readProduct = (node: Operation): LinearForm | undefined => {
    if (node.operators.includes('/')) {
      const isLiteral = node.operands.every((operand) => read(operand).terms.size === 0);
      const value = isLiteral ? foldInteger(node, scope) : undefined;
      return value === undefined ? undefined : constantForm(value);
    }
    const factors = node.operands.map(read);
    const [variable = constantForm(1), rival] = factors.filter(({ terms }) => terms.size > 0);
    const product = factors.reduce((total, factor) => total * (constantOfForm(factor) ?? 1), 1);
    return rival ? undefined : scaleForm(variable, product);
  };
  const readCompound = (node: Expression): LinearForm | undefined => {
    if (node.kind === 'unary' && (node.operator === '-' || node.operator === '+')) {
      return scaleForm(read(node.operand), node.operator === '-' ? -1 : 1);
    }
    if (node.kind !== 'operation') return undefined;
    const [operator] = node.operators;
    if (operator === '*' || operator === '/') return readProduct(node);
    if (operator !== '+' && operator !== '-') return undefined;
    return combine(node.operands.map((operand, index) => [read(operand), node.operators[index - 1] === '-' ? -1 : 1]));
  };
  const forms = new Map<Expression, LinearForm>();
  const read = (node: Expression): LinearForm => {
    if (node.kind === 'parentheses') return read(node.inner);
    const known = forms.get(node);
    if (known) return known;
    const isPlainLiteral = node.kind === 'literal' && !node.kindParameter;
    const value = foldsConstants || isPlainLiteral ? foldInteger(node, scope) : undefined;
    const isInteger = mayBeInteger(typeOf(node, scope));
    const form = value === undefined ? (isInteger ? readCompound(node) : undefined) : constantForm(value);
    const result = form && fitsDefaultInteger(form) ? form : toTerm(node);
    forms.set(node, result);
    return result;
  };
  return read(expression);
}

/** A new expression: added terms, then subtracted ones, then the constant, which goes first in `5 - i`. */
function formToExpression({ constant, terms }: LinearForm): Expression {
  const parts = [...terms.values()].map(({ coefficient, expression }) => {
    const factor = Math.abs(coefficient);
    // `2 * (n / 2)` is not `2 * n / 2`, so the term stays an operand of its own.
    const value = factor === 1 ? clone(expression) : build.binary(build.integer(factor), '*', clone(expression));
    return { isNegative: coefficient < 0, value };
  });
  const added = parts.filter(({ isNegative }) => !isNegative);
  const subtracted = parts.filter(({ isNegative }) => isNegative);
  const number = constant === 0 ? [] : [{ isNegative: constant < 0, value: build.integer(Math.abs(constant)) }];
  const leadsWithNumber = added.length === 0 && constant > 0;
  const [first, ...others] = leadsWithNumber ? [...number, ...subtracted] : [...added, ...subtracted, ...number];
  if (!first) return build.integer(0);
  const head = first.isNegative ? build.unary('-', first.value) : first.value;
  if (others.length === 0) return head;
  return {
    kind: 'operation',
    operands: [head, ...others.map(({ value }) => value)],
    operators: others.map(({ isNegative }) => (isNegative ? '-' : '+')),
  };
}

/** `i + 1` for `i - 1 + 2`, as a new expression. */
export const tidyInteger = (expression: Expression, scope: Scope): Expression =>
  formToExpression(linearise(expression, scope));

/** Most bounds that are compared are one name or number twice. */
function areSameLeaf(first: Expression, second: Expression, scope: Scope, secondScope: Scope): boolean {
  if (first.kind === 'name' && second.kind === 'name') return resolve(first, scope) === resolve(second, secondScope);
  if (first.kind !== 'literal' || second.kind !== 'literal' || first.kindParameter || second.kindParameter)
    return false;
  return first.text === second.text;
}

/** `first - second`, where that is a constant whatever the variables hold. */
export function differenceOf(
  first: Expression,
  second: Expression,
  scope: Scope,
  secondScope = scope,
): number | undefined {
  if (areSameLeaf(first, second, scope, secondScope)) return 0;
  return constantOfForm(subtractForms(linearise(first, scope, true), linearise(second, secondScope, true)));
}
