import { defineStep } from '../../step.ts';
import { expandUnit } from './expand-unit.ts';
import { OPTIONS } from './options.ts';

export const removeArraySyntax = defineStep({
  id: 'remove-array-syntax',
  group: 'statements',
  summary: 'Turns array assignments and WHERE into loops.',
  why:
    'Loops can be fused, reordered and given directives, and hide no temporary arrays. An array assignment reads all ' +
    'of its right side before it writes, so reductions and functions are evaluated ahead, and where the two sides ' +
    'overlap the loop runs backwards or fills a temporary. An allocatable target is allocated as the assignment would ' +
    'have, and an OpenMP WORKSHARE becomes DO and SINGLE regions. Assignments from a list of values, in FORALL, or ' +
    'that settle a length or a dynamic type stay. Under `trust`, names that the workspace lacks are taken as scalars ' +
    'and elemental functions.',
  options: OPTIONS,
  staysInFile: true,
  example: {
    text: `program smooth
  implicit none
  integer, parameter :: n = 6
  real :: t(n) = [1.0, 4.0, 9.0, 16.0, 25.0, 36.0], slope(n - 1)
  slope = t(2:n) - t(1:n - 1)
  t(2:n) = t(1:n - 1) ! one place to the right
  t = t / maxval(t)
  where (slope > 6.0) slope = 6.0
  print '(6f7.2)', t, slope
end program smooth
`,
  },
  run: expandUnit,
});
