import type { Analysis } from '../../../analysis/analysis.ts';
import { hasAttribute, isInitialised } from '../../../analysis/attributes.ts';
import { findEnclosing } from '../../../analysis/context.ts';
import { findUnreadable } from '../../../analysis/guards.ts';
import { unitScopeOf } from '../../../analysis/scope.ts';
import { specificationOf } from '../../../analysis/specification.ts';
import { sureWritesIn } from '../../../analysis/sure-writes.ts';
import { hasRole, type FortranSymbol } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import type { Unit } from '../../../ir/nodes.ts';
import { defineRule } from '../../rule.ts';
import { isFromInclude, listVariables, placeOf } from './locals.ts';
import { planAttributes } from './statement-fixes.ts';

export const implicitSave = defineRule({
  id: 'ImplicitSaveRule',
  presets: ['general'],
  summary: 'A local variable with an initial value says SAVE.',
  why:
    'An initial value is given once, not on each call, and makes the variable saved and shared between threads. ' +
    'The fix writes the SAVE out and changes nothing; to start afresh on each call, assign the value in the body. ' +
    'DATA is reported only for a variable that the procedure changes.',
  canFix: true,
  options: {},
  example: {
    text: `function total(values)
  implicit none
  real, intent(in) :: values(:)
  real :: total
  real :: running = 0
  running = running + sum(values)
  total = running
end function total
`,
  },
  check(unit, _, { analysis, report }) {
    const saved = listVariables(analysis, unit).filter(
      (symbol) => isSavedSilently(symbol) && mayRunAgain(analysis, unit, symbol),
    );
    if (saved.length === 0) return;
    // What we can't read may hold a SAVE of its own.
    const fixable = findUnreadable(analysis, unit.specification).length === 0 ? saved : [];
    const fixes = planAttributes(
      analysis,
      fixable.map((symbol) => ({ symbol, attribute: build.attribute('save') })),
    );
    for (const symbol of saved) {
      const message =
        `The initial value of \`${symbol.name}\` makes it saved: it is set once, and not each time that this code ` +
        'runs. Assign it in the body, or declare it SAVE or PARAMETER.';
      report(placeOf(symbol), message, { fix: fixes.get(symbol) });
    }
  },
});

function isSavedSilently(symbol: FortranSymbol): boolean {
  const { scope, declarations } = symbol;
  if (!isInitialised(symbol) || isFromInclude(symbol) || hasRole(symbol, 'common') || symbol.isResult) return false;
  if (hasAttribute(symbol, 'save') !== 'no' || specificationOf(scope).defaults.has('save')) return false;
  if (declarations.some(({ entity }) => entity?.initial)) return true;
  return !hasRole(symbol, 'equivalence') && sureWritesIn(unitScopeOf(scope)).has(symbol);
}

/** A main program runs once, but a BLOCK in one of its loops does not. */
function mayRunAgain(analysis: Analysis, unit: Unit, { scope }: FortranSymbol): boolean {
  return unit.head?.kind === 'procedure-heading' || findEnclosing(analysis, scope.node, 'do') !== undefined;
}
