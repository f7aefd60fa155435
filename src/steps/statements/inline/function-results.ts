// What stands for a function's result in the statement that called it.
import { hasAttribute } from '../../../analysis/attributes.ts';
import { foldInteger } from '../../../analysis/constants.ts';
import { takerOf } from '../../../analysis/context.ts';
import { findPassing } from '../../../analysis/definable.ts';
import { designatorOf, formOfApply, symbolOfPart } from '../../../analysis/designators.ts';
import { directivesAround } from '../../../analysis/directive-regions.ts';
import { effectsOf, mayRead, mayWrite } from '../../../analysis/effects.ts';
import { has } from '../../../analysis/lifetime.ts';
import { rankOfSymbol } from '../../../analysis/ranks.ts';
import { resolve, symbolOf } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { shapeOf } from '../../../analysis/shapes.ts';
import { mayReallocate } from '../../../analysis/statement-effects.ts';
import { storageOfSymbol } from '../../../analysis/storage.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { DEFAULT_KIND, findTypeParameter, isSameType, typeOf, typeOfSymbol } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll } from '../../../ir/walk.ts';
import { spellIntrinsic } from '../../support/declare.ts';
import { keepGrouped } from '../../support/expressions.ts';
import { isIntrinsicCall } from './actuals.ts';
import { callInCaller, type Copy } from './copy.ts';
import { carryOwnName } from './own-names.ts';
import { directivesOf, effectsOfBody, isOwn, type Routine } from './routine.ts';
import type { CallSite } from './sites.ts';
import { restateLocal } from './variables.ts';

/** The function's one expression, converted to the function's type. */
export function writeValue(copy: Copy, value: ir.Expression, result: FortranSymbol): ir.Expression {
  const { routine } = copy;
  const translated = copy.translate(value, routine.scope);
  const [wanted, given] = [typeOfSymbol(result), typeOf(value, routine.scope)];
  const base = wanted?.base ?? 'derived';
  if (isSameType(wanted, given) === 'yes' || base === 'derived' || base === 'character') return translated;
  const { type, entity, scope } = restateLocal(result);
  const inner = translated.kind === 'parentheses' ? translated.inner : translated;
  if (type.base === 'double precision') return callInCaller(copy, 'dble', inner);
  const written = entity.length
    ? undefined
    : findTypeParameter(type.of?.kind === 'type-spec' ? type.of : type, 'kind', 0);
  // REAL of a complex number keeps its kind.
  const isImplied =
    wanted?.kind === DEFAULT_KIND && !written && (base !== 'real' || (given && given.base !== 'complex'));
  const kind = written ? copy.translate(written, scope) : build.integer(wanted?.kind ?? DEFAULT_KIND);
  const keyword = build.keywordArgument(spellIntrinsic(copy.context, 'kind', copy.scope), kind);
  const converter = base === 'integer' ? 'int' : base === 'complex' ? 'cmplx' : base;
  return callInCaller(copy, converter, inner, ...(isImplied ? [] : [keyword]));
}

/** The value as it must be written in the place of the call. */
export function fitValue({ node, scope, routine }: CallSite, value: ir.Expression, there: Scope): ir.Expression {
  const parent = scope.analysis.parentOf(node);
  const isLent = findPassing(node, scope) ?? parent?.kind === 'association';
  if (isLent && designatorOf(value, there)) return build.parentheses(value);
  if (value.kind === 'parentheses' && parent?.kind === 'parentheses') return value.inner;
  return keepGrouped(value, parent, routine.result && typeOfSymbol(routine.result));
}

/** The variable that holds the result. A function's array counts from 1, whatever its bounds were inside. */
export function writeResult(copy: Copy, { node, scope }: CallSite, result: FortranSymbol): ir.Expression {
  const variable = build.name(carryOwnName(copy, result));
  const { dimensions = [] } = shapeOf(result) ?? {};
  const parent = takerOf(scope.analysis, node);
  const isCounted = (lower: ir.Expression | undefined): boolean =>
    lower ? foldInteger(lower, result.scope) === 1 : !mayGetOtherBounds(copy.routine, result);
  const keepsBounds =
    (parent?.kind === 'assignment' && mayReallocate(parent, scope)) ||
    /^(association|allocation)$/.test(parent?.kind ?? '') ||
    isIntrinsicCall(parent, scope, /^[lu]bound$/) ||
    (parent?.kind === 'apply' && formOfApply(parent, scope) === 'constructor');
  const isShifted = keepsBounds && !has(result, 'pointer') && !dimensions.every(({ lower }) => isCounted(lower));
  return isShifted
    ? build.apply(
        variable,
        dimensions.map(() => build.range()),
      )
    : variable;
}

/** Whether anything but an ALLOCATE with extents alone, or the value of an expression, allocates the array. */
function mayGetOtherBounds(routine: Routine, result: FortranSymbol): boolean {
  const { analysis } = routine.scope;
  return effectsOfBody(routine).accesses.some(({ storage, reshapes, node, scope }) => {
    if (!reshapes || storage.root !== result || storage.path.length > 0) return false;
    const parent = analysis.parentOf(node);
    if (parent?.kind === 'assignment') return symbolOfPart(parent.value, scope) !== undefined;
    return parent?.kind !== 'apply' || parent.args.some(({ kind }) => kind === 'range');
  });
}

/** The `y` of `y = f(x)`, where the body can work on it in the place of its result. */
export function findDirectTarget({ node, scope, routine, actuals }: CallSite): ir.Name | undefined {
  const assignment = scope.analysis.parentOf(node);
  const { result } = routine;
  if (!result || assignment?.kind !== 'assignment' || assignment.value !== node || assignment.target.kind !== 'name')
    return undefined;
  const { target } = assignment;
  const variable = resolve(target, scope);
  const type = typeOfSymbol(result);
  const isPlain = (symbol: FortranSymbol): boolean =>
    symbol.category === 'variable' &&
    rankOfSymbol(symbol) === 0 &&
    ['pointer', 'allocatable', 'target', 'volatile'].every((one) => hasAttribute(symbol, one) === 'no');
  const isAlike =
    type && !type.derived && type.base !== 'character' && isSameType(type, typeOfSymbol(variable)) === 'yes';
  if (!isAlike || !isPlain(variable) || !isPlain(result)) return undefined;
  const isMentioned = findAll([...actuals.values()], 'name').some((name) => keyOf(name) === keyOf(target));
  const isHidden = findAll(routine.body, 'name').some(
    (name) => keyOf(name) === keyOf(target) && !isOwn(symbolOf(scope.analysis, name), routine),
  );
  const effects = effectsOf(node, scope);
  const storage = storageOfSymbol(variable);
  const isTouched = mayRead(effects, storage).answer !== 'no' || mayWrite(effects, storage).answer !== 'no';
  const isThreaded = directivesAround(scope.analysis, node).length > 0 || directivesOf(routine).length > 0;
  return isMentioned || isHidden || isTouched || isThreaded ? undefined : target;
}
