import { defineStep } from '../step.ts';
import { removeActions } from '../support/remove-statement.ts';
import { simplifyAround, simplifyOption } from '../support/simplify/simplify.ts';

const EXAMPLE = `program squares
  implicit none
  integer :: i, total = 0
  do i = 1, 4
    total = total + i**2
    if (i > 2) print *, 'so far', total
  end do
  write (*, *) total
end program squares
`;

export const removePrints = defineStep({
  id: 'remove-prints',
  group: 'statements',
  summary: 'Removes PRINT statements.',
  why:
    'Output left over from debugging keeps a loop from being vectorised or run on a GPU. Each PRINT goes with all ' +
    'that it lists, and WRITE statements stay. So do a label that is jumped to, and a condition with a side effect.',
  changesBehaviour: true,
  options: { simplify: simplifyOption },
  staysInFile: true,
  example: { text: EXAMPLE },
  runOnProgram({ simplify }, context) {
    simplifyAround(context, simplify, () => {
      for (const unit of context.units) {
        removeActions(context, unit, (action) => action.kind === 'io' && action.verb === 'print');
      }
    });
  },
});
