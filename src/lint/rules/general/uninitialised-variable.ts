import type { Analysis } from '../../../analysis/analysis.ts';
import { intentOf, isSaved } from '../../../analysis/attributes.ts';
import { findUnreadable } from '../../../analysis/guards.ts';
import { mayBeUnseenMacro } from '../../../analysis/references/unseen-macros.ts';
import { impliedSymbols } from '../../../analysis/resolve.ts';
import { isModuleScope } from '../../../analysis/scope.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { findUnsetReads } from '../../../analysis/unset-reads.ts';
import { findImports } from '../../../analysis/use-association.ts';
import type { Unit } from '../../../ir/nodes.ts';
import { defineRule } from '../../rule.ts';
import { isWhole, listVariables, placeOf } from './locals.ts';
import { mayBeSetUnseen, startsUndefined } from './unset.ts';

export const uninitialisedVariable = defineRule({
  id: 'UninitialisedVariableRule',
  presets: ['general'],
  summary: 'A variable is set before it is read.',
  why:
    'Fortran gives a variable no first value, so the result depends on what the memory held. A read is reported only ' +
    'where no way through the code sets the variable first: one that is set under some condition is left alone. ' +
    'Setting one element counts as setting the array.',
  options: {},
  example: {
    text: `program triangle
  implicit none
  integer :: i, total
  do i = 1, 10
    total = total + i
  end do
  print *, total
end program triangle
`,
  },
  check(unit, _, { analysis, report }) {
    const scope = analysis.scopeOf(unit);
    if (!isWhole(analysis, unit) || isModuleScope(scope) || mayHideInitialValues(analysis, unit)) return;
    const implied = impliedSymbols(scope).filter(({ category }) => category === 'variable');
    const variables = [...listVariables(analysis, unit), ...implied].filter(startsEachRunUndefined);
    for (const { node, storage } of findUnsetReads(scope, variables)) {
      const { root } = storage;
      if (mayBeSetUnseen(root) || mayBeUnseenMacro(root).answer !== 'no') continue;
      const reason = root.isDummy ? ' INTENT(OUT) discards the value that the caller gave it.' : '';
      const related = root.declarations.length > 0 ? [placeOf(root)] : undefined;
      report(node, `\`${root.name}\` is read before anything sets it.${reason}`, { related });
    }
  },
});

/** What we can't read may hold DATA, COMMON or SAVE. By convention a `.func.h` holds only statement functions. */
const mayHideInitialValues = (analysis: Analysis, { specification }: Unit): boolean =>
  findUnreadable(analysis, specification).some(({ name }) => !/\.func\.h$/i.test(name));

/** Another build may import what this one declares. */
const startsEachRunUndefined = (symbol: FortranSymbol): boolean =>
  findImports(symbol.key, symbol.scope).found.length === 0 &&
  (!symbol.isDummy || intentOf(symbol) === 'out') &&
  isSaved(symbol) === 'no' &&
  startsUndefined(symbol);
