// What ties the pieces of a loop's body together, and which variables cross between them.
import { isRuledOut } from '../../../analysis/answer.ts';
import { findCarriedAmong, referencesAtDepth, variableOf } from '../../../analysis/dependence/dependences.ts';
import { referencesByVariable } from '../../../analysis/dependence/coverage.ts';
import { weightOf } from '../../../analysis/dependence/loop-summary.ts';
import type { Reference } from '../../../analysis/dependence/reference.ts';
import { findRole, type Nest, type VariableRole } from '../../../analysis/dependence/roles.ts';
import { effectsOf, mayWrite } from '../../../analysis/effects.ts';
import { findJumpsOut } from '../../../analysis/jumps.ts';
import { isAlwaysWritten, isReadBeforeWritten } from '../../../analysis/liveness.ts';
import { obtain } from '../../../analysis/memo.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import type { If } from '../../../ir/nodes.ts';
import type { StepContext } from '../../step.ts';
import type { Obstacle } from '../../support/obstacles.ts';
import { isTrusted, obstacleOf } from '../explain.ts';
import { objectTo } from '../nests.ts';
import { listConditionReferences, type Piece } from './pieces.ts';

/** The pieces from `first` to `last`. */
export interface Span {
  readonly first: number;
  readonly last: number;
}

/** Its pieces must stay in one loop. */
export interface Tie extends Span {
  readonly weight: number;
  readonly explain: () => Obstacle;
}

/** A private variable, with the spans over which it holds a value. */
export interface Crossing {
  readonly role: VariableRole;
  readonly spans: readonly Span[];
  readonly references: readonly Reference[];
}

/** The weight of a tie that is a fact, which beats that of any dependence. */
const SURE = 9;

export class Ties {
  readonly ties: Tie[] = [];
  readonly crossings: Crossing[] = [];
  readonly #context: StepContext;
  readonly #nest: Nest;
  readonly #pieces: readonly Piece[];
  readonly #spans = new Map<Reference, Span>();
  readonly #looseness = new Map<FortranSymbol, boolean>();

  constructor(context: StepContext, nest: Nest, pieces: readonly Piece[]) {
    this.#context = context;
    this.#nest = nest;
    this.#pieces = pieces;
    const opened = new Map<If, Span>();
    pieces.forEach(({ references, within }, position) => {
      for (const reference of references) this.#spans.set(reference, { first: position, last: position });
      for (const construct of within)
        opened.set(construct, { first: opened.get(construct)?.first ?? position, last: position });
    });
    for (const [construct, span] of opened) {
      for (const reference of listConditionReferences(construct, nest.region)) this.#spans.set(reference, span);
    }
    for (const [construct, span] of opened) this.#tieCondition(construct, span);
    this.#tieJumps();
    this.#tieDependences();
  }

  /** Each part works the condition out again, so the construct must leave it alone. */
  #tieCondition(construct: If, span: Span): void {
    const effects = effectsOf(construct, this.#context.analysis.scopeOf(construct));
    for (const { access, node, mode } of listConditionReferences(construct, this.#nest.region)) {
      if (access && mode !== 'write' && isRuledOut(mayWrite(effects, access.storage), this.#context.trust)) continue;
      this.ties.push({
        ...span,
        weight: SURE,
        explain: () => objectTo(node, 'may change within the IF, whose condition each part would work out again.'),
      });
    }
  }

  #tieJumps(): void {
    const last = this.#pieces.length - 1;
    this.#pieces.forEach(({ item, references }, position) => {
      const [cycle] = findJumpsOut([item]);
      if (cycle)
        this.ties.push({
          first: position,
          last,
          weight: SURE,
          explain: () => objectTo(cycle, 'skips the rest of the turn, which must stay in its loop.'),
        });
      const stop = references.find(({ mode }) => mode === 'stop');
      if (stop)
        this.ties.push({
          first: 0,
          last: position,
          weight: SURE,
          explain: () => objectTo(stop.node, 'may stop the program before later turns run.'),
        });
    });
  }

  /** Splitting runs all turns of an earlier piece first, which turns around a dependence that leads back to it. */
  #tieDependences(): void {
    const { region, depth, loops, trusts } = this.#nest;
    for (const dependence of findCarriedAmong(referencesAtDepth(region, depth), depth)) {
      const symbol = dependence.cause ? undefined : variableOf(dependence);
      if (symbol && this.#isLoose(symbol)) continue;
      const [sink] = dependence.sinks;
      const source = dependence.sources.at(-1) ?? dependence.source;
      const [first = 0, last = 0] = [this.#spans.get(sink)?.first, this.#spans.get(source)?.last];
      if (first >= last || isTrusted(this.#context, loops[0], dependence)) continue;
      const explain = (): Obstacle =>
        obstacleOf({ ...dependence, source, sink }, 'In separate loops, the two would run in the other order.');
      this.ties.push({ first, last, weight: weightOf(dependence, trusts), explain });
    }
  }

  /** Whether it is private, or a reduction whose order doesn't matter. */
  #isLoose(symbol: FortranSymbol): boolean {
    return obtain(this.#looseness, symbol, () => {
      const role = findRole(this.#nest, symbol);
      if (!role || role.kind === 'induction') return false;
      if (role.kind === 'reduction') return !role.isRounded && this.#pieces.every(({ within }) => within.length === 0);
      this.crossings.push(this.#traceValues(role));
      return true;
    });
  }

  /** From the last piece backwards: a value is held from the piece that sets all of it to the last that reads it. */
  #traceValues(role: VariableRole): Crossing {
    const { analysis, trust } = this.#context;
    const { symbol } = role;
    const references = (referencesByVariable(this.#nest.region).get(symbol) ?? []).filter((one) =>
      this.#spans.has(one),
    );
    const spans: Span[] = [];
    let heldUntil: number | undefined;
    let isLastWritten = role.kind === 'last-private';
    let earliest = 0;
    for (const reference of references.toReversed()) {
      const { first, last } = this.#spans.get(reference) ?? { first: 0, last: 0 };
      const piece = this.#pieces[first];
      earliest = first;
      if (!piece?.references.includes(reference)) {
        heldUntil = Math.max(heldUntil ?? 0, last);
        continue;
      }
      if (isLastWritten && reference.mode === 'write') [heldUntil, isLastWritten] = [heldUntil ?? last, false];
      if (piece.references.find(({ access }) => access?.storage.root === symbol) !== reference) continue;
      if (!isRuledOut(isReadBeforeWritten(analysis, piece.item, symbol), trust)) heldUntil ??= last;
      else if (heldUntil !== undefined && piece.within.length === 0 && isAlwaysWritten(analysis, piece.item, symbol)) {
        spans.push({ first, last: heldUntil });
        heldUntil = undefined;
      }
    }
    if (heldUntil !== undefined) spans.push({ first: earliest, last: heldUntil });
    return { role, spans: spans.filter(({ first, last }) => first < last), references };
  }
}
