// The symbols that a scope declares itself.
import { unitType } from '../ir/kinds.ts';
import type { Cause } from './answer.ts';
import { findIntrinsic } from './intrinsics.ts';
import { memoise } from './memo.ts';
import type { Scope } from './scope.ts';
import { findGap, specificationOf } from './specification.ts';
import { attributesIn, createSymbol, type Category, type Declarer, type FortranSymbol, type Role } from './symbol.ts';
import { usagesIn } from './usage.ts';

/** These can be given to a name that comes from a module or the host. */
const BORROWED_ATTRIBUTES = new Set(['public', 'private', 'volatile', 'asynchronous']);

const CATEGORY_BY_ROLE: readonly (readonly [Role, Category])[] = [
  ['generic', 'generic'],
  ['type', 'type'],
  ['procedure', 'procedure'],
  ['interface-body', 'procedure'],
  ['statement-function', 'statement-function'],
  ['namelist', 'namelist'],
  ['parameter', 'constant'],
  ['associate', 'associate'],
  ['index', 'index'],
  ['type-parameter', 'type-parameter'],
];

const ROLES_WITH_CATEGORY = new Set(CATEGORY_BY_ROLE.map(([role]) => role));

function makesLocal(declarer: Declarer): boolean {
  if (declarer.role === 'namelist-member' || declarer.role === 'data') return false;
  return declarer.role !== 'attribute' || !BORROWED_ATTRIBUTES.has(attributesIn(declarer)[0]?.name ?? '');
}

/** By key, in the order of declaration. Imported names and those that only their use declares are not among them. */
export const declaredSymbols = memoise((scope: Scope): ReadonlyMap<string, FortranSymbol> => {
  const symbols = new Map<string, FortranSymbol>();
  const specification = specificationOf(scope);
  for (const [key, declarers] of specification.declarers) {
    const name = declarers.find(makesLocal)?.name;
    if (!name) continue;
    const category = categorise(key, declarers, scope);
    const cause = category === 'variable' ? findHiddenDeclaration(key, declarers, scope) : undefined;
    symbols.set(key, createSymbol(name.kind === 'generic-spec' ? key : name.name, category, scope, declarers, cause));
  }
  return symbols;
});

function findHiddenDeclaration(key: string, declarers: readonly Declarer[], scope: Scope): Cause | undefined {
  const isTyped = ({ role, statement }: Declarer): boolean =>
    role === 'declaration' ||
    (role === 'result' &&
      statement.kind === 'procedure-heading' &&
      statement.prefixes.some((prefix) => prefix.kind === 'type-spec'));
  if (declarers.some(isTyped)) return undefined;
  const isFragment = scope.node.kind === 'unit' && unitType(scope.node) === 'fragment';
  return findGap(key, scope) ?? (isFragment ? { kind: 'fragment', name: key } : undefined);
}

function categorise(key: string, declarers: readonly Declarer[], scope: Scope): Category {
  const has = (wanted: Role): boolean => declarers.some(({ role }) => role === wanted);
  const byRole = declarers.some(({ role }) => ROLES_WITH_CATEGORY.has(role));
  if (byRole) for (const [role, category] of CATEGORY_BY_ROLE) if (has(role)) return category;

  const hasAttribute = (wanted: string): boolean =>
    declarers.some((declarer) => attributesIn(declarer).some(({ name }) => name === wanted));
  const hasBase = (wanted: string): boolean =>
    declarers.some(({ statement }) => statement.kind === 'declaration' && statement.type.base === wanted);
  if (hasAttribute('parameter') || hasBase('enumerator')) return 'constant';
  if (hasAttribute('intrinsic')) return 'intrinsic';
  if (hasAttribute('external') || hasBase('procedure')) return 'procedure';

  // A scalar that is called, or has brackets without a colon, is a procedure.
  if (declarers.some(({ entity }) => entity?.shape) || hasAttribute('dimension')) return 'variable';
  const hasMacro = declarers.some((declarer) => attributesIn(declarer).some(({ macro }) => macro)) || hasBase('macro');
  if (hasMacro || has('result') || has('cray-pointee') || has('common')) return 'variable';
  const usage = usagesIn(scope).get(key);
  if (usage?.called) return 'procedure';
  if (usage?.argumentCount === undefined || usage.subscripted) return 'variable';
  if (findHiddenDeclaration(key, declarers, scope)) return 'variable';
  return !has('dummy') && findIntrinsic(key, 'function') ? 'intrinsic' : 'procedure';
}
