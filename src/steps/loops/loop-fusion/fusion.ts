// A loop that grows as later loops join it, and what keeps one from joining.
import {
  findBetween,
  findCarriedBySharing,
  isReversed,
  variableOf,
  type Dependence,
} from '../../../analysis/dependence/dependences.ts';
import { ReferenceGroups } from '../../../analysis/dependence/groups.ts';
import { describeNest } from '../../../analysis/dependence/loop-summary.ts';
import type { Reference, Region } from '../../../analysis/dependence/reference.ts';
import { findRole } from '../../../analysis/dependence/roles.ts';
import { differenceOf } from '../../../analysis/linear.ts';
import { append, memoiseIn } from '../../../analysis/memo.ts';
import { mayFail } from '../../../analysis/run-time-faults.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { isSameType, typeOfSymbol } from '../../../analysis/types.ts';
import { sameNode } from '../../../ir/equality.ts';
import { isConcurrentLoop } from '../../../ir/kinds.ts';
import type { Directive, Item } from '../../../ir/nodes.ts';
import { quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';
import type { Obstacle } from '../../support/obstacles.ts';
import { stepOf } from '../bounds.ts';
import { findWeightiest, locate, obstacleOf } from '../explain.ts';
import * as nests from '../nests.ts';
import { objectTo, type CountedLoop, type CountedNest } from '../nests.ts';
import { isTriangular } from '../reordering.ts';

export interface Member {
  readonly nest: CountedNest;
  readonly pragma?: Directive;
  /** The comments that stand above it, since the last statement. */
  readonly preamble: readonly Item[];
}

export function haveSameBounds({ control: first, scope }: CountedLoop, { control: second }: CountedLoop): boolean {
  return (['start', 'stop'] as const).every((side) => differenceOf(first[side], second[side], scope) === 0);
}

const runAlike = (first: CountedNest, second: CountedNest): boolean =>
  first.every((counted, level) => second[level] && haveSameBounds(counted, second[level]));

function findMismatch(context: StepContext, first: CountedLoop, second: CountedLoop): Obstacle | undefined {
  const { scope } = first;
  const other = locate(first.loop.head);
  const step = stepOf(first.control, scope);
  const isSameStep = step ? step === stepOf(second.control, scope) : sameNode(first.control.step, second.control.step);
  if (!isSameStep) return objectTo(second.loop.head, `has another step than ${other}.`);
  const offset = differenceOf(first.control.start, second.control.start, scope) ?? NaN;
  const isAligned = step ? Math.abs(step) === 1 || offset % step === 0 : haveSameBounds(first, second);
  if (!isAligned) return objectTo(second.loop.head, `may step through other values than ${other}.`);
  if (first.index === second.index) return undefined;
  const types = [first, second].map(({ index }) => typeOfSymbol(index));
  if (types.some(Boolean) && isSameType(types[0], types[1]) !== 'yes') {
    return objectTo(second.control.index, `may be of another kind than ${quote(first.control.index)}.`);
  }
  return nests.findHiddenUse(context, second) ?? nests.findCapture(context, second, [first.control.index]);
}

export class Fusion {
  readonly members: [Member, ...Member[]];
  /** The member in whose place the joined loop stands. */
  anchor: Member;
  readonly #context: StepContext;
  readonly #region: Region;
  readonly #depth: number;
  readonly #bounds = new ReferenceGroups();
  readonly #bodies = new ReferenceGroups();
  readonly #all = new ReferenceGroups();
  /** Of the statements that stand after the anchor, and that a later loop would have to pass. */
  #between = new ReferenceGroups();
  #passed: Reference[] = [];
  readonly #users = new Map<FortranSymbol, Member[]>();
  readonly #indices = new Set<FortranSymbol>();
  #stop: Reference | undefined;
  readonly #roleIn = memoiseIn((symbol: FortranSymbol, { nest }: Member) =>
    findRole(describeNest(this.#context.analysis, nests.loopsOf(nest), this.#context.trust), symbol),
  );

  constructor(context: StepContext, region: Region, first: Member) {
    this.#context = context;
    this.#region = region;
    this.#depth = first.nest.length;
    this.members = [first];
    this.anchor = first;
    this.#gather(first);
  }

  /** Notes a statement that stands between its loops. */
  pass(item: Item): void {
    for (const reference of this.#region.referencesIn(item)) {
      this.#between.add(reference);
      this.#passed.push(reference);
    }
  }

  /** With `movesDown` the joined loop goes to the new member's place if it can. */
  join(member: Member, movesDown: boolean): Obstacle | undefined {
    const obstacle = this.#findShapeObstacle(member) ?? this.#findDependenceObstacle(member);
    if (obstacle) return obstacle;
    const goesUp = (): Obstacle | undefined =>
      this.#findMoveObstacle(member, this.#between, this.#referencesOf(member));
    const goesDown = (): Obstacle | undefined => this.#findMoveObstacle(member, this.#all, this.#passed);
    const blocked = movesDown ? goesDown() : goesUp();
    if (blocked && (movesDown || goesDown())) return blocked;
    if (movesDown || blocked) {
      this.anchor = member;
      this.#between = new ReferenceGroups();
      this.#passed = [];
    }
    this.members.push(member);
    this.#gather(member);
    return undefined;
  }

  #referencesOf({ nest }: Member): readonly Reference[] {
    return this.#region.referencesIn(nest[0].loop);
  }

  #gather(member: Member): void {
    for (const { index } of member.nest) this.#indices.add(index);
    for (const reference of this.#referencesOf(member)) {
      this.#all.add(reference);
      if (reference.levels.length >= this.#depth) this.#bodies.add(reference);
      else if (reference.mode !== 'write') this.#bounds.add(reference);
      if (reference.mode === 'stop') this.#stop ??= reference;
      const root = reference.access?.storage.root;
      if (root && this.#users.get(root)?.at(-1) !== member) append(this.#users, root, member);
    }
  }

  #findShapeObstacle({ nest }: Member): Obstacle | undefined {
    const [{ nest: leading }] = this.members;
    const [{ loop }] = nest;
    if (this.#stop)
      return objectTo(this.#stop.node, 'may stop the program, and must get to do so before the next loop starts.');
    if (isConcurrentLoop(loop) || isConcurrentLoop(leading[0].loop)) {
      const isSame = sameNode(loop.head.control, leading[0].loop.head.control);
      return isSame
        ? undefined
        : objectTo(
            loop.head,
            `differs from ${locate(leading[0].loop.head)}. A DO CONCURRENT joins only one with the same heading.`,
          );
    }
    if (nest.length !== leading.length)
      return objectTo(loop.head, `has another \`collapse\` than ${locate(leading[0].loop.head)}.`);
    const mismatch = nest
      .map((counted, level) => leading[level] && findMismatch(this.#context, leading[level], counted))
      .find(Boolean);
    if (mismatch) return mismatch;

    const own = new Set(nest.map(({ index }) => index));
    const clash = this.#referencesOf({ nest, preamble: [] }).find(
      ({ access, levels }) =>
        access &&
        this.#indices.has(access.storage.root) &&
        (levels.length >= nest.length || !own.has(access.storage.root)),
    );
    if (clash)
      return objectTo(clash.node, 'uses the index of an earlier loop for something else. Rename one of the two.');
    const isIrregular = (one: CountedNest): boolean =>
      isTriangular(one) ||
      one
        .slice(1)
        .some(
          ({ control, index, scope }) =>
            nests.isNeeded(this.#context, one[0].loop, index) ||
            nests.boundsOf(control).some((bound) => mayFail(bound, scope)),
        );
    const isTwin = ({ nest: other }: Member): boolean =>
      runAlike(other, nest) && nest.every(({ index }, level) => other[level]?.index === index);
    if (
      nest.length > 1 &&
      !this.members.every(isTwin) &&
      [nest, ...this.members.map((member) => member.nest)].some(isIrregular)
    ) {
      return objectTo(
        loop.head,
        `can share its inner loops with ${locate(leading[0].loop.head)} only if their indices and bounds are the same.`,
      );
    }
    return undefined;
  }

  #findDependenceObstacle(member: Member): Obstacle | undefined {
    const [{ loop }] = member.nest;
    const references = this.#referencesOf(member);
    const inside = references.filter(({ levels }) => levels.length >= this.#depth);
    const bounds = references.filter(({ levels, mode }) => levels.length < this.#depth && mode !== 'write');
    const changing = findWeightiest(this.#context, loop, [
      ...findBetween(this.#all, bounds),
      ...findBetween(this.#bounds, references),
    ]);
    if (changing) return obstacleOf(changing, 'A joined loop would work out all its bounds at the start.');
    const carried = [...findCarriedBySharing(this.#bodies, inside, this.#depth)];
    const broken = isConcurrentLoop(loop) ? carried : carried.filter(isReversed);
    const dependence = findWeightiest(
      this.#context,
      loop,
      broken.filter((one) => !this.#isLifted(one, member)),
    );
    return (
      dependence &&
      obstacleOf(
        dependence,
        `In one loop, the two ${isConcurrentLoop(loop) ? 'could run in any' : 'would run in the other'} order.`,
      )
    );
  }

  /** A variable that each turn of each loop sets for itself, or that all only add to, ties nothing. */
  #isLifted(dependence: Dependence, member: Member): boolean {
    const symbol = dependence.cause ? undefined : variableOf(dependence);
    const role = symbol && this.#roleIn(symbol, member);
    if (!symbol || !role || role.kind === 'induction') return false;
    if (isConcurrentLoop(member.nest[0].loop) && role.kind !== 'private') return false;
    return (this.#users.get(symbol) ?? []).every((user) => {
      const earlier = this.#roleIn(symbol, user);
      if (role.kind === 'reduction')
        return !role.isRounded && earlier?.kind === 'reduction' && earlier.operator === role.operator;
      const isOwn = earlier?.kind === 'private' || earlier?.kind === 'last-private';
      return isOwn && (role.kind === 'private' || runAlike(user.nest, member.nest));
    });
  }

  #findMoveObstacle(
    { nest: [{ loop }] }: Member,
    earlier: ReferenceGroups,
    later: readonly Reference[],
  ): Obstacle | undefined {
    if (this.#passed.length === 0) return undefined;
    const stop = earlier.all.find(([{ mode }]) => mode === 'stop')?.[0];
    if (stop) return objectTo(stop.node, 'may stop the program, so nothing may move ahead of it.');
    const dependence = findWeightiest(this.#context, loop, findBetween(earlier, later));
    return dependence && obstacleOf(dependence, 'So neither loop can move past the statements between them.');
  }
}
