import { findEnclosing } from '../../../analysis/context.ts';
import { findEntanglement, isBuiltWhenever } from '../../../analysis/guards.ts';
import { hiddenLabelsIn, isLabelReferenced } from '../../../analysis/hidden-labels.ts';
import * as build from '../../../ir/build.ts';
import { isStatement } from '../../../ir/kinds.ts';
import { endsOnTerminal, labelReferencesIn } from '../../../ir/labels.ts';
import type { Continue, Do, End, Item, Line, Unit } from '../../../ir/nodes.ts';
import { findInUnit, linesOf } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';

export function replaceLabelledLoops(unit: Unit, context: StepContext): void {
  for (const loop of findInUnit(unit, 'do')) {
    const label = loop.head.terminal?.value;
    if (label === undefined || !endsOnTerminal(loop)) continue;
    if (isTiedToPreprocessor(loop, context)) {
      context.skip(
        loop,
        `${quote(loop.head)} or its last statement differs between builds. Turn on preprocessing to choose one.`,
      );
      continue;
    }
    const keepsLabel =
      !replaceJumpsByCycle(loop, label, unit, context) && isLabelReferenced(context.analysis, unit, label);
    context.update(loop, (current) => giveEndDo(current, label, keepsLabel));
    context.countApplied(1, loop);
  }
}

/** Loops that share a label change together, or not at all. */
function isTiedToPreprocessor(loop: Do, { analysis }: StepContext): boolean {
  let outermost = loop;
  for (let parent = analysis.parentOf(loop); parent?.kind === 'do'; parent = analysis.parentOf(parent)) {
    if (parent.head.terminal?.value !== loop.head.terminal?.value) break;
    outermost = parent;
  }
  const last = linesOf(outermost).at(-1) ?? outermost.head;
  const inSameBuilds =
    isBuiltWhenever(analysis, last, outermost.head) && isBuiltWhenever(analysis, outermost.head, last);
  return !inSameBuilds || outermost.head.variants !== undefined || findEntanglement(analysis, outermost) !== undefined;
}

const isEmptyEnd = (item: Item | undefined, label: number): item is Continue | End =>
  (item?.kind === 'continue' || item?.kind === 'end') && item.label === label;

/** A jump to the CONTINUE that ends its own loop is a CYCLE. Returns whether that leaves no jump to the label. */
function replaceJumpsByCycle(loop: Do, label: number, unit: Unit, context: StepContext): boolean {
  if (!isEmptyEnd(loop.end ?? loop.body.at(-1), label)) return false;
  const references = (labelReferencesIn(unit).get(label) ?? [])
    .map(({ statement }) => statement)
    .filter(({ kind }) => kind !== 'do-heading');
  const jumps = references.filter(
    (jump) => jump.kind === 'goto' && findEnclosing(context.analysis, jump, 'do') === loop,
  );
  for (const jump of jumps) context.replace(jump, { ...jump, kind: 'cycle', target: undefined });
  const isHidden =
    linesOf(loop).some(({ kind }) => kind === 'macro' || kind === 'unparsed') ||
    hiddenLabelsIn(unit, context.analysis.scopeOf(unit)).has(label);
  return jumps.length === references.length && !isHidden;
}

function giveEndDo(loop: Do, label: number, keepsLabel: boolean): Do {
  const head = { ...loop.head, terminal: undefined };
  if (loop.end) return { ...loop, head };
  const last = loop.body.at(-1);
  const end: End = { ...build.end('do', head.constructName), conditional: head.conditional };
  if (isEmptyEnd(last, label)) {
    const closing = { ...end, label: keepsLabel ? label : undefined, comment: last.comment };
    return { ...loop, head, body: loop.body.slice(0, -1), end: closing };
  }
  return { ...loop, head, body: last ? loop.body.with(-1, indentUnder(last, loop.head)) : [], end };
}

/** The last statement, or an inner loop that shares it, often stands as far out as the DO. */
function indentUnder(item: Item, head: Line): Item {
  const moveIn = <T extends Line>(line: T): T => {
    const { place } = line;
    if (!place || !head.place || place.indent > head.place.indent) return line;
    return { ...line, place: { ...place, listIndent: place.indent, parent: undefined } };
  };
  if (item.kind === 'do') return { ...item, head: moveIn(item.head) };
  return isStatement(item) ? moveIn(item) : item;
}
