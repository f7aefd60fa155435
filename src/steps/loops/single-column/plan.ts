// Whether some neighbouring items can run column by column, and what that takes.
import { isRuledOut, isTrustable } from '../../../analysis/answer.ts';
import { findExposedRead, referencesByVariable } from '../../../analysis/dependence/coverage.ts';
import { findBetween, findCarriedAmong, referencesAtDepth } from '../../../analysis/dependence/dependences.ts';
import { ReferenceGroups } from '../../../analysis/dependence/groups.ts';
import { findReduction, type Reduction } from '../../../analysis/dependence/reductions.ts';
import type { Reference, Region } from '../../../analysis/dependence/reference.ts';
import { readRegion, regionOfLoop } from '../../../analysis/dependence/region.ts';
import { isDirect } from '../../../analysis/dependence/roles.ts';
import { effectsOf, findCapturedName, mayChange, mayWrite } from '../../../analysis/effects.ts';
import { isReadAfter, isReadBeforeWritten } from '../../../analysis/liveness.ts';
import { memoise } from '../../../analysis/memo.ts';
import { resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { isReachableByCalls, mayBeAliased, storageOfSymbol } from '../../../analysis/storage.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import { isTrivia } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';
import { isObstacle, weigh, type Obstacle } from '../../support/obstacles.ts';
import { findWeightiest, locate, obstacleOf } from '../explain.ts';
import { findChangingBound, objectTo } from '../nests.ts';
import type { ColumnLoop, ColumnLoops } from './column-loops.ts';
import { horizontalDimensionOf, listHorizontalLoops, type Horizontal } from './horizontal.ts';
import { findCopyObstacle } from './start-values.ts';
import { findOutsideEffect, isColumnsPiece, listPieces, listWritten, sliceFrom, type Piece } from './uniform-code.ts';
import { dissolveLoops } from './versions.ts';

export interface Kernel {
  readonly context: StepContext;
  readonly horizontal: Horizontal;
  readonly unit: ir.Unit;
  readonly loops: ColumnLoops;
}

/** Neighbouring items that become one horizontal loop. */
export interface Plan {
  readonly items: readonly ir.Item[];
  readonly scope: Scope;
  readonly control: ir.LoopControl;
  /** The items that move ahead of the loop. */
  readonly hoisted: ReadonlySet<ir.Item>;
  /** Of the loop around all other items. */
  readonly region: Region;
  /** Where some code must also run just once, ahead of the loop: that code, and the code that stays in the loop. */
  readonly split?: { readonly once: ReadonlySet<ir.Item>; readonly columns: ReadonlySet<ir.Item> };
  /** Each column has its own. */
  readonly privates: readonly FortranSymbol[];
  /** The private variables in which each column must find the value from before the loop. */
  readonly restored: readonly FortranSymbol[];
  readonly reductions: readonly Reduction[];
}

interface Draft extends Kernel, Pick<Plan, 'items' | 'scope' | 'control' | 'hoisted' | 'region'> {
  readonly merged: ir.Do;
  readonly pieces: readonly Piece[];
  readonly columnLoops: readonly ColumnLoop[];
}

/** The items without horizontal loops that can run ahead of all earlier ones that stay. */
function findHoistable({ context, horizontal }: Kernel, items: readonly ir.Item[], scope: Scope): Set<ir.Item> {
  const isUniform = (item: ir.Item): boolean => !isTrivia(item) && listHorizontalLoops(horizontal, item).length === 0;
  const passed = items.slice(0, items.findLastIndex(isUniform) + 1);
  const region = readRegion(passed, scope, context.trust);
  const staying = new ReferenceGroups();
  const hoisted = new Set<ir.Item>();
  for (const item of passed) {
    const references = region.referencesIn(item);
    const isSpentIndex = ({ statement, mode, access }: Reference): boolean =>
      statement.kind === 'do-heading' &&
      mode === 'write' &&
      access !== undefined &&
      isReadAfter(context.analysis, item, access.storage.root).answer === 'no';
    const isTied = (): boolean =>
      [...findBetween(staying, references)].some(
        ({ kind, sink, cause }) =>
          !(kind === 'output' && isSpentIndex(sink)) && !(context.trust && cause && isTrustable(cause)),
      );
    if (isUniform(item) && !isTied()) hoisted.add(item);
    else for (const reference of references) staying.add(reference);
  }
  return hoisted;
}

function findIndexObstacle({ context, items, scope, control, pieces, merged }: Draft): Obstacle | undefined {
  const { analysis } = context;
  const index = resolve(control.index, scope);
  for (const piece of pieces) {
    const use = piece.effects.accesses.find(({ storage }) => storage.root === index);
    if (use && piece.sort !== 'columns')
      return objectTo(use.node, 'uses the horizontal index outside a loop over the columns of the block.');
    const captured = isColumnsPiece(piece) && findCapturedName(control, analysis.scopeOf(piece.item), scope);
    if (captured) return objectTo(piece.item, `has another ${quote(captured)} than the code around it.`);
  }
  const later = weigh(context, items.at(-1) ?? merged, isReadAfter(analysis, items, index), {
    proven: (evidence) => `${locate(evidence)} uses the value that the loops leave in \`${index.name}\`.`,
    feared: () => `the value that the loops leave in \`${index.name}\` may be used`,
  });
  const loop = pieces.find(isColumnsPiece)?.item ?? merged;
  return later ?? findChangingBound(context, { loop, control, index, scope }, merged);
}

const hasUnknowns = memoise(({ references }: Region): boolean => references.some(({ unknown }) => unknown));

/** Only its own name reaches it, and the region doesn't allocate it. */
function isSelfContained(region: Region, symbol: FortranSymbol): boolean {
  const storage = storageOfSymbol(symbol);
  if (mayBeAliased(storage) || (hasUnknowns(region) && isReachableByCalls(storage))) return false;
  return !referencesByVariable(region)
    .get(symbol)
    ?.some(({ access }) => access?.reshapes && !access.cause);
}

/** The variables that each column can have a copy of, or add to, so that their dependences don't count. */
function findOwnVariables(draft: Draft): { privates: Set<FortranSymbol>; reductions: Reduction[] } {
  const { context, horizontal, items, scope, merged, region, pieces, columnLoops } = draft;
  const { analysis, trust } = context;
  const references = referencesByVariable(region);
  const uniform = new Set(pieces.filter((piece) => !isColumnsPiece(piece)).flatMap(listWritten));
  const privates = new Set([...uniform, ...columnLoops.flatMap((loop) => [...loop.privates])]);
  const sums = new Set(columnLoops.flatMap((loop) => [...loop.reductions]));

  for (const { loop, privates: own } of columnLoops) {
    for (const { mode, cause, storage } of effectsOf(loop.body, analysis.scopeOf(loop)).accesses) {
      const isField = horizontalDimensionOf(horizontal, storage.root) !== undefined;
      if (!own.has(storage.root) && ((mode === 'write' && !cause) || isField)) privates.delete(storage.root);
    }
  }
  for (const symbol of privates) if (!symbol.cause && !isSelfContained(region, symbol)) privates.delete(symbol);

  const isSteady = (part: ir.Expression): boolean =>
    isRuledOut(mayChange(part, analysis.scopeOf(part), effectsOf(merged, scope)), trust);
  for (const { loop, switched } of columnLoops) {
    const own = referencesByVariable(regionOfLoop(loop, analysis.scopeOf(loop), trust));
    for (const [symbol, switches] of switched) {
      const isAlone = own.get(symbol)?.length === references.get(symbol)?.length;
      if (isAlone && switches.every(isSteady) && isRuledOut(isReadAfter(analysis, items, symbol), trust))
        privates.add(symbol);
    }
  }
  const reductions = [...sums].flatMap((symbol) => {
    const reduction = uniform.has(symbol) ? undefined : findReduction(symbol, references.get(symbol) ?? []);
    return reduction && !reduction.isRounded ? reduction : [];
  });
  return { privates, reductions };
}

/** The references of other code to the arrays of which it sets only elements that no horizontal loop uses. */
function findApart({ region, pieces }: Draft, privates: ReadonlySet<FortranSymbol>): Map<FortranSymbol, Reference[]> {
  const uniform = pieces.filter((piece) => !isColumnsPiece(piece));
  const nodes = new Set(uniform.flatMap(({ effects }) => effects.accesses.map(({ node }) => node)));
  const apart = new Map<FortranSymbol, Reference[]>();
  for (const symbol of new Set(uniform.flatMap(listWritten))) {
    if (privates.has(symbol) || !isSelfContained(region, symbol)) continue;
    const references = referencesByVariable(region).get(symbol) ?? [];
    const inColumns = new ReferenceGroups();
    for (const reference of references) if (!nodes.has(reference.node)) inColumns.add(reference);
    const others = references.filter(({ node }) => nodes.has(node));
    if (findBetween(inColumns, others).next().done) apart.set(symbol, others);
  }
  return apart;
}

/** Input and output don't count: horizontal loops have none, and that of other code stays out of the new loop. */
function findDependenceObstacle(
  draft: Draft,
  own: ReadonlySet<FortranSymbol>,
  apart: ReadonlySet<Reference>,
): Obstacle | undefined {
  const shared = referencesAtDepth(draft.region, 1).filter(
    (one) => one.unknown ?? (one.access && !own.has(one.access.storage.root) && !apart.has(one)),
  );
  const dependence = findWeightiest(draft.context, draft.pieces[0]?.item ?? draft.unit, findCarriedAmong(shared));
  return dependence && obstacleOf(dependence, 'So one column cannot run through this code on its own.');
}

/** Code whose effects outlast the loop can't be left to the columns, which would repeat it, or be none at all. */
function splitUniformCode(
  { context, items, pieces }: Draft,
  apart: ReadonlySet<FortranSymbol>,
): { once: Set<Piece>; columns: Set<Piece> } | undefined {
  const { analysis, trust } = context;
  const uniform = pieces.filter((piece) => !isColumnsPiece(piece));
  const lasting = [...new Set(uniform.flatMap(listWritten))].filter(
    (symbol) => apart.has(symbol) || !isRuledOut(isReadAfter(analysis, items, symbol), trust),
  );
  const visible = uniform.filter(findOutsideEffect);
  if (lasting.length + visible.length === 0) return undefined;
  const once = sliceFrom(analysis, pieces, visible, lasting);
  const others = pieces.filter((piece) => piece.sort !== 'frame' && !once.has(piece));
  return { once, columns: sliceFrom(analysis, pieces, others, [], apart) };
}

function needsStartValue({ context, loops, items, scope, hoisted, region }: Draft, symbol: FortranSymbol): boolean {
  if (loops.assumedSelectorOf(symbol) || !findExposedRead(region, symbol)) return false;
  const isSetAhead = [...hoisted].some(
    (item) => mayWrite(effectsOf(item, scope), storageOfSymbol(symbol)).answer !== 'no',
  );
  return isSetAhead || !isRuledOut(isReadBeforeWritten(context.analysis, items, symbol), context.trust);
}

function completePlan(draft: Draft): Plan | Obstacle {
  const { items, scope, control, hoisted, region, pieces } = draft;
  const own = findOwnVariables(draft);
  const { reductions } = own;
  const apart = findApart(draft, own.privates);
  const lifted = new Set([...own.privates, ...reductions.map(({ symbol }) => symbol)]);
  const obstacle = findDependenceObstacle(draft, lifted, new Set([...apart.values()].flat()));
  if (obstacle) return obstacle;

  const parts = splitUniformCode(draft, new Set(apart.keys()));
  const repeated = [...(parts?.columns ?? pieces)];
  const setsApart = (piece: Piece): boolean =>
    !isColumnsPiece(piece) && listWritten(piece).some((one) => apart.has(one));
  const visible = repeated.map(findOutsideEffect).find((node) => node !== undefined) ?? repeated.find(setsApart)?.item;
  if (visible) return objectTo(visible, 'must happen once, but each column needs what it sets.');
  const privates = [...new Set(repeated.flatMap(listWritten))].filter((symbol) => own.privates.has(symbol));
  const hidden = repeated
    .flatMap(({ effects }) => effects.accesses)
    .find((access) => own.privates.has(access.storage.root) && access.callee && !isDirect(access));
  if (hidden) {
    const { name } = hidden.storage.root;
    return objectTo(hidden.node, `uses \`${name}\` without naming it, so the columns can't each have their own.`);
  }
  const restored = privates.filter((symbol) => needsStartValue(draft, symbol));
  const uncopied = restored.map((symbol) => findCopyObstacle(draft, symbol, region)).find((one) => one !== undefined);
  const toItems = (part: ReadonlySet<Piece>): Set<ir.Item> => new Set([...part].map(({ item }) => item));
  const split = parts && { once: toItems(parts.once), columns: toItems(parts.columns) };
  return uncopied ?? { items, scope, control, hoisted, region, split, privates, restored, reductions };
}

/** The items are neighbours in one list. The first and the last of them hold horizontal loops. */
export function planSection(kernel: Kernel, items: readonly [ir.Item, ...ir.Item[]]): Plan | Obstacle {
  const { context, horizontal } = kernel;
  const scope = context.analysis.scopeOf(items[0]);
  const columnLoops: ColumnLoop[] = [];
  for (const loop of listHorizontalLoops(horizontal, items)) {
    const read = kernel.loops.read(loop);
    if (isObstacle(read)) return read;
    columnLoops.push(read);
  }
  const control = columnLoops[0]?.loop.head.control;
  if (!control) throw new Error('it tried to plan a section without a horizontal loop');

  const hoisted = findHoistable(kernel, items, scope);
  const staying = items.filter((item) => !hoisted.has(item));
  let blocks = 0;
  const body = dissolveLoops(kernel, staying, () => `column ${++blocks}`);
  const merged = build.doLoop(control, body);
  const region = regionOfLoop(merged, scope, context.trust);
  const pieces = listPieces(context.analysis, horizontal, staying);
  const draft = { ...kernel, items, scope, control, hoisted, merged, region, pieces, columnLoops };
  return findIndexObstacle(draft) ?? completePlan(draft);
}
