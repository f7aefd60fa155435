// Finds the statements of a loop that can run once, ahead of it.
import { isRuledOut, NO } from '../../../analysis/answer.ts';
import { findBetween, type GroupDependence } from '../../../analysis/dependence/dependences.ts';
import { directivesOf } from '../../../analysis/dependence/directives.ts';
import { ReferenceGroups } from '../../../analysis/dependence/groups.ts';
import type { Reference, Region } from '../../../analysis/dependence/reference.ts';
import { regionOfLoop } from '../../../analysis/dependence/region.ts';
import { effectsOf, mayRead } from '../../../analysis/effects.ts';
import { findJumpsOut } from '../../../analysis/jumps.ts';
import { isReadBeforeWritten } from '../../../analysis/liveness.ts';
import { mayFail } from '../../../analysis/run-time-faults.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { storageOfSymbol } from '../../../analysis/storage.ts';
import { isRemark, isStatement } from '../../../ir/kinds.ts';
import type { Do, Item, Node } from '../../../ir/nodes.ts';
import { findAll, firstLineOf, linesOf } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';
import type { Obstacle } from '../../support/obstacles.ts';
import { findWeightiest, obstacleOf } from '../explain.ts';
import { isNeeded, objectTo } from '../nests.ts';

/** An assignment, or an IF that holds only such. */
export function isMovable(item: Item): boolean {
  const isPlain = linesOf(item).every((line) => !isStatement(line) || (!line.conditional && !line.variants));
  if (item.kind === 'if-statement') return isPlain && item.action.kind === 'assignment';
  if (item.kind !== 'if') return isPlain && item.kind === 'assignment';
  const held = item.branches.flatMap(({ body }) => body).filter((inner) => !isRemark(inner));
  return isPlain && held.length > 0 && held.every(isMovable);
}

export class Hoisting {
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
    const changed = effectsOf(item, this.#scope).accesses.filter(({ mode }) => mode === 'write');
    const conditions = [
      ...findAll(item, 'if-statement'),
      ...findAll(item, 'if-heading'),
      ...findAll(item, 'else'),
    ].flatMap(({ condition }) => condition ?? []);
    const sides = findAll(item, 'assignment').flatMap(({ target, value }) => [target, value]);
    if ([...conditions, ...sides].some((expression) => mayFail(expression, this.#scope))) return true;
    return changed.some(({ storage }) => isNeeded(this.#context, this.#loop, storage.root));
  }

  #isInvariant(item: Item, references: readonly Reference[]): boolean {
    const effects = effectsOf(item, this.#scope);
    const [level] = this.#region.levelsOf(this.#loop);
    const readsIndex = level?.index ? mayRead(effects, storageOfSymbol(level.index)) : NO;
    const targets = new Set<Node>(findAll(item, 'assignment').map(({ target }) => target));
    const hasOtherEffect = ({ mode, node, access }: Reference): boolean =>
      mode === 'io' || mode === 'stop' || (mode === 'write' && !targets.has(node) && !access?.cause);
    if (!isRuledOut(readsIndex, this.#context.trust) || references.some(hasOtherEffect)) return false;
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
    const isHarmless = ({ sources, source, sink, cause }: GroupDependence): boolean => {
      if (source.unknown || sink.unknown) return source.unknown?.onlyReads === true && source.position >= start;
      if (source.mode !== 'write') return source.position >= start;
      // Under another name, it may read what it writes itself.
      const mayFeedItself = cause !== undefined && sink.mode !== 'write';
      return sources.every((one) => (own.has(one) && !mayFeedItself) || this.#hoisted.has(one));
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
