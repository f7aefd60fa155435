// Which variables have no value at first, and get one only by statements that we can see.
import { hasAttribute } from '../../../analysis/attributes.ts';
import { ancestorsOf } from '../../../analysis/context.ts';
import { componentsOf, whyIncomplete } from '../../../analysis/derived-types.ts';
import { hasLifetime } from '../../../analysis/lifetime.ts';
import { referencesReaching } from '../../../analysis/references/references.ts';
import { constantBoundsOf, declaredLengthOf } from '../../../analysis/shapes.ts';
import { foldInteger } from '../../../analysis/constants.ts';
import { equivalentsOf, leaksInternalProcedure } from '../../../analysis/storage.ts';
import { unitScopeOf } from '../../../analysis/scope.ts';
import { hasRole, type FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOfSymbol } from '../../../analysis/types.ts';
import { isStandardDirective } from '../../../ir/kinds.ts';
import type { Node } from '../../../ir/nodes.ts';

/** Not where its type gives it a value, or there is nothing in it to set. */
export function startsUndefined(symbol: FortranSymbol): boolean {
  const type = typeOfSymbol(symbol);
  if (!type || type.base === 'any') return false;
  if (type.derived && (whyIncomplete(type.derived) || hasLifetime(type) || componentsOf(type.derived).length === 0)) {
    return false;
  }
  const declared = type.base === 'character' ? declaredLengthOf(symbol) : undefined;
  if (declared && (foldInteger(declared.length, declared.scope) ?? 1) <= 0) return false;
  return !constantBoundsOf(symbol)?.some(({ lower = 0, upper = Infinity }) => upper < lower);
}

/** Through another name, its address, another image, or a tool that reads its directives. */
export function mayBeSetUnseen(symbol: FortranSymbol): boolean {
  const { scope, key, declarations } = symbol;
  if (equivalentsOf(symbol).size > 1 || hasRole(symbol, 'cray-pointee')) return true;
  const references = referencesReaching(key, scope).filter(({ declarer }) => !declarer);
  const isShared =
    ['target', 'volatile', 'asynchronous', 'codimension'].some((name) => hasAttribute(symbol, name) !== 'no') ||
    declarations.some(({ entity }) => entity?.coshape) ||
    leaksInternalProcedure(unitScopeOf(scope));
  if (isShared) return references.length > 0;
  const isOpaque = (node: Node): boolean =>
    node.kind === 'passing' ||
    (node.kind === 'directive' && !isStandardDirective(node)) ||
    (node.kind === 'apply' && node.target.kind === 'name' && /^loc$/i.test(node.target.name));
  return references.some(({ node }) => ancestorsOf(scope.analysis, node).some(isOpaque));
}
