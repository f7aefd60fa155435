// External procedures keep their names, so the caller must come to declare them as the callee does.
import { findEnclosing } from '../../../analysis/context.ts';
import { isInterfaceInclude } from '../../../analysis/includes.ts';
import { has } from '../../../analysis/lifetime.ts';
import { hasExplicitInterface, isExternal } from '../../../analysis/procedures.ts';
import { findHiddenSource, lookUp, resolve } from '../../../analysis/resolve.ts';
import { scopeInside, type Scope } from '../../../analysis/scope.ts';
import { declarersOf, hasRole, type FortranSymbol } from '../../../analysis/symbol.ts';
import { isSameType, typeOfSymbol } from '../../../analysis/types.ts';
import { usageOf } from '../../../analysis/usage.ts';
import * as build from '../../../ir/build.ts';
import { includedPath, isItem, keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { clone } from '../../../ir/rewrite.ts';
import { refuse } from '../../support/refusal.ts';
import { declareAs, withAttribute } from '../../support/restate.ts';
import type { Copy } from './copy.ts';
import { uncover } from './hidden-names.ts';
import { Postponement } from './retries.ts';
import { restateLocal, translateRestatement } from './variables.ts';

/** Gives the caller the `.intfb.h` that declares a procedure for the callee. */
export function carryInterfaceInclude({ additions, scope }: Copy, symbol: FortranSymbol): boolean {
  const include =
    symbol.declarations[0]?.include ?? (symbol.cause?.kind === 'missing-include' ? symbol.cause.node : undefined);
  const path = include && includedPath(include);
  if (!include || !isItem(include) || path === undefined || !isInterfaceInclude(path)) return false;
  if (lookUp(symbol.key, scope) || (include.kind === 'preprocessor-line' && !/\.F\w*$/.test(scope.file.name)))
    return false;
  const isThere = findHiddenSource(symbol.key, scope)?.name === path;
  if (!isThere && additions.isFirstTo(`include ${path}`)) additions.declarations.push(clone(include));
  additions.reserve(symbol.name, 'external');
  return true;
}

export function carryExternal(copy: Copy, name: ir.Name, symbol: FortranSymbol, from: Scope): string {
  const { additions, scope, routine } = copy;
  const key = keyOf(name);
  const there = resolve(name, scope);
  const isFunction =
    !usageOf(name, from)?.called &&
    typeOfSymbol(symbol) !== undefined &&
    usageOf(name, from)?.argumentCount !== undefined;
  const isAbstract = symbol.declarations.some(
    ({ statement }) => findEnclosing(scope.analysis, statement, 'interface')?.head.abstract,
  );
  const clash = (): never =>
    refuse(`\`${name.name}\` is declared in another way here than in \`${routine.name}\`.`, name);
  copy.names.set(symbol, name.name);
  if (additions.purposeOf(key) === 'external' || additions.purposeOf(key) === `external ${symbol.id}`) return name.name;
  if (additions.purposeOf(key) !== undefined) throw new Postponement();
  if (!additions.isFree(key) && (lookUp(key, scope) ?? usageOf(name, scope))) {
    const isSame = isExternal(there) || (there.category === 'unknown' && there.cause?.kind === 'missing-include');
    if (!isSame) return isAbstract ? clash() : uncover(copy, name, there);
    const lacksInterface = hasExplicitInterface(symbol) === 'yes' && hasExplicitInterface(there) === 'no';
    const isMistyped = isFunction && isSameType(typeOfSymbol(symbol), typeOfSymbol(there)) !== 'yes';
    const isUndeclared = usageOf(name, from)?.bare && there.declarations.length === 0;
    if (isMistyped || (lacksInterface && there.declarations.length > 0)) clash();
    if (!lacksInterface && !isUndeclared) return name.name;
  }
  if (carryInterfaceInclude(copy, symbol)) return name.name;
  additions.reserve(name.name, `external ${symbol.id}`);
  additions.staticKeys.add(key);
  additions.declarations.push(...restateExternal(copy, symbol, isFunction, isAbstract));
  return name.name;
}

function restateExternal(copy: Copy, symbol: FortranSymbol, isFunction: boolean, abstract: boolean): ir.Item[] {
  const [body, rival] = declarersOf(symbol, 'interface-body');
  if (rival) refuse(`\`${symbol.name}\` differs between builds. Turn on preprocessing to choose one.`);
  if (body?.statement.kind === 'unit') {
    const unit = copy.translate(body.statement, scopeInside(body.statement, body.scope));
    const head = { kind: 'interface-heading', abstract } as const;
    return [{ kind: 'interface', head, body: [unit], end: build.end('interface') }];
  }
  if (!isFunction && !hasRole(symbol, 'declaration')) {
    return has(symbol, 'external') ? [build.attributeStatement('external', [symbol.name])] : [];
  }
  const restatement = translateRestatement(copy, restateLocal(symbol));
  const isTyped = restatement.type.base !== 'procedure';
  return [declareAs(isTyped ? withAttribute(restatement, build.attribute('external')) : restatement, symbol.name)];
}
