// An array's bounds as expressions that can be written at a place.
import { isAllocatedFromOne, wideKindOfBounds } from '../../analysis/allocations.ts';
import { selectorOf } from '../../analysis/attributes.ts';
import { formOfApply, symbolOfPart } from '../../analysis/designators.ts';
import { effectsOf, isBoundSteady } from '../../analysis/effects.ts';
import { isIntrinsicAvailable } from '../../analysis/fresh-names.ts';
import { tidyInteger } from '../../analysis/linear.ts';
import { memoise, memoiseIn } from '../../analysis/memo.ts';
import { rankOf } from '../../analysis/ranks.ts';
import { unitScopeOf, type Scope } from '../../analysis/scope.ts';
import { constantBoundsOf, extentsOf, shapeOf } from '../../analysis/shapes.ts';
import { mayReturnPointer } from '../../analysis/storage.ts';
import type { FortranSymbol } from '../../analysis/symbol.ts';
import * as build from '../../ir/build.ts';
import { keyOf } from '../../ir/kinds.ts';
import type { Expression } from '../../ir/nodes.ts';
import { clone } from '../../ir/rewrite.ts';
import { findAll, findFirst, linesOf } from '../../ir/walk.ts';
import type { StepContext } from '../step.ts';
import { spellIntrinsic } from './declare.ts';

/** Where new code will stand. */
export interface Site {
  readonly context: StepContext;
  readonly scope: Scope;
}

/** Undefined where the intrinsic's name means something else at the site. */
export function callIntrinsic(name: string, args: readonly Expression[], site: Site): Expression | undefined {
  const { context, scope } = site;
  return isIntrinsicAvailable(name, scope) ? build.apply(spellIntrinsic(context, name, scope), args) : undefined;
}

/** The names that a parallel region of the unit gives copies of their own; `*` where it lists all that it shares. */
const privatisedIn = memoise((unit: Scope): ReadonlySet<string> => {
  const clauses = linesOf(unit.node).flatMap((line) => (line.kind === 'directive' ? line.clauses : []));
  return new Set(
    clauses.flatMap((clause) => {
      if (/^(private|lastprivate|reduction|linear)$/i.test(clause.name)) return findAll(clause, 'name').map(keyOf);
      return /^default$/i.test(clause.name) && !/shared|present/i.test(clause.modifier ?? '') ? ['*'] : [];
    }),
  );
});

function canRepeat(bound: Expression, declaredIn: Scope, scope: Scope): boolean {
  if (bound.kind === 'literal' && !bound.kindParameter) return true;
  const isCall = findFirst(bound, (node) => node.kind === 'apply' && formOfApply(node, declaredIn) === 'function');
  if (isCall || !isBoundSteady(bound, declaredIn, scope)) return false;
  const privatised = privatisedIn(unitScopeOf(scope));
  return effectsOf(bound, declaredIn).accesses.every(
    ({ storage }) => !privatised.has('*') && !privatised.has(storage.root.key),
  );
}

interface KnownBounds {
  readonly lower?: Expression;
  readonly upper?: Expression;
}

const toInteger = (value: number | undefined): Expression | undefined =>
  value === undefined || Math.abs(value) >= 2 ** 31 ? undefined : build.integer(value);

/** An associate name has the bounds of a whole array, and counts from 1 along anything else. */
function findAssociateBounds(symbol: FortranSymbol, scope: Scope): readonly KnownBounds[] | undefined {
  const selector = selectorOf(symbol);
  if (!selector || rankOf(selector.expression, selector.scope) === undefined) return undefined;
  const { expression } = selector;
  const whole = symbolOfPart(expression, selector.scope);
  const isWhole = expression.kind === 'name' || (expression.kind === 'component' && !rankOf(expression.parent, scope));
  if (isWhole) return whole && knownBoundsOf(whole, scope);
  if (mayReturnPointer(expression, selector.scope)) return undefined;
  return extentsOf(expression, selector.scope)?.map((extent) => ({
    lower: build.integer(1),
    upper: toInteger(extent),
  }));
}

const knownBoundsOf = memoiseIn((symbol: FortranSymbol, scope: Scope): readonly KnownBounds[] | undefined => {
  if (symbol.category === 'associate') return findAssociateBounds(symbol, scope);
  const shape = shapeOf(symbol);
  if (shape?.form === 'deferred' && isAllocatedFromOne(symbol))
    return shape.dimensions.map(() => ({ lower: build.integer(1) }));
  const constants = constantBoundsOf(symbol);
  const repeat = (bound: Expression | undefined): Expression | undefined =>
    shape && bound && canRepeat(bound, shape.scope, scope) ? bound : undefined;
  return shape?.dimensions.map(({ lower, upper }, index) => ({
    lower: repeat(lower) ?? toInteger(constants?.[index]?.lower),
    upper: repeat(upper),
  }));
});

/**
 * A bound of a whole array, `a` or `x(i)%a`: as declared where that still holds at the site, or else an inquiry.
 * `dimension` counts from 0. Undefined where the inquiry's name is taken.
 */
export function boundOf(
  array: Expression,
  side: 'lower' | 'upper',
  dimension: number,
  site: Site,
): Expression | undefined {
  const { scope } = site;
  const symbol = symbolOfPart(array, scope);
  const bounds = symbol && knownBoundsOf(symbol, scope);
  const { lower, upper } = bounds?.[dimension] ?? {};
  const known = side === 'lower' ? lower : upper;
  if (known) return clone(known);

  const wide = symbol && wideKindOfBounds(symbol);
  const kind = wide ? [build.keywordArgument(spellIntrinsic(site.context, 'kind', scope), build.integer(wide))] : [];
  const args = [clone(array), build.integer(dimension + 1), ...kind];
  // UBOUND of an empty array is 0 whatever its lower bound, so it pairs only with LBOUND.
  const size =
    side === 'upper' && lower && callIntrinsic('size', bounds?.length === 1 ? args.toSpliced(1, 1) : args, site);
  if (size) return tidyInteger(build.binary(build.binary(size, '+', lower), '-', build.integer(1)), scope);
  const inquiry = callIntrinsic(side === 'lower' ? 'lbound' : 'ubound', args, site);
  return inquiry ?? toInteger(symbol && constantBoundsOf(symbol)?.[dimension]?.[side]);
}
