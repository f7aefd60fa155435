// The variables and arguments that the rules about declarations look at.
import type { Analysis } from '../../../analysis/analysis.ts';
import { memoise } from '../../../analysis/memo.ts';
import { isModuleScope, scopeInside, type Scope } from '../../../analysis/scope.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import { declarersOf, type FortranSymbol } from '../../../analysis/symbol.ts';
import { isHeading } from '../../../ir/roles.ts';
import { isLine } from '../../../ir/kinds.ts';
import type { Node, SourceFile, Unit } from '../../../ir/nodes.ts';
import { linesOf, walk } from '../../../ir/walk.ts';

/** Templates are read but not analysed, so nothing is known of the names around them either. */
export const usesTemplates = memoise((file: SourceFile): boolean =>
  linesOf(file).some(
    (line) =>
      line.kind === 'template-heading' ||
      line.kind === 'instantiation' ||
      (line.kind === 'procedure-heading' && line.deferred),
  ),
);

/** Whether all of the unit is there to see: it is no fragment or template, and `#if` gives it no other heading. */
export function isWhole(analysis: Analysis, unit: Unit): boolean {
  if (!unit.end || usesTemplates(analysis.scopeOf(unit).file)) return false;
  return !hasOtherHeading(unit);
}

const hasOtherHeading = memoise((unit: Unit): boolean => unit.specification.some(isHeading));

/** The scope of the unit, and those of its BLOCK constructs. */
function listScopes(analysis: Analysis, unit: Unit): Scope[] {
  const scopes = [analysis.scopeOf(unit)];
  walk(unit.body, (node) => {
    if (node.kind === 'block') scopes.push(scopeInside(node, analysis.scopeOf(node)));
    return !isLine(node);
  });
  return scopes;
}

/** What a procedure, a main program or their BLOCKs declare as variables, arguments and results included. */
export function listVariables(analysis: Analysis, unit: Unit): FortranSymbol[] {
  if (!isWhole(analysis, unit) || isModuleScope(analysis.scopeOf(unit))) return [];
  const symbols = listScopes(analysis, unit).flatMap((scope) => [...declaredSymbols(scope).values()]);
  return symbols.filter(({ category }) => category === 'variable');
}

export const isFromInclude = ({ declarations }: FortranSymbol): boolean => declarations.some(({ include }) => include);

/** Its name in its type declaration, or else where the unit itself first names it. */
export function placeOf(symbol: FortranSymbol): Node {
  const declarers = [...declarersOf(symbol, 'declaration'), ...symbol.declarations];
  return declarers.find(({ include }) => !include)?.name ?? declarers[0]?.include ?? symbol.scope.node;
}
