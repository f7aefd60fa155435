import { findEnclosing } from '../../../analysis/context.ts';
import { unitType } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { defineStep } from '../../step.ts';
import { simplifyAround, simplifyOption } from '../../support/simplify/simplify.ts';
import { inlineInRounds } from './rounds.ts';
import { isInternal } from './routine.ts';

const EXAMPLE = `program forecast
  implicit none
  real :: heat(0:2) = [280.0, 275.0, 268.0], damp(3) = [0.5, 1.5, 3.0]
  call nudge(heat, 2.0)
  call nudge(damp, -1.0, floor=0.0)
  print *, heat, damp
contains
  subroutine nudge(field, rate, floor)
    real, intent(inout) :: field(:)
    real, intent(in) :: rate
    real, intent(in), optional :: floor
    integer :: k
    do k = 1, size(field)
      field(k) = field(k) + k * rate
    end do
    if (present(floor)) field = max(field, floor)
  end subroutine nudge
end program forecast
`;

export const inlineContained = defineStep({
  id: 'inline-contained',
  group: 'statements',
  summary: 'Puts the body of each contained subroutine in the place of its calls.',
  why:
    'Compilers for GPUs and tools that work on loops see more when no call hides part of the work. An argument is ' +
    'evaluated once, at the call, so a value or subscript that the body could change is kept in a new variable. ' +
    'Locals join those of the caller, or go in a BLOCK where each call or each thread needs its own; saved ones move ' +
    'to the host. A subroutine goes when its last call has. One that calls itself stays. Where the type of an ' +
    'INTENT(IN) argument `d` is in a missing module, a bound such as `d%n` is taken to keep its value.',
  options: { simplify: simplifyOption },
  example: { text: EXAMPLE },
  runOnProgram({ simplify }, context) {
    const isHost = (unit: ir.Unit | undefined): boolean => !!unit?.contains && !/module/.test(unitType(unit));
    simplifyAround(context, simplify, () =>
      inlineInRounds(context, {
        mayCall: (unit) => isHost(unit) || isHost(findEnclosing(context.analysis, unit, 'unit')),
        selects: ({ node, routines }) => node.kind === 'call' && routines.some(isInternal),
      }),
    );
  },
});
