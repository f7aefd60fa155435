import { z } from 'zod';
import { defineStep } from '../../step.ts';
import { declines } from '../../support/obstacles.ts';
import { descend, SELECTION_OPTIONS, selectLoops } from '../selection.ts';
import { MOST_LINES, MOST_TURNS, OUTSIDE, Unroller } from './unroller.ts';

const EXAMPLE = `program horner
  implicit none
  integer, parameter :: terms = 4
  integer :: c(terms), y, k
  c = [2, -3, 5, 7]
  y = 0
  do k = 1, terms
    y = y * 10 + c(k)
  end do
  print *, y
end program horner
`;

export const loopUnroll = defineStep({
  id: 'loop-unroll',
  group: 'loops',
  summary: 'Writes the body of a loop out once for each of several turns.',
  why: `Fewer turns mean fewer tests and jumps, and constant subscripts let the compiler keep elements in registers. The index keeps its kind and its final value. \`!$loki loop-unroll\` also unrolls the loops inside, down to its \`depth\`. An outer loop stays where the nest would grow past ${MOST_LINES} lines.`,
  options: {
    ...SELECTION_OPTIONS,
    factor: z
      .number()
      .int()
      .min(2)
      .max(256)
      .optional()
      .describe(
        `How many turns go into one; a second loop runs the rest. Without it, loops of up to ${MOST_TURNS} turns are written out whole.`,
      ),
  },
  example: { text: EXAMPLE },
  runOnProgram(options, context) {
    const selection = selectLoops(context, options, 'loop-unroll');
    const unroller = new Unroller(context, selection, options.factor);
    for (const unit of context.units) {
      descend(unit, (loop) => {
        if (!selection.has(loop)) return loop;
        const items = unroller.copyLoop(loop, OUTSIDE);
        if (items[0] !== loop) context.replace(loop, items);
        const pragma = selection.pragmaOf(loop);
        if (pragma && !unroller.outcomes.get(loop)) context.remove(pragma);
        return undefined;
      });
    }
    for (const [loop, obstacle] of unroller.outcomes) if (!declines(context, loop, obstacle)) context.countApplied();
  },
});
