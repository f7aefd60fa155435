import { NO } from '../../analysis/answer.ts';
import { findBetween, type GroupDependence } from '../../analysis/dependence/dependences.ts';
import { directivesOf, isLoopDirective, isParallelDirective } from '../../analysis/dependence/directives.ts';
import { ReferenceGroups } from '../../analysis/dependence/groups.ts';
import type { Reference, Region } from '../../analysis/dependence/reference.ts';
import { regionOfLoop } from '../../analysis/dependence/region.ts';
import { effectsOf, hasSideEffects, mayRead } from '../../analysis/effects.ts';
import { findJumpsOut } from '../../analysis/jumps.ts';
import { isReadBeforeWritten } from '../../analysis/liveness.ts';
import type { Scope } from '../../analysis/scope.ts';
import { storageOfSymbol } from '../../analysis/storage.ts';
import * as build from '../../ir/build.ts';
import { isRemark, isStatement } from '../../ir/kinds.ts';
import type { Do, Expression, Item, Node } from '../../ir/nodes.ts';
import { clone } from '../../ir/rewrite.ts';
import { findAll, firstLineOf, linesOf } from '../../ir/walk.ts';
import { defineStep, type StepContext } from '../step.ts';
import { declines, weigh, type Obstacle } from '../support/obstacles.ts';
import { BoundWriter, mayFail } from './bounds.ts';
import { findWeightiest, locate, obstacleOf } from './explain.ts';
import { findFormObstacle, isNeeded, objectTo } from './nests.ts';
import { listDirectivesAbove } from './pragmas.ts';
import { ascend, repeatOnUnits, SELECTION_OPTIONS, selectLoops, type Selection } from './selection.ts';

const EXAMPLE = `program weights
  implicit none
  integer :: load(4), side, area, i
  side = 3
  do i = 1, 4
    area = side * side
    load(i) = area * i
  end do
  print *, load
end program weights
`;

export const hoistInvariants = defineStep({
  id: 'hoist-invariants',
  group: 'loops',
  summary: 'Moves assignments that are the same in every turn out of their loop.',
  why: 'They then run once. They go as far out as they can, with an IF that holds nothing else. Where the loop may have no turns, a condition keeps them from running when they did not before.',
  options: SELECTION_OPTIONS,
  example: { text: EXAMPLE },
  runOnProgram(options, context) {
    const selection = selectLoops(context, options, 'hoist-invariants');
    repeatOnUnits(context, selection, (unit) =>
      ascend(unit, (loop) => selection.has(loop) && hoist(context, loop, selection)),
    );
  },
});

/** An assignment, or an IF that holds only such. */
function isMovable(item: Item): boolean {
  const isPlain = linesOf(item).every((line) => !isStatement(line) || (!line.conditional && !line.variants));
  if (item.kind === 'if-statement') return isPlain && item.action.kind === 'assignment';
  if (item.kind !== 'if') return isPlain && item.kind === 'assignment';
  const held = item.branches.flatMap(({ body }) => body).filter((inner) => !isRemark(inner));
  return isPlain && held.length > 0 && held.every(isMovable);
}

class Hoisting {
  readonly items: Item[] = [];
  readonly #context: StepContext;
  readonly #loop: Do;
  readonly #scope: Scope;
  readonly #region: Region;
  readonly #groups = new ReferenceGroups();
  readonly #hoisted = new Set<Reference>();
  /** The first statement so far that may end a turn, or the program. */
  #interruption: Node | undefined;

