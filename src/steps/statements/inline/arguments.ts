// Decides what stands for each dummy argument: the actual argument itself wherever that means the same.
import { hasAttribute, intentOf, isCoarray } from '../../../analysis/attributes.ts';
import { resolveCall } from '../../../analysis/calls.ts';
import { foldInteger } from '../../../analysis/constants.ts';
import { designatorOf, formOfApply, symbolOfPart } from '../../../analysis/designators.ts';
import { mayBoundBeStale, mayChange } from '../../../analysis/effects.ts';
import { acceptsType } from '../../../analysis/generics.ts';
import { has, isDynamic } from '../../../analysis/lifetime.ts';
import { differenceOf, tidyInteger } from '../../../analysis/linear.ts';
import { hasExplicitInterface, interfaceOf, isProcedurePointer } from '../../../analysis/procedures.ts';
import { rankOf, rankOfSymbol } from '../../../analysis/ranks.ts';
import { resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { declaredLengthOf, lengthOf, shapeOf } from '../../../analysis/shapes.ts';
import { storageOf } from '../../../analysis/storage.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { isSameType, typeOf, typeOfSymbol } from '../../../analysis/types.ts';
import { usageOf } from '../../../analysis/usage.ts';
import * as build from '../../../ir/build.ts';
import { keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { quote } from '../../../print/print-node.ts';
import { refuse } from '../../support/refusal.ts';
import {
  designatorOfActual,
  findPresence,
  fixSubscripts,
  isIntrinsicCall,
  isReadOnly,
  makeTarget,
  mayBeRepointed,
  mustBeKept,
} from './actuals.ts';
import { viewOf } from './array-view.ts';
import { callInCaller, ifPresent, type Argument, type Copy } from './copy.ts';
import { add, ONE, subtract, takesShape, translateBound } from './layout.ts';
import { definitionsIn } from './routine.ts';
import { copyArray, keepValue, pointAt, remapArray } from './stand-ins.ts';

/** Undefined for an argument that is absent. */
export function bindArgument(copy: Copy, dummy: FortranSymbol): Argument | undefined {
  const actual = copy.actuals.get(dummy);
  if (!actual || (isIntrinsicCall(actual, copy.scope, /^null$/) && !isDynamic(dummy))) return undefined;
  if (dummy.category === 'procedure') return bindProcedure(copy, dummy, actual);
  checkFit(copy, dummy, actual);
  if (isDynamic(dummy)) return bindDynamic(copy, dummy, actual);
  const argument = bindData(copy, dummy, actual);
  const use = copy.forced.get(dummy);
  if (use) return giveOwnVariable(copy, dummy, argument, use);
  const view = viewOf(copy, dummy, argument);
  return (view?.isTangled ? remapArray(copy, dummy, argument, view) : undefined) ?? argument;
}

/** Without an explicit interface nothing checks the arguments, and the callee sees their bytes as its own type. */
function checkFit({ scope, routine }: Copy, dummy: FortranSymbol, actual: ir.Expression): void {
  const name = `\`${dummy.name}\``;
  const [declared, given] = [typeOfSymbol(dummy), typeOf(actual, scope)];
  const isRaw = actual.kind === 'passing' || (actual.kind === 'literal' && /hollerith|boz/.test(actual.type));
  const isProcedure = actual.kind === 'name' && /^(procedure|intrinsic)$/.test(resolve(actual, scope).category);
  if (isRaw || isProcedure || acceptsType(declared, given) === 'no')
    refuse(`${quote(actual)} doesn't have the type of ${name}.`, actual);
  const isScalar = dummy.category === 'index' || rankOfSymbol(dummy) === 0;
  if (isScalar && rankOf(actual, scope) && !routine.isElemental)
    refuse(`${quote(actual)} is an array, and ${name} is not.`, actual);
  if (isCoarray(dummy)) refuse(`${name} is a coarray.`);
  const tie = dummy.declarations.find(({ role }) => role === 'cray-pointer' || role === 'cray-pointee');
  if (tie) refuse(`${quote(tie.statement)} can't be moved to the caller.`, tie.statement);
  const base = designatorOf(actual, scope)?.base;
  const attribute = ['volatile', 'asynchronous'].find((one) => has(dummy, one) && !has(base, one));
  if (attribute)
    refuse(`${name} is ${attribute.toUpperCase()}, and ${quote(actual)} is not. Declare it so too.`, actual);
}

const needsInterface = (dummy: FortranSymbol | undefined): boolean =>
  dummy !== undefined &&
  (isDynamic(dummy) ||
    takesShape(dummy) ||
    has(dummy, 'optional') ||
    has(dummy, 'value') ||
    typeOfSymbol(dummy)?.isPolymorphic === true);

function bindProcedure(copy: Copy, dummy: FortranSymbol, actual: ir.Expression): Argument {
  const { scope, routine, effects } = copy;
  const symbol = symbolOfPart(actual, scope);
  const differs = (how: string): never =>
    refuse(`${quote(actual)} can't be called as \`${dummy.name}\` is: ${how}.`, actual);
  if (!symbol || copy.forced.has(dummy) || (actual.kind === 'component' && !has(symbol, 'nopass')))
    return differs('it is no plain procedure');
  if (!has(dummy, 'pointer') && isProcedurePointer(symbol) && mayChange(actual, scope, effects).answer !== 'no') {
    differs('the call may make it point elsewhere');
  }
  if (has(dummy, 'pointer') && !isProcedurePointer(symbol)) differs('it is no pointer');
  if (
    hasExplicitInterface(dummy) === 'yes' &&
    hasExplicitInterface(symbol) === 'no' &&
    symbol.category !== 'intrinsic'
  ) {
    differs('it has no interface here');
  }
  if (hasExplicitInterface(dummy) === 'no' && interfaceOf(symbol)?.dummies.some(needsInterface)) {
    differs('its arguments need an interface, and the dummy has none');
  }
  const usage = usageOf(build.name(dummy.name), routine.scope);
  const isFunction = usage?.argumentCount !== undefined && !usage.called;
  const isTyped = symbol.category === 'intrinsic' || isSameType(typeOfSymbol(dummy), typeOfSymbol(symbol)) === 'yes';
  if (isFunction && !isTyped && typeOfSymbol(dummy)?.base !== 'any')
    differs('it is not declared with the same type here');
  const expression = fixSubscripts(copy, actual, dummy);
  return { form: 'variable', expression, presence: findPresence(copy, dummy, expression) };
}

/** A pointer or allocatable dummy is the actual argument, with its bounds and its status. */
function bindDynamic(copy: Copy, dummy: FortranSymbol, actual: ir.Expression): Argument {
  const { scope } = copy;
  const designator = designatorOfActual(actual, scope);
  const symbol = symbolOfPart(actual, scope);
  const attribute = has(dummy, 'pointer') ? 'pointer' : 'allocatable';
  const isAlike =
    designator &&
    (actual.kind === 'name' || actual.kind === 'component') &&
    (!symbol || hasAttribute(symbol, attribute) !== 'no');
  const use = copy.forced.get(dummy);
  const isDefined = definitionsIn(copy.routine).get(dummy) === 'assigned';
  if (isAlike && !use && !(isDefined && isReadOnly(copy, actual, true))) {
    if (mayBeRepointed(copy, designator.parts.slice(0, -1))) {
      refuse(
        `The call may change a pointer on the way to ${quote(actual)}, so that this no longer names \`${dummy.name}\`.`,
        actual,
      );
    }
    const expression = fixSubscripts(copy, actual, dummy);
    return {
      form: 'variable',
      expression,
      type: typeOf(actual, scope),
      presence: findPresence(copy, dummy, expression),
    };
  }
  if (attribute === 'allocatable' || (isAlike && intentOf(dummy) !== 'in') || shapeOf(dummy)?.form === 'assumed-rank') {
    refuse(`${quote(actual)} can't stand for \`${dummy.name}\`${use ? ` in ${quote(use)}` : ''}.`, actual);
  }
  return { form: 'own', expression: pointAt(copy, dummy, actual), type: typeOfSymbol(dummy) };
}

function returnsPointer(actual: ir.Expression, scope: Scope): boolean {
  if (actual.kind !== 'apply' || formOfApply(actual, scope) !== 'function') return false;
  return resolveCall(actual, scope).callees.some(({ procedure }) => has(procedure?.result, 'pointer'));
}

function bindData(copy: Copy, dummy: FortranSymbol, actual: ir.Expression): Argument {
  const { scope, routine } = copy;
  const designator = designatorOfActual(actual, scope);
  const definition = definitionsIn(routine).get(dummy);
  const isCopied = has(dummy, 'value') || dummy.category === 'index';
  const isArray =
    !routine.isElemental &&
    dummy.category !== 'index' &&
    rankOfSymbol(dummy) !== 0 &&
    (rankOfSymbol(dummy) !== undefined || !!rankOf(actual, scope));
  const type = typeOf(actual, scope);
  const isRepointed = designator && mayBeRepointed(copy, designator.parts);
  if (!isCopied && (isRepointed ?? returnsPointer(actual, scope))) {
    const expression = pointAt(copy, dummy, actual);
    return {
      form: 'variable',
      expression,
      type: typeOfSymbol(dummy),
      presence: has(dummy, 'optional') ? callInCaller(copy, 'associated', expression) : undefined,
    };
  }
  // What may be an array element or a function is a variable if the callee needs one.
  const isVariable =
    designator &&
    storageOf(actual, scope) &&
    (!designator.isDoubtful || isArray || definition !== undefined || (intentOf(dummy) ?? 'in') !== 'in');
  if (
    isVariable &&
    (isCopied
      ? !definition && !has(dummy, 'target') && !mustBeKept(copy, actual, dummy)
      : definition !== 'assigned' || !isReadOnly(copy, actual))
  ) {
    const expression = fixSubscripts(copy, actual, dummy);
    const presence = findPresence(copy, dummy, expression);
    return { form: 'variable', expression: cutToLength(copy, dummy, expression, isArray), type, presence };
  }
  const fits = hasDummysLength(copy, dummy, actual);
  if (isArray && !fits) cutToLength(copy, dummy, actual, isArray);
  const canStay = fits && !definition && !has(dummy, 'target') && (!isArray || designator) && !copy.forced.has(dummy);
  if (canStay && !mustBeKept(copy, actual, dummy)) return { form: 'value', expression: actual, type };
  const isOpenEnded =
    designator &&
    actual.kind === 'name' &&
    shapeOf(designator.base)?.form === 'assumed-size' &&
    designator.base.isDummy;
  if (isArray && (rankOf(actual, scope) === 0 || isOpenEnded))
    refuse(`${quote(actual)} stands for the elements after it too, and can't be copied.`, actual);
  return keepValue(copy, dummy, actual, findPresence(copy, dummy, actual));
}

function hasDummysLength(copy: Copy, dummy: FortranSymbol, actual: ir.Expression): boolean {
  const declared = declaredLengthOf(dummy);
  if (!declared || declared.length.kind === 'star' || takesShape(dummy)) return true;
  const { scope } = copy.frame;
  const constant = lengthOf(actual, scope);
  const symbol = designatorOf(actual, scope)?.substring ? undefined : designatorOf(actual, scope)?.parts.at(-1)?.symbol;
  const given = symbol && declaredLengthOf(symbol);
  const isSound =
    given && !/star|range/.test(given.length.kind) && mayBoundBeStale(given.length, given.scope, scope).answer === 'no';
  const length = constant === undefined ? (isSound ? given.length : undefined) : build.integer(constant);
  const wanted = foldInteger(declared.length, declared.scope);
  if (wanted !== undefined) return wanted === constant;
  return length !== undefined && differenceOf(copy.translate(declared.length, declared.scope), length, scope) === 0;
}

/** A dummy with a length of its own is the start of a longer string. */
function cutToLength(copy: Copy, dummy: FortranSymbol, variable: ir.Expression, isArray: boolean): ir.Expression {
  const declared = declaredLengthOf(dummy);
  if (!declared || hasDummysLength(copy, dummy, variable)) return variable;
  const { scope } = copy.frame;
  if (isArray || rankOf(variable, scope)) {
    refuse(
      `The strings of ${quote(variable)} may have another length than those of \`${dummy.name}\`, which would cut them in other places.`,
      variable,
    );
  }
  const length = translateBound(copy, declared.length, declared.scope, dummy, 'length').lasting();
  const [wanted, given] = [foldInteger(length, scope), lengthOf(variable, scope)];
  if (wanted !== undefined && given !== undefined && given < wanted)
    refuse(`${quote(variable)} is shorter than \`${dummy.name}\`.`, variable);
  return takeSubstring(variable, build.range(ONE, length), scope);
}

/** `string(range)`, also where the string is a substring itself. */
export function takeSubstring(string: ir.Expression, range: ir.Range, scope: Scope): ir.Apply {
  const [outer] = string.kind === 'apply' && string === designatorOf(string, scope)?.substring ? string.args : [];
  if (string.kind !== 'apply' || outer?.kind !== 'range') return build.apply(string, [range]);
  const shift = (place: ir.Expression): ir.Expression =>
    outer.lower ? tidyInteger(subtract(add(place, outer.lower), ONE), scope) : place;
  const lower = range.lower ? shift(range.lower) : outer.lower;
  return build.apply(string.target, [build.range(lower, range.upper ? shift(range.upper) : outer.upper)]);
}

/** For a use in which the actual argument can't stand. */
function giveOwnVariable(copy: Copy, dummy: FortranSymbol, argument: Argument, use: ir.Node): Argument {
  const { expression, presence } = argument;
  const { frame, routine } = copy;
  const declared = typeOfSymbol(dummy);
  const isFresh = expression.kind === 'name' && frame.levels.has(keyOf(expression));
  const isReturned =
    !isFresh && definitionsIn(routine).has(dummy) && !has(dummy, 'value') && !isReadOnly(copy, expression);
  const fail = (): never =>
    refuse(
      `${quote(copy.actuals.get(dummy) ?? expression)} can't stand for \`${dummy.name}\` in ${quote(use)}, and no variable can take its place.`,
      use,
    );
  const view = viewOf(copy, dummy, argument);
  if (view && isFresh && view.hasSameBounds) return { ...argument, form: 'own' };
  if (view)
    return remapArray(copy, dummy, argument, view) ?? copyArray(copy, dummy, argument, view, isReturned) ?? fail();
  if (isFresh) return { ...argument, form: 'own' };
  if (rankOf(expression, frame.scope) !== 0 && rankOfSymbol(dummy) !== 0) fail();
  const isStructure = declared?.derived !== undefined || declared?.base === 'any';
  if ((isStructure || has(dummy, 'target')) && !presence && makeTarget(copy, expression)) {
    return { form: 'own', expression: pointAt(copy, dummy, expression), type: declared };
  }
  if (has(dummy, 'target') || (isReturned && isStructure)) fail();
  const kept = keepValue(copy, dummy, expression, presence);
  if (isReturned) frame.finish.push(ifPresent(presence, build.assignment(expression, kept.expression)));
  return { ...kept, form: 'own' };
}
