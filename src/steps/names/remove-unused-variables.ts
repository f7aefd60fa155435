import { isUsed } from '../../analysis/references/unused.ts';
import { resolve } from '../../analysis/resolve.ts';
import { isModuleScope, type Scope } from '../../analysis/scope.ts';
import { declaredSymbols } from '../../analysis/symbol-table.ts';
import type { FortranSymbol } from '../../analysis/symbol.ts';
import type { Node, Unit } from '../../ir/nodes.ts';
import { findAll } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import { defineStep, type StepContext } from '../step.ts';
import { declines, weigh } from '../support/obstacles.ts';
import { entitiesOf, findOwnEffect, removeVariables } from '../support/remove-names.ts';
import { CUT_REASON, findStuck } from './cut-statements.ts';
import { forEachOwnItem } from './own-items.ts';

export const removeUnusedVariables = defineStep({
  id: 'remove-unused-variables',
  group: 'names',
  summary: 'Removes local variables that nothing refers to.',
  why:
    'A variable that is only declared misleads its reader. One that any build, directive, macro or included file ' +
    'names stays, and so do dummy arguments, module variables, members of COMMON and EQUIVALENCE, what an included ' +
    'file declares, and variables whose finalizer would run.',
  options: {},
  staysInFile: true,
  example: {
    text: `program squares
  implicit none
  integer :: i, j, total
  real :: scratch(100)
  total = 0
  do i = 1, 4
    total = total + i**2
  end do
  print *, total
end program squares
`,
  },
  runOnProgram(_, context) {
    // A removed declaration may have held the only use of another variable, as in `real(kind(x)) :: y`.
    let pending = new Set(context.files.map(({ name }) => name));
    while (pending.size > 0) {
      const units = context.units.filter((unit) => pending.has(context.analysis.scopeOf(unit).file.name));
      const removed = removeUnused(context, units);
      pending = new Set(removed.filter(namesVariable).map(({ scope }) => scope.file.name));
      context.commit();
    }
  },
});

/** Gives the variables that it removed. */
function removeUnused(context: StepContext, units: readonly Unit[]): FortranSymbol[] {
  const found = listLocalScopes(context, units).flatMap((scope) => findRemovable(context, scope));
  const stuck = findStuck(context.analysis, found, entitiesOf);
  for (const { declarations, name, scope } of stuck) {
    context.skip(declarations[0]?.name ?? scope.node, `Nothing refers to \`${name}\`, ${CUT_REASON}.`);
  }
  const unused = found.filter((symbol) => !stuck.has(symbol));
  removeVariables(context, unused);
  for (const { scope } of unused) context.countApplied(1, scope.node);
  return unused;
}

function listLocalScopes(context: StepContext, units: readonly Unit[]): Scope[] {
  const scopes = new Set<Scope>();
  for (const unit of units) {
    forEachOwnItem(context, unit, (_, scope) => {
      const isLocal = scope.node.kind === 'block' || (scope.node.kind === 'unit' && !isModuleScope(scope));
      if (isLocal) scopes.add(scope);
    });
  }
  return [...scopes];
}

function findRemovable(context: StepContext, scope: Scope): FortranSymbol[] {
  return [...declaredSymbols(scope).values()].filter((symbol) => {
    const place = symbol.declarations[0]?.name;
    const isLocal = symbol.category === 'variable' && !symbol.isDummy && !symbol.isResult;
    if (!isLocal || !place || symbol.declarations.some(({ include }) => include)) return false;
    const verdict = isUsed(symbol);
    if (verdict.answer === 'yes') return false;
    const fear = (node: Node): string => `${quote(node)} may use \`${symbol.name}\``;
    const obstacle = findOwnEffect(context, symbol, place) ?? weigh(context, place, verdict, fear);
    return !declines(context, place, obstacle);
  });
}

/** Whether its declarations name another local variable. */
function namesVariable({ declarations, scope, key }: FortranSymbol): boolean {
  const parts = declarations.flatMap(({ statement, entity }) => [
    ...(entity ? [entity] : []),
    ...(statement.kind === 'declaration' ? [statement.type, ...statement.attributes] : []),
  ]);
  return findAll(parts, 'name').some((name) => {
    const other = resolve(name, scope);
    return other.key !== key && other.category === 'variable' && !other.isDummy && !isModuleScope(other.scope);
  });
}
