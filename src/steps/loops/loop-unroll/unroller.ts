// Copies loops from the outside in, so that an inner loop whose bounds become constants can be unrolled too.
import { foldInteger } from '../../../analysis/constants.ts';
import { directivesOf } from '../../../analysis/dependence/directives.ts';
import { findCapturedName } from '../../../analysis/effects.ts';
import { findJumpsOut, labelledStatementsIn } from '../../../analysis/jumps.ts';
import { memoise, obtain } from '../../../analysis/memo.ts';
import { tripCountOf } from '../../../analysis/shapes.ts';
import { DEFAULT_KIND, findTypeParameter, typeOfSymbol, typeSpecsOf } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { isItem, isLine, isRemark, isStatement } from '../../../ir/kinds.ts';
import { endsOnTerminal } from '../../../ir/labels.ts';
import type * as ir from '../../../ir/nodes.ts';
import { mapChildren, rewriteAll } from '../../../ir/rewrite.ts';
import { linesOf } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';
import { makeName } from '../../support/declare.ts';
import { Growth, measure } from '../../support/growth.ts';
import { isObstacle, type Obstacle } from '../../support/obstacles.ts';
import { BoundWriter } from '../bounds.ts';
import * as nests from '../nests.ts';
import { objectTo } from '../nests.ts';
import { countOf, isPragma } from '../pragmas.ts';
import type { Selection } from '../selection.ts';
import { buildExitBlock, listJumps, redirectJumps, removeCycles } from '../turn-jumps.ts';
import { readCandidate, type Candidate } from './candidate.ts';
import { renewLabels } from './fresh-labels.ts';
import { putValues, type IndexValue, type IndexValues } from './index-values.ts';

export const MOST_TURNS = 64;
/** Nested loops multiply their copies, so an outer one stays where they would pass this. */
export const MOST_LINES = 4000;

interface Surroundings {
  readonly values: IndexValues;
  /** How many more levels of loops a pragma further out asks for. */
  readonly depth: number;
  readonly isConditional: boolean;
}

export const OUTSIDE: Surroundings = { values: new Map(), depth: 0, isConditional: false };

export class Unroller {
  /** For each loop that was asked for, what kept any of its copies from being unrolled. */
  readonly outcomes = new Map<ir.Do, Obstacle | undefined>();
  readonly #context: StepContext;
  readonly #selection: Selection;
  readonly #factor: number | undefined;
  readonly #readCandidate = memoise((loop: ir.Do) => readCandidate(this.#context, loop));
  /** Trying them again in each copy of each loop around them would double the time with each level. */
  readonly #tooLong = new Map<ir.Do, Obstacle>();
  readonly #growth = new Growth('Unrolling');
  #unrolledCount = 0;

  constructor(context: StepContext, selection: Selection, factor: number | undefined) {
    this.#context = context;
    this.#selection = selection;
    this.#factor = factor;
  }

