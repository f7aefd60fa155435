// Brings a module's entity into the caller, the way that the callee gets it.
import { acceptsType, findSpecifics } from '../../../analysis/generics.ts';
import { guardsOf, isBuiltWhenever } from '../../../analysis/guards.ts';
import { implicitRuleFor } from '../../../analysis/implicit.ts';
import { isIntrinsicModule, mayProvide } from '../../../analysis/intrinsic-modules.ts';
import { memoise } from '../../../analysis/memo.ts';
import { resolveAssignment, resolveOperation } from '../../../analysis/operators.ts';
import { interfaceOf } from '../../../analysis/procedures.ts';
import { findHiddenSource, hostOf, lookUp, lookUpAll, resolve } from '../../../analysis/resolve.ts';
import { isWithin, unitScopeOf, walkScoped, type Scope } from '../../../analysis/scope.ts';
import { specificationOf } from '../../../analysis/specification.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import { operatorKey, symbolKey, type FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOf, typeOfSymbol } from '../../../analysis/types.ts';
import { usageOf } from '../../../analysis/usage.ts';
import { findImports, isPublic, modulesOfUse } from '../../../analysis/use-association.ts';
import { keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll, positionOf } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { importOf } from '../../support/declare.ts';
import { refuse, refuseUnlessTrusted } from '../../support/refusal.ts';
import type { Import } from './additions.ts';
import type { Copy } from './copy.ts';
import { isOwn, wordsIn } from './routine.ts';

interface Route {
  readonly use: Import['use'];
  /** What the module calls it. */
  readonly remote: ir.Name | ir.Identifier | ir.GenericSpec;
  /** The module, where the workspace has it. */
  readonly module?: Scope;
  /** The callee's USE statement. */
  readonly statement?: ir.Use;
}

/** The USE statement that gives the callee the symbol, or the module that holds both. */
function findRoute(local: ir.Name | ir.GenericSpec, symbol: FortranSymbol, from: Scope): Route | undefined {
  const key = symbolKey(local);
  for (let scope: Scope | undefined = from; scope; scope = hostOf(scope, key)) {
    const imported = findImports(key, scope).found.find((one) => one.symbol === symbol);
    if (imported) {
      const { use, item } = imported;
      return { use, remote: item?.remote ?? local, module: modulesOfUse(use, scope)[0], statement: use };
    }
    const { head } = scope.node.kind === 'unit' ? scope.node : {};
    if (symbol.scope === scope && head?.opens === 'module' && head.name && isPublic(key, scope)) {
      return { use: { module: head.name }, remote: local, module: scope };
    }
  }
  return undefined;
}

/** The module and all that it uses, at any depth. */
const modulesUnder = memoise((module: Scope): ReadonlySet<Scope> => {
  const reached = new Set([module]);
  for (const one of reached) {
    for (const use of findAll(one.node, 'use')) for (const used of modulesOfUse(use, one)) reached.add(used);
  }
  return reached;
});

function checkRoute(copy: Copy, { use, module, statement }: Route, name: string): void {
  const { scope, routine, place } = copy;
  const { analysis } = scope;
  const needs = `The copy needs \`${name}\` from the module \`${use.module.name}\``;
  const isGuarded = statement && guardsOf(analysis, statement).length > guardsOf(analysis, routine.node).length;
  if (isGuarded || statement?.variants)
    refuse(`${needs}, which only some builds use. Turn on preprocessing.`, ...(statement ? [statement] : []));
  if (declaredSymbols(unitScopeOf(scope)).has(keyOf(use.module))) refuse(`${needs}, whose name is taken here.`);
  if (!module || isIntrinsicModule(module)) return;
  let outermost = scope;
  while (outermost.outer && outermost.outer.node.kind !== 'file') outermost = outermost.outer;
  const comesLater =
    module.file === scope.file && (positionOf(module.node)?.line ?? 0) > (positionOf(outermost.node)?.line ?? 0);
  if (comesLater || modulesUnder(module).has(outermost)) refuse(`${needs}, which is compiled after this place.`, place);
}

