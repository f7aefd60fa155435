// The values of integer expressions at each point of a region, as affine forms.
import { structureKey } from '../../ir/equality.ts';
import type * as ir from '../../ir/nodes.ts';
import type { Effects } from '../access.ts';
import { isRuledOut, type Verdict } from '../answer.ts';
import { hasAttribute } from '../attributes.ts';
import { resolveCall } from '../calls.ts';
import { effectsOf, hasSideEffects, mayReshape, mayWrite } from '../effects.ts';
import { expressionKey, linearise } from '../linear.ts';
import { obtain } from '../memo.ts';
import { presumedRankOf, rankOfSymbol } from '../ranks.ts';
import { resolve } from '../resolve.ts';
import { isWithin, walkScoped, type Scope } from '../scope.ts';
import { mayBeAliased, storageOfSymbol } from '../storage.ts';
import type { FortranSymbol } from '../symbol.ts';
import { mayBeInteger, typeOf, typeOfSymbol } from '../types.ts';
import * as affine from './affine.ts';
import type { Affine, Variable } from './affine.ts';
import type { Level } from './reference.ts';

export interface Surroundings {
  /** The scope that the region stands in. */
  readonly scope: Scope;
  /** Of the whole region. */
  readonly effects: Effects;
  /** Control goes through its statements in their order, so an assignment tells what later statements read. */
  readonly isStructured: boolean;
  readonly trusts: boolean;
}

