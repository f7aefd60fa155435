// An arithmetic IF that runs or passes over the statements after it would otherwise leave two jumps behind.
import { listPositionOf } from '../../../analysis/context.ts';
import { whyUnreadable } from '../../../analysis/guards.ts';
import { findReferencesInto } from '../../../analysis/jumps.ts';
import * as build from '../../../ir/build.ts';
import { includedPath, isRemark, isStatement } from '../../../ir/kinds.ts';
import { labelOf } from '../../../ir/labels.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll, findInUnit, firstLineOf, linesOf } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';

/** So that the search for the second label does not grow with the routine. */
const LONGEST_BLOCK = 50;

const isPlain = (line: ir.Line): boolean =>
  isRemark(line) || (isStatement(line) && !line.conditional && !line.variants && line.kind !== 'entry');

const isMadeJump = ({ action }: ir.IfStatement): boolean => action.kind === 'goto' && !action.origin;

/** Turns `if (c) go to 1`, `go to 2`, `1 …`, `2 …` into an IF construct, where nothing else jumps into it. */
export function wrapPassedStatements(unit: ir.Unit, context: StepContext): void {
  const { analysis } = context;
  const tests = findInUnit(unit, 'if-statement').filter(isMadeJump);
  if (tests.length === 0) return;
  // An included file, or what can't be read, may hold a jump.
  if (linesOf(unit.body).some((line) => includedPath(line) ?? whyUnreadable(analysis, line))) return;
  for (const test of tests) {
    const { list = [], index = 0 } = listPositionOf(analysis, test) ?? {};
    const [bypass, ...rest] = list.slice(index + 1, index + 2 + LONGEST_BLOCK);
    const parent = analysis.parentOf(test);
    if (bypass?.kind !== 'goto' || bypass.origin || test.action.kind !== 'goto' || !parent || !('body' in parent))
      continue;
    const end = rest.findIndex((item) => labelOf(firstLineOf(item)) === bypass.target.value);
    const passed = rest.slice(0, Math.max(0, end));
    const block = passed.slice(0, passed.findLastIndex((item) => !isRemark(item)) + 1);
    const first = block.find((item) => !isRemark(item));
    if (!first || labelOf(firstLineOf(first)) !== test.action.target.value) continue;
    if (!linesOf([test, ...block]).every(isPlain) || findAll(block, 'if-statement').some(isMadeJump)) continue;
    if (findReferencesInto(block, unit).some(({ statement }) => statement !== test.action)) continue;

    const moved = new Set<ir.Item>([bypass, ...block]);
    context.replace(test, build.ifConstruct(test.condition, block));
    context.update(parent, (current) => ({ ...current, body: current.body.filter((item) => !moved.has(item)) }));
  }
}
