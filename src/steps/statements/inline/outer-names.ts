// Makes a name that the callee has from elsewhere mean the same in the caller.
import { findEnclosing } from '../../../analysis/context.ts';
import { isLockedAt } from '../../../analysis/definable.ts';
import { componentsOf } from '../../../analysis/derived-types.ts';
import { formOfApply, memberOf } from '../../../analysis/designators.ts';
import { findUnsharing } from '../../../analysis/directive-regions.ts';
import { isInterfaceInclude } from '../../../analysis/includes.ts';
import { isIntrinsicModule } from '../../../analysis/intrinsic-modules.ts';
import { mentionsOfMacro, visibleMacros, workspaceMacros } from '../../../analysis/macros.ts';
import { memoise } from '../../../analysis/memo.ts';
import { hasExplicitInterface, isExternal } from '../../../analysis/procedures.ts';
import type { Reference } from '../../../analysis/references/reference.ts';
import { mayHideUses, referencesTo } from '../../../analysis/references/references.ts';
import { findHiddenSource, lookUp, lookUpAll, resolve } from '../../../analysis/resolve.ts';
import { isModuleScope, isWithin, scopeInside, unitOfScope, unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import { declarersOf, hasRole, type FortranSymbol } from '../../../analysis/symbol.ts';
import { isSameType, typeOf, typeOfSymbol } from '../../../analysis/types.ts';
import { usageOf } from '../../../analysis/usage.ts';
import * as build from '../../../ir/build.ts';
import { includedPath, isItem, keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { clone } from '../../../ir/rewrite.ts';
import { linesOf, positionOf } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { makeName } from '../../support/declare.ts';
import { buildAttributeStatement, declareAs, withAttribute } from '../../support/restate.ts';
import { has, type Copy } from './copy.ts';
import { importName, importUnlisted } from './imports.ts';
import { declareConstant } from './own-names.ts';
import { Postponement, refuse } from './refusal.ts';
import { definitionsIn, isOwn } from './routine.ts';
import { restateLocal, translateRestatement } from './variables.ts';

/** For an entity of a host or module, an external procedure, an intrinsic or a macro. */
export function carryOuterName(copy: Copy, name: ir.Name, symbol: FortranSymbol, from: Scope): string {
  const { scope, routine } = copy;
  const key = keyOf(name);
  const there = resolve(name, scope);
  if (symbol.category === 'macro') return carryMacro(copy, name, from);
  if (symbol.category === 'variable') checkVariable(copy, name, symbol);
  const meanings = symbol.category === 'generic' || symbol.category === 'type' ? lookUpAll(key, from) : [symbol];
  const seen = meanings.length > 1 ? lookUpAll(key, scope) : [there];
  if (meanings.every((one) => seen.includes(one))) return name.name;
  if (symbol.category === 'intrinsic' && !isIntrinsicModule(symbol.scope)) {
    if (there.category !== 'intrinsic') return uncover(copy, name, there);
    const isPassed = usageOf(name, from)?.bare && there.declarations.length === 0;
    if (isPassed && copy.additions.isFirstTo(`intrinsic ${key}`)) {
      copy.additions.declarations.push(buildAttributeStatement('intrinsic', name.name));
    }
    return name.name;
  }
  if (isExternal(symbol) && (isOwn(symbol, routine) || symbol.declarations.length === 0)) {
    return carryExternal(copy, name, symbol, from);
  }
  if (symbol.category === 'unknown' && !lookUp(key, from)) {
    return carryInterfaceInclude(copy, symbol) ? name.name : importUnlisted(copy, name, symbol, from);
  }
  const isCovered = isWithin(scope, symbol.scope) && symbol.category !== 'unknown';
  if (isCovered || resolve(name, unitScopeOf(scope)) === symbol) return uncover(copy, name, there);
  const imported = importName(copy, name, meanings, from);
  if (imported !== undefined) return imported;
  if (symbol.alternatives) refuse(`\`${name.name}\` differs between builds. Turn on preprocessing to choose one.`);
  if (symbol.category === 'constant') return declareConstant(copy, symbol);
  if (isExternal(symbol)) return carryExternal(copy, name, symbol, symbol.scope);
  const declared = symbol.declarations.map((declarer) => declarer.name);
  return refuse(
    `\`${routine.name}\` uses \`${name.name}\`, which is private to its module. Make it public.`,
    ...declared,
  );
}

function checkVariable({ routine, scope, place }: Copy, name: ir.Name, symbol: FortranSymbol): void {
  const isShielded = has(symbol, 'protected') && !isWithin(scope, symbol.scope);
  if (isShielded && definitionsIn(routine).get(symbol) === 'assigned') {
    refuse(`\`${routine.name}\` changes \`${name.name}\`, which is PROTECTED outside its module.`, name);
  }
  if (definitionsIn(routine).get(symbol) === 'assigned' && isLockedAt(symbol, place)) {
    refuse(`\`${routine.name}\` assigns to \`${name.name}\`, which counts a loop around the call.`, name);
  }
  const directive = routine.node.kind === 'unit' ? findUnsharing(scope.analysis, place, keyOf(name)) : undefined;
  if (directive) {
    refuse(
      `\`${routine.name}\` uses the original \`${name.name}\`, which ${quote(directive)} doesn't share. Pass it as an argument.`,
      directive,
      name,
    );
  }
}

/** Renames the caller's local that hides what the callee means by a name. */
function uncover(copy: Copy, name: ir.Name, cover: FortranSymbol): string {
  const { context, routine } = copy;
  const unit = unitOfScope(cover.scope);
  const isLocal = /^(variable|constant|associate)$/.test(cover.category) && !isModuleScope(cover.scope);
  const isPlain =
    isLocal &&
    !cover.isDummy &&
    !cover.isResult &&
    hasRole(cover, cover.category === 'associate' ? 'associate' : 'declaration');
  const references = isPlain ? referencesTo(cover) : [];
  const isFixed = ({ role, node, declarer }: Reference): boolean =>
    (role !== 'use' && role !== 'declaration') ||
    declarer?.role === 'namelist-member' ||
    context.analysis.fileOf(node) !== cover.scope.file;
  const isRefined =
    cover.scope.node.kind === 'branch' ||
    references.some(({ parent }) => parent.kind === 'association' && !parent.name);
  if (
    !unit ||
    !isPlain ||
    isRefined ||
    references.some(isFixed) ||
    mayHideUses(cover.scope).answer !== 'no' ||
    !context.isSelected(unit)
  ) {
    refuse(`\`${name.name}\` means something else here than in \`${routine.name}\`. Rename one of them.`, name);
  }
  const apply = (): void => {
    const fresh = makeName(context, cover.name, cover.scope);
    for (const { node } of references) context.replace(node, { ...node, name: fresh });
  };
  copy.preparations.push({ unit, apply });
  return name.name;
}

function carryMacro({ routine, scope, place }: Copy, name: ir.Name, from: Scope): string {
  const keepsMeaning = (word: string): boolean => {
    const symbol = resolve(word, from);
    return symbol.category === 'intrinsic' || (!isOwn(symbol, routine) && symbol === resolve(word, scope));
  };
  const macros = visibleMacros(from);
  const line = positionOf(place)?.line ?? 0;
  const [definition, rival] = macros.get(name.name) ?? [];
  const isDefinedLater =
    scope.analysis.fileOf(definition?.line ?? place) === scope.file && (definition?.line.place?.line ?? 0) > line;
  const isSeen = visibleMacros(scope).get(name.name)?.[0] === definition && !isDefinedLater;
  const isRedefined = rival && from.file === scope.file && hasDefinitionBetween(scope, place, routine.node);
  if (!isSeen || isRedefined || !mentionsOfMacro(name.name, macros).every(keepsMeaning)) {
    refuse(
      `The macro \`${name.name}\` would mean something else outside \`${routine.name}\`. Turn on preprocessing.`,
      name,
    );
  }
  return name.name;
}

const definitionLinesOf = memoise((file: ir.SourceFile): readonly number[] =>
  linesOf(file).flatMap((line) =>
    line.kind === 'preprocessor-line' && /^(define|undef)$/.test(line.command) ? (line.place?.line ?? []) : [],
  ),
);

function hasDefinitionBetween({ file }: Scope, first: ir.Node, second: ir.Node): boolean {
  const lines = [first, second].map((node) => positionOf(node)?.line ?? 0);
  return definitionLinesOf(file).some((line) => line > Math.min(...lines) && line < Math.max(...lines));
}

/** An `#if` of the body must be seen by the preprocessor at the call too, and come out the same there. */
export function checkConditional({ routine, scope, place }: Copy, conditional: ir.PreprocessorIf): void {
  const words = conditional.branches.flatMap(({ head }) => head.argument.match(/\w+/g) ?? []);
  const isDefinedInSight = words.some((word) => workspaceMacros(scope.analysis).has(word));
  const isSameFile = routine.scope.file === scope.file;
  const isPreprocessed = isSameFile || /\.(F\w*|fpp)$/.test(scope.file.name);
  const mayDiffer = isDefinedInSight && (!isSameFile || hasDefinitionBetween(scope, place, routine.node));
  if (!isPreprocessed || mayDiffer) {
    refuse(
      `${quote(conditional)} in \`${routine.name}\` may not hold in the same way here. Turn on preprocessing.`,
      conditional,
    );
  }
}

/** Gives the caller the `.intfb.h` that declares a procedure for the callee. */
function carryInterfaceInclude({ additions, scope }: Copy, symbol: FortranSymbol): boolean {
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

/** An external procedure keeps its name, and the caller gains what the callee declares about it. */
function carryExternal(copy: Copy, name: ir.Name, symbol: FortranSymbol, from: Scope): string {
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
    if (there.declarations.length > 0 && (lacksInterface || isMistyped)) clash();
    if (!lacksInterface && !isMistyped && !isUndeclared) return name.name;
    if (isMistyped) clash();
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
    return has(symbol, 'external') ? [buildAttributeStatement('external', symbol.name)] : [];
  }
  const restatement = translateRestatement(copy, restateLocal(symbol));
  const isTyped = restatement.type.base !== 'procedure';
  return [declareAs(isTyped ? withAttribute(restatement, build.attribute('external')) : restatement, symbol.name)];
}

export function isPrivate(member: FortranSymbol): boolean {
  if (has(member, 'public') || has(member, 'private')) return has(member, 'private');
  const { node } = member.scope;
  if (node.kind !== 'type-definition') return false;
  const items = member.category === 'component' ? node.body : node.members;
  return items.some((item) => item.kind === 'attribute-statement' && item.attribute.name === 'private');
}

/** Refuses where the node uses a component or binding that the caller can't see. */
export function checkMembers({ scope }: Copy, node: ir.Node, from: Scope): void {
  const listMembers = (): (FortranSymbol | undefined)[] => {
    if (node.kind === 'component') return [memberOf(node, from)];
    const isConstructor = node.kind === 'apply' && node.args.length > 0 && formOfApply(node, from) === 'constructor';
    const whole = node.kind === 'io' ? node.items : isConstructor ? [node] : [];
    return whole.flatMap((one) => typeOf(one, from)?.derived ?? []).flatMap(componentsOf);
  };
  for (const member of listMembers()) {
    const home = member && unitScopeOf(member.scope);
    if (!member || !home || !isModuleScope(home) || isWithin(scope, home) || !isWithin(from, home)) continue;
    if (isPrivate(member))
      refuse(`${quote(node)} uses \`${member.name}\`, which is private to its module. Make it public.`, node);
  }
}