/** The other name that the caller has already given the symbol in a USE statement. */
function findAlias({ scope, routine, place }: Copy, symbol: FortranSymbol): string | undefined {
  const isSure = (use: ir.Use): boolean => isBuiltWhenever(scope.analysis, use, place);
  const items = specificationOf(unitScopeOf(scope))
    .uses.filter(isSure)
    .flatMap((use) => use.items);
  const means = ({ local, remote }: ir.UseItem): boolean =>
    !!remote && local.kind === 'name' && !wordsIn(routine.node).has(keyOf(local)) && resolve(local, scope) === symbol;
  return items.find(means)?.local.name;
}

/** The name under which the caller imports it. Undefined where no module gives it out. */
export function importName(
  copy: Copy,
  name: ir.Name,
  symbols: readonly FortranSymbol[],
  from: Scope,
): string | undefined {
  const [only, other] = symbols;
  const alias = only && !other ? findAlias(copy, only) : undefined;
  if (alias) return alias;
  const routes = symbols.map((symbol) => findRoute(name, symbol, from));
  if (!routes.every((route) => route !== undefined)) return undefined;
  for (const route of routes) checkRoute(copy, route, name.name);
  const { additions } = copy;
  const purpose = `import ${symbols.map(({ id }) => id).join()}`;
  const { name: local, isNew } = additions.claim(name.name, purpose, true);
  if (symbols.every(({ category }) => category === 'constant')) additions.staticKeys.add(local.toLowerCase());
  for (const { use, remote } of routes) {
    const item = importOf(local, keyOf(remote) === local.toLowerCase() ? undefined : remote.name);
    copy.frame.note({ kind: 'use', module: use.module, nature: use.nature, only: true, items: [item] });
    if (isNew) additions.imports.push({ use, item });
  }
  return local;
}

/** Imports the operator, assignment or defined I/O under a key, where the callee sees more of it than the caller. */
function importGenericSpec(copy: Copy, key: string, from: Scope): void {
  const seen = lookUpAll(key, copy.scope);
  const local: ir.GenericSpec = { kind: 'generic-spec', name: key };
  for (const symbol of lookUpAll(key, from)) {
    if (seen.includes(symbol) || (isWithin(symbol.scope, copy.routine.scope) && symbol.scope !== copy.routine.scope))
      continue;
    const route = findRoute(local, symbol, from);
    if (!route || route.remote.kind !== 'generic-spec')
      refuse(`\`${copy.routine.name}\` uses a \`${key}\` that the caller can't import.`);
    checkRoute(copy, route, key);
    if (!key.startsWith('operator')) refuseIfCallerChanges(copy, key);
    const remote = symbolKey(route.remote) === key ? undefined : route.remote;
    const item: ir.UseItem = { kind: 'use-item', local, remote };
    if (copy.additions.isFirstTo(`import ${symbol.id}`)) copy.additions.imports.push({ use: route.use, item });
  }
}

/** A structure can be assigned and printed without a procedure, so a new one may take over the caller's own statements. */
function refuseIfCallerChanges({ scope, routine }: Copy, key: string): void {
  const unit = unitScopeOf(scope);
  walkScoped(unit.node, unit, (node, own) => {
    if (node === routine.node) return false;
    const isAssignment = node.kind === 'assignment' && key === 'assignment(=)' && !resolveAssignment(node, own);
    const operands = isAssignment ? [node.target] : node.kind === 'io' && key !== 'assignment(=)' ? node.items : [];
    if (operands.some((operand) => typeOf(operand, own)?.derived)) {
      refuse(`\`${routine.name}\` uses a \`${key}\` that could change the meaning of ${quote(node)} here.`, node);
    }
    return true;
  });
}

/** The USE statements without ONLY, of modules that the workspace lacks, which a scope is under. */
function listMissingModules(key: string, from: Scope): ir.Use[] {
  const uses: ir.Use[] = [];
  for (let scope: Scope | undefined = from; scope; scope = hostOf(scope, key)) {
    const own = scope;
    const mayGive = (use: ir.Use): boolean =>
      !use.only &&
      mayProvide(keyOf(use.module), key) &&
      modulesOfUse(use, own).every((module) => findHiddenSource(key, module));
    uses.push(...specificationOf(scope).uses.filter(mayGive));
  }
  return uses;
}

