// With implicit typing, a name may be used before the declaration that confirms its type. Under IMPLICIT NONE, or
// with another first letter, that declaration has to come first.
import { lineOf } from '../../analysis/context.ts';
import { isBuiltWhenever } from '../../analysis/guards.ts';
import type { Reference } from '../../analysis/references/reference.ts';
import { referencesTo } from '../../analysis/references/references.ts';
import { unitScopeOf } from '../../analysis/scope.ts';
import { declarersOf, type FortranSymbol } from '../../analysis/symbol.ts';
import type { Declaration, Entity } from '../../ir/nodes.ts';
import { clone } from '../../ir/rewrite.ts';
import { findAll } from '../../ir/walk.ts';

export function isDeclaredLate(symbol: FortranSymbol): boolean {
  const [declarer] = declarersOf(symbol, 'declaration');
  if (!declarer || (symbol.category !== 'variable' && symbol.category !== 'constant')) return false;
  const needsType = ({ role, declarer: own, scope, node }: Reference): boolean => {
    const isUse = role === 'use' || /^(parameter|data|namelist-member)$/.test(own?.role ?? '');
    return isUse && unitScopeOf(scope) === symbol.scope && lineOf(scope.analysis, node)?.kind !== 'directive';
  };
  const first = referencesTo(symbol).find((reference) => reference.declarer === declarer || needsType(reference));
  return first !== undefined && first.declarer !== declarer;
}

/** Its declaration on its own. Undefined where that depends on other names, on the build, or on an included file. */
export function buildEarlyDeclaration(symbol: FortranSymbol): Declaration | undefined {
  const [{ statement, entity, include } = {}, rival] = declarersOf(symbol, 'declaration');
  if (statement?.kind !== 'declaration' || !entity || include || rival || statement.variants) return undefined;
  const isAlone = findAll([statement.type, ...statement.attributes, entity], 'name').length === 1;
  if (!isAlone || !isBuiltWhenever(symbol.scope.analysis, statement, symbol.scope.node)) return undefined;
  const { type, attributes, doubleColon } = statement;
  return clone<Declaration>({ kind: 'declaration', type, attributes, doubleColon, entities: [entity] });
}

/** What must go once the early declaration is in. */
export const lateEntitiesOf = (symbol: FortranSymbol): Entity[] =>
  declarersOf(symbol, 'declaration').flatMap(({ entity }) => entity ?? []);
