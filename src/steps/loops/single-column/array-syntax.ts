// Array statements over the horizontal become horizontal loops, so that they can join the others.
import type { Access } from '../../../analysis/access.ts';
import { isRuledOut } from '../../../analysis/answer.ts';
import { findCarriedDependences } from '../../../analysis/dependence/dependences.ts';
import { summariseLoop } from '../../../analysis/dependence/loop-summary.ts';
import { effectsOf } from '../../../analysis/effects.ts';
import { isNameFree } from '../../../analysis/fresh-names.ts';
import { isReadAfter } from '../../../analysis/liveness.ts';
import { append } from '../../../analysis/memo.ts';
import { resolveAssignment } from '../../../analysis/operators.ts';
import { presumedRankOf, rankOf } from '../../../analysis/ranks.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { unitScopeOf } from '../../../analysis/scope.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOf } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { isStatement, unitType } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { mapChildren } from '../../../ir/rewrite.ts';
import { findAll, findFirst, walk } from '../../../ir/walk.ts';
import { inCase } from '../../../print/habits.ts';
import type { StepContext } from '../../step.ts';
import { selectFrom, spansOf, type ArraySite } from '../../support/array-elements.ts';
import { addDeclarations, makeName } from '../../support/declare.ts';
import { findWeightiest } from '../explain.ts';
import { holdsItems } from '../selection.ts';
import * as horizontals from './horizontal.ts';
import { isColumnAccess, isIndex, spansBlock, spansColumns, type Horizontal } from './horizontal.ts';
import { fillPadding } from './padding.ts';

type ArrayStatement = ir.Assignment | ir.WhereStatement | ir.Where;

interface Candidate {
  readonly item: ir.Item;
  readonly loop: ir.Do;
  /** The arrays of which the item sets more columns than the loop does. */
  readonly narrowed: readonly FortranSymbol[];
  /** It sets whole blocks of arrays that outlive the call. */
  readonly isPublic?: boolean;
}

/** The unit's own array statements, and its loops over the index, but nothing within those. */
function listPlaces(horizontal: Horizontal, unit: ir.Unit): (ArrayStatement | ir.Do)[] {
  const places: (ArrayStatement | ir.Do)[] = [];
  walk(unit.body, (node) => {
    if (isStatement(node) && (node.conditional || node.variants)) return false;
    const control = node.kind === 'do' ? node.head.control : undefined;
    if (node.kind === 'forall' || control?.kind === 'concurrent-control') return false;
    const isOverIndex = node.kind === 'do' && control?.kind === 'loop-control' && isIndex(horizontal, control.index);
    if (!isOverIndex && node.kind !== 'assignment' && node.kind !== 'where-statement' && node.kind !== 'where')
      return holdsItems(node) || node.kind === 'if-statement';
    places.push(node);
    return false;
  });
  return places;
}

/** The horizontal loop as the unit spells it, from its first loop or section over the columns. */
function findSpelling(context: StepContext, horizontal: Horizontal, unit: ir.Unit): ir.LoopControl | undefined {
  const [loop] = horizontals.listHorizontalLoops(horizontal, unit.body);
  if (loop) return loop.head.control;
  const index = build.name(inCase(horizontal.index, context.habitsAt(unit).nameCase));
  const targets = findAll(unit.body, 'assignment').map(({ target }) => target);
  for (const { lower: start, upper: stop, stride: step } of findAll(targets, 'range')) {
    if (start && stop && spansColumns(horizontal, { start, stop, step })) return build.loopControl(index, start, stop);
  }
  return undefined;
}

/** A kernel in array syntax alone has no index yet. */
export function declareIndex(context: StepContext, horizontal: Horizontal, unit: ir.Unit): void {
  const scope = context.analysis.scopeOf(unit);
  if (unitType(unit) === 'fragment' || !findSpelling(context, horizontal, unit)) return;
  if (!isNameFree(horizontal.index, scope)) return;
  const index = build.entity(makeName(context, horizontal.index, scope));
  addDeclarations(context, unit, [build.declaration(build.typeSpec('integer'), [index])]);
}

/** A WHERE over the columns alone is an IF in each column. */
function toIf(statement: ArrayStatement): ir.Item {
  if (statement.kind === 'assignment') return statement;
  if (statement.kind === 'where-statement') {
    const { mask, action, comment } = statement;
    return { ...build.ifStatement(mask, action), comment };
  }
  const branches = statement.branches.map(({ head, body }) => {
    const { comment } = head;
    const heading: ir.IfHeading | ir.Else =
      head.kind === 'where-heading'
        ? { kind: 'if-heading', condition: head.mask, comment }
        : { kind: 'else', condition: head.mask, comment };
    const items = body.map((item) => (item.kind === 'where' || item.kind === 'where-statement' ? toIf(item) : item));
    return build.branch(heading, items);
  });
  return { kind: 'if', branches, end: build.end('if') };
}

