// Gathers what the new subroutine must declare, import and be passed, for the host that it will stand in.
import { describeCause } from '../../../analysis/answer.ts';
import { selectorOf, type Intent } from '../../../analysis/attributes.ts';
import { findEnclosing, isInside } from '../../../analysis/context.ts';
import { designatorOf, whySymbolUnknown } from '../../../analysis/designators.ts';
import { findUnsharing, isPrivatising, sharesOnlyListed } from '../../../analysis/directive-regions.ts';
import { implicitRuleFor } from '../../../analysis/implicit.ts';
import { findIncluded, isInterfaceInclude, itemsOfIncluded } from '../../../analysis/includes.ts';
import { isIntrinsicModule } from '../../../analysis/intrinsic-modules.ts';
import { has } from '../../../analysis/lifetime.ts';
import { mentionsOfMacro, visibleMacros } from '../../../analysis/macros.ts';
import { append } from '../../../analysis/memo.ts';
import { hasExplicitInterface, isExternal, isProcedurePointer } from '../../../analysis/procedures.ts';
import { referencesTo } from '../../../analysis/references/references.ts';
import { walkExpanded } from '../../../analysis/references/walk-expanded.ts';
import { lookUp, lookUpAll, outerSymbolOf, resolve } from '../../../analysis/resolve.ts';
import { isWithin, unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import { findGap, specificationOf } from '../../../analysis/specification.ts';
import { mayOverlap, storageOfSymbol } from '../../../analysis/storage.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import { declarersOf, hasRole, type FortranSymbol } from '../../../analysis/symbol.ts';
import { usageOf } from '../../../analysis/usage.ts';
import { findImports, modulesOfUse } from '../../../analysis/use-association.ts';
import * as build from '../../../ir/build.ts';
import { sameNode } from '../../../ir/equality.ts';
import { includedPath, isItem, keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { clone } from '../../../ir/rewrite.ts';
import { findAll, findFirst } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';
import { refuse } from '../../support/refusal.ts';
import { declareAs, restate, withAttribute, withoutAttributes, type Restatement } from '../../support/restate.ts';
import type { Region } from './regions.ts';
import { describeAlias, describeVariable, isWritten, whyNotPassed, type Variable } from './variables.ts';

export class Needs {
  readonly declarations: ir.Item[] = [];
  /** In the order of their first use. */
  readonly dummies = new Map<FortranSymbol, Intent | 'procedure'>();
  readonly locals: FortranSymbol[] = [];
  /** The associations that the subroutine makes again, by the heading that they are from. */
  readonly associations = new Map<ir.Node, ir.Association[]>();
  /** The keys that must come from the caller's own USE statements. */
  readonly imported = new Set<string>();
  /** The variables that it changes by host association. */
  readonly changedInHost: FortranSymbol[] = [];
  /** The procedures that are known to be such only by being called, which the caller may no longer do. */
  readonly undeclaredExternals: FortranSymbol[] = [];
  readonly #context: StepContext;
  readonly #region: Region;
  readonly #host: Scope;
  readonly #meanings = new Map<string, FortranSymbol>();

  constructor(context: StepContext, region: Region, host: Scope) {
    this.#context = context;
    this.#region = region;
    this.#host = host;
  }

  /** Takes in every name that the node has from outside itself. */
  gather(root: ir.Node, outer: Scope): void {
    const isInner = (scope: Scope): boolean => scope !== outer && isWithin(scope, outer);
    const directives = new Set<ir.Node>(findAll(findAll(root, 'directive'), 'name'));
    walkExpanded(root, outer, (node, scope) => {
      if (node.kind !== 'name' || (directives.has(node) && !lookUp(keyOf(node), scope))) return;
      for (let inner: Scope | undefined = scope; inner && isInner(inner); inner = inner.outer) {
        if (findImports(keyOf(node), inner).found.length > 0) return;
      }
      // The index of a FORALL or an implied DO takes its type from outside, and SELECT TYPE its selector.
      let symbol: FortranSymbol | undefined = resolve(node, scope);
      while (symbol && isInner(symbol.scope)) symbol = outerSymbolOf(symbol);
      if (symbol) this.need(node.name, symbol, outer);
    });
  }

  need(name: string, symbol: FortranSymbol, from: Scope): void {
    const key = name.toLowerCase();
    const known = this.#meanings.get(key);
    if (known && known !== symbol)
      refuse(`The subroutine would need two things that are both called \`${name}\`. Rename one.`);
    if (known) return;
    this.#meanings.set(key, symbol);
    const { unit, scope, closer } = this.#region;
    const isCallers = isWithin(symbol.scope, scope.analysis.scopeOf(unit));
    const isOnlyCalled =
      symbol.category === 'procedure' &&
      symbol.declarations.length > 0 &&
      hasExplicitInterface(symbol) === 'no' &&
      !has(symbol, 'external') &&
      !symbol.declarations.some(
        ({ statement }) => statement.kind === 'declaration' && statement.type.base === 'procedure',
      );
    // What can't be read may define it as a statement function.
    if (isCallers && isOnlyCalled && !findGap(key, symbol.scope)) this.undeclaredExternals.push(symbol);
    if (symbol.category === 'macro') {
      for (const word of mentionsOfMacro(name, visibleMacros(from))) {
        if (lookUp(word.toLowerCase(), from)) this.need(word, resolve(word, from), from);
      }
    } else if (symbol.category === 'associate') this.#needAlias(symbol);
    else if (isCallers && /^(variable|index)$/.test(symbol.category)) this.#needVariable(symbol);
    else if (isCallers && symbol.category === 'procedure' && (symbol.isDummy || isProcedurePointer(symbol))) {
      this.#declareProcedure(symbol);
      this.dummies.set(symbol, 'procedure');
    } else if (symbol.category === 'variable') {
      const directive = findUnsharing(scope.analysis, closer, key);
      const isCopied = directive?.clauses.some(
        (clause) => isPrivatising(clause) && findAll(clause, 'name').some((one) => keyOf(one) === key),
      );
      if (directive && (isCopied === true || !sharesOnlyListed(directive))) this.#needVariable(symbol);
      else this.#needFixed(name, symbol, from);
    } else this.#needFixed(name, symbol, from);
  }

  /** What is not passed: the host has it, or the subroutine imports or declares it as the caller does. */
  #needFixed(name: string, symbol: FortranSymbol, from: Scope): void {
    const key = name.toLowerCase();
    const isPlainIntrinsic = symbol.category === 'intrinsic' && !isIntrinsicModule(symbol.scope);
    const isSeen =
      symbol.category === 'generic'
        ? lookUpAll(key, from).every((one) => lookUpAll(key, this.#host).includes(one))
        : resolve(name, this.#host) === symbol;
    if (isSeen || (isPlainIntrinsic && symbol.declarations.length === 0)) return;
    if (listOwnScopes(from, this.#host).some((scope) => findImports(key, scope).found.length > 0))
      return void this.imported.add(key);
    const include = symbol.declarations[0]?.include ?? symbol.cause?.node;
    if (include && isItem(include) && isInterfaceInclude(includedPath(include) ?? '')) {
      if (!this.declarations.some((item) => sameNode(item, include))) this.declarations.push(clone(include));
      return;
    }
    if (isPlainIntrinsic) return void this.declarations.push(build.attributeStatement('intrinsic', [name]));
    const gap = symbol.category === 'procedure' ? findGap(key, symbol.scope) : undefined;
    if (isExternal(symbol) && !gap) return this.#declareProcedure(symbol);
    const restatement = symbol.category === 'constant' ? restate(symbol) : undefined;
    if (restatement) return this.#declare(restatement, restatement.scope, name);
    const isFromModule =
      symbol.cause?.kind === 'missing-module' &&
      (implicitRuleFor(key, from) === 'none' || usageOf(build.name(name), from)?.called);
    if (isFromModule) return void this.imported.add(key);
    const cause = symbol.cause ?? gap;
    const why = cause ? describeCause(cause) : 'it is defined in the routine itself';
    refuse(
      `The subroutine can't be given \`${name}\`: ${why}.`,
      ...symbol.declarations.map((declarer) => declarer.name),
    );
  }

  #declare(restatement: Restatement, scope: Scope, name: string): void {
    const { type, attributes, entity } = restatement;
    const parts = [type, ...attributes, ...(entity.shape ?? []), entity.length, entity.initial];
    for (const part of parts) if (part) this.gather(part, scope);
    this.declarations.push(clone(declareAs(restatement, name)));
  }

  #declareProcedure(symbol: FortranSymbol): void {
    const { analysis } = symbol.scope;
    const [body] = declarersOf(symbol, 'interface-body');
    const isFunction =
      usageOf(build.name(symbol.name), symbol.scope)?.argumentCount !== undefined &&
      !usageOf(build.name(symbol.name), symbol.scope)?.called;
    const restatement = !body && (isFunction || hasRole(symbol, 'declaration')) ? restate(symbol) : undefined;
    if (restatement) {
      const plain = { ...withoutAttributes(restatement, /^(save|intent)$/), entity: {} };
      const isTyped = plain.type.base !== 'procedure';
      return this.#declare(
        isTyped ? withAttribute(plain, build.attribute('external')) : plain,
        restatement.scope,
        symbol.name,
      );
    }
    if (body?.statement.kind === 'unit') {
      for (const { names } of findAll(body.statement, 'import'))
        for (const name of names) this.gather(name, body.scope);
      const head = {
        kind: 'interface-heading',
        abstract: findEnclosing(analysis, body.statement, 'interface')?.head.abstract,
      } as const;
      this.declarations.push({ kind: 'interface', head, body: [clone(body.statement)], end: build.end('interface') });
    } else if (has(symbol, 'external') || symbol.isDummy)
      this.declarations.push(build.attributeStatement('external', [symbol.name]));
    for (const one of ['optional', 'pointer'])
      if (has(symbol, one)) this.declarations.push(build.attributeStatement(one, [symbol.name]));
  }

  #needVariable(symbol: FortranSymbol): void {
    const region = this.#region;
    const bar = whyNotPassed(region, symbol);
    const variable = bar === undefined ? describeVariable(this.#context, region, symbol) : undefined;
    if (variable) return this.#add(symbol, variable);
    const isPrivate = findUnsharing(region.scope.analysis, region.closer, symbol.key) !== undefined;
    // An undeclared variable belongs to the host only as long as the host's own statements name it.
    const isKept =
      symbol.declarations.length > 0 ||
      referencesTo(symbol).some(
        ({ node, scope }) =>
          unitScopeOf(scope) === symbol.scope && !region.items.some((item) => isInside(scope.analysis, node, item)),
      );
    if (isPrivate || !isKept || resolve(symbol.name, this.#host) !== symbol) {
      const cause = whySymbolUnknown(symbol);
      refuse(
        `\`${symbol.name}\` can't be passed to the subroutine: ${bar ?? (cause ? describeCause(cause) : 'its bounds may have changed since it was declared')}.`,
      );
    }
    if (isWritten(region, symbol)) this.changedInHost.push(symbol);
  }

  #add(symbol: FortranSymbol, { restatement, scope, intent }: Variable): void {
    this.#declare(
      intent ? withAttribute(restatement, build.attribute('intent', intent)) : restatement,
      scope,
      symbol.name,
    );
    if (intent) this.dummies.set(symbol, intent);
    else this.locals.push(symbol);
  }

  #needAlias(symbol: FortranSymbol): void {
    const selector = selectorOf(symbol);
    const { group } = symbol.declarations[0] ?? {};
    const designator = selector && designatorOf(selector.expression, selector.scope);
    const isPath =
      designator &&
      !findFirst(selector.expression, ({ kind }) => kind === 'apply' || kind === 'coindex') &&
      designator.base.key !== symbol.key;
    if (
      isPath &&
      symbol.scope.node.kind === 'associate-heading' &&
      group?.kind === 'association' &&
      !designator.parts.some((part) => has(part.symbol, 'pointer'))
    ) {
      this.gather(selector.expression, selector.scope);
      return append(this.associations, symbol.scope.node, clone(group));
    }
    const variable = describeAlias(this.#context, this.#region, symbol);
    if (!variable)
      refuse(
        `The type or bounds of the associate name \`${symbol.name}\` can't be declared. Run \`resolve-associates\` first.`,
      );
    this.#add(symbol, variable);
  }

  /** Two arguments may not be one variable, where either is changed. */
  checkAliases(): void {
    const aliases = [...this.dummies.keys()].filter(({ category }) => category === 'associate');
    const variables = [...this.#meanings.values()].filter(
      (one) => one.category === 'variable' || aliases.includes(one),
    );
    for (const alias of aliases) {
      const overlaps = (other: FortranSymbol): boolean =>
        other !== alias && mayOverlap(storageOfSymbol(alias), storageOfSymbol(other)).answer === 'yes';
      const twin = isWritten(this.#region, alias) ? variables.find(overlaps) : undefined;
      if (twin)
        refuse(
          `\`${alias.name}\` and \`${twin.name}\` are one variable, which the region changes. Run \`resolve-associates\` first.`,
        );
    }
  }

  /** The caller's USE statements, cut down to what the subroutine needs, under their own `#if` lines. */
  listUses(): ir.Item[] {
    const isNeeded = ({ local }: ir.UseItem): boolean =>
      local.kind === 'generic-spec' || this.imported.has(keyOf(local));
    const cut = (item: ir.Item, scope: Scope): ir.Item[] => {
      if (item.kind === 'preprocessor-if') {
        const branches = item.branches.map((branch) => ({
          ...branch,
          body: branch.body.flatMap((one) => cut(one, scope)),
        }));
        return branches.some(({ body }) => body.length > 0) ? [clone({ ...item, branches })] : [];
      }
      const included = findIncluded(scope.analysis, item)?.file;
      if (included) return itemsOfIncluded(included).flatMap((one) => cut(one, scope));
      if (item.kind !== 'use') return [];
      const items = item.only ? item.items.filter(isNeeded) : item.items;
      const modules = modulesOfUse(item, scope);
      const givesOperators = modules.some(
        (module) =>
          [...declaredSymbols(module).keys()].some((key) => key.includes('(')) ||
          specificationOf(module).uses.length > 0,
      );
      const givesName = [...this.imported].some((key) => findImports(key, scope).found.some(({ use }) => use === item));
      const isKept = item.only ? items.length > 0 : modules.length === 0 || givesOperators || givesName;
      return isKept ? [clone(item.variants ? item : { ...item, items })] : [];
    };
    return listOwnScopes(this.#region.scope, this.#host).flatMap((scope) => {
      const { node } = scope;
      return node.kind === 'unit' || node.kind === 'block'
        ? node.specification.flatMap((item) => cut(item, scope))
        : [];
    });
  }
}

/** The scopes around a place that the host doesn't stand in, outermost first. */
export function listOwnScopes(from: Scope, host: Scope): Scope[] {
  const scopes: Scope[] = [];
  for (let scope: Scope | undefined = from; scope && !isWithin(host, scope); scope = scope.outer) scopes.unshift(scope);
  return scopes;
}
