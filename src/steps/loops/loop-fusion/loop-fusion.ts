import { unitOf } from '../../../analysis/context.ts';
import { directivesOf } from '../../../analysis/dependence/directives.ts';
import { readRegion } from '../../../analysis/dependence/region.ts';
import { findJumpsOut, findReferencesInto } from '../../../analysis/jumps.ts';
import { obtain } from '../../../analysis/memo.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { scopeInside } from '../../../analysis/scope.ts';
import { isRemark } from '../../../ir/kinds.ts';
import type { ConcurrentControl, Do, Item, Node, Unit } from '../../../ir/nodes.ts';
import { linesOf, walk } from '../../../ir/walk.ts';
import { defineStep, type StepContext } from '../../step.ts';
import { declines, isObstacle, type Obstacle } from '../../support/obstacles.ts';
import * as nests from '../nests.ts';
import { objectTo } from '../nests.ts';
import { clauseOf, countOf, isLokiPragma } from '../pragmas.ts';
import { holdsItems, repeatOnUnits, SELECTION_OPTIONS, selectLoops, type Selection } from '../selection.ts';
import { Fusion, type Member } from './fusion.ts';
import { joinLoops } from './join-loops.ts';

const EXAMPLE = `program passes
  implicit none
  integer :: a(6), d(6), i, j
  d = 0
  do i = 1, 6
    a(i) = i * i
  end do
  do j = 2, 6
    d(j) = a(j) - a(j - 1)
  end do
  print *, d
end program passes
`;

export const loopFusion = defineStep({
  id: 'loop-fusion',
  group: 'loops',
  summary: 'Joins neighbouring loops into one.',
  why: 'One pass uses each element while it is still in the cache. The loops need the same step; where their bounds differ, each body gets a condition. Loops that `!$loki loop-fusion` puts in one `group` need not be neighbours, if one can move past what stands between them. A loop that is picked by `target` or by its construct name is joined with the loops that follow it.',
  options: SELECTION_OPTIONS,
  example: { text: EXAMPLE },
  runOnProgram(options, context) {
    const selection = selectLoops(context, options, 'loop-fusion');
    const first = context.analysis;
    repeatOnUnits(context, selection, (unit) => fuseInUnit(context, unit, selection, context.analysis === first));
  },
});

/** Loops within one that is joined wait for the next round, where they may have new neighbours. */
function fuseInUnit(context: StepContext, unit: Unit, selection: Selection, isFirstRound: boolean): boolean {
  const joined = new Set<Node>();
  const visit = (node: Node): boolean => {
    if (joined.has(node) || (node !== unit && !holdsItems(node))) return false;
    for (const run of 'body' in node ? listRuns(node.body, selection) : []) {
      if (run.items.some((item) => joined.has(item))) continue;
      if (run.loops.size > 1) for (const loop of fuseRun(context, run, selection)) joined.add(loop);
      else if (isFirstRound && selection.by !== 'all') context.skip(run.first, LONELY[selection.by]);
    }
    return true;
  };
  walk(unit, visit);
  return joined.size > 0;
}

const LONELY = {
  pragma: 'No other loop of its group stands in the same list of statements.',
  name: 'No loop with the same index stands directly beside it. Use `"*"` to join loops whose indices differ.',
  single: 'No loop follows this one directly.',
};

interface Run {
  readonly first: Item;
  /** From the first of the loops to the last. */
  readonly items: readonly Item[];
  readonly loops: ReadonlySet<Item>;
}

/** The loops of one list that are to be joined: neighbours, or the members of a pragma's group. */
function listRuns(list: readonly Item[], selection: Selection): Run[] {
  const positionsByRun = new Map<string | number, number[]>();
  let current: number[] | undefined;
  list.forEach((item, position) => {
    if (isRemark(item) || isLokiPragma(item)) return;
    const follows = selection.by === 'single' && current !== undefined;
    if (item.kind !== 'do' || !(selection.has(item) || follows)) {
      current = undefined;
      return;
    }
    const group = clauseOf(selection.pragmaOf(item), 'group')?.modifier?.toLowerCase() ?? 'default';
    if (selection.by === 'pragma') current = positionsByRun.get(group);
    current ??= obtain(positionsByRun, selection.by === 'pragma' ? group : position, () => []);
    current.push(position);
  });
  return [...positionsByRun.values()].flatMap((positions) => {
    const loops = positions.flatMap((position) => list[position] ?? []);
    const items = list.slice(positions[0], (positions.at(-1) ?? 0) + 1);
    return loops[0] ? { first: loops[0], items, loops: new Set(loops) } : [];
  });
}

