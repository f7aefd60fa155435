import { z } from 'zod';
import { directivesOf } from '../../../analysis/dependence/directives.ts';
import { describeNest } from '../../../analysis/dependence/loop-summary.ts';
import { isEndDirective } from '../../../analysis/directive-words.ts';
import { rankOfSymbol } from '../../../analysis/ranks.ts';
import * as build from '../../../ir/build.ts';
import type * as ir from '../../../ir/nodes.ts';
import { defineStep, type StepContext } from '../../step.ts';
import { declines, isObstacle, type Obstacle } from '../../support/obstacles.ts';
import { BoundWriter } from '../bounds.ts';
import { locate } from '../explain.ts';
import * as nests from '../nests.ts';
import { objectTo, type CountedNest } from '../nests.ts';
import { countOf } from '../pragmas.ts';
import { findNestBoundObstacle } from '../reordering.ts';
import { ascend, repeatOnUnits, SELECTION_OPTIONS, selectLoops, type Selection } from '../selection.ts';
import { declareTemporary, findHome } from '../temporaries.ts';
import { dealOut, listMarks, listPieces, type Piece } from './pieces.ts';
import { applyPromotions, planPromotion, whyUnpromotable } from './promotion.ts';
import { Ties, type Crossing, type Span, type Tie } from './ties.ts';

const EXAMPLE = `program exchange
  implicit none
  integer :: a(5), b(5), t, i
  a = [1, 2, 3, 4, 5]
  b = 10 * a
  do i = 1, 5
    t = a(i)
    a(i) = b(i)
    !$loki loop-fission
    b(i) = t
  end do
  print *, a, b
end program exchange
`;

export const loopFission = defineStep({
  id: 'loop-fission',
  group: 'loops',
  summary: 'Splits a loop into several over the same turns.',
  why: 'A part without a recurrence can then be vectorised or run in parallel. A loop is split at its `!$loki loop-fission` marks, or else between any two statements where that is legal. Statements keep their order.',
  options: {
    ...SELECTION_OPTIONS,
    promote: z
      .boolean()
      .default(true)
      .describe('Turns a scalar that crosses a split into an array. Without it, the loop is not split there.'),
  },
  example: { text: EXAMPLE },
  runOnProgram(options, context) {
    const selection = selectLoops(context, options, 'loop-fission');
    const finished = new Set<unknown>();
    repeatOnUnits(context, selection, (unit) =>
      ascend(
        unit,
        (loop) =>
          !finished.has(loop.head.place ?? loop) && splitLoop(context, loop, selection, options.promote, finished),
      ),
    );
  },
});

/** The marks that split this loop, and how many loops they split. `collapse(2)` reaches the second loop around it. */
function findMarks({ analysis }: StepContext, loop: ir.Do): { marks: ir.Directive[]; depth: number } {
  let inner: ir.Do | undefined = loop;
  for (let depth = 1; inner; depth++) {
    const marks = listMarks(inner.body).filter((mark) => (countOf(analysis, mark, 'collapse') ?? 1) === depth);
    if (marks.length > 0) return { marks, depth };
    const loops: ir.Do[] = inner.body.filter((item) => item.kind === 'do');
    inner = loops.length === 1 ? loops[0] : undefined;
  }
  return { marks: [], depth: 1 };
}

function splitLoop(
  context: StepContext,
  loop: ir.Do,
  selection: Selection,
  promotes: boolean,
  finished: Set<unknown>,
): boolean {
  const { marks, depth } = findMarks(context, loop);
  const isAsked = selection.by === 'pragma' ? marks.length > 0 : selection.has(loop);
  const hasOtherMarks = marks.length === 0 && listMarks(loop.body).length > 0;
  const statements = loop.body.filter(({ kind }) => !/^(comment|blank|continue|directive|format)$/.test(kind));
  if (!isAsked || hasOtherMarks || (marks.length === 0 && statements.length < 2)) return false;
  const nest = nests.readNest(context, loop, depth);
  if (isObstacle(nest)) return !declines(context, loop, nest);
  const isInRegion = directivesOf(context.analysis, loop).around.length > 0;
  const described = describeNest(context.analysis, nests.loopsOf(nest), context.trust);
  const obstacle =
    nests.loopsOf(nest).map(nests.findExitObstacle).find(Boolean) ??
    nests.findDirectiveWithin(loop.body, !isInRegion) ??
    findNestBoundObstacle(context, nest) ??
    (described.region.isStructured
      ? undefined
      : objectTo(loop.head, 'holds a GO TO, which may pass from one part to another.'));
  if (declines(context, loop, obstacle)) return false;

  const pieces = listPieces(nests.innermostOf(nest).loop.body, described.region);
  const { ties, crossings } = new Ties(context, described, pieces);
  const promotable = crossings.filter(
    (crossing) => !tieUnpromotable(context, nest, crossing, ties, promotes, marks.length > 0),
  );
  const cuts = chooseCuts(context, loop, pieces, ties, marks);
  if (cuts.length === 0) return false;
  const crosses = ({ first, last }: Span): boolean => cuts.some((cut) => first < cut && cut <= last);
  const promoted = promotable.filter(({ spans }) => spans.some(crosses));
  const isSplit = !declines(context, loop, rewriteLoop(context, nest, pieces, cuts, promoted));
  // The parts have the place of the loop, and are as far apart as was asked or is legal.
  if (isSplit && marks.length > 0 && selection.by !== 'pragma') finished.add(loop.head.place);
  return isSplit;
}

