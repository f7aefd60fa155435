// Rewrites nodes of the callee in the caller's terms. The result shares no node with the callee.
import { foldConstant } from '../../../analysis/constants.ts';
import { findPassing } from '../../../analysis/definable.ts';
import { formOfApply } from '../../../analysis/designators.ts';
import { directivesAround, startsThreads } from '../../../analysis/directive-regions.ts';
import { effectsOf, hasSideEffects } from '../../../analysis/effects.ts';
import { isDynamic } from '../../../analysis/lifetime.ts';
import { tidyInteger } from '../../../analysis/linear.ts';
import { obtain } from '../../../analysis/memo.ts';
import { isExternal } from '../../../analysis/procedures.ts';
import { rankOf } from '../../../analysis/ranks.ts';
import { outerSymbolOf, resolve } from '../../../analysis/resolve.ts';
import { isWithin, scopeOfChild, type Scope } from '../../../analysis/scope.ts';
import { storageOf } from '../../../analysis/storage.ts';
import { baseNameOf, type FortranSymbol } from '../../../analysis/symbol.ts';
import { isSameType, typeOf } from '../../../analysis/types.ts';
import { findImports } from '../../../analysis/use-association.ts';
import * as build from '../../../ir/build.ts';
import { isItem, keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { mapChildren } from '../../../ir/rewrite.ts';
import { findAll } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { keepGrouped } from '../../support/expressions.ts';
import { refuse } from '../../support/refusal.ts';
import { isIntrinsicCall } from './actuals.ts';
import { takeSubstring } from './arguments.ts';
import { chooseBranch, pruneIf, pruneIfStatement, settleCondition, unwrapChosen } from './branches.ts';
import { mayFailAsConstant } from './constant-faults.ts';
import type { Copy } from './copy.ts';
import { translateDirective } from './directives.ts';
import { writeSubscripted, writeWhole, type DummyUse } from './dummy-uses.ts';
import { carryOperators } from './imports.ts';
import { answerPresent, answerShapeInquiry, dropAbsent, dropAssumedType, type FindDummy } from './inquiries.ts';
import { checkConditional } from './macros.ts';
import { carryOuterName, checkMembers } from './outer-names.ts';
import { carryOwnName } from './own-names.ts';
import { NeedsVariable } from './retries.ts';
import { isOwn } from './routine.ts';
import { declareVariable, restateLocal, translateRestatement } from './variables.ts';

export class Translator {
  readonly #copy: Copy;
  /** The branches of SELECT TYPE and SELECT RANK that were chosen, and the dummy that their name stands for. */
  readonly #chosen = new Map<Scope, FortranSymbol>();
  /** What the branches of a `select type (x)` call their selector. */
  readonly #selectorNames = new Map<ir.Node, string>();
  readonly #outerNames = new Map<string, string>();
  /** The constants written in so far, in the place of these dummies. */
  readonly #constants: FortranSymbol[] = [];
  /** What was written in the place of a dummy. */
  readonly #substitutes = new Set<ir.Node>();

  constructor(copy: Copy) {
    this.#copy = copy;
  }

  translateItems = (items: readonly ir.Item[], scope: Scope): ir.Item[] =>
    items.flatMap((item) => this.#translateItem(item, scope));

  #translateItem(item: ir.Item, scope: Scope): ir.Item[] {
    switch (item.kind) {
      case 'if-statement':
        return pruneIfStatement(this.#copy, item, scope);
      case 'if':
        return pruneIf(this.#copy, item, scope);
      case 'select':
        return this.#translateSelect(item, scope);
      case 'data':
      case 'namelist':
        // Those of the routine go with the declarations of their variables.
        return scope.node.kind === 'block' ? [this.translate(item, scope)] : [];
      default:
        return [this.translate(item, scope)];
    }
  }

  translate<T extends ir.Node>(node: T, scope: Scope): T {
    const constants = this.#constants.length;
    const result = this.#translateNode(node, scope);
    const dummy = this.#constants.length > constants ? this.#constants.at(-1) : undefined;
    if (dummy && mayFailAsConstant(result, this.#copy.frame.scope)) throw new NeedsVariable(dummy, node);
    // Only an expression ever turns into a node of another kind, and then into an expression.
    return result as T;
  }

  #translateNode(node: ir.Node, scope: Scope): ir.Node {
    const copy = this.#copy;
    checkMembers(copy, node, scope);
    carryOperators(copy, node, scope);
    switch (node.kind) {
      case 'name':
        return this.#translateName(node, scope);
      case 'apply':
        return this.#translateApply(node, scope);
      case 'call':
        return this.#translateCall(node, scope);
      case 'operation':
        return this.#translateOperation(node, scope);
      case 'parentheses': {
        const inner = this.translate(node.inner, scope);
        return inner.kind === 'parentheses' ? inner : { ...node, inner };
      }
      case 'directive':
        return translateDirective(copy, node, scope, this.#findDummy);
      case 'allocation':
        return this.#translateChildren(dropAssumedType(node, copy.routine), scope);
      case 'preprocessor-if':
        checkConditional(copy, node);
        return this.#translateChildren(node, scope);
      case 'do-heading':
        if (node.control?.kind === 'loop-control') this.#checkCounter(node.control.index, scope);
        return this.#translateChildren(node, scope);
      default:
        return this.#translateChildren(node, scope);
    }
  }

  #translateChildren<T extends ir.Node>(node: T, scope: Scope): T {
    const grandparent = node.kind === 'association' ? scope.analysis.parentOf(node) : undefined;
    const mapped = mapChildren(node, (child, key) => {
      const inner = scopeOfChild(node, child, scope, grandparent);
      return isItem(child) && /^(body|specification)$/.test(key)
        ? this.#translateItem(child, inner)
        : this.translate(child, inner);
    });
    return { ...mapped };
  }

  #findDummy: FindDummy = (name, scope) => {
    const symbol = resolve(name, scope);
    const isDummy = this.#copy.routine.dummies.includes(symbol);
    return isDummy ? symbol : symbol.category === 'associate' ? this.#chosen.get(symbol.scope) : undefined;
  };

  #translateName(name: ir.Name, scope: Scope): ir.Expression {
    const copy = this.#copy;
    const dummy = this.#findDummy(name, scope);
    if (!dummy) return { ...name, name: this.#spell(name, resolve(name, scope), scope) };
    const written = writeWhole(copy, describeUse(dummy, name, scope));
    this.#checkImportsWithin(written, scope);
    if (copy.argumentOf(dummy)?.form === 'value') {
      this.#substitutes.add(written);
      if (foldConstant(written, copy.frame.scope)) this.#constants.push(dummy);
    }
    return written;
  }

  /** The scopes of the constructs around a place in the body, innermost first. */
  #listConstructScopes(scope: Scope): Scope[] {
    const { scope: own } = this.#copy.routine;
    const scopes: Scope[] = [];
    for (let at: Scope | undefined = scope; at && at !== own && isWithin(at, own); at = at.outer) scopes.push(at);
    return scopes;
  }

  #checkImportsWithin(written: ir.Expression, scope: Scope): void {
    for (const inner of this.#listConstructScopes(scope)) {
      const hidden = findAll(written, 'name').find((name) => findImports(keyOf(name), inner).found.length > 0);
      if (hidden)
        refuse(`A USE statement in a BLOCK of \`${this.#copy.routine.name}\` would hide ${quote(hidden)}. Rename it.`);
    }
  }

  /** What the caller calls a symbol that is no dummy argument. */
  #spell(name: ir.Name, symbol: FortranSymbol, scope: Scope): string {
    const copy = this.#copy;
    const { routine } = copy;
    const key = keyOf(name);
    const keepCase = (spelling: string): string => (spelling.toLowerCase() === key ? name.name : spelling);
    const known = symbol.key === key ? copy.names.get(symbol) : undefined;
    if (known !== undefined) return keepCase(known);
    const constructs = this.#listConstructScopes(scope);
    if (constructs.some((inner) => findImports(key, inner).found.length > 0)) return name.name;
    if (constructs.includes(symbol.scope) || symbol.category === 'index')
      return keepCase(this.#spellInner(name, symbol));
    const isLocal =
      isOwn(symbol, routine) && !/^(unknown|intrinsic|macro)$/.test(symbol.category) && !isExternal(symbol);
    if (isLocal) return keepCase(carryOwnName(copy, symbol));
    const spelling = obtain(this.#outerNames, `${symbol.id} ${name.name}`, () =>
      carryOuterName(copy, name, symbol, scope),
    );
    return keepCase(spelling);
  }

  /** A name that a construct of the body declares. It changes only where it would hide one of the caller's. */
  #spellInner(name: ir.Name, symbol: FortranSymbol): string {
    const copy = this.#copy;
    const { node, outer: around } = symbol.scope;
    const outer = outerSymbolOf(symbol);
    if (node.kind === 'branch' && around && outer) {
      return this.#selectorNames.get(around.node) ?? this.#spell(name, outer, around);
    }
    const isTypedByOuter = symbol.category === 'index' && outer && around;
    if (isTypedByOuter && !copy.routine.dummies.includes(outer) && outer !== copy.routine.result) {
      const isLocal = isOwn(outer, copy.routine) || isWithin(outer.scope, copy.routine.scope);
      const isSeen = resolve(name, copy.scope) === outer && !copy.callerWords.has(symbol.key);
      if ((isLocal && outer.category !== 'unknown') || isSeen) return this.#spell(name, outer, around);
    }
    let spelling = symbol.name;
    if (isTypedByOuter) {
      const type = translateRestatement(copy, restateLocal(outer)).type;
      spelling = declareVariable(
        copy,
        { type, attributes: [], entity: {} },
        { name: symbol.name, purpose: `index ${outer.id}`, level: 'body' },
      );
    } else if (copy.callerWords.has(symbol.key) && !symbol.scope.isInterfaceBody && node.kind !== 'type-definition') {
      if (!/^(variable|constant|associate|index)$/.test(symbol.category)) {
        refuse(
          `\`${symbol.name}\` in a BLOCK of \`${copy.routine.name}\` would hide the caller's. Rename one of them.`,
        );
      }
      spelling = copy.additions.claim(symbol.name, `inner ${symbol.id}`, false).name;
    }
    copy.names.set(symbol, spelling);
    return spelling;
  }

  /** In a parallel region the counter of a loop is private, which a variable of the host was not. */
  #checkCounter(index: ir.Name, scope: Scope): void {
    const { routine, place } = this.#copy;
    const symbol = resolve(index, scope);
    if (isOwn(symbol, routine) || isWithin(symbol.scope, routine.scope)) return;
    const directive = directivesAround(scope.analysis, place).find(startsThreads);
    if (directive)
      refuse(
        `${quote(index)} counts a loop of \`${routine.name}\`, so ${quote(directive)} would make it private. Declare it there.`,
        directive,
      );
  }

  #translateApply(apply: ir.Apply, scope: Scope): ir.Expression {
    const copy = this.#copy;
    const answer = answerPresent(copy, apply, scope) ?? answerShapeInquiry(copy, apply, scope, this.#findDummy);
    if (answer) {
      this.#substitutes.add(answer);
      return answer;
    }
    const { target, args } = apply;
    const dummy = target.kind === 'name' ? this.#findDummy(target, scope) : undefined;
    const element =
      dummy && target.kind === 'name' ? writeSubscripted(copy, describeUse(dummy, target, scope), apply) : undefined;
    if (element) {
      this.#checkImportsWithin(element, scope);
      return element;
    }
    const [range] = args;
    const base = baseNameOf(apply);
    if (range?.kind === 'range' && base && this.#findDummy(base, scope) && formOfApply(apply, scope) === 'substring') {
      const part = takeSubstring(this.translate(target, scope), this.translate(range, scope), copy.frame.scope);
      return { ...apply, target: part.target, args: part.args };
    }
    return this.#chooseMerged(apply, scope) ?? this.#translateCall(apply, scope);
  }

  /** `merge(x, 0, present(x))` is one of its two values. */
  #chooseMerged(apply: ir.Apply, scope: Scope): ir.Expression | undefined {
    const [first, second, mask] = apply.args;
    if (!first || !second || !mask || !isIntrinsicCall(apply, scope, /^merge$/)) return undefined;
    const isPlain = apply.args.every((one) => one.kind !== 'keyword-argument' && rankOf(one, scope) === 0);
    if (!isPlain || hasSideEffects(effectsOf(apply, scope)).answer !== 'no') return undefined;
    const value = settleCondition(this.#copy, mask, scope);
    if (typeof value !== 'boolean') return undefined;
    const chosen = this.translate(value ? first : second, scope);
    return findPassing(apply, scope)
      ? build.parentheses(chosen)
      : keepGrouped(chosen, scope.analysis.parentOf(apply), typeOf(apply, scope));
  }

  #translateCall<T extends ir.Call | ir.Apply>(call: T, scope: Scope): T {
    const copy = this.#copy;
    const called = call.kind === 'call' ? call.callee : call.target;
    const dummy = called.kind === 'name' ? this.#findDummy(called, scope) : undefined;
    const args = dropAbsent(copy, call, scope);
    if (dummy?.category === 'procedure' && args.some(({ kind }) => kind === 'keyword-argument')) {
      refuse(
        `${quote(call)} uses the keywords of \`${dummy.name}\`, which the procedure that is passed may not have.`,
        call,
      );
    }
    return this.#translateChildren({ ...call, args }, scope);
  }

  /** `n - 1` with `k + 1` for `n` is `k`. */
  #translateOperation(operation: ir.Operation, scope: Scope): ir.Expression {
    const translated = this.#translateChildren(operation, scope);
    const isSum =
      /^[-+]$/.test(operation.operators[0] ?? '') && translated.operands.some((one) => this.#substitutes.has(one));
    const isPlain = isSum && typeOf(operation, scope)?.base === 'integer' && rankOf(operation, scope) === 0;
    if (!isPlain || hasSideEffects(effectsOf(operation, scope)).answer !== 'no') return translated;
    const { scope: there } = this.#copy.frame;
    const tidied = tidyInteger(translated, there);
    const countLeaves = (node: ir.Node): number => findAll(node, 'name').length + findAll(node, 'literal').length;
    const isLent = findPassing(operation, scope) ?? scope.analysis.parentOf(operation)?.kind === 'association';
    const keepsType = isSameType(typeOf(tidied, there), typeOf(operation, scope)) === 'yes';
    const becomesVariable = isLent && storageOf(tidied, there);
    return keepsType && !becomesVariable && countLeaves(tidied) < countLeaves(translated) ? tidied : translated;
  }

  #translateSelect(construct: ir.Select, scope: Scope): ir.Item[] {
    const copy = this.#copy;
    const { head } = construct;
    const { name, selector } = head.association;
    if (head.selects === 'case') return [this.#translateChildren(construct, scope)];
    const dummy = selector.kind === 'name' ? this.#findDummy(selector, scope) : undefined;
    const argument = dummy && copy.argumentOf(dummy);
    const chosen =
      argument && (head.selects === 'rank' || !isDynamic(dummy))
        ? chooseBranch(copy, construct, argument, scope)
        : undefined;
    if (chosen && dummy) {
      if (chosen === 'none') return unwrapChosen(construct, chosen, []);
      const inner = scopeOfChild(construct, chosen, scope);
      this.#chosen.set(inner, dummy);
      return unwrapChosen(construct, chosen, this.translateItems(chosen.body, inner));
    }
    if (
      dummy &&
      head.selects === 'rank' &&
      (!argument || rankOf(argument.expression, copy.frame.scope) !== undefined)
    ) {
      refuse(`${quote(head)} needs an assumed-rank array, and the argument is none.`, head);
    }
    if (name || selector.kind !== 'name') return [this.#translateChildren(construct, scope)];
    const selected = this.translate<ir.Expression>(selector, scope);
    const alias =
      selected.kind === 'name'
        ? selected.name
        : copy.additions.claim(selector.name, `selector ${resolve(selector, scope).id}`, true).name;
    this.#selectorNames.set(head, alias);
    const association = {
      ...head.association,
      name: selected.kind === 'name' ? undefined : build.name(alias),
      selector: selected,
    };
    const translated = this.#translateChildren(construct, scope);
    return [{ ...translated, head: { ...translated.head, association } }];
  }
}

function describeUse(dummy: FortranSymbol, name: ir.Name, scope: Scope): DummyUse {
  const { node } = resolve(name, scope).scope;
  return {
    dummy,
    name,
    scope,
    isRefined: node.kind === 'branch' && node.head.kind === 'case' && node.head.guard === 'type is',
  };
}
