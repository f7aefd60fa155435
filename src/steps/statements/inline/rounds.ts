// Inlines in rounds. Each takes the calls whose callees and arguments have no call left to inline.
import { ancestorsOf, isInside } from '../../../analysis/context.ts';
import { isIncluded } from '../../../analysis/includes.ts';
import { obtain } from '../../../analysis/memo.ts';
import { unitOfScope } from '../../../analysis/scope.ts';
import * as build from '../../../ir/build.ts';
import { isStatement, unitType } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { clone } from '../../../ir/rewrite.ts';
import { standForStatement } from '../../../ir/stand-for.ts';
import { LIMITS } from '../../../source/limits.ts';
import { LimitError, type StepContext } from '../../step.ts';
import { declines, type Obstacle } from '../../support/obstacles.ts';
import { placeKeyOf } from '../../support/place-key.ts';
import { Refusal, refuse } from '../../support/refusal.ts';
import { checkGrowth, orderCalls, type CallOrder } from './call-order.ts';
import { expandCall, type Expansion } from './expand.ts';
import { openCondition } from './hoisting.ts';
import { removeInlined } from './remove-inlined.ts';
import { Postponement, type Preparation } from './retries.ts';
import { findMark, itemOf, resolveSite, type CallSite, type Candidate, type Selector } from './sites.ts';

export interface Inlining {
  /** Whether a unit can hold a wanted call at all. */
  readonly mayCall: (unit: ir.Unit) => boolean;
  readonly selects: Selector;
  /** A `!$loki inline` picks the calls, and goes with the last of them. */
  readonly followsMarks?: boolean;
}

export function inlineInRounds(context: StepContext, inlining: Inlining): void {
  const inlined = new Set<string>();
  let files: ReadonlySet<string> | undefined;
  let roundsLeft: number | undefined;
  const listUnits = (): ir.Unit[] =>
    context.units.filter((unit) => files?.has(context.analysis.fileOf(unit)?.name ?? '') ?? true);
  for (;;) {
    const { analysis } = context;
    const isIncludedText = (unit: ir.Unit): boolean =>
      unitType(unit) === 'fragment' && isIncluded(analysis, analysis.scopeOf(unit).file);
    const owners = new Set(
      listUnits()
        .filter((unit) => inlining.mayCall(unit) && !isIncludedText(unit))
        .map((unit) => analysis.scopeOf(unit)),
    );
    const order = orderCalls([...owners], inlining.selects);
    checkGrowth(context, order);
    const calls = [...order.calls].flatMap(([owner, wanted]) => (owners.has(owner) ? wanted : []));
    files = new Set(calls.map(({ scope }) => scope.file.name));
    // A procedure that is passed to itself brings a new call with each copy.
    roundsLeft = (roundsLeft ?? LIMITS.nestingDepth + 3 * calls.length) - 1;
    if (roundsLeft < 0) throw new LimitError(`Inlining would nest calls past the limit of ${LIMITS.nestingDepth}.`);
    const round = new Round(context, inlining, order, inlined);
    if (!round.run(calls)) return;
    context.commit();
    removeInlined(context, listUnits(), inlined);
    context.commit();
  }
}

class Round {
  readonly #context: StepContext;
  readonly #inlining: Inlining;
  readonly #order: CallOrder;
  readonly #inlined: Set<string>;
  /** The calls that are rewritten or wait, and all around them up to their unit. */
  readonly #unsettled = new Set<ir.Node>();
  /** The items that get statements put around them. */
  readonly #rebuilt = new Set<ir.Item>();
  readonly #preparations: Preparation[] = [];
  readonly #skipped: [ir.Node, Obstacle][] = [];
  /** How many calls each mark still has to pick. */
  readonly #marked = new Map<ir.Directive, number>();
  #hasEdited = false;

  constructor(context: StepContext, inlining: Inlining, order: CallOrder, inlined: Set<string>) {
    this.#context = context;
    this.#inlining = inlining;
    this.#order = order;
    this.#inlined = inlined;
  }