/** Adds the ties of a variable that can't cross a split, and says whether it is one. Arrays cross only at a mark. */
function tieUnpromotable(
  context: StepContext,
  nest: CountedNest,
  crossing: Crossing,
  ties: Tie[],
  promotes: boolean,
  isMarked: boolean,
): boolean {
  const { role, spans, references } = crossing;
  if (spans.length === 0) return true;
  const refusal = !promotes
    ? '`promote` is off'
    : rankOfSymbol(role.symbol) && !isMarked
      ? 'an array is promoted only at a `!$loki loop-fission` mark'
      : undefined;
  const why = refusal ?? whyUnpromotable(context, nest, crossing);
  if (!why) return false;
  const ends = [references[0], references.at(-1)].flatMap((reference) => reference?.node ?? []);
  const reason = `\`${role.symbol.name}\` carries a value from ${ends.map((node) => locate(node)).join(' to ')}, and can't get an element for each turn: ${why}.`;
  for (const span of spans) ties.push({ ...span, weight: 1, explain: () => ({ reason, related: ends }) });
  return true;
}

/** The pieces before which to cut. Each mark that can't be followed is reported, or else a loop that stays whole. */
function chooseCuts(
  context: StepContext,
  loop: ir.Do,
  pieces: readonly Piece[],
  ties: readonly Tie[],
  marks: readonly ir.Directive[],
): number[] {
  const reach = pieces.map(() => 0);
  for (const { first, last } of ties) reach[first] = Math.max(reach[first] ?? 0, last);
  const explainAt = (cut: number): Obstacle | undefined =>
    ties
      .filter(({ first, last }) => first < cut && cut <= last)
      .reduce<Tie | undefined>((best, tie) => (best && best.weight >= tie.weight ? best : tie), undefined)
      ?.explain();
  const cuts: number[] = [];
  let tiedUntil = 0;
  pieces.forEach(({ item, mark }, position) => {
    const isWanted = position > 0 && (marks.length === 0 || (mark && marks.includes(mark)));
    // A directive and its END belong to the loop between them.
    const before = pieces[position - 1]?.item;
    const isBound =
      item.kind === 'directive' ? isEndDirective(item) : before?.kind === 'directive' && !isEndDirective(before);
    if (isWanted && position > tiedUntil && !isBound) cuts.push(position);
    else if (isWanted && mark)
      declines(context, mark, explainAt(position) ?? objectTo(mark, 'stands between a directive and its loop.'));
    tiedUntil = Math.max(tiedUntil, reach[position] ?? 0);
  });
  if (marks.length === 0 && cuts.length === 0) declines(context, loop, explainAt(1));
  const placed = new Set(pieces.slice(1).map(({ mark }) => mark));
  for (const mark of marks)
    if (!placed.has(mark))
      context.skip(mark, 'The mark must stand between two statements, in the loop or in an IF without a name.');
  return cuts;
}

function rewriteLoop(
  context: StepContext,
  nest: CountedNest,
  pieces: readonly Piece[],
  cuts: readonly number[],
  crossings: readonly Crossing[],
): Obstacle | undefined {
  const [{ loop, scope }] = nest;
  const inner = nests.innermostOf(nest).loop;
  const writer = new BoundWriter(context, scope);
  const promotions = crossings.map((crossing) => planPromotion(context, writer, nest, crossing));
  if (writer.obstacle) return writer.obstacle;

  const starts = new Set(cuts);
  let part = 0;
  const partOf = new Map(pieces.map(({ item }, position) => [item, starts.has(position) ? ++part : part]));
  const usedMarks = new Set(cuts.flatMap((cut) => pieces[cut]?.mark ?? []));
  const bodies = [...dealOut(inner.body, partOf, usedMarks).values()];
  const loops = bodies.map((body, position) => {
    const isLast = position === bodies.length - 1;
    const items = applyPromotions(context, nest, isLast ? nests.plainBodyOf(context, inner, body) : body, promotions);
    return wrapPart(nest, items, position === 0, isLast);
  });

  const objects = promotions.flatMap(({ allocated }) => allocated ?? []);
  const names = promotions.filter(({ allocated }) => allocated).map(({ name }) => build.name(name));
  const manage = (verb: ir.Allocation['verb'], args: ir.Expression[]): ir.Item[] =>
    args.length > 0 ? [{ kind: 'allocation', verb, args }] : [];
  const restores = promotions.flatMap(({ restore }) => restore ?? []);
  context.replace(loop, [...manage('allocate', objects), ...loops.flat(), ...restores, ...manage('deallocate', names)]);
  const home = findHome(context, loop);
  if (home) for (const { declaration } of promotions) declareTemporary(context, home, declaration);
  context.countApplied(cuts.length);
  return undefined;
}

/** The first part keeps the comments of the headings. The last keeps their names, since any CYCLE is there. */
function wrapPart(nest: CountedNest, items: readonly ir.Item[], isFirst: boolean, isLast: boolean): readonly ir.Item[] {
  return nest.reduceRight((body, { loop }, level) => {
    const remarks = isFirst && level < nest.length - 1 ? loop.body.filter(({ kind }) => kind === 'comment') : [];
    const head = {
      ...loop.head,
      label: undefined,
      comment: isFirst ? loop.head.comment : undefined,
      constructName: isLast ? loop.head.constructName : undefined,
    };
    return [nests.rebuildLoop({ ...loop, head, end: isLast ? loop.end : undefined }, [...remarks, ...body])];
  }, items);
}