export class Values {
  /** The loops around the current statement. */
  levels: readonly Level[] = [];
  readonly #surroundings: Surroundings;
  readonly #unknownsAlone: Effects;
  readonly #current = new Map<FortranSymbol, Affine>();
  readonly #terms = new Map<string, Affine>();
  readonly #followed = new Map<FortranSymbol, boolean>();

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
    this.#unknownsAlone = { ...surroundings.effects, accesses: [] };
  }

  /** Whether it is an integer scalar that changes only where a statement is seen to change it. */
  isFollowed(symbol: FortranSymbol): boolean {
    return obtain(this.#followed, symbol, () => {
      const storage = storageOfSymbol(symbol);
      const isPlain =
        symbol.cause?.kind === 'fragment' ||
        (symbol.category === 'variable' && rankOfSymbol(symbol) === 0 && !mayBeAliased(storage));
      if (!this.#surroundings.isStructured || !isPlain || hasAttribute(symbol, 'volatile') === 'yes') return false;
      const isInteger = mayBeInteger(typeOfSymbol(symbol));
      return isInteger && this.#isRuledOut(mayWrite(this.#unknownsAlone, storage));
    });
  }

  get(symbol: FortranSymbol): Affine | undefined {
    const known = this.#current.get(symbol);
    if (known || !this.isFollowed(symbol) || this.#isInner(symbol)) return known;
    return obtain(this.#terms, `entry ${symbol.id}`, () => affine.formOf(affine.createVariable('opaque', 0)));
  }

  set(symbol: FortranSymbol, value: Affine | undefined): void {
    if (value) this.#current.set(symbol, value);
    else this.#current.delete(symbol);
  }

  forget(symbol: FortranSymbol): void {
    this.set(symbol, this.isFollowed(symbol) ? this.#createUnknown() : undefined);
  }

  evaluate(expression: ir.Expression, scope: Scope): Affine {
    const isInteger = mayBeInteger(typeOf(expression, scope));
    if (!isInteger || presumedRankOf(expression, scope)) return this.#createUnknown();
    if (expression.kind === 'name') {
      const known = this.#current.get(resolve(expression, scope));
      if (known) return known;
    } else if (!this.#isRuledOut(hasSideEffects(effectsOf(expression, scope)))) return this.#createUnknown();
    const { constant, terms } = linearise(expression, scope, true);
    let sum = affine.constant(constant);
    for (const term of terms.values())
      sum = affine.add(sum, this.#evaluateTerm(term.expression, scope), term.coefficient);
    return sum;
  }

  #createUnknown(): Affine {
    return affine.formOf(affine.createVariable('opaque', this.levels.length));
  }

  #isRuledOut(verdict: Verdict): boolean {
    return isRuledOut(verdict, this.#surroundings.trusts);
  }

  #isInner({ scope }: FortranSymbol): boolean {
    return scope !== this.#surroundings.scope && isWithin(scope, this.#surroundings.scope);
  }

  /** Terms of one shape, over equal scalars and data that the region leaves alone, are one variable. */
  #evaluateTerm(term: ir.Expression, scope: Scope): Affine {
    const known = term.kind === 'name' ? this.get(resolve(term, scope)) : undefined;
    if (known) return known;
    const inputs = this.#findInputs(term, scope);
    if (!inputs) return this.#describe(term, scope, this.levels.length);
    const shape = inputs.isAllFollowed ? structureKey(term) : expressionKey(term, scope);
    const key = [shape, ...inputs.values.map(affine.keyOfForm)].join(' ');
    const depth = inputs.values.reduce((deepest, value) => Math.max(deepest, affine.depthOf(value)), 0);
    return obtain(this.#terms, key, () => this.#describe(term, scope, depth));
  }

  #findInputs(term: ir.Expression, scope: Scope): { values: Affine[]; isAllFollowed: boolean } | undefined {
    const { effects } = this.#surroundings;
    const values: Affine[] = [];
    const named = new Set<ir.Node>();
    let isSteady = true;
    let isAllFollowed = true;
    walkScoped(term, scope, (node, own) => {
      if (node.kind !== 'name') return;
      const symbol = resolve(node, own);
      const value = this.get(symbol);
      if (value) {
        values.push(value);
        named.add(node);
        return;
      }
      isAllFollowed = false;
      if (this.#isInner(symbol) && /^(variable|associate|index)$/.test(symbol.category)) isSteady = false;
    });
    const own = effectsOf(term, scope);
    for (const { mode, storage, node } of own.accesses) {
      if (named.has(node) || mode === 'write') continue;
      const change = mode === 'read' ? mayWrite(effects, storage) : mayReshape(effects, storage);
      isSteady &&= this.#isRuledOut(change) && hasAttribute(storage.root, 'volatile') !== 'yes';
    }
    for (const { node, cause } of own.unknowns) isSteady &&= this.#isRuledOut({ answer: 'unknown', cause, node });
    return isSteady ? { values, isAllFollowed } : undefined;
  }

  /** A variable for the term, with what products, quotients, MIN, MAX and MOD let us say about it. */
  #describe(term: ir.Expression, scope: Scope, depth: number): Affine {
    const isBinary = term.kind === 'operation' && term.operands.length === 2 && /^[*/]$/.test(term.operators[0] ?? '');
    const intrinsic = term.kind === 'apply' ? resolveCall(term, scope).intrinsic?.name : undefined;
    const operator = isBinary ? term.operators[0] : intrinsic?.match(/^(min|max|mod)0?$/)?.[1];
    const parts = !operator ? [] : term.kind === 'operation' ? term.operands : term.kind === 'apply' ? term.args : [];
    const isPositional = parts.every(({ kind }) => kind !== 'keyword-argument');
    const operands = isPositional ? parts.map((part) => this.evaluate(part, scope)) : [];
    const [left, right] = operands;
    if (operator === '*' && left && right) return multiply(left, right, depth);

    const variable = affine.createVariable('opaque', depth);
    const value = affine.formOf(variable);
    // As `(i - 1) / n` does in `do i = 1, total, n`.
    const isCounted = ({ variable: index, start, stride }: Level): boolean =>
      !!left && !!right && !!stride && isSame(right, stride) && isSame(affine.add(left, start), affine.formOf(index));
    if (operator === '/') variable.counts = this.levels.find(isCounted)?.variable;
    const divisor = right && affine.constantOf(right);
    for (const operand of operands) {
      if (operator === 'min') variable.facts.push(affine.atLeast(operand, value));
      if (operator === 'max') variable.facts.push(affine.atLeast(value, operand));
    }
    if (left && divisor && operator === '/') boundRemainder(variable, affine.add(left, value, -divisor), divisor);
    if (left && divisor && operator === 'mod') {
      const quotient = affine.formOf(affine.createVariable('opaque', depth));
      variable.facts.push(affine.equal(value, affine.add(left, quotient, -divisor)));
      boundRemainder(variable, value, divisor);
    }
    return value;
  }
}

const isSame = (first: Affine, second: Affine): boolean => affine.constantOf(affine.subtract(first, second)) === 0;

function boundRemainder({ facts }: Variable, remainder: Affine, divisor: number): void {
  const size = Math.abs(divisor);
  facts.push(affine.exceeds(affine.constant(size), remainder), affine.exceeds(remainder, affine.constant(-size)));
}

function multiply(left: Affine, right: Affine, depth: number): Affine {
  if (left.terms.size === 0) return affine.scale(right, left.constant);
  if (right.terms.size === 0) return affine.scale(left, right.constant);
  const [stride, factor] = affine.depthOf(left) === 0 ? [left, right] : [right, left];
  const product = affine.depthOf(stride) === 0 ? { stride, factor } : undefined;
  return affine.formOf(affine.createVariable('opaque', depth, product));
}
