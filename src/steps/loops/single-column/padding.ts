// Fills of a whole block, whose columns beyond the bounds must be filled too.
import { ancestorsOf } from '../../../analysis/context.ts';
import { effectsOf, hasSideEffects } from '../../../analysis/effects.ts';
import { tidyInteger } from '../../../analysis/linear.ts';
import { memoiseIn } from '../../../analysis/memo.ts';
import { rankOf } from '../../../analysis/ranks.ts';
import * as build from '../../../ir/build.ts';
import { sameNode } from '../../../ir/equality.ts';
import type * as ir from '../../../ir/nodes.ts';
import type { StepContext } from '../../step.ts';
import { callIntrinsic } from '../../support/array-bounds.ts';
import { isIndex, listHorizontalLoops, type Horizontal } from './horizontal.ts';

const ONE = build.integer(1);

/**
 * For `p(:, jk) = 0` in a loop over the levels, which `loop` does for the kernel's columns: the statements that do it for
 * the others. Outside such a loop the fill is better left whole.
 */
export function fillPadding(
  context: StepContext,
  horizontal: Horizontal,
  item: ir.Item,
  loop: ir.Do,
): ir.Assignment[] | undefined {
  const { analysis } = context;
  const scope = analysis.scopeOf(item);
  const [fill] = loop.body;
  const { control } = loop.head;
  if (item.kind !== 'assignment' || fill?.kind !== 'assignment' || control?.kind !== 'loop-control') return undefined;
  const { target, value } = fill;
  const isFill = rankOf(item.value, scope) === 0 && hasSideEffects(effectsOf(item.value, scope)).answer === 'no';
  const around = ancestorsOf(analysis, item).findLast((ancestor) => ancestor.kind === 'do');
  if (!isFill || target.kind !== 'apply' || !around || !holdsColumns(around, horizontal)) return undefined;

  const { start, stop } = control;
  const shift = (bound: ir.Expression, sign: string): ir.Expression =>
    tidyInteger(build.binary(bound, sign, ONE), scope);
  // Where there are no columns, the last may lie anywhere before the first.
  const firstBeyond = callIntrinsic('max', [start, shift(stop, '+')], { context, scope });
  if (!firstBeyond) return undefined;
  const dimension = target.args.findIndex((subscript) => isIndex(horizontal, subscript));
  const written = item.target.kind === 'apply' ? item.target.args[dimension] : undefined;
  if (dimension < 0) return undefined;
  const { lower: first, upper: last } = written?.kind === 'range' ? written : build.range();
  const before = sameNode(start, ONE) ? [] : [build.range(first, shift(start, '-'))];
  return [...before, build.range(firstBeyond, last)].map((range) => {
    const args = target.args.with(dimension, range);
    return build.assignment(build.apply(target.target, args), value);
  });
}

const holdsColumns = memoiseIn(
  (loop: ir.Do, horizontal: Horizontal) => listHorizontalLoops(horizontal, loop).length > 0,
);
