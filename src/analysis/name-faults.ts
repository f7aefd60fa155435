import { isLine, isRemark } from '../ir/kinds.ts';
import type { Name, Node, SourceFile } from '../ir/nodes.ts';
import { flattenConditionals } from '../ir/walk.ts';
import type { Analysis } from './analysis.ts';
import { guardsOf, whyUnreadable } from './guards.ts';
import { implicitRuleFor } from './implicit.ts';
import { macroFreeContentsOf, visibleMacros } from './macros.ts';
import { resolve } from './resolve.ts';
import { walkScoped, type Scope } from './scope.ts';
import { specificationOf } from './specification.ts';
import { declaredSymbols } from './symbol-table.ts';
import { hasRole, type Declarer, type FortranSymbol } from './symbol.ts';
import { typeSpecsOf } from './types.ts';
import { findImports } from './use-association.ts';

export interface NameFault {
  readonly kind: 'undeclared' | 'duplicate';
  readonly name: string;
  readonly node: Node;
}

/**
 * The names of a file that resolve to nothing under IMPLICIT NONE, each at its first use in a unit, and those that a
 * scope declares twice in one build. Nothing is reported that a missing module or include could explain.
 */
export function findNameFaults(analysis: Analysis, file: SourceFile): NameFault[] {
  const faults: NameFault[] = [];
  const seen = new Set<FortranSymbol>();
  // A missing header at the top of the file may define any name as a macro.
  const lacksHeader = flattenConditionals(file.body).some((item) => whyUnreadable(analysis, item));
  const macros = visibleMacros(analysis.scopeOf(file));
  const checkName = (node: Name, scope: Scope): void => {
    const symbol = resolve(node, scope);
    if (seen.has(symbol)) return;
    seen.add(symbol);
    if (!lacksHeader && isUndeclared(symbol)) faults.push({ kind: 'undeclared', name: node.name, node });
  };
  walkScoped(file, analysis.scopeOf(file), (node, scope) => {
    if (isRemark(node)) return false;
    const opensScope = node.kind === 'block-heading' || (node.kind === 'unit' && scope.node === node);
    if (opensScope) for (const fault of findDuplicates(scope)) faults.push(fault);
    const names = macroFreeContentsOf(node, macros)?.names;
    if (names) {
      for (const name of names) checkName(name, scope);
      return false;
    }
    // The arguments of a macro may be any text.
    if (node.kind === 'apply' && node.target.kind === 'name' && resolve(node.target, scope).category === 'macro')
      return false;
    if (node.kind === 'name') checkName(node, scope);
    return node.kind !== 'directive' && node.kind !== 'verbatim' && node.kind !== 'macro';
  });
  return faults;
}

function isUndeclared(symbol: FortranSymbol): boolean {
  // The preprocessor's own macros, such as `__LINE__`, start with an underscore.
  if (symbol.name.startsWith('_')) return false;
  if (symbol.category === 'unknown') return symbol.cause?.kind === 'undeclared';
  if (symbol.category !== 'variable' && symbol.category !== 'constant') return false;
  if (symbol.cause || hasRole(symbol, 'cray-pointer') || typeSpecsOf(symbol).length > 0) return false;
  return implicitRuleFor(symbol.key, symbol.scope) === 'none';
}

/** A declaration is compared with this many before it, which keeps a name with very many `#if` branches cheap. */
const RIVALS_COMPARED = 16;
const DEFINING_ROLES = new Set(['declaration', 'procedure', 'interface-body', 'type']);

function findDuplicates(scope: Scope): NameFault[] {
  const { analysis } = scope;
  const placeOf = ({ include, statement }: Declarer): Node => include ?? statement;
  // Separate `#if` blocks may exclude each other, so only two declarations on one path of branches are a sure fault.
  const share = (first: Node, second: Node): boolean => {
    const [a, b] = [guardsOf(analysis, first), guardsOf(analysis, second)];
    return a.every((guard, index) => !b[index] || b[index].branch === guard.branch);
  };
  const isVariant = ({ statement }: Declarer): boolean => isLine(analysis.parentOf(statement) ?? scope.file);
  const clash = (first: Declarer, second: Declarer): boolean =>
    // A separate module procedure has both an interface body and a definition.
    !(first.role === 'interface-body' && second.role === 'procedure') &&
    share(placeOf(first), placeOf(second)) &&
    (!first.include || first.include !== second.include || share(first.statement, second.statement));

  const faults: NameFault[] = [];
  const hasUses = specificationOf(scope).uses.length > 0;
  for (const symbol of declaredSymbols(scope).values()) {
    const isDeclared = symbol.declarations.some(({ role }) => role === 'declaration');
    const mayBeImported = hasUses && isDeclared && findImports(symbol.key, scope).found.length > 0;
    if (!mayBeImported && symbol.declarations.filter(({ role }) => DEFINING_ROLES.has(role)).length < 2) continue;
    const defining = symbol.declarations.filter(
      (declarer) => DEFINING_ROLES.has(declarer.role) && !isVariant(declarer),
    );
    const [first] = defining;
    const repeated = defining.find((second, index) =>
      defining.slice(Math.max(0, index - RIVALS_COMPARED), index).some((earlier) => clash(earlier, second)),
    );
    const isImportedToo =
      mayBeImported &&
      first?.role === 'declaration' &&
      findImports(symbol.key, scope).found.some(({ use }) => share(use, placeOf(first)));
    const node = (repeated ?? (isImportedToo ? first : undefined))?.name;
    if (node) faults.push({ kind: 'duplicate', name: node.name, node });
  }
  return faults;
}