/** For a name that nothing in sight declares or lists. */
export function importUnlisted(copy: Copy, name: ir.Name, symbol: FortranSymbol, from: Scope): string {
  const { context, place, routine, scope, additions } = copy;
  const key = keyOf(name);
  const cause = symbol.cause ?? { kind: 'undeclared', name: name.name };
  const doubt = `it isn't known what \`${name.name}\` in \`${routine.name}\` is`;
  const usage = usageOf(name, from);
  const mayBeLocal = isOwn(symbol, routine) && implicitRuleFor(key, from) !== 'none' && !usage?.called;
  if (mayBeLocal) refuseUnlessTrusted(context, place, cause, doubt);
  const seen = new Set(listMissingModules(key, scope).map(({ module }) => keyOf(module)));
  const sources = listMissingModules(key, from);
  const lacking = sources.filter(({ module }) => !seen.has(keyOf(module)));
  const there = resolve(name, scope);
  const isOpen =
    lookUp(key, scope) === undefined && (there.category === 'unknown' || additions.isFree(key) || !!usage?.called);
  const [only, rival] = sources;
  if (lacking.length > 0 && only && !rival && !mayBeLocal && !usage?.called && cause.kind === 'missing-module') {
    checkRoute(copy, { use: only, remote: name, statement: only }, name.name);
    const { name: local, isNew } = additions.claim(name.name, `import ${keyOf(only.module)} ${key}`, true);
    if (isNew)
      additions.imports.push({ use: only, item: importOf(local, local === name.name ? undefined : name.name) });
    return local;
  }
  if (!isOpen || (additions.purposeOf(key) ?? 'unlisted') !== 'unlisted') {
    refuse(`\`${name.name}\` means something else here than in \`${routine.name}\`. Rename one of them.`);
  }
  additions.reserve(name.name, 'unlisted');
  for (const use of lacking) {
    checkRoute(copy, { use, remote: name, statement: use }, name.name);
    if (use.items.length > 0)
      refuse(`${quote(use)} renames entities of a module that is not in the workspace. Add its file.`, use);
    const isKnownByPrefix = !mayProvide(keyOf(use.module), '');
    if (!isKnownByPrefix) refuseUnlessTrusted(context, place, cause, `${quote(use)} may clash with the caller's names`);
    if (additions.isFirstTo(`use ${keyOf(use.module)}`)) additions.imports.push({ use });
  }
  return name.name;
}

/** Gives the caller the defined operators, assignment and I/O that a node of the callee uses. */
export function carryOperators(copy: Copy, node: ir.Node, from: Scope): void {
  if (node.kind === 'operation' || node.kind === 'unary') {
    for (const { name } of resolveOperation(node, from).invocations) importGenericSpec(copy, operatorKey(name), from);
  } else if (node.kind === 'assignment' && resolveAssignment(node, from))
    importGenericSpec(copy, 'assignment(=)', from);
  else if (node.kind === 'assignment') refuseIfRedefined(copy, node, from);
  else if (node.kind === 'io' && node.items.some((item) => typeOf(item, from)?.derived)) {
    const direction = node.verb === 'read' ? 'read' : 'write';
    for (const form of ['formatted', 'unformatted']) importGenericSpec(copy, `${direction}(${form})`, from);
  }
}

/** The caller may see a defined assignment where the callee made a plain one. */
function refuseIfRedefined({ scope, routine }: Copy, assignment: ir.Assignment, from: Scope): void {
  const type = typeOf(assignment.target, from);
  if (!type?.derived) return;
  const known = lookUpAll('assignment(=)', from);
  const others = findSpecifics(lookUpAll('assignment(=)', scope).filter((generic) => !known.includes(generic)));
  const takesType = (dummy: FortranSymbol | undefined): boolean =>
    !dummy || acceptsType(typeOfSymbol(dummy), type) !== 'no';
  if (others.some((specific) => interfaceOf(specific)?.dummies.every(takesType))) {
    refuse(`${quote(assignment)} in \`${routine.name}\` would become a defined assignment here.`, assignment);
  }
}
