import type { Analysis } from '../../../analysis/analysis.ts';
import { hasAttribute } from '../../../analysis/attributes.ts';
import { isFinalizable } from '../../../analysis/derived-types.ts';
import { findSubmodules } from '../../../analysis/global-units.ts';
import { isDynamic } from '../../../analysis/lifetime.ts';
import { isUsed } from '../../../analysis/references/unused.ts';
import { hasPrefix } from '../../../analysis/resolve.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import type { Answer } from '../../../analysis/answer.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOfSpec, typeSpecsOf } from '../../../analysis/types.ts';
import { isPublic } from '../../../analysis/use-association.ts';
import { unitName, unitType } from '../../../ir/kinds.ts';
import type { Unit } from '../../../ir/nodes.ts';
import { findFirst } from '../../../ir/walk.ts';
import { findStuck } from '../../../steps/names/cut-statements.ts';
import { listNames } from '../../../steps/names/wording.ts';
import { removeVariables } from '../../../steps/support/remove-names.ts';
import { defineRule } from '../../rule.ts';
import { isFromInclude, isWhole, listVariables, placeOf } from './locals.ts';
import { shareFixes } from './statement-fixes.ts';

export const unusedVariable = defineRule({
  id: 'UnusedVariableRule',
  presets: ['general'],
  summary: 'A local or private variable is declared only if something refers to it.',
  why:
    'It misleads its reader, and may be the variable that a statement should have used. One that any build, ' +
    'directive, macro or included file names is used, and so is one whose finalizer would run.',
  canFix: true,
  options: {},
  example: {
    text: `program squares
  implicit none
  integer :: i, total
  print *, (i**2, i = 1, 4)
end program squares
`,
  },
  check(unit, _, { analysis, report }) {
    const unused = [...listVariables(analysis, unit), ...listPrivateVariables(analysis, unit)].filter(
      (symbol) =>
        !symbol.isDummy &&
        !symbol.isResult &&
        !isFromInclude(symbol) &&
        isUsed(symbol).answer === 'no' &&
        isFinalized(symbol) !== 'yes',
    );
    const harmless = unused.filter((symbol) => isFinalized(symbol) === 'no');
    const stuck = findStuck(analysis, harmless, ({ declarations }) =>
      declarations.flatMap(({ entity }) => entity ?? []),
    );
    const removable = harmless.filter((symbol) => !stuck.has(symbol));
    const fixes = shareFixes(analysis, removable, placeOf, (group) => ({
      title: `Remove ${listNames(group.map(({ name }) => name))}`,
      apply: (context) => removeVariables(context, group),
    }));
    for (const symbol of unused) {
      report(placeOf(symbol), `The variable \`${symbol.name}\` is declared but never used.`, {
        fix: fixes.get(symbol),
      });
    }
  },
});

/** A submodule sees them too, and C sees those that have a binding label. */
function listPrivateVariables(analysis: Analysis, unit: Unit): FortranSymbol[] {
  if (unitType(unit) !== 'module' || !isWhole(analysis, unit)) return [];
  const hasSeparate = findFirst(unit.specification, (node) => hasPrefix(node, 'module'));
  if (hasSeparate || findSubmodules(unitName(unit), analysis).length > 0) return [];
  const scope = analysis.scopeOf(unit);
  return [...declaredSymbols(scope).values()].filter(
    (symbol) => symbol.category === 'variable' && !isPublic(symbol.key, scope) && hasAttribute(symbol, 'bind') === 'no',
  );
}

function isFinalized(symbol: FortranSymbol): Answer {
  if (isDynamic(symbol)) return 'no';
  const answers = typeSpecsOf(symbol).map(({ spec, scope }) => {
    const type = typeOfSpec(spec, scope)?.derived;
    return spec.base === 'macro' ? 'unknown' : type ? isFinalizable(type) : 'no';
  });
  return answers.includes('yes') ? 'yes' : answers.includes('unknown') ? 'unknown' : 'no';
}
