import { isProcedurePointer } from '../../../analysis/procedures.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { flattenConditionals } from '../../../ir/walk.ts';
import { defineRule } from '../../rule.ts';
import { isModule } from './units.ts';

export const onlyParameterGlobalVar = defineRule({
  id: 'OnlyParameterGlobalVarRule',
  presets: ['ifs'],
  code: 'L3',
  severity: 'error',
  summary: 'A module declares constants, and no variables.',
  why:
    'A variable of a module is state that any routine may change unseen, and that all threads share. Pass it as an ' +
    'argument, in a derived type if there are many.',
  options: {},
  example: {
    text: `module clock_mod
  implicit none
  integer, parameter :: steps_a_day = 96
  integer :: step
end module clock_mod
`,
  },
  check(unit, _options, { analysis, report }) {
    if (!isModule(unit)) return;
    const scope = analysis.scopeOf(unit);
    for (const item of flattenConditionals(unit.specification)) {
      if (item.kind !== 'declaration' || item.attributes.some(({ name }) => name === 'parameter')) continue;
      const variables = item.entities.filter(({ name }) => {
        const symbol = resolve(name.name, scope);
        return symbol.category === 'procedure' ? isProcedurePointer(symbol) : symbol.category !== 'constant';
      });
      const names = variables.map(({ name }) => `\`${name.name}\``).join(', ');
      const verdict = variables.length === 1 ? 'is a global variable' : 'are global variables';
      if (variables.length > 0) report(item, `${names} ${verdict}. A module may only declare constants.`);
    }
  },
});