  constructor(context: StepContext, loop: Do) {
    this.#context = context;
    this.#loop = loop;
    this.#scope = context.analysis.scopeOf(loop);
    this.#region = regionOfLoop(loop, this.#scope, context.trust);
    for (const reference of this.#region.references) this.#groups.add(reference);
  }

  /** Returns what holds back a statement whose value is the same in every turn. */
  consider(item: Item): Obstacle | undefined {
    const references = this.#region.referencesIn(item);
    if (!isMovable(item) || !this.#isInvariant(item, references)) {
      const stop = references.find(({ mode, unknown }) => mode === 'stop' || (unknown && !this.#context.trust));
      this.#interruption ??= findJumpsOut([item])[0] ?? stop?.node;
      return undefined;
    }
    const obstacle = this.#findObstacle(item, references);
    if (obstacle) return obstacle;
    this.items.push(item);
    for (const reference of references) this.#hoisted.add(reference);
    return undefined;
  }

  /** Whether running it where the program did not could be noticed. */
  mayBeNoticed(item: Item): boolean {
    if (item.kind !== 'assignment') return true;
    const changed = effectsOf(item, this.#scope).accesses.filter(({ mode }) => mode === 'write');
    if ([item.target, item.value].some((side) => mayFail(side, this.#scope))) return true;
    return changed.some(({ storage }) => isNeeded(this.#context, this.#loop, storage.root));
  }

  #isInvariant(item: Item, references: readonly Reference[]): boolean {
    const effects = effectsOf(item, this.#scope);
    const [level] = this.#region.levelsOf(this.#loop);
    const seen = { ...effects, unknowns: effects.unknowns.filter(({ reach }) => reach === 'anything') };
    const readsIndex = level?.index ? mayRead(seen, storageOfSymbol(level.index)) : NO;
    const targets = new Set<Node>(findAll(item, 'assignment').map(({ target }) => target));
    const hasOtherEffect = ({ mode, node, access }: Reference): boolean =>
      mode === 'io' || mode === 'stop' || (mode === 'write' && !targets.has(node) && !access?.cause);
    if (readsIndex.answer !== 'no' || references.some(hasOtherEffect)) return false;
    const reads = references.filter(({ mode }) => mode === 'read' || mode === 'inquire');
    for (const dependence of findBetween(this.#groups, reads)) {
      if (!dependence.cause && !this.#isSettledBefore(dependence, item, references)) return false;
    }
    return true;
  }

  /** Whether all that feeds the read is hoisted already, or comes before it in the same item. */
  #isSettledBefore({ sources, sink }: GroupDependence, item: Item, own: readonly Reference[]): boolean {
    const others = sources.filter((source) => !this.#hoisted.has(source));
    if (others.length === 0) return true;
    const root = sink.access?.storage.root;
    return (
      !!root &&
      others.every((source) => own.includes(source)) &&
      isReadBeforeWritten(this.#context.analysis, item, root).answer === 'no'
    );
  }

  #findObstacle(item: Item, references: readonly Reference[]): Obstacle | undefined {
    const start = references[0]?.position ?? 0;
    const own = new Set(references);
    const isHarmless = ({ sources, source, sink }: GroupDependence): boolean => {
      if (source.unknown || sink.unknown) return source.unknown?.onlyReads === true && source.position >= start;
      if (source.mode !== 'write') return source.position >= start;
      return sources.every((one) => own.has(one) || this.#hoisted.has(one));
    };
    const dependences = [...findBetween(this.#groups, references)].filter((one) => !isHarmless(one));
    const dependence = findWeightiest(
      this.#context,
      item,
      dependences.map((one) => blameOther(one, own)),
    );
    if (dependence) return obstacleOf(dependence, 'So the assignment must run in each turn, where it is.');
    if (!this.#region.isStructured)
      return objectTo(this.#loop.head, 'holds a GO TO, so the assignment may not run in every turn.');
    if (this.#interruption && this.mayBeNoticed(item))
      return objectTo(this.#interruption, 'may keep the assignment from ever running.');
    const { own: bound, around } = directivesOf(this.#context.analysis, firstLineOf(item) ?? this.#loop);
    const outside = directivesOf(this.#context.analysis, this.#loop).around;
    const directive = bound[0] ?? around.find((one) => !outside.includes(one));
    return directive && objectTo(directive, 'applies to the assignment where it is.');
  }
}

/** A group stands for all its members, and the one to name is outside the statement itself. */
const blameOther = (dependence: GroupDependence, own: ReadonlySet<Reference>): GroupDependence => ({
  ...dependence,
  source: dependence.sources.find((source) => !own.has(source)) ?? dependence.source,
});

function hoist(context: StepContext, loop: Do, selection: Selection): boolean {
  const { control } = loop.head;
  if (control?.kind === 'concurrent-control' || !loop.body.some(isMovable)) return false;
  const hoisting = new Hoisting(context, loop);
  const isPinning = (item: Item): boolean =>
    item.kind === 'directive' &&
    isParallelDirective(item) &&
    !isLoopDirective(item) &&
    !/^end/i.test(item.clauses[0]?.name ?? '');
  const pin = loop.body.find(isPinning);
  for (const item of loop.body) declines(context, item, hoisting.consider(item));
  const { items } = hoisting;
  if (items.length === 0) return false;

  const scope = context.analysis.scopeOf(loop);
  const writer = new BoundWriter(context, scope);
  const runs = control?.kind === 'loop-control' ? writer.runs(control) : control?.condition;
  const guard = runs && items.some((item) => hoisting.mayBeNoticed(item)) ? runs : undefined;
  const obstacle =
    findFormObstacle(context, loop) ??
    (pin && objectTo(pin, 'stands within the loop, and may apply to the assignment.')) ??
    findGuardObstacle(context, loop, guard, scope);
  if (declines(context, loop, obstacle)) return false;

  const moved = items.map((item) => (isStatement(item) ? { ...item, label: undefined } : clone(item)));
  for (const item of items) context.remove(item);
  const pragma = selection.pragmaOf(loop);
  const first = listDirectivesAbove(context.analysis, loop).findLast(({ sentinel }) => sentinel === '$loki');
  context.insertBefore(
    first && loop.head.label === undefined ? first : loop,
    guard ? [build.ifConstruct(guard, moved)] : moved,
  );
  if (pragma) context.remove(pragma);
  context.countApplied(items.length);
  return true;
}

function findGuardObstacle(
  context: StepContext,
  loop: Do,
  guard: Expression | undefined,
  scope: Scope,
): Obstacle | undefined {
  const { control } = loop.head;
  const parts = control?.kind === 'loop-control' ? [control.start, control.stop, control.step] : [control];
  const effects = effectsOf(
    parts.filter((part) => part !== undefined),
    scope,
  );
  const purpose = guard
    ? 'would run a second time, to see whether the loop has turns'
    : 'would run after the assignment';
  return weigh(context, loop, hasSideEffects(effects), {
    proven: (evidence) => `${locate(evidence)} has a side effect, and ${purpose}.`,
    feared: (evidence) => `${locate(evidence)} may have a side effect, and ${purpose}`,
  });
}
