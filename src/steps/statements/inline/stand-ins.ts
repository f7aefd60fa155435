// The variables and pointers that stand in for a dummy argument whose actual argument can't.
import { foldInteger } from '../../../analysis/constants.ts';
import { findMember, isFinalizable, typesWithin } from '../../../analysis/derived-types.ts';
import { symbolOfPart } from '../../../analysis/designators.ts';
import { has, hasLifetime, isDynamic } from '../../../analysis/lifetime.ts';
import { expressionKey, tidyInteger } from '../../../analysis/linear.ts';
import { memoise, obtain } from '../../../analysis/memo.ts';
import { rankOf, rankOfSymbol } from '../../../analysis/ranks.ts';
import { lookUpAll } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { declaredLengthOf, extentsOf, lengthOf } from '../../../analysis/shapes.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { DEFAULT_KIND, isSameType, typeOf, typeOfSymbol, type Type } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll, findFirst } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { spellIntrinsic } from '../../support/declare.ts';
import { refuse } from '../../support/refusal.ts';
import {
  declareAs,
  withAttribute,
  withLength,
  withoutAttributes,
  withShape,
  type Restatement,
} from '../../support/restate.ts';
import { makeTarget, mayStartSequence } from './actuals.ts';
import type { ArrayView } from './array-view.ts';
import { callInCaller, ifPresent, type Argument, type Copy } from './copy.ts';
import type { Level } from './frame.ts';
import { add, extentOnEntry, ONE, subtract, takesShape, type Axis, type Layout } from './layout.ts';
import { wishFor } from './own-names.ts';
import { declareVariable, restateLocal, translateRestatement } from './variables.ts';

const ALLOCATABLE = build.attribute('allocatable');

function declareFor(copy: Copy, dummy: FortranSymbol, restatement: Restatement, level: Level, role = 'local'): ir.Name {
  const isPointer = restatement.attributes.some(({ name }) => name === 'pointer');
  const wish = { ...wishFor(dummy, level), purpose: `${role} ${dummy.id}` };
  return build.name(declareVariable(copy, restatement, isPointer ? { ...wish, isFleeting: false } : wish));
}

/** The dummy's type, without its bounds, and with the actual argument's length where it takes that. */
export function restateType(copy: Copy, dummy: FortranSymbol, length: ir.Expression): Restatement {
  const scalar = withShape(restateLocal(dummy), []);
  if (scalar.type.base === 'type' && scalar.type.of?.kind === 'star')
    refuse(`No variable can have the type of \`${dummy.name}\`.`);
  const parameters = scalar.type.of?.kind === 'apply' ? scalar.type.of.args : [];
  if (findFirst(parameters, ({ kind }) => kind === 'star'))
    refuse(`No variable can have the type of \`${dummy.name}\`.`);
  const restatement = translateRestatement(copy, scalar);
  return declaredLengthOf(dummy)?.length.kind === 'star' ? withLength(restatement, length) : restatement;
}

function refuseIfFinalized(dummy: FortranSymbol, actual: ir.Expression, type: Type | undefined): void {
  if (!type?.derived || isFinalizable(type.derived) !== 'yes') return;
  refuse(
    `${quote(actual)} would have to be kept in a variable for \`${dummy.name}\`, which would run its FINAL procedure.`,
    actual,
  );
}

/** Whether `=` may do anything but copy: it can be defined for the type or a component, or the type may vary. */
export function needsSource({ scope }: Copy, type: Type | undefined): boolean {
  if (type?.isPolymorphic) return true;
  const isBound = type?.derived && typesWithin(type.derived).some((one) => findMember(one, 'assignment(=)'));
  return type?.derived !== undefined && (isBound === true || lookUpAll('assignment(=)', scope).length > 0);
}

const buildAllocation = ({ context, scope }: Copy, variable: ir.Expression, value: ir.Expression): ir.Allocation => ({
  kind: 'allocation',
  verb: 'allocate',
  args: [variable, build.keywordArgument(spellIntrinsic(context, 'source', scope), value)],
});

/** A number or logical for a CLASS(*) dummy can be kept as what it is. */
function spellPlainType(type: Type | undefined): ir.TypeSpec | undefined {
  if (!type?.kind || type.base === 'character' || type.base === 'derived' || type.base === 'any') return undefined;
  return build.typeSpec(type.base, type.kind === DEFAULT_KIND ? undefined : [build.integer(type.kind)]);
}

