// Cuts a kernel into the longest stretches that one column can run through on its own.
import { describeCause } from '../../../analysis/answer.ts';
import { findUnreadable } from '../../../analysis/guards.ts';
import { findJumpsOut } from '../../../analysis/jumps.ts';
import { changesMacro, includedPath, isConstruct, isStatement } from '../../../ir/kinds.ts';
import { labelReferencesIn, labelReferencesOf } from '../../../ir/labels.ts';
import type * as ir from '../../../ir/nodes.ts';
import { linesOf } from '../../../ir/walk.ts';
import { isObstacle, type Obstacle } from '../../support/obstacles.ts';
import { objectTo } from '../nests.ts';
import { isPragma } from '../pragmas.ts';
import { isHorizontalLoop, listHorizontalLoops } from './horizontal.ts';
import { planSection, type Kernel, type Plan } from './plan.ts';
import { callsIn, isMarkedDriver, type Survey } from './survey.ts';
import { findOutsideEffect, listPieces, type Piece } from './uniform-code.ts';

function findPieceBarrier(kernel: Kernel, survey: Survey, piece: Piece): Obstacle | undefined {
  const { context, horizontal, unit } = kernel;
  const { analysis } = context;
  const { item, sort, effects } = piece;
  if (sort === 'columns') return undefined;
  const lines =
    sort === 'frame'
      ? [...linesOf(item).slice(0, 1), ...(isConstruct(item) && item.end ? [item.end] : [])]
      : linesOf(item);
  const isJump = ({ use }: { use: string }): boolean => use === 'jump';
  for (const line of lines.filter(isStatement)) {
    const isJumpedTo = line.label !== undefined && labelReferencesIn(unit).get(line.label)?.some(isJump);
    const action = line.kind === 'if-statement' ? line.action : line;
    if (isJumpedTo || labelReferencesOf(action).some(isJump)) return objectTo(line, 'is part of a jump to a label.');
    if (line.conditional) return objectTo(line, 'stands behind `!$`, so only some builds have it.');
  }
  if (sort === 'frame') {
    if (item.kind === 'do' && item.head.control?.kind === 'concurrent-control')
      return objectTo(item.head, 'leaves the order of its turns to the compiler. Write it as a counted DO first.');
    const changes = effects.accesses.find(
      ({ mode, cause, node }) => mode === 'write' && !cause && analysis.parentOf(node)?.kind !== 'loop-control',
    );
    const active = changes?.node ?? findOutsideEffect(piece);
    return active && objectTo(active, 'has a side effect, which must happen once.');
  }
  if (listHorizontalLoops(horizontal, item).length > 0) return objectTo(lines[0] ?? item, 'opens a scope of its own.');
  const call = callsIn(analysis, item).find(({ callee }) => survey.kernels.has(callee));
  if (call) return objectTo(call.node, 'calls a kernel, which works on the whole block of columns at once.');
  // A timer or a message belongs where it is, even if no variable would notice a move.
  const outside =
    effects.io.find(({ kind }) => kind === 'call') ?? effects.unknowns.find(({ node }) => node.kind === 'call')?.node;
  return outside && objectTo(outside, 'may do things that must happen once, and at this point.');
}

/** Why no new loop can stand around the item, whatever its variables. */
function findBarrier(kernel: Kernel, survey: Survey, item: ir.Item): Obstacle | undefined {
  const { analysis } = kernel.context;
  if (item.kind === 'do' && isMarkedDriver(analysis, item)) return objectTo(item.head, 'is a driver loop.');
  const line = linesOf(item).find(
    (one) => isPragma(one, 'separator') || includedPath(one) !== undefined || changesMacro(one),
  );
  if (line) return objectTo(line, 'must keep its place between the loops.');
  const [cause] = findUnreadable(analysis, item);
  if (cause) return objectTo(cause.node ?? item, `is in the way: ${describeCause(cause)}.`);
  const [jump] = findJumpsOut([item]);
  if (jump) return objectTo(jump, 'leaves the code early for all columns at once.');
  for (const piece of listPieces(analysis, kernel.horizontal, [item])) {
    const obstacle = findPieceBarrier(kernel, survey, piece);
    if (obstacle) return obstacle;
  }
  return undefined;
}

