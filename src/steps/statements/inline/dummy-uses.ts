// Writes the actual argument in the place of one use of a dummy argument.
import { isInside, statementOf, takerOf } from '../../../analysis/context.ts';
import { findPassing } from '../../../analysis/definable.ts';
import { designatorOf, formOfApply, memberOf, symbolOfPart } from '../../../analysis/designators.ts';
import { sharesOnlyListed } from '../../../analysis/directive-regions.ts';
import { effectsOf, hasSideEffects } from '../../../analysis/effects.ts';
import type { Intrinsic } from '../../../analysis/intrinsics.ts';
import { has, isDynamic } from '../../../analysis/lifetime.ts';
import { hasExplicitInterface } from '../../../analysis/procedures.ts';
import { rankOf, rankOfSymbol } from '../../../analysis/ranks.ts';
import { lookUp, resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { declaredLengthOf, shapeOf } from '../../../analysis/shapes.ts';
import { mayReallocate } from '../../../analysis/statement-effects.ts';
import { storageOf } from '../../../analysis/storage.ts';
import { baseNameOf, type FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOfSymbol, type Type } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import type * as ir from '../../../ir/nodes.ts';
import { rewrite } from '../../../ir/rewrite.ts';
import { quote } from '../../../print/print-node.ts';
import { keepGrouped } from '../../support/expressions.ts';
import { refuse } from '../../support/refusal.ts';
import { makeTarget, mayStartSequence } from './actuals.ts';
import { viewOf, type ArrayView } from './array-view.ts';
import type { Argument, Copy } from './copy.ts';
import { takesShape } from './layout.ts';
import { NeedsVariable } from './retries.ts';
import { directivesOf } from './routine.ts';
import { declarePlaceholder } from './stand-ins.ts';

export interface DummyUse {
  readonly dummy: FortranSymbol;
  readonly name: ir.Name;
  readonly scope: Scope;
  /** It stands in a branch of SELECT TYPE that the actual argument's own type took. */
  readonly isRefined?: boolean;
}

function needVariable({ dummy, name, scope }: DummyUse): never {
  throw new NeedsVariable(dummy, statementOf(scope.analysis, name) ?? name);
}

/** The first name takes over the blanks and line breaks around the dummy's. */
function standIn(expression: ir.Expression, use: ir.Name): ir.Expression {
  if (expression.kind === 'literal' && !expression.kindParameter) return { ...expression, origin: use.origin };
  const base = baseNameOf(expression);
  return rewrite(expression, (node, before) => (before === base ? { ...use, name: base.name } : { ...node }));
}

/** A use without brackets of its own. */
export function writeWhole(copy: Copy, use: DummyUse): ir.Expression {
  const { dummy, name, scope } = use;
  const argument = copy.argumentOf(dummy);
  if (!argument) return standIn(declarePlaceholder(copy, dummy), name);
  if (argument.form === 'own') return standIn(argument.expression, name);
  const parent = scope.analysis.parentOf(name);
  checkUse(copy, use, argument, parent);
  const view = viewOf(copy, dummy, argument);
  const whole = view ? writeWholeArray(copy, use, argument, view) : argument.expression;
  // A dummy that is not allocatable keeps its shape and length when it is assigned to.
  const symbol =
    parent?.kind === 'assignment' && parent.target === name ? symbolOfPart(whole, copy.frame.scope) : undefined;
  const mayGrow = has(symbol, 'allocatable') && !isDynamic(dummy);
  if (mayGrow && view) return standIn(view.selectAll() ?? needVariable(use), name);
  if (mayGrow && symbol && declaredLengthOf(symbol)?.length.kind === 'range') {
    return build.apply(standIn(whole, name), [build.range()]);
  }
  return argument.form === 'value' ? keepGrouped(standIn(whole, name), parent, argument.type) : standIn(whole, name);
}

function checkUse(copy: Copy, use: DummyUse, argument: Argument, parent: ir.Node | undefined): void {
  const { dummy, name, scope } = use;
  const { expression, type, form } = argument;
  const isDesignator = designatorOf(expression, copy.frame.scope) !== undefined;
  const isStart = (parent?.kind === 'component' || parent?.kind === 'apply') && baseNameOf(parent) === name;
  if (isStart && !isDesignator) needVariable(use);
  const statement = statementOf(scope.analysis, name);
  const isUnit =
    statement?.kind === 'io' &&
    type?.base === 'character' &&
    !statement.items.some((item) => isInside(scope.analysis, name, item));
  const isCounter = parent?.kind === 'loop-control' && parent.index === name;
  const isSelector =
    parent?.kind === 'association' && statement?.kind === 'associate-heading' && type?.base === 'character';
  if (form === 'value' && (isSelector || (isUnit && statement.controls?.[0] === name))) needVariable(use);
  if (isCounter && (expression.kind !== 'name' || copy.needsBlock || isDynamicOrAssociate(expression, copy)))
    needVariable(use);
  if (parent?.kind === 'assigned-goto' || parent?.kind === 'assign-label') needVariable(use);
  checkTarget(copy, use, argument);
  checkAnyRank(use);

  const declared = typeOfSymbol(dummy);
  const isSameKindOfType =
    !!declared?.isPolymorphic === !!type?.isPolymorphic &&
    declared?.derived === type?.derived &&
    (declared?.base === 'any') === (type?.base === 'any');
  if (
    dummy.category === 'procedure' ||
    !type ||
    !declared ||
    isSameKindOfType ||
    (!declared.isPolymorphic && !type.isPolymorphic)
  )
    return;
  if (!use.isRefined && !isBlindToType(use, declared)) needVariable(use);
}

/** These take an assumed-rank array in another way than one whose rank the compiler knows. */
function checkAnyRank({ dummy, name, scope }: DummyUse): void {
  const isOfAnyRank = shapeOf(dummy)?.form === 'assumed-rank' && resolve(name, scope) === dummy;
  const invocation = isOfAnyRank ? findPassing(name, scope)?.invocation : undefined;
  if (!invocation) return;
  const compares = invocation.intrinsic?.name === 'associated' && invocation.actuals.length > 1;
  if (compares || lookUp(invocation.name.toLowerCase(), scope)?.category === 'generic') {
    refuse(`${quote(invocation.node)} relies on \`${dummy.name}\` having an assumed rank.`, invocation.node);
  }
}

function isDynamicOrAssociate(name: ir.Name, { frame }: Copy): boolean {
  const symbol = resolve(name, frame.scope);
  return isDynamic(symbol) || symbol.category === 'associate';
}

/** The size of a polymorphic dummy's element is that of the actual argument's. */
const isMeasured = ({ name }: Intrinsic, declared: Type): boolean =>
  /^(size|shape|[lu]bound|present|rank)$/.test(name) ||
  (declared.isPolymorphic === true && /^(sizeof|storage_size)$/.test(name));

/** Whether the use means the same for an object of a type that extends the dummy's, or is less or more polymorphic. */
function isBlindToType({ name, scope }: DummyUse, declared: Type): boolean {
  const { analysis } = scope;
  const brackets = analysis.parentOf(name);
  const whole = brackets?.kind === 'apply' && brackets.target === name ? brackets : name;
  const parent = analysis.parentOf(whole);
  if (parent?.kind === 'component')
    return declared.isPolymorphic === true || memberOf(parent, scope)?.category === 'component';
  const passing = findPassing(whole, scope);
  if (passing?.invocation.intrinsic) return isMeasured(passing.invocation.intrinsic, declared);
  if (passing) {
    const { node } = passing.invocation;
    const called = node.kind === 'call' ? node.callee : node.kind === 'apply' ? node.target : undefined;
    const isGeneric = called && symbolOfPart(called, scope)?.category === 'generic';
    const takesAsIs = declared.isPolymorphic === true || !(passing.dummy && typeOfSymbol(passing.dummy)?.isPolymorphic);
    return !isGeneric && takesAsIs;
  }
  const isSource = parent?.kind === 'keyword-argument' && analysis.parentOf(parent)?.kind === 'allocation';
  return declared.isPolymorphic === true && (isSource || parent?.kind === 'pointer-assignment');
}

/** A pointer can point at the dummy only where it can at the actual argument. */
function checkTarget(copy: Copy, use: DummyUse, { expression }: Argument): void {
  const { dummy, name, scope } = use;
  // Under gfortran the name in a branch of SELECT TYPE is always a target.
  if (!has(dummy, 'target') && !use.isRefined) return;
  const { analysis } = scope;
  let whole: ir.Node = name;
  for (let up = analysis.parentOf(whole); up && baseNameOf(up) === name; up = analysis.parentOf(up)) whole = up;
  const parent = takerOf(analysis, whole);
  const passing = findPassing(whole, scope);
  const isAddressed = passing
    ? /^(c_loc|associated|move_alloc)$/.test(passing.invocation.intrinsic?.name ?? '') ||
      has(passing.dummy, 'pointer') ||
      has(passing.dummy, 'target')
    : parent?.kind === 'association' ||
      (parent?.kind === 'pointer-assignment' && parent.value === whole) ||
      (parent?.kind === 'apply' && formOfApply(parent, scope) === 'constructor');
  const isBehindPointer = storageOf(whole as ir.Expression, scope)?.pointer?.kind === 'aliasing';
  if (!isAddressed || isBehindPointer || makeTarget(copy, expression)) return;
  refuse(
    `${quote(statementOf(analysis, name) ?? name)} needs \`${dummy.name}\` to be a target, and ${quote(expression)} is none. Give it the TARGET attribute.`,
    name,
  );
}

/** Whether the use shows the array's lower bounds to something that keeps them. */
function handsOnBounds({ name, scope }: DummyUse): boolean {
  const { analysis } = scope;
  const parent = takerOf(analysis, name);
  if (parent?.kind === 'assignment') return parent.value === name && mayReallocate(parent, scope);
  if (parent?.kind === 'apply' && formOfApply(parent, scope) === 'constructor') return true;
  const passing = findPassing(name, scope);
  if (passing) return has(passing.dummy, 'pointer') || /^[lu]bound$/.test(passing.invocation.intrinsic?.name ?? '');
  return /^(pointer-assignment|association|allocation)$/.test(parent?.kind ?? '');
}

/** Whether the use relies on the dummy's elements lying side by side. */
function needsContiguity({ dummy, name, scope }: DummyUse): boolean {
  if (takesShape(dummy) && !has(dummy, 'contiguous')) return false;
  const isAddressed = /^(c_loc|loc)$/.test(findPassing(name, scope)?.invocation.intrinsic?.name ?? '');
  return isAddressed || scope.analysis.parentOf(name)?.kind === 'pointer-assignment';
}

function writeWholeArray(
  copy: Copy,
  use: DummyUse,
  { expression, presence }: Argument,
  view: ArrayView,
): ir.Expression {
  const isAsked = findPassing(use.name, use.scope)?.invocation.intrinsic?.name === 'is_contiguous';
  if (isAsked && !view.layout.isContiguous) {
    refuse(
      `\`${copy.routine.name}\` asks whether \`${use.dummy.name}\` is contiguous, which depends on how ${quote(expression)} is passed.`,
      use.name,
    );
  }
  if (needsContiguity(use) && !view.layout.isContiguous) needVariable(use);
  if (handsOnBounds(use) && !view.hasSameBounds)
    return (view.countsFromOne ? view.selectAll() : undefined) ?? needVariable(use);
  if (view.hasSameShape) return expression;
  const passing = findPassing(use.name, use.scope);
  const { intrinsic, callees = [], name = '' } = passing?.invocation ?? {};
  const looksAtType =
    intrinsic?.class === 'inquiry' && !/size|shape|bound|rank|contiguous|associated/.test(intrinsic.name);
  if (looksAtType || intrinsic?.name === 'storage_size') return expression;
  const isSequence = passing?.dummy ? !takesShape(passing.dummy) && rankOfSymbol(passing.dummy) !== 0 : false;
  const isSpecific =
    callees.length === 1 && !intrinsic && lookUp(name.toLowerCase(), use.scope)?.category !== 'generic';
  const hasNoInterface = callees.every(({ symbol }) => hasExplicitInterface(symbol) === 'no');
  const isOpenEnded = shapeOf(use.dummy)?.form === 'assumed-size';
  if (isSpecific && (isSequence || hasNoInterface || isOpenEnded)) return expression;
  return (presence && passing ? undefined : view.selectAll()) ?? needVariable(use);
}

/** A use with subscripts. Undefined where the brackets are a substring's or a call's, or can stay as they are. */
export function writeSubscripted(copy: Copy, use: DummyUse, apply: ir.Apply): ir.Expression | undefined {
  const { dummy, name, scope } = use;
  const argument = copy.argumentOf(dummy);
  const view = argument && viewOf(copy, dummy, argument);
  if (!view) return undefined;
  checkUse(copy, use, argument, apply);
  const isMany = (subscript: ir.Expression): boolean => subscript.kind === 'range' || !!rankOf(subscript, scope);
  if (!takesShape(dummy) && !view.layout.isSequence && mayStartSequence(apply, scope)) needVariable(use);
  // The subscripts of a tangled view are written more than once.
  if (view.isTangled && apply.args.some((one) => hasSideEffects(effectsOf(one, scope)).answer !== 'no'))
    needVariable(use);
  if (!view.hasSameBounds && directivesOf(copy.routine).some(sharesOnlyListed)) needVariable(use);
  const subscripts = apply.args.map((subscript) => copy.translate(subscript, scope));
  const selected = standIn(view.select(subscripts, apply.args.map(isMany)) ?? needVariable(use), name);
  return selected.kind === 'apply' ? { ...apply, target: selected.target, args: selected.args } : selected;
}