/** A variable with the value, shape and length that the actual argument has at the call. */
export function keepValue(copy: Copy, dummy: FortranSymbol, actual: ir.Expression, presence?: ir.Expression): Argument {
  const { scope } = copy.frame;
  const [declared, given] = [typeOfSymbol(dummy), typeOf(actual, scope)];
  refuseIfFinalized(dummy, actual, given ?? declared);
  const rank = rankOf(actual, scope) ?? (takesShape(dummy) ? undefined : 0) ?? rankOfSymbol(dummy) ?? 0;
  const extents = extentsOf(actual, scope) ?? Array.from({ length: rank }, () => undefined);
  const length = lengthOf(actual, scope);
  let restatement = restateType(copy, dummy, length === undefined ? build.range() : build.integer(length));
  const isExact = given && !given.isPolymorphic && isSameType(declared, given) === 'yes' && !copy.forced.has(dummy);
  const plain = declared?.base === 'any' && !copy.forced.has(dummy) ? spellPlainType(given) : undefined;
  const type = plain || (declared?.isPolymorphic && isExact) ? given : declared;
  if (type !== declared) restatement = { ...restatement, type: plain ?? { ...restatement.type, base: 'type' } };

  const isDeferred = length === undefined && declaredLengthOf(dummy)?.length.kind === 'star';
  const isSourced = needsSource(copy, type);
  const isAllocatable = isSourced || isDeferred || extents.includes(undefined);
  const shape = isAllocatable ? build.wholeRanges(rank) : extents.map((extent) => build.integer(extent ?? 0));
  restatement = withShape(isAllocatable ? withAttribute(restatement, ALLOCATABLE) : restatement, shape);
  // A length may depend on other arguments, whose values must be kept first.
  const level = copy.frame.mentions(declareAs(restatement, ''), 'entry', 'unit', 'body') ? 'body' : 'entry';
  const variable = declareFor(copy, dummy, restatement, level, rank > 0 ? 'value' : 'local');
  const value = actual.kind === 'parentheses' && rank === 0 ? actual.inner : actual;
  const fill = isSourced ? buildAllocation(copy, variable, value) : build.assignment(variable, value);
  copy.frame[level].statements.push(ifPresent(presence, fill));
  const countsFromOne = rank > 0 && !symbolOfPart(actual.kind === 'parentheses' ? actual.inner : actual, scope);
  return { form: 'variable', expression: variable, type, presence, countsFromOne };
}

/** A pointer to what the actual argument is at the call, with these bounds or else the target's own. */
export function pointAt(
  copy: Copy,
  dummy: FortranSymbol,
  actual: ir.Expression,
  bounds?: readonly ir.Range[],
): ir.Name {
  const rank =
    bounds?.length ?? (isDynamic(dummy) ? undefined : rankOf(actual, copy.frame.scope)) ?? rankOfSymbol(dummy) ?? 0;
  const typed = withoutAttributes(restateType(copy, dummy, build.range()), /^target$/);
  const restatement = withShape(withAttribute(typed, build.attribute('pointer')), build.wholeRanges(rank));
  const pointer = declareFor(copy, dummy, restatement, 'entry', bounds ? 'remapped' : 'pointer');
  const target = bounds ? build.apply(pointer, bounds) : pointer;
  copy.frame.entry.statements.push({ kind: 'pointer-assignment', target, value: actual });
  return pointer;
}

/** A pointer with the dummy's own bounds, where the elements lie so that one can be had. */
export function remapArray(
  copy: Copy,
  dummy: FortranSymbol,
  argument: Argument,
  view: ArrayView,
): Argument | undefined {
  const { layout, dimensions } = view;
  const [axis, other] = layout.axes;
  const isSequence = !takesShape(dummy);
  const isReachable = !isSequence || !other || (layout.isContiguous && !axis?.origin);
  const hasBounds =
    !isSequence || (dimensions.every(({ upper }) => upper) && layout.axes.every(({ extent }) => extent));
  const { body, scope } = copy.routine;
  const isPassedOn = (apply: ir.Apply): boolean =>
    apply.target.kind === 'name' &&
    keyOf(apply.target) === dummy.key &&
    mayStartSequence(apply, scope.analysis.scopeOf(apply));
  if (isSequence && findAll(body, 'apply').some(isPassedOn)) return undefined;
  if (argument.presence || !axis || !isReachable || !hasBounds || !makeTarget(copy, argument.expression))
    return undefined;
  const alike =
    isSequence || !view.countsFromOne ? undefined : view.hasSameBounds ? argument.expression : view.selectAll();
  if (alike) return { form: 'own', expression: pointAt(copy, dummy, alike), type: typeOfSymbol(dummy) };
  const target = axis.origin ? layout.at([build.range(axis.origin)]) : argument.expression;
  const bounds = dimensions.map(({ lower, upper }) => build.range(lower.onEntry, upper?.onEntry));
  return { form: 'own', expression: pointAt(copy, dummy, target, bounds), type: typeOfSymbol(dummy) };
}