interface Reach {
  /** How many of the run's items with horizontal loops the plan takes. */
  readonly count: number;
  readonly plan?: Plan;
  /** Why not one more. */
  readonly obstacle?: Obstacle;
}

/** Doubles the count and then halves the gap, so that a kernel with many cuts isn't planned over and over. */
function findLongest(attempt: (count: number) => Plan | Obstacle, most: number, first: number): Reach {
  let best: Reach = { count: 0 };
  let failed = most + 1;
  for (let count = first; best.count + 1 < failed;) {
    const outcome = attempt(count);
    if (isObstacle(outcome)) [best, failed] = [{ ...best, obstacle: outcome }, count];
    else best = { ...best, count, plan: outcome };
    count = failed > most ? Math.min(most, 2 * count) : Math.floor((best.count + failed) / 2);
  }
  return best;
}

class SectionFinder {
  readonly plans: Plan[] = [];
  readonly #kernel: Kernel;
  readonly #survey: Survey;
  /** A fault is told once, for the outermost construct that it holds up. */
  readonly #told = new Set<string>();

  constructor(kernel: Kernel, survey: Survey) {
    this.#kernel = kernel;
    this.#survey = survey;
  }

  search(items: readonly ir.Item[]): void {
    const bearers = new Set(items.filter((item) => listHorizontalLoops(this.#kernel.horizontal, item).length > 0));
    if (bearers.size === 0) return;
    let run: number[] = [];
    items.forEach((item, position) => {
      const barrier = findBarrier(this.#kernel, this.#survey, item);
      if (!barrier && bearers.has(item)) run.push(position);
      if (!barrier) return;
      this.#cut(items, run);
      run = [];
      if (bearers.has(item)) this.#enter(item, barrier);
    });
    this.#cut(items, run);
  }

  /** `run` has the positions of the items with horizontal loops between two barriers. */
  #cut(items: readonly ir.Item[], run: readonly number[]): void {
    for (let start = 0; start < run.length;) {
      const from = run[start] ?? 0;
      const first = items[from];
      if (!first) return;
      const most = run.length - start;
      // An IF or ASSOCIATE with no neighbour to join is better off around the new loop.
      if (most === 1 && first.kind !== 'do') return this.#enter(first);
      const attempt = (count: number): Plan | Obstacle =>
        planSection(this.#kernel, [first, ...items.slice(from + 1, (run[start + count - 1] ?? from) + 1)]);
      const { count, plan, obstacle } = findLongest(attempt, most, start === 0 ? most : 1);
      if (plan) this.plans.push(plan);
      else this.#enter(first, obstacle);
      const next = plan && items[run[start + count] ?? -1];
      if (next && obstacle) this.#tell(next, obstacle);
      start += Math.max(1, count);
    }
  }

  #enter(item: ir.Item, obstacle?: Obstacle): void {
    const { horizontal } = this.#kernel;
    const isDriver = item.kind === 'do' && !this.#survey.kernels.has(this.#kernel.unit);
    if (obstacle && item.kind === 'do' && (!isDriver || isHorizontalLoop(horizontal, item))) this.#tell(item, obstacle);
    if (isHorizontalLoop(horizontal, item) || item.kind === 'unit') return;
    if ('branches' in item) for (const { body } of item.branches) this.search(body);
    else if ('body' in item) this.search(item.body);
  }

  #tell(item: ir.Item, obstacle: Obstacle): void {
    if (!this.#told.has(obstacle.reason)) this.#kernel.context.skip(item, obstacle.reason, obstacle);
    this.#told.add(obstacle.reason);
  }
}

/** In the order of the code. What keeps loops apart is reported as skipped. */
export function findSections(kernel: Kernel, survey: Survey): Plan[] {
  const finder = new SectionFinder(kernel, survey);
  finder.search(kernel.unit.body);
  return finder.plans;
}
