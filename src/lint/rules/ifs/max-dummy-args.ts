import { z } from 'zod';
import { defineRule } from '../../rule.ts';
import { isRoutine } from './units.ts';

export const maxDummyArgs = defineRule({
  id: 'MaxDummyArgsRule',
  presets: ['ifs'],
  code: '3.6',
  severity: 'info',
  summary: 'A routine does not have too many dummy arguments.',
  why: 'In a long list, two arguments are easily swapped. Gather those that belong together in a derived type.',
  options: {
    max_num_arguments: z.int().min(0).default(50).describe('How many a routine may have.'),
  },
  example: {
    options: { max_num_arguments: 3 },
    text: `subroutine move(x, y, dx, dy)
  real :: x, y, dx, dy
  x = x + dx
  y = y + dy
end subroutine move
`,
  },
  check(unit, { max_num_arguments: limit }, { report }) {
    const count = isRoutine(unit) ? unit.head.dummies.length : 0;
    if (count > limit) report(unit, `The routine has ${count} dummy arguments, and the limit is ${limit}.`);
  },
});
