import { defineStep } from '../step.ts';
import { foldConstantConditions } from '../support/simplify/fold-conditions.ts';
import { simplifyAround, simplifyOption } from '../support/simplify/simplify.ts';

const EXAMPLE = `program schemes
  implicit none
  logical, parameter :: checking = .false.
  integer, parameter :: order = 2
  real :: x = 0.5
  if (checking .and. x < 0) stop 'negative'
  select case (order)
  case (1)
    x = 1 + x
  case (2)
    x = 1 + x + x**2 / 2
  end select
  print *, x
end program schemes
`;

export const removeDeadCode = defineStep({
  id: 'remove-dead-code',
  group: 'statements',
  summary: 'Folds constant conditions, and removes the branches that cannot run.',
  why:
    'A switch that is a named constant leaves code that no run reaches, and that hides the code that matters. ' +
    'IF, ELSE IF, SELECT CASE and DO WHILE are folded by Fortran’s rules, with gfortran’s kinds. A function in a ' +
    'settled condition is still called if it may have a side effect, and a FORMAT or DATA statement outlives its branch.',
  options: { simplify: simplifyOption },
  staysInFile: true,
  example: { text: EXAMPLE },
  runOnProgram({ simplify }, context) {
    simplifyAround(context, simplify, () => {
      for (const unit of context.units) context.countApplied(foldConstantConditions(context, unit.body), unit);
    });
  },
});