/** The factors of the number of elements, so that `n * m` can be seen to be the size of `a(m, n)`. */
function describeSize(extents: readonly (ir.Expression | undefined)[], scope: Scope): string | undefined {
  if (!extents.every((extent) => extent !== undefined)) return undefined;
  const isProduct = (extent: ir.Expression): extent is ir.Operation =>
    extent.kind === 'operation' && extent.operators.every((operator) => operator === '*');
  const factors = extents.flatMap((extent) => (isProduct(extent) ? extent.operands : extent));
  const constant = factors.reduce((product, factor) => product * (foldInteger(factor, scope) ?? 1), 1);
  const others = factors.filter((factor) => foldInteger(factor, scope) === undefined);
  return [constant, ...others.map((factor) => expressionKey(factor, scope)).sort()].join(' ');
}

/** An array with the dummy's own bounds that gets the elements, and hands them back if `isReturned`. */
export function copyArray(
  copy: Copy,
  dummy: FortranSymbol,
  argument: Argument,
  view: ArrayView,
  isReturned: boolean,
): Argument | undefined {
  const { frame } = copy;
  const { layout, dimensions } = view;
  const type = typeOfSymbol(dummy);
  const [axis, other] = layout.axes;
  const extents = dimensions.map((dimension, index) =>
    takesShape(dummy) ? layout.axes[index]?.extent : extentOnEntry(dimension, frame.scope),
  );
  const size = describeSize(extents, frame.scope);
  const isPlain = !needsSource(copy, type) && !hasLifetime(type) && !has(dummy, 'target') && !argument.presence;
  if (!axis || size === undefined || !isPlain) return undefined;
  const section = view.hasSameShape ? argument.expression : view.selectAll();
  const isAllOfIt =
    size ===
    describeSize(
      layout.axes.map(({ extent }) => extent),
      frame.scope,
    );
  const isReadable = !axis.origin && layout.axes.every(({ extent }) => extent);
  if (!section && other && !(isReadable && (isAllOfIt || !isReturned))) return undefined;

  const shape = dimensions.map(({ lower, upper }, index) => {
    const last = upper?.onEntry ?? tidyInteger(subtract(add(lower.onEntry, extents[index] ?? ONE), ONE), frame.scope);
    return foldInteger(lower.onEntry, frame.scope) === 1 ? last : build.range(lower.onEntry, last);
  });
  const length = type?.base === 'character' ? callInCaller(copy, 'len', argument.expression) : ONE;
  const array = declareFor(copy, dummy, withShape(restateType(copy, dummy, length), shape), 'body');
  const count = (): ir.Expression => callInCaller(copy, 'size', array);
  const elements = section ?? (other ? argument.expression : takeElements(layout, axis, count(), frame.scope));
  const reshape = (source: ir.Expression, mould: ir.Expression): ir.Expression =>
    section ? source : callInCaller(copy, 'reshape', source, callInCaller(copy, 'shape', mould));
  frame.body.statements.push(build.assignment(array, reshape(elements, array)));
  if (isReturned) frame.finish.push(build.assignment(elements, reshape(array, elements)));
  return { form: 'own', expression: array, type };
}

function takeElements(
  layout: Layout,
  { origin, start, range }: Axis,
  count: ir.Expression,
  scope: Scope,
): ir.Expression {
  const first = origin ?? start;
  const last = add(first, build.binary(range.stride ?? ONE, '*', subtract(count, ONE)));
  return layout.at([build.range(first, tidyInteger(last, scope), range.stride)]);
}

const placeholders = memoise<Copy, Map<FortranSymbol, ir.Name>>(() => new Map());

/** For an absent argument that a statement still names. The statement can't run, but it must compile. */
export function declarePlaceholder(copy: Copy, dummy: FortranSymbol): ir.Name {
  return obtain(placeholders(copy), dummy, () => {
    const rank = dummy.category === 'variable' ? rankOfSymbol(dummy) : undefined;
    if (rank === undefined)
      refuse(`\`${dummy.name}\` is absent, and \`${copy.routine.name}\` uses it without asking PRESENT.`);
    const restatement = withShape(restateType(copy, dummy, ONE), build.wholeRanges(rank));
    const type = typeOfSymbol(dummy);
    const isDeferred = (rank > 0 || type?.isPolymorphic === true || hasLifetime(type)) && !isDynamic(dummy);
    return declareFor(
      copy,
      dummy,
      isDeferred ? withAttribute(restatement, ALLOCATABLE) : restatement,
      'body',
      'absent',
    );
  });
}