  /** Returns the loop itself where nothing in it changes. */
  copyLoop(loop: ir.Do, around: Surroundings): readonly ir.Item[] {
    const pragma = this.#selection.pragmaOf(loop);
    const ownDepth = pragma ? (countOf(this.#context.analysis, pragma, 'depth') ?? Infinity) : 1;
    const depth = Math.max(around.depth, this.#selection.has(loop) ? ownDepth : 0);
    const inside = { ...around, depth: Math.max(0, depth - 1) };
    const candidate = depth > 0 ? (this.#tooLong.get(loop) ?? this.#readCandidate(loop)) : undefined;
    const unrolled = candidate && (isObstacle(candidate) ? candidate : this.#unroll(candidate, inside));
    if (unrolled && !isObstacle(unrolled)) {
      if (!this.outcomes.has(loop)) this.outcomes.set(loop, undefined);
      this.#unrolledCount++;
      return unrolled;
    }
    if (unrolled) this.outcomes.set(loop, unrolled);
    return [this.#copyParts(loop, { ...inside, isConditional: true })];
  }

  #copyParts<T extends ir.Node>(node: T, around: Surroundings): T {
    const copy = mapChildren(node, (child) => this.#copy(child, around));
    if (copy === node || !('body' in copy) || !('body' in node)) return copy;
    const tidied = { ...copy, body: this.#dropPragmas(node.body, copy.body) };
    // An inner loop that is now unrolled may have held the label that ended this one.
    return tidied.kind === 'do' && tidied.head.terminal && !endsOnTerminal(tidied)
      ? (nests.rebuildLoop(tidied, tidied.body) as T)
      : tidied;
  }

  #copy(node: ir.Node, around: Surroundings): ir.Node | readonly ir.Node[] {
    if (node.kind === 'do') {
      const items = this.copyLoop(node, around);
      const { label } = node.head;
      return label === undefined || labelledStatementsIn(items).has(label)
        ? items
        : [build.continueStatement(label), ...items];
    }
    const isConditional = around.isConditional || node.kind === 'branch' || node.kind === 'if-statement';
    if (!isLine(node)) return this.#copyParts(node, { ...around, isConditional });
    return node.kind === 'directive'
      ? node
      : putValues(node, this.#context.analysis.scopeOf(node), around.values, isConditional);
  }

  /** The pragmas of loops that are now unrolled. */
  #dropPragmas(before: readonly ir.Item[], after: readonly ir.Item[]): readonly ir.Item[] {
    if (!before.some((item) => isPragma(item, 'loop-unroll'))) return after;
    const done = before
      .filter((item) => item.kind === 'do')
      .filter((loop) => this.outcomes.has(loop) && !this.outcomes.get(loop));
    const used = new Set<ir.Node | undefined>(done.map((loop) => this.#selection.pragmaOf(loop)));
    return after.filter((item) => !used.has(item));
  }

  #unroll(candidate: Candidate, around: Surroundings): readonly ir.Item[] | Obstacle {
    const { loop, scope } = candidate;
    const control = putValues(candidate.control, scope, around.values, false);
    const turns = tripCountOf(control, scope);
    const writer = new BoundWriter(this.#context, scope);
    const isWhole = turns !== undefined && turns <= (this.#factor ?? MOST_TURNS);
    if (!isWhole && !this.#factor) {
      const problem = turns
        ? `has ${turns} turns, and at most ${MOST_TURNS} are written out`
        : 'has bounds that are not constants';
      return objectTo(loop.head, `${problem}. Give a \`factor\` to unroll it in part.`);
    }
    const copying = { ...candidate, control, writer, around, turns };
    const items = isWhole ? this.#unrollWhole(copying, turns) : this.#unrollInPart(copying, this.#factor ?? 1);
    if (isObstacle(items)) return items;
    if (writer.obstacle || listJumps(loop, loop.body, 'exit').length === 0) return writer.obstacle ?? items;
    const name = makeName(this.#context, 'unrolled', scope);
    const leave = (inner: readonly ir.Item[]): ir.Item[] => redirectJumps(loop, inner, 'exit', name);
    return [
      buildExitBlock(
        name,
        isWhole ? leave(items) : items.map((item) => (item.kind === 'do' ? { ...item, body: leave(item.body) } : item)),
      ),
    ];
  }

  #unrollWhole(copying: Copying, turns: number): readonly ir.Item[] | Obstacle {
    const { loop, control, writer, scope, isNeeded, mustHoldIndex } = copying;
    const { index, start, step } = control;
    const varying = nests.boundsOf(control).filter((bound) => foldInteger(bound, scope) === undefined);
    const obstacle = nests.findChangingBound(this.#context, copying, loop, varying);
    if (obstacle) return obstacle;
    const first = foldInteger(start, scope);
    const stride = step && foldInteger(step, scope);
    const valueAt = (turn: number): ir.Expression =>
      writer.advance(
        first === undefined ? start : build.integer(first),
        turn,
        stride ? build.integer(stride) : undefined,
      );
    let assigns = isNeeded;
    const copies = this.#repeat(copying, turns, (turn) => {
      const plain = valueAt(turn);
      const known: IndexValue = { plain, value: inKindOf(copying, plain), canStay: true, isRead: !!mustHoldIndex };
      const body = this.#copyBody(copying, mustHoldIndex ? undefined : known, turn);
      assigns ||= known.isRead;
      return known.isRead ? [build.assignment(index, plain), ...body] : body;
    });
    if (isObstacle(copies)) return copies;
    const [region] = assigns ? directivesOf(this.#context.analysis, loop).around : [];
    if (region)
      return objectTo(
        region,
        `makes the index ${quote(index)} private only while it has a loop, and its value is still needed.`,
      );
    return isNeeded ? [...copies, build.assignment(index, valueAt(turns))] : copies;
  }

  /** The remainder loop goes on from the value that the first loop leaves in the index. */
  #unrollInPart(copying: Copying, factor: number): readonly ir.Item[] | Obstacle {
    const { loop, control, writer, index: symbol, turns, mustHoldIndex } = copying;
    const { index, stop, step } = control;
    if ((typeOfSymbol(symbol)?.kind ?? DEFAULT_KIND) < DEFAULT_KIND)
      return objectTo(index, 'has a kind so small that a longer step could overflow it.');
    const obstacle =
      mustHoldIndex ?? nests.findChangingBound(this.#context, copying, loop, nests.boundsOf(control).slice(1));
    if (obstacle) return obstacle;
    const copies = this.#repeat(copying, factor, (turn) => {
      const plain = writer.advance(index, turn, step);
      const known = { plain, value: writer.convert(plain, index), canStay: false, isRead: false };
      return this.#copyBody(copying, turn === 0 ? undefined : known, turn);
    });
    if (isObstacle(copies)) return copies;
    const stride = writer.advance(build.integer(0), factor, step);
    const main = nests.rebuildLoop(loop, copies, {
      ...control,
      stop: writer.advance(stop, 1 - factor, step),
      step: stride,
    });
    if (turns !== undefined && turns % factor === 0) return [main];
    return [
      main,
      build.doLoop(build.loopControl(index, index, stop, step), this.#copyBody(copying, undefined, factor)),
    ];
  }

  #repeat(
    { loop, scope }: Copying,
    count: number,
    copyTurn: (turn: number) => readonly ir.Item[],
  ): ir.Item[] | Obstacle {
    const items: ir.Item[] = [];
    const countBefore = this.#unrolledCount;
    let lineCount = 0;
    for (let turn = 0; turn < count; turn++) {
      const copy = copyTurn(turn);
      for (const item of copy) items.push(item);
      lineCount += linesOf(copy).length;
      if (this.#unrolledCount > countBefore && (lineCount * count) / (turn + 1) > MOST_LINES) {
        const problem = `would grow past ${MOST_LINES} lines with the loops inside it unrolled. Unroll it in a step of its own.`;
        return obtain(this.#tooLong, loop, () => objectTo(loop.head, problem));
      }
      // Copies of the loops inside have been counted as they were made.
      if (turn === 0 && this.#unrolledCount === countBefore) this.#growth.add(scope.file, (count - 1) * measure(copy));
    }
    return items;
  }

  /** Only the first copy keeps the comments, labels and construct names. */
  #copyBody({ loop, index, scope, around }: Copying, known: IndexValue | undefined, turn: number): readonly ir.Item[] {
    const values = known ? new Map([...around.values, [index, known]]) : around.values;
    const isConditional = around.isConditional || findJumpsOut(loop.body).length > 0;
    const copied = loop.body.flatMap((item) => this.#copy(item, { ...around, values, isConditional })).filter(isItem);
    const plain = nests.plainBodyOf(this.#context, loop, this.#dropPragmas(loop.body, copied));
    const body = removeCycles(loop, plain, () => makeName(this.#context, 'turn', scope));
    return turn === 0 ? body : dropRemarks(renewLabels(this.#context, body, scope));
  }
}

interface Copying extends Candidate {
  readonly writer: BoundWriter;
  readonly around: Surroundings;
  readonly turns: number | undefined;
}

function dropRemarks(items: readonly ir.Item[]): readonly ir.Item[] {
  return rewriteAll(items, (node) => {
    if (isRemark(node)) return [];
    return isStatement(node) && node.comment !== undefined ? { ...node, comment: undefined } : undefined;
  });
}

function inKindOf({ index, control, writer }: Copying, value: ir.Expression): ir.Expression {
  const kind = typeOfSymbol(index)?.kind;
  const [declared, rival] = typeSpecsOf(index);
  const given = declared && !rival ? (findTypeParameter(declared.spec, 'kind', 0) ?? declared.spec.size) : undefined;
  const isSuffix =
    declared &&
    (given?.kind === 'literal' || (given?.kind === 'name' && !findCapturedName(given, declared.scope, writer.scope)));
  const magnitude = value.kind === 'unary' ? value.operand : value;
  if (kind === DEFAULT_KIND || !isSuffix || magnitude.kind !== 'literal') return writer.convert(value, control.index);
  const literal = { ...magnitude, kindParameter: given };
  return value.kind === 'unary' ? { ...value, operand: literal } : literal;
}
