import { z } from 'zod';
import { findIncluded, itemsOfIncluded } from '../../../analysis/includes.ts';
import { mentionsOfMacro, visibleMacros } from '../../../analysis/macros.ts';
import { procedureOfScope } from '../../../analysis/procedures.ts';
import * as build from '../../../ir/build.ts';
import { includedPath, isConditionalLine, isRemark, isStatement, opensConditional } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll, findFirst, linesOf } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { defineStep, OptionError, type StepContext } from '../../step.ts';
import { findUnfitLine, whyIllegal } from './legality.ts';

const EXAMPLE = `program greeting
  implicit none
  call greet(0)
  call greet(2)
contains
  subroutine greet(times)
    integer, intent(in) :: times
    if (times == 0) return
    print *, repeat('hello ', times)
  end subroutine greet
end program greeting
`;

export const insertStatement = defineStep({
  id: 'insert-statement',
  group: 'statements',
  summary: 'Inserts a statement at the start or the end of each procedure.',
  why:
    'Tracing and timing need a line on every way into or out of a procedure. Main programs and interface bodies get ' +
    'none. A procedure is skipped where the statement would be illegal: it is pure, or lacks one of the names.',
  changesBehaviour: true,
  options: {
    statement: z.string().trim().min(1).describe('An executable statement in free form, or several.'),
    position: z
      .enum(['first', 'last'])
      .default('first')
      .describe('`first`: after the declarations. `last`: at the end, and before each RETURN.'),
  },
  example: { text: EXAMPLE, options: { statement: "print *, 'leaving'", position: 'last' } },
  runOnProgram({ statement, position }, context) {
    const items = context.parse(statement);
    const unfit = findUnfitLine(items);
    if (unfit)
      throw new OptionError(
        `${quote(unfit)} can't be inserted: only executable statements without labels or construct names can.`,
      );
    for (const unit of context.units) {
      const procedure = procedureOfScope(context.analysis.scopeOf(unit));
      if (!procedure) continue;
      const reason = whyIllegal(items, procedure);
      if (reason) context.skip(unit, reason);
      else if (position === 'first') insertFirst(context, unit, items);
      else insertLast(context, unit, items);
    }
  },
});

/** Whether control never passes on to the next statement, in any build. */
const leaves = (item: ir.Item | undefined): boolean =>
  (item?.kind === 'return' || item?.kind === 'goto' || (item?.kind === 'stop' && item.verb !== 'pause')) &&
  !item.conditional;

/** A jump to the label of the first statement does not run the new ones again. */
function insertFirst(context: StepContext, unit: ir.Unit, items: readonly ir.Item[]): void {
  const straddler = findStraddlingConditional(unit);
  if (straddler) {
    const reason = `The declarations end inside ${quote(straddler)}, so the start differs between builds. Turn on preprocessing to choose one.`;
    return context.skip(unit, reason, { related: [straddler] });
  }
  const firstRun = unit.body.findIndex((item) => !isRemark(item) && !mayPrecedeStart(context, item));
  const first = unit.body[firstRun];
  const opening = first?.kind === 'preprocessor-if' ? linesOf(first).find(isCode) : undefined;
  if (first && opening && includedPath(opening) !== undefined) {
    const reason = `${quote(opening)} may hold declarations, and only some builds have it. Turn on preprocessing to choose one.`;
    return context.skip(unit, reason, { related: [opening] });
  }
  const leading = firstRun < 0 ? unit.body : unit.body.slice(0, firstRun);
  const blanks = leading.findIndex(({ kind }) => kind !== 'blank');
  const start = leading.findLastIndex((item) => !isRemark(item)) + 1 || (blanks < 0 && firstRun >= 0 ? firstRun : 0);
  context.update(unit, (current) => ({ ...current, body: current.body.toSpliced(start, 0, ...items) }));
  context.countApplied();

  let previous: ir.Item | undefined;
  for (const item of unit.body.slice(start)) {
    if (item.kind === 'entry' && leaves(previous)) {
      context.insertAfter(item, items);
      context.countApplied();
    } else if (item.kind === 'entry') {
      context.skip(item, `The statements above run on into ${quote(item)}, and would meet the new one a second time.`);
    }
    if (!isRemark(item) && item.kind !== 'format') previous = item;
  }
}

const closesConditional = (item: ir.Item): boolean => isConditionalLine(item) && item.command === 'endif';

const isCode = (line: ir.Line): boolean => isStatement(line) || includedPath(line) !== undefined;

const DECLARING_WORDS = /^(use|implicit|integer|real|complex|logical|character|double|type|class|save|dimension)$/i;

/** A macro that is not defined in the workspace may stand for a declaration. */
function mayPrecedeStart({ analysis }: StepContext, item: ir.Item): boolean {
  if (item.kind !== 'macro') return item.kind === 'entry' || closesConditional(item);
  const definitions = visibleMacros(analysis.scopeOf(item)).get(item.name.name);
  return !definitions || definitions.some(({ mentions: [word = ''] }) => DECLARING_WORDS.test(word));
}

/** The `#if` that holds both the last declarations and the first executable statements. */
function findStraddlingConditional({ specification, body }: ir.Unit): ir.PreprocessorLine | undefined {
  const open: ir.PreprocessorLine[] = [];
  for (const item of specification) {
    if (closesConditional(item)) open.pop();
    else if (isConditionalLine(item) && opensConditional(item)) open.push(item);
  }
  const closed = body.findIndex((item) => !isRemark(item) && !closesConditional(item));
  return open.at(-1 - body.slice(0, Math.max(0, closed)).filter(closesConditional).length);
}

function insertLast(context: StepContext, unit: ir.Unit, items: readonly ir.Item[]): void {
  for (const line of linesOf(unit.body)) {
    const action = line.kind === 'if-statement' ? line.action : line;
    const isCut = isStatement(line) && line.variants !== undefined;
    if (action.kind === 'return' && !isCut) {
      context.insertBefore(action, items);
      context.countApplied();
    } else if (mayHideReturn(context, action) || (isCut && findFirst(line, ({ kind }) => kind === 'return'))) {
      context.skip(
        line,
        `${quote(line)} may return without the new statement. Turn on preprocessing to show its RETURN.`,
      );
    }
  }

  const last = unit.body.findLastIndex((item) => !isRemark(item));
  const label = unit.end?.label;
  const lastRun = unit.body.findLast((item) => !isRemark(item) && item.kind !== 'format');
  if (leaves(lastRun) && label === undefined) return;
  // A jump to a label on END must run the new statements too.
  const added = label === undefined ? items : [build.continueStatement(label), ...items];
  const following = unit.body.length - last - 1;
  context.update(unit, (current) => ({
    ...current,
    body: current.body.toSpliced(current.body.length - following, 0, ...added),
    end: current.end && label !== undefined ? unlabel(current.end, unit) : current.end,
  }));
  context.countApplied();
}

function unlabel(end: ir.End, { head }: ir.Unit): ir.End {
  const place = end.place && { ...end.place, indent: head?.place?.indent ?? end.place.indent };
  return { ...end, label: undefined, place };
}

function mayHideReturn({ analysis }: StepContext, line: ir.Line): boolean {
  const file = findIncluded(analysis, line)?.file;
  if (file) return findAll(itemsOfIncluded(file), 'return').length > 0;
  if (line.kind !== 'macro') return false;
  return mentionsOfMacro(line.name.name, visibleMacros(analysis.scopeOf(line))).some((word) => /^return$/i.test(word));
}