function readConcurrent(context: StepContext, loop: Do, heading: ConcurrentControl): nests.CountedNest | Obstacle {
  const scope = context.analysis.scopeOf(loop);
  const [first, ...others] = heading.ranges.map((control) => ({
    loop,
    control,
    scope,
    index: resolve(control.index, scopeInside(heading, scope)),
  }));
  if (!first || heading.mask || heading.localities.length > 0)
    return objectTo(loop.head, 'has a mask or a locality, which would apply to the other loop too.');
  return nests.findFormObstacle(context, loop) ?? [first, ...others];
}

function readMember(
  context: StepContext,
  loop: Do,
  preamble: readonly Item[],
  selection: Selection,
): Member | Obstacle {
  const pragma = selection.pragmaOf(loop);
  const { control } = loop.head;
  const nest =
    control?.kind === 'concurrent-control'
      ? readConcurrent(context, loop, control)
      : nests.readNest(context, loop, countOf(context.analysis, pragma, 'collapse') ?? 1);
  if (isObstacle(nest)) return nest;
  const isInRegion = directivesOf(context.analysis, loop).around.length > 0;
  const obstacle =
    nests.loopsOf(nest).map(nests.findExitObstacle).find(Boolean) ??
    nests.findDirectiveWithin(loop.body, !isInRegion) ??
    nest.map((counted) => nests.findChangingBound(context, counted, counted.loop)).find(Boolean);
  return obstacle ?? { nest, pragma, preamble };
}

/** What no loop can be moved past, or be reached by a jump to. */
function findBarrier({ analysis }: StepContext, item: Item, isMember: boolean): Obstacle | undefined {
  const unit = unitOf(analysis, item);
  const entry = unit && findReferencesInto([item], unit).find(({ use }) => use === 'jump');
  if (entry) return objectTo(entry.statement, 'jumps in between the loops.');
  if (isMember) return undefined;
  const isBinding = (line: Item): boolean =>
    line.kind === 'preprocessor-line' || line.kind === 'entry' || (line.kind === 'directive' && !isLokiPragma(line));
  const barrier = findJumpsOut([item])[0] ?? linesOf(item).find(isBinding);
  return barrier && objectTo(barrier, "stands between the loops, and they can't be moved past it.");
}

/** Returns the loops that it joined. */
function fuseRun(context: StepContext, { first, items, loops }: Run, selection: Selection): Do[] {
  const region = readRegion(items, context.analysis.scopeOf(first), context.trust);
  const fusions: Fusion[] = [];
  let open: Fusion | undefined;
  let barrier: Obstacle | undefined;
  let preamble: Item[] = [];
  for (const item of items) {
    if (isRemark(item) || isLokiPragma(item)) {
      preamble.push(item);
      continue;
    }
    barrier ??= open && findBarrier(context, item, loops.has(item));
    const member = item.kind === 'do' && loops.has(item) ? readMember(context, item, preamble, selection) : undefined;
    preamble = [];
    if (!member || isObstacle(member)) {
      declines(context, item, member);
      if (selection.by === 'pragma') barrier ??= open && findBarrier(context, item, false);
      else open = undefined;
      open?.pass(item);
    } else if (
      !open ||
      declines(context, item, barrier ?? open.join(member, clauseOf(member.pragma, 'insert-loc') !== undefined))
    ) {
      open = new Fusion(context, region, member);
      fusions.push(open);
      barrier = undefined;
    }
    if (selection.by === 'single' && (!open || fusions.length > 1)) break;
  }
  const joined = fusions.filter(
    (fusion) => fusion.members.length > 1 && !declines(context, fusion.anchor.nest[0].loop, joinLoops(context, fusion)),
  );
  return joined.flatMap(({ members }) => members.map(({ nest }) => nest[0].loop));
}