function expandStatement(
  horizontal: Horizontal,
  statement: ArrayStatement,
  control: ir.LoopControl,
  site: ArraySite,
): { loop: ir.Do; isExact: boolean } | undefined {
  const assignments = findAll(statement, 'assignment');
  const spans = spansOf(
    assignments.slice(0, 1).map(({ target }) => target),
    site,
  );
  const span = spans?.find((one) => spansColumns(horizontal, one)) ?? spans?.find((one) => spansBlock(horizontal, one));
  if (!spans || !span || spans.some(({ step }) => step)) return undefined;
  const isForeign = (node: ir.Node): boolean =>
    isIndex(horizontal, node) || /^(macro|unparsed|include|preprocessor-line)$/.test(node.kind);
  if (findFirst(statement, isForeign) || assignments.some((one) => resolveAssignment(one, site.scope)?.callees.length))
    return undefined;

  const subscripts = spans.map((one) => (one === span ? control.index : build.range()));
  const starts = spans.map(({ start }) => start);
  let isComplete = true;
  const selectColumn = <T extends ir.Node>(node: T): T =>
    mapChildren(node, (child, key) => {
      if (!/^(target|value|mask)$/.test(key)) return selectColumn(child);
      const operand = child as ir.Expression;
      const column = site.rankOf?.(operand) === 0 ? operand : selectFrom(operand, subscripts, starts, site);
      isComplete &&= column !== undefined;
      return column ?? operand;
    });
  const selected = selectColumn<ArrayStatement>(statement.kind === 'where' ? statement : withoutLabel(statement));
  const loop = build.doLoop(control, [spans.length === 1 ? toIf(selected) : selected]);
  return isComplete ? { loop, isExact: spansColumns(horizontal, span) } : undefined;
}

const withoutLabel = <T extends ir.Statement>(statement: T): T =>
  statement.label === undefined ? statement : { ...statement, label: undefined };

function readCandidate(
  context: StepContext,
  horizontal: Horizontal,
  item: ArrayStatement | ir.Do,
  control: ir.LoopControl,
): Candidate | undefined {
  const { analysis, trust } = context;
  const scope = analysis.scopeOf(item);
  let loop: ir.Do;
  let isExact = false;
  let privates: readonly FortranSymbol[] = [];
  if (item.kind === 'do') {
    const own = item.head.control;
    if (own?.kind !== 'loop-control' || spansColumns(horizontal, own) || !spansBlock(horizontal, own)) return undefined;
    const { verdict, roles } = summariseLoop(analysis, item, trust);
    if (verdict !== 'independent' || roles.some(({ kind }) => kind !== 'private')) return undefined;
    privates = roles.map(({ symbol }) => symbol);
    loop = { ...item, head: { ...item.head, control: { ...own, start: control.start, stop: control.stop } } };
  } else {
    const site = { context, scope, rankOf: (part: ir.Expression) => (trust ? presumedRankOf : rankOf)(part, scope) };
    const expanded = expandStatement(horizontal, item, control, site);
    if (!expanded || findWeightiest(context, item, findCarriedDependences(expanded.loop, scope, { trusts: trust })))
      return undefined;
    ({ loop, isExact } = expanded);
  }
  if (typeOf(control.index, scope)?.base !== 'integer' || rankOf(control.index, scope) !== 0) return undefined;
  if (!isRuledOut(isReadAfter(analysis, item, resolve(control.index, scope)), trust)) return undefined;
  const writes = effectsOf(loop.body, scope).accesses.filter(
    ({ mode, cause, storage }) => mode === 'write' && !cause && !privates.includes(storage.root),
  );
  if (isExact) return { item, loop, narrowed: [] };
  const isLocal = (write: Access): boolean =>
    isColumnAccess(horizontal, write) &&
    horizontals.isTemporary(write.storage.root) &&
    unitScopeOf(write.storage.root.scope) === unitScopeOf(scope);
  return { item, loop, narrowed: writes.map(({ storage }) => storage.root), isPublic: !writes.every(isLocal) };
}

/** `z(:) = 0` may leave out the columns beyond the bounds if nothing ever reads those. */
function dropObserved(
  { analysis }: StepContext,
  horizontal: Horizontal,
  unit: ir.Unit,
  candidates: readonly Candidate[],
): Candidate[] {
  const readsOf = (item: ir.Item, code = item): Access[] =>
    effectsOf(code, analysis.scopeOf(item)).accesses.filter(({ mode }) => mode === 'read');
  const inLoops = horizontals.listHorizontalLoops(horizontal, unit.body).flatMap((loop) => readsOf(loop));
  const within = [...inLoops, ...candidates.flatMap(({ item }) => readsOf(item))];
  const inColumns = [...inLoops, ...candidates.flatMap(({ item, loop }) => readsOf(item, loop))];
  const covered = new Set(within.map(({ node }) => node));
  const { accesses, unknowns } = effectsOf(unit, analysis.scopeOf(unit));
  if (unknowns.some(({ reach }) => reach === 'anything')) return candidates.filter(({ narrowed }) => !narrowed.length);

  const wide = [
    ...accesses.filter(({ mode, node }) => mode === 'read' && !covered.has(node)),
    ...inColumns.filter((read) => !isColumnAccess(horizontal, read)),
  ];
  const writers = new Map<FortranSymbol, Candidate[]>();
  for (const candidate of candidates) for (const symbol of candidate.narrowed) append(writers, symbol, candidate);
  const kept = new Set(candidates);
  const observed = new Set(wide.map(({ storage }) => storage.root));
  for (const symbol of observed) {
    for (const candidate of writers.get(symbol) ?? []) {
      if (kept.delete(candidate)) for (const { storage } of readsOf(candidate.item)) observed.add(storage.root);
    }
  }
  return [...kept];
}

export function expandArraySyntax(context: StepContext, horizontal: Horizontal, unit: ir.Unit): void {
  const control = findSpelling(context, horizontal, unit);
  if (!control) return;
  const candidates = listPlaces(horizontal, unit).flatMap(
    (item) => readCandidate(context, horizontal, item, control) ?? [],
  );
  if (candidates.length === 0) return;
  const local = candidates.filter(({ isPublic }) => !isPublic);
  const unobserved = new Set(dropObserved(context, horizontal, unit, local));
  for (const candidate of candidates) {
    const { item, loop } = candidate;
    const padding = unobserved.has(candidate) ? [] : fillPadding(context, horizontal, item, loop);
    if (!padding) continue;
    context.replace(item, [...padding, loop]);
    context.countApplied();
  }
}
