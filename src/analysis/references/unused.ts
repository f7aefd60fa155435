// Whether anything needs a declared or imported name.
import { unitType } from '../../ir/kinds.ts';
import type { Node, UseItem } from '../../ir/nodes.ts';
import { isDefinedOperator } from '../../ir/operators.ts';
import type { Verdict } from '../answer.ts';
import { isIncluded } from '../includes.ts';
import { memoise } from '../memo.ts';
import { resolveAssignment, resolveOperation } from '../operators.ts';
import { resolve } from '../resolve.ts';
import { isModuleScope, unitScopeOf, type Scope } from '../scope.ts';
import { specificationOf } from '../specification.ts';
import { operatorKey, symbolKey, type FortranSymbol } from '../symbol.ts';
import { typeOf } from '../types.ts';
import { isPublic } from '../use-association.ts';
import type { Reference } from './reference.ts';
import { mayHideUses, referencesReaching, referencesTo } from './references.ts';
import { walkExpanded } from './walk-expanded.ts';

/** A type, an attribute or a constant's value says what a name is. COMMON, EQUIVALENCE, DATA and NAMELIST use it. */
export const isUse = ({ role, declarer }: Reference): boolean =>
  role !== 'declaration' || !['declaration', 'attribute', 'parameter'].includes(declarer?.role ?? '');

/** Whether any build refers to it other than to declare it. Dummy arguments and results count as used. */
export function isUsed(symbol: FortranSymbol): Verdict {
  const use = referencesTo(symbol).find(isUse);
  return use ? { answer: 'yes', node: use.node } : mayBeUsedUnseen(symbol.scope);
}

/** Whether the scope of a USE needs one of its items. A module needs what it passes on. */
export function isImportUsed(item: UseItem, scope: Scope): Verdict {
  const key = symbolKey(item.local);
  if (scope.node.kind === 'unit' && unitType(scope.node) === 'module' && isPublic(key, scope)) {
    return { answer: 'yes', node: item };
  }
  const hiders = new Set(findPrivateMentions(key, scope));
  const use = referencesReaching(key, scope).find(({ node, parent }) => !hiders.has(node) && !hiders.has(parent));
  const node = use?.node ?? findSilentUse(item, scope);
  return node ? { answer: 'yes', node } : mayBeUsedUnseen(scope);
}

/** The items of a module's own PRIVATE statements that list a name. They need no import, but go with it. */
export function findPrivateMentions(key: string, scope: Scope): Node[] {
  return (specificationOf(scope).declarers.get(key) ?? []).flatMap(({ statement, include, entity, name }) => {
    const isPrivate = statement.kind === 'attribute-statement' && statement.attribute.name === 'private';
    const isPlain =
      isPrivate && !include && !statement.variants && scope.analysis.parentOf(statement)?.kind !== statement.kind;
    return isPlain ? (entity ?? name) : [];
  });
}

function mayBeUsedUnseen(scope: Scope): Verdict {
  const { node, analysis, file } = unitScopeOf(scope);
  const isLoose = scope.node === node && node.kind === 'unit' && unitType(node) === 'fragment';
  if (isLoose && isIncluded(analysis, file)) return { answer: 'yes', node };
  return mayHideUses(scope);
}

/** Operators, defined assignment and defined I/O are used without being named. */
function findSilentUse(item: UseItem, scope: Scope): Node | undefined {
  if (item.local.kind !== 'generic-spec') return undefined;
  const key = symbolKey(item.local);
  const uses = silentUsesIn(scope);
  // Submodules see the import too, and macros may hold any operator.
  if (isModuleScope(scope) || uses.has('macro')) return item;
  return uses.get(/^(read|write)\(/.test(key) ? 'io' : key);
}

export const silentUsesIn = memoise((scope: Scope): ReadonlyMap<string, Node> => {
  const uses = new Map<string, Node>();
  walkExpanded(scope.node, scope, (node, inner) => {
    if (node.kind === 'io') uses.set('io', node);
    if (node.kind === 'directive' || node.kind === 'macro' || node.kind === 'unparsed') uses.set('macro', node);
    if (node.kind === 'name' && resolve(node, inner).category === 'macro') uses.set('macro', node);
    if (node.kind === 'assignment') {
      const isTyped = typeOf(node.target, inner) !== undefined && typeOf(node.value, inner) !== undefined;
      if (!isTyped || resolveAssignment(node, inner)) uses.set('assignment(=)', node);
    }
    if (node.kind === 'operation' || node.kind === 'unary') {
      const { type, invocations } = resolveOperation(node, inner);
      const operands = node.kind === 'unary' ? [node.operand] : node.operands;
      const isIntrinsic = type && invocations.length === 0 && operands.every((operand) => typeOf(operand, inner));
      for (const operator of node.kind === 'unary' ? [node.operator] : node.operators) {
        if (!isIntrinsic || isDefinedOperator(operator)) uses.set(operatorKey(operator), node);
      }
    }
    return node.kind !== 'use';
  });
  return uses;
});
