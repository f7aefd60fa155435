// Gives a private variable one element for each turn, so that its values survive from one loop to the next.
import { intentOf } from '../../../analysis/attributes.ts';
import { foldInteger } from '../../../analysis/constants.ts';
import { isInConcurrentLoop } from '../../../analysis/context.ts';
import { directivesOf } from '../../../analysis/dependence/directives.ts';
import type { Reference } from '../../../analysis/dependence/reference.ts';
import { mayBoundBeStale } from '../../../analysis/effects.ts';
import { isBuiltWhenever } from '../../../analysis/guards.ts';
import { hasEntries } from '../../../analysis/procedures.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { mayFail } from '../../../analysis/run-time-faults.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { shapeOf } from '../../../analysis/shapes.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import type * as ir from '../../../ir/nodes.ts';
import { rewriteAll } from '../../../ir/rewrite.ts';
import { findAll, findFirst, linesOf } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';
import { makeName } from '../../support/declare.ts';
import { joinConditions } from '../../support/expressions.ts';
import { stepOf, type BoundWriter } from '../bounds.ts';
import { boundsOf, type CountedNest } from '../nests.ts';
import { isLokiPragma } from '../pragmas.ts';
import { isTriangular } from '../reordering.ts';
import { findHome, spellTypeOf } from '../temporaries.ts';
import type { Crossing } from './ties.ts';

/** An array with constant bounds is allocated where it has more elements than this, to spare the stack. */
const LARGEST_FIXED = 4096;

interface Promotion {
  readonly symbol: FortranSymbol;
  readonly name: string;
  readonly rank: number;
  readonly declaration: ir.Declaration;
  /** Where it is allocatable. */
  readonly allocated?: ir.Expression;
  /** Gives the variable the value of the last turn. */
  readonly restore?: ir.Item;
}

const spellingOf = ({ references, role }: Crossing): string => {
  const node = references[0]?.node;
  return (node && findAll(node, 'name')[0]?.name) ?? role.symbol.name;
};

/** As the index of a loop, in ASSIGN, or where an inner scope has its own variable under the name of an index. */
function needsVariable(nest: CountedNest, { node, statement, access }: Reference): boolean {
  const isIndex = findAll(statement, 'loop-control').some(({ index }) => index === node);
  const isShadowed = nest.some(({ control, index, scope }) => resolve(control.index, access?.scope ?? scope) !== index);
  return isIndex || isShadowed || statement.kind === 'assign-label' || statement.kind === 'assigned-goto';
}

function isNamedInDirective({ analysis }: StepContext, loop: ir.Do, symbol: FortranSymbol): boolean {
  const directives = linesOf(loop.body).filter((line) => line.kind === 'directive' && !isLokiPragma(line));
  return findAll(directives, 'name').some((name) => resolve(name, analysis.scopeOf(name)) === symbol);
}

/** Why it can't be promoted, as a clause. */
export function whyUnpromotable(context: StepContext, nest: CountedNest, crossing: Crossing): string | undefined {
  const { analysis } = context;
  const [{ loop, scope }] = nest;
  const { symbol } = crossing.role;
  const home = findHome(context, loop);
  if (!home) return 'no array can be declared in an included file';
  if (isInConcurrentLoop(analysis, loop) || directivesOf(analysis, loop).around.length > 0)
    return 'the turns of the parallel code around it would share a new array';
  if (
    isTriangular(nest) ||
    nest.slice(1).some(({ control }) => boundsOf(control).some((bound) => mayFail(bound, scope)))
  ) {
    return "the inner loop's bounds are not known ahead of the nest";
  }
  if (!spellTypeOf(context, symbol, symbol.name, home.scope))
    return 'it is not known to be a number or a logical value';
  if (!symbol.declarations.every(({ statement }) => isBuiltWhenever(analysis, statement, home.owner)))
    return 'not every build declares it alike';
  if (crossing.references.some((one) => needsVariable(nest, one)) || isNamedInDirective(context, loop, symbol))
    return 'it is used where no such element may stand';
  const shape = shapeOf(symbol);
  if (shape?.form === 'scalar') return undefined;
  const isSteady = (bound: ir.Expression | undefined): boolean =>
    !!bound && !!shape && mayBoundBeStale(bound, shape.scope, scope).answer === 'no';
  const isPlain =
    shape?.form === 'explicit' && shape.dimensions.every(({ lower, upper }) => isSteady(lower) && isSteady(upper));
  const isRebased = shape?.dimensions.some(({ lower }) => !lower || foldInteger(lower, shape.scope) !== 1);
  return isPlain && !(isRebased && crossing.references.some(({ node }) => node.kind === 'name'))
    ? undefined
    : "its bounds can't be written out here";
}

