// Which elements a designator picks, in terms of the loops around it.
import type * as ir from '../../ir/nodes.ts';
import { selectorOf } from '../attributes.ts';
import { foldInteger } from '../constants.ts';
import { designatorOf, type Designator, type DesignatorPart } from '../designators.ts';
import { rankOf } from '../ranks.ts';
import type { Scope } from '../scope.ts';
import { constantBoundsOf, type ConstantBounds } from '../shapes.ts';
import { add, atLeast, constant, createVariable, equal, formOf, type Affine, type Variable } from './affine.ts';
import type { Elements, ElementsPart } from './reference.ts';
import type { Values } from './values.ts';

/** Says of a variable that it runs from `start` to `stop`. Returns the number of its turn, from 0. */
export function confine(variable: Variable, start: Affine | undefined, stop: Affine | undefined, step: number): Affine {
  const value = formOf(variable);
  const [lower, upper] = step > 0 ? [start, stop] : [stop, start];
  if (lower) variable.facts.push(atLeast(value, lower));
  if (upper) variable.facts.push(atLeast(upper, value));
  if (start && Math.abs(step) === 1) return add(add(constant(0), value, step), start, -step);
  const turn = formOf(createVariable('free', variable.depth));
  if (start) variable.facts.push(equal(value, add(start, turn, step)));
  return turn;
}

/** An associate name for a whole variable or component has its bounds, and so its subscripts. */
const isWholeObject = ({ parts, substring, coindex }: Designator, scope: Scope): boolean =>
  !substring &&
  !coindex &&
  parts.every(({ subscripts, node }, index) => !subscripts && (index === parts.length - 1 || !rankOf(node, scope)));

export class ElementReader {
  readonly #values: Values;
  /** By selector, for the associate names that the region itself gives out. */
  readonly #selected = new Map<ir.Expression, Elements | undefined>();

  constructor(values: Values) {
    this.#values = values;
  }

  select(selector: ir.Expression, scope: Scope): void {
    this.#selected.set(selector, this.read(selector, scope));
  }

  read(expression: ir.Expression, scope: Scope): Elements | undefined {
    const designator = designatorOf(expression, scope);
    if (!designator || designator.coindex) return undefined;
    const { base } = designator;
    const parts = designator.parts.map((part) => this.#readPart(part, scope));
    const range = designator.substring?.args[0];
    const substring = range && this.#readSubscript(range, { lower: 1 }, scope);
    const own: Elements = { base, parts, substring, isComplete: true };
    const selector = selectorOf(base);
    const selected = selector && designatorOf(selector.expression, selector.scope);
    if (!selector || !selected) return own;

    const isWhole = isWholeObject(selected, selector.scope);
    if (!isWhole && !this.#selected.has(selector.expression)) return own;
    const outer = isWhole ? this.read(selector.expression, selector.scope) : this.#selected.get(selector.expression);
    const last = outer?.parts.at(-1);
    if (!outer || !last) return undefined;
    if (!isWhole || !outer.isComplete) return { ...outer, isComplete: false };
    const joined = { key: last.key, subscripts: parts[0]?.subscripts };
    return { ...own, base: outer.base, parts: [...outer.parts.slice(0, -1), joined, ...parts.slice(1)] };
  }

  #readPart({ key, symbol, subscripts }: DesignatorPart, scope: Scope): ElementsPart {
    const bounds = subscripts?.args.some(({ kind }) => kind === 'range') && symbol && constantBoundsOf(symbol);
    return {
      key,
      subscripts: subscripts?.args.map((one, index) =>
        this.#readSubscript(one, (bounds && bounds[index]) || {}, scope),
      ),
    };
  }

  #readSubscript(subscript: ir.Expression, declared: ConstantBounds, scope: Scope): Affine {
    if (subscript.kind !== 'range') return this.#values.evaluate(subscript, scope);
    const readBound = (bound: ir.Expression | undefined, otherwise: number | undefined): Affine | undefined => {
      if (bound) return this.#values.evaluate(bound, scope);
      return otherwise === undefined ? undefined : constant(otherwise);
    };
    const stride = subscript.stride ? foldInteger(subscript.stride, scope) : 1;
    const start = readBound(subscript.lower, declared.lower);
    const isKnown = stride === 1 || (stride && start);
    // Each element has its own value, so even one statement in one turn doesn't share it with itself.
    const element = createVariable(isKnown ? 'free' : 'opaque', Infinity);
    if (isKnown) confine(element, start, readBound(subscript.upper, declared.upper), stride);
    return formOf(element);
  }
}
