import { unitType } from '../../../ir/kinds.ts';
import { defineRule } from '../../rule.ts';
import { FIX_LIMITS, reportMissing } from './implicit-none-fix.ts';
import { hostsOf, isRoutine } from './units.ts';

export const implicitNone = defineRule({
  id: 'ImplicitNoneRule',
  presets: ['ifs'],
  code: '4.4',
  severity: 'error',
  summary: 'Each routine and main program has IMPLICIT NONE, or inherits it.',
  why: `Without it, a misspelled name is a new variable. ${FIX_LIMITS}`,
  canFix: true,
  options: {},
  example: {
    text: `subroutine double(x)
  real, intent(inout) :: x
  x = 2 * x
end subroutine double
`,
  },
  check(unit, _options, context) {
    if (!isRoutine(unit) && unitType(unit) !== 'program') return;
    const hosts = hostsOf(context.analysis, unit).filter((host) => unitType(host) !== 'fragment');
    reportMissing([unit, ...hosts], context);
  },
});
