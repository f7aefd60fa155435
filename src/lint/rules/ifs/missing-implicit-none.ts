import { unitType } from '../../../ir/kinds.ts';
import { defineRule } from '../../rule.ts';
import { FIX_LIMITS, reportMissing } from './implicit-none-fix.ts';
import { hostsOf, isModule } from './units.ts';

export const missingImplicitNone = defineRule({
  id: 'MissingImplicitNoneRule',
  presets: ['ifs'],
  code: 'L1',
  severity: 'error',
  summary: 'Each module, routine and main program has IMPLICIT NONE. Only what lies in a module may inherit it.',
  why: `This is stricter than \`ImplicitNoneRule\`: a routine stays safe when it is moved out of its host. ${FIX_LIMITS}`,
  canFix: true,
  options: {},
  example: {
    text: `module grid_mod
  integer, parameter :: levels = 137
end module grid_mod
`,
  },
  check(unit, _options, context) {
    if (unitType(unit) === 'fragment') return;
    reportMissing([unit, ...hostsOf(context.analysis, unit).filter(isModule)], context);
  },
});
