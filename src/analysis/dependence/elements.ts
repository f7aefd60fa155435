// Which elements a designator picks, in terms of the loops around it.
import * as build from '../../ir/build.ts';
import type * as ir from '../../ir/nodes.ts';
import { selectorOf } from '../attributes.ts';
import { foldInteger } from '../constants.ts';
import { designatorOf, type Designator, type DesignatorPart } from '../designators.ts';
import { isBoundSteady } from '../effects.ts';
import { obtain } from '../memo.ts';
import { rankOf } from '../ranks.ts';
import type { Scope } from '../scope.ts';
import { shapeOf, type Shape } from '../shapes.ts';
import { hasRole, type FortranSymbol } from '../symbol.ts';
import {
  add,
  atLeast,
  constant,
  createVariable,
  equal,
  formOf,
  type Affine,
  type Constraint,
  type Variable,
} from './affine.ts';
import { allocatedBoundsOf, overruns, type AffineBounds } from './overruns.ts';
import type { Elements, ElementsPart, Level } from './reference.ts';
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

/** Old code passes on dummy and COMMON arrays that are declared smaller than they are. */
function trustedShapeOf(symbol: FortranSymbol | undefined): Shape | undefined {
  const isOwn = symbol && !symbol.isDummy && !hasRole(symbol, 'common') && !hasRole(symbol, 'equivalence');
  const shape = isOwn ? shapeOf(symbol) : undefined;
  return shape?.form === 'explicit' ? shape : undefined;
}

export class ElementReader {
  readonly #values: Values;
  /** By selector, for the associate names that the region itself gives out. */
  readonly #selected = new Map<ir.Expression, Elements | undefined>();
  readonly #bounds = new Map<FortranSymbol, readonly AffineBounds[]>();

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
    const substring = range?.kind === 'range' ? this.#readRange(range, scope, constant(1)) : undefined;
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
    const joined = { ...last, subscripts: parts[0]?.subscripts ?? last.subscripts };
    return { ...own, base: outer.base, parts: [...outer.parts.slice(0, -1), joined, ...parts.slice(1)] };
  }

  factsOfBounds({ symbol, subscripts = [] }: ElementsPart, scope: Scope): Constraint[] {
    const bounds = symbol && trustedShapeOf(symbol) ? this.#boundsOf(symbol, scope) : [];
    return subscripts.flatMap((subscript, dimension) => {
      const { lower, upper } = bounds[dimension] ?? {};
      return [...(lower ? [atLeast(subscript, lower)] : []), ...(upper ? [atLeast(upper, subscript)] : [])];
    });
  }

  /** Whether a subscript other than the last plainly runs out of its bounds, so that the others tell nothing. */
  leavesColumn({ parts }: Elements, levels: readonly Level[], scope: Scope): boolean {
    return parts.some(({ symbol, subscripts = [] }) =>
      subscripts
        .slice(0, -1)
        .some(
          (subscript, dimension) =>
            symbol && overruns(subscript, this.#boundsOf(symbol, scope)[dimension] ?? {}, levels),
        ),
    );
  }

  #boundsOf(symbol: FortranSymbol, scope: Scope): readonly AffineBounds[] {
    return obtain(this.#bounds, symbol, () => {
      const shape = shapeOf(symbol);
      const toForm = (value: number | undefined): Affine | undefined =>
        value === undefined ? undefined : constant(value);
      if (shape?.form === 'deferred')
        return allocatedBoundsOf(symbol, scope).map(({ lower, upper }) => ({
          lower: toForm(lower),
          upper: toForm(upper),
        }));
      const read = (bound: ir.Expression | undefined): Affine | undefined =>
        bound && shape && this.#readDeclaredBound(bound, shape.scope, scope);
      return shape?.dimensions.map(({ lower, upper }) => ({ lower: read(lower), upper: read(upper) })) ?? [];
    });
  }

  #readPart({ key, symbol, subscripts }: DesignatorPart, scope: Scope): ElementsPart {
    const shape = symbol && shapeOf(symbol);
    const whole = trustedShapeOf(symbol)?.dimensions.map(() => build.range());
    const read = (subscript: ir.Expression, dimension: number): Affine => {
      if (subscript.kind !== 'range') return this.#values.evaluate(subscript, scope);
      const [lower, upper] = (['lower', 'upper'] as const).map((side) => {
        const declared = subscript[side] ? undefined : shape?.dimensions[dimension]?.[side];
        return declared && shape && this.#readDeclaredBound(declared, shape.scope, scope);
      });
      return this.#readRange(subscript, scope, lower, upper);
    };
    return { key, symbol, subscripts: (subscripts?.args ?? whole)?.map(read) };
  }

  #readDeclaredBound(bound: ir.Expression, declaredIn: Scope, scope: Scope): Affine | undefined {
    const value = foldInteger(bound, declaredIn);
    if (value !== undefined) return constant(value);
    return isBoundSteady(bound, declaredIn, scope) ? this.#values.evaluate(bound, scope) : undefined;
  }

  #readRange(subscript: ir.Range, scope: Scope, lower?: Affine, upper?: Affine): Affine {
    const readBound = (bound: ir.Expression | undefined): Affine | undefined =>
      bound && this.#values.evaluate(bound, scope);
    const stride = subscript.stride ? foldInteger(subscript.stride, scope) : 1;
    const start = readBound(subscript.lower) ?? lower;
    const isKnown = stride === 1 || (stride && start);
    // Each element has its own value, so even one statement in one turn doesn't share it with itself.
    const element = createVariable(isKnown ? 'free' : 'opaque', Infinity);
    if (isKnown) confine(element, start, readBound(subscript.upper) ?? upper, stride);
    return formOf(element);
  }
}