function rangeOf(writer: BoundWriter, control: ir.LoopControl): ir.Range {
  const { start, stop, index } = control;
  const step = stepOf(control, writer.scope);
  if (step) return step > 0 ? build.range(start, stop) : build.range(stop, start);
  return build.range(writer.extreme('min', [start, stop], index), writer.extreme('max', [start, stop], index));
}

/** Whether bounds may stand among the declarations: they hold only constants and arguments that the procedure is given. */
function areKnownOnEntry(bounds: readonly ir.Expression[], scope: Scope): boolean {
  const isKnown = (name: ir.Name): boolean => {
    const symbol = resolve(name, scope);
    return (
      symbol.category === 'constant' ||
      (symbol.scope === scope && !hasEntries(scope) && intentOf(symbol) === 'in' && !mayFail(name, scope))
    );
  };
  const isPlain = ({ kind }: ir.Node): boolean => /^(range|name|literal|operation|unary|parentheses)$/.test(kind);
  const isDividing = findAll(bounds, 'operation').some((operation) => mayFail(operation, scope));
  return !findFirst(bounds, (part) => !isPlain(part)) && !isDividing && findAll(bounds, 'name').every(isKnown);
}

export function planPromotion(
  context: StepContext,
  writer: BoundWriter,
  nest: CountedNest,
  crossing: Crossing,
): Promotion {
  const { scope } = writer;
  const { symbol, kind } = crossing.role;
  const spelling = spellingOf(crossing);
  const name = makeName(context, `${spelling}_${nest[0].control.index.name}`, scope);
  const controls = nest.map(({ control }) => control).toReversed();
  const own = shapeOf(symbol)?.dimensions.map(({ lower, upper }) => build.range(lower, upper)) ?? [];
  const ranges = [...own, ...controls.map((control) => rangeOf(writer, control))];
  const valueOf = (bound: ir.Expression | undefined): number => (bound && foldInteger(bound, scope)) ?? NaN;
  const size = ranges.reduce((total, { lower, upper }) => total * Math.max(0, valueOf(upper) - valueOf(lower) + 1), 1);
  const isSmall = Number.isNaN(size) || size <= LARGEST_FIXED;
  const isFixed = isSmall && findHome(context, nest[0].loop)?.scope === scope && areKnownOnEntry(ranges, scope);
  const bounds = ranges.map((range) =>
    range.lower?.kind === 'literal' && valueOf(range.lower) === 1 ? (range.upper ?? range) : range,
  );

  const type =
    spellTypeOf(context, symbol, spelling, findHome(context, nest[0].loop)?.scope ?? scope) ?? build.typeSpec('real');
  const entity = build.entity(name, isFixed ? bounds : build.wholeRanges(ranges.length));
  const declaration = build.declaration(type, [entity], isFixed ? [] : [build.attribute('allocatable')]);
  const last = build.apply(name, [
    ...build.wholeRanges(own.length),
    ...controls.map((control) => writer.lastValue(control)),
  ]);
  const copy = build.assignment(build.name(spelling), last);
  const runs = joinConditions(controls.flatMap((control) => writer.runs(control) ?? []));
  const restore = kind === 'last-private' ? (runs ? build.ifStatement(runs, copy) : copy) : undefined;
  return {
    symbol,
    name,
    rank: own.length,
    declaration,
    allocated: isFixed ? undefined : build.apply(name, bounds),
    restore,
  };
}

/** Rewrites items of the analysed tree, or new items that hold such. */
export function applyPromotions(
  { analysis }: StepContext,
  nest: CountedNest,
  items: readonly ir.Item[],
  promotions: readonly Promotion[],
): readonly ir.Item[] {
  const indices = nest.map(({ control }) => build.name(control.index.name)).toReversed();
  const bySymbol = new Map(promotions.map((promotion) => [promotion.symbol, promotion]));
  const promotionOf = (node: ir.Node): Promotion | undefined =>
    node.kind === 'name' && analysis.parentOf(node) ? bySymbol.get(resolve(node, analysis.scopeOf(node))) : undefined;
  if (promotions.length === 0) return items;
  return rewriteAll(items, (node, before) => {
    const whole = promotionOf(before);
    if (whole) return build.apply(whole.name, [...build.wholeRanges(whole.rank), ...indices]);
    const subscripted = before.kind === 'apply' ? promotionOf(before.target) : undefined;
    return subscripted && node.kind === 'apply' ? build.apply(subscripted.name, [...node.args, ...indices]) : undefined;
  });
}