  /** Says whether anything changed. The round in which nothing does reports the calls that stay. */
  run(calls: readonly Candidate[]): boolean {
    for (const { node } of calls) {
      const mark = this.#findMark(node);
      if (mark) this.#marked.set(mark, (this.#marked.get(mark) ?? 0) + 1);
    }
    for (const call of calls) this.#tryCall(call);
    if (this.#hasEdited) return true;
    if (this.#prepare()) return true;
    for (const [node, obstacle] of this.#skipped) declines(this.#context, node, obstacle);
    return false;
  }

  #findMark(node: ir.Node): ir.Directive | undefined {
    return this.#inlining.followsMarks === true || node.kind === 'call'
      ? findMark(this.#context.analysis, node)
      : undefined;
  }

  #tryCall(call: Candidate): void {
    const { node } = call;
    try {
      const site = resolveSite(this.#context, call);
      const { routine } = site;
      if (this.#order.recursive.has(routine.scope))
        refuse(`\`${routine.name}\` calls itself, so each copy would bring another call.`);
      if (this.#unsettled.has(node) || this.#unsettled.has(routine.node)) throw new Postponement();
      const expansion = expandCall(this.#context, site);
      this.#preparations.push(...expansion.preparations);
      if (expansion.preparations.length === 0) this.#edit(site, expansion);
    } catch (error) {
      if (error instanceof Refusal) return void this.#skipped.push([node, error.obstacle]);
      if (!(error instanceof Postponement)) throw error;
      this.#skipped.push([
        node,
        { reason: `The names that \`${call.invocation.name}\` needs clash with those of another copy.` },
      ]);
    }
    for (let at: ir.Node | undefined = node; at && !this.#unsettled.has(at); at = this.#context.analysis.parentOf(at)) {
      this.#unsettled.add(at);
      if (at.kind === 'unit') break;
    }
  }

  #edit(site: CallSite, { additions, value, surround }: Expansion): void {
    const context = this.#context;
    const { analysis } = context;
    const { node, routine, scope } = site;
    const item = itemOf(analysis, node);
    if (surround && this.#rebuilt.has(item)) throw new Postponement();
    const mark = this.#findMark(node);
    const othersMarked = mark ? (this.#marked.get(mark) ?? 0) - 1 : 0;
    const opened = surround && openCondition(site, mark ? [clone(mark)] : []);
    if (mark && (surround || othersMarked === 0)) context.remove(mark);
    if (mark) this.#marked.set(mark, othersMarked);
    if (surround) this.#rebuilt.add(item);
    this.#hasEdited = true;
    if (opened) return context.replace(item, opened);

    const unit = unitOfScope(scope);
    if (unit) additions.commit(context, unit);
    if (value) context.replace(node, value);
    if (surround) {
      const statement = item.kind === 'if-statement' && isInside(analysis, node, item.action) ? item.action : item;
      this.#replaceStatement(
        item,
        statement,
        standForStatement(surround([...(mark && othersMarked > 0 ? [clone(mark)] : []), statement]), item),
      );
    }
    this.#inlined.add(placeKeyOf(routine.node));
    context.countApplied();
  }

  #replaceStatement(item: ir.Item, statement: ir.Item, items: readonly ir.Item[]): void {
    const [only, extra] = items;
    // The action of a one-line IF has no room for these.
    const needsLine =
      only && !extra && isStatement(only) && (only.label ?? only.comment ?? only.conditional) !== undefined;
    if (item.kind === 'if-statement' && statement !== item && needsLine) {
      this.#context.replace(item, build.ifConstruct(item.condition, items));
    } else this.#context.replace(statement, items);
  }

  /** Prepares one unit within each outermost one, since a host and what it contains could pick the same new name. */
  #prepare(): boolean {
    const { analysis } = this.#context;
    const chosen = new Map<ir.Node, ir.Unit>();
    const done = new Set<Preparation['subject']>();
    for (const preparation of this.#preparations) {
      const outermost =
        ancestorsOf(analysis, preparation.unit).findLast(({ kind }) => kind === 'unit') ?? preparation.unit;
      if (obtain(chosen, outermost, () => preparation.unit) !== preparation.unit || done.has(preparation.subject))
        continue;
      preparation.apply();
      done.add(preparation.subject);
    }
    return done.size > 0;
  }
}
