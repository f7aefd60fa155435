// An elemental call on arrays: loops around a copy for one element, or one expression that works on whole arrays.
import { intentOf } from '../../../analysis/attributes.ts';
import { foldInteger } from '../../../analysis/constants.ts';
import { whyUnknown } from '../../../analysis/designators.ts';
import { effectsOf, hasSideEffects, mayChange } from '../../../analysis/effects.ts';
import { has } from '../../../analysis/lifetime.ts';
import { presumedRankOf, rankOf } from '../../../analysis/ranks.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { declaredLengthOf } from '../../../analysis/shapes.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import { sameNode } from '../../../ir/equality.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll } from '../../../ir/walk.ts';
import { printNode, quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';
import { elementalOperandsOf, elementOf, spansOf } from '../../support/array-elements.ts';
import { refuse, refuseUnlessTrusted } from '../../support/refusal.ts';
import { withAttribute, withShape } from '../../support/restate.ts';
import { designatorOfActual, findPresence, fixSubscripts, mustBeKept } from './actuals.ts';
import { spellName, type Copy } from './copy.ts';
import { countSteps } from './layout.ts';
import { isHeldByName } from './own-names.ts';
import type { Routine } from './routine.ts';
import type { CallSite } from './sites.ts';
import { keepValue } from './stand-ins.ts';
import { declareVariable, restateLocal, translateRestatement } from './variables.ts';

/** The dummy arguments that an elemental call gives arrays. */
export function listArrayDummies(context: StepContext, { node, scope, routine, actuals }: CallSite): FortranSymbol[] {
  if (!routine.isElemental) return [];
  return [...actuals].flatMap(([dummy, actual]) => {
    const rank = rankOf(actual, scope);
    if (rank === undefined) {
      const cause = whyUnknown(actual, scope) ?? { kind: 'undeclared', name: printNode(actual) };
      refuseUnlessTrusted(
        context,
        node,
        cause,
        `${quote(actual)} may be an array, for which the elemental \`${routine.name}\` would need a loop`,
      );
    }
    return (rank ?? presumedRankOf(actual, scope)) ? dummy : [];
  });
}

/** Whether the function's expression takes these dummies element by element, and so gives an array for arrays. */
export function worksOnArrays(
  context: StepContext,
  { scope }: Routine,
  value: ir.Expression,
  dummies: readonly FortranSymbol[],
): boolean {
  const mentions = (node: ir.Expression): boolean =>
    findAll(node, 'name').some((name) => dummies.includes(resolve(name, scope)));
  const isElementwise = (node: ir.Expression): boolean =>
    node.kind === 'name' ||
    !mentions(node) ||
    (elementalOperandsOf(node, { context, scope })?.every(isElementwise) ?? false);
  return mentions(value) && isElementwise(value) && hasSideEffects(effectsOf(value, scope)).answer === 'no';
}

interface Sweep {
  /** The arguments of the call for one element. */
  readonly actuals: ReadonlyMap<FortranSymbol, ir.Expression>;
  /** For a function, the array of all results, and the element of it. */
  readonly results?: { readonly array: ir.Name; readonly element: ir.Expression };
  enclose(items: readonly ir.Item[]): ir.Item[];
}

/** Evaluates, in the frame of `outer`, what must be known before the first element is touched. */
export function planSweep(outer: Copy, arrays: readonly FortranSymbol[]): Sweep {
  const { frame, routine, context } = outer;
  const steady = new Map(
    [...outer.actuals].map(([dummy, actual]) => [dummy, steadyActual(outer, dummy, actual, arrays.includes(dummy))]),
  );
  const operands = arrays.flatMap((dummy) => steady.get(dummy) ?? []);
  const spans = spansOf(operands, { context, scope: frame.scope });
  const fail = (): never =>
    refuse(`The elements of the arguments of \`${routine.name}\` can't be paired off in a loop.`);
  const loops = (spans ?? fail()).map(({ start, stop, step }, index) => {
    const wish = {
      name: spellName(outer, 'ijklmn'.charAt(index) || 'i'),
      purpose: `element ${index}`,
      level: 'entry',
    } as const;
    const name = declareVariable(outer, { type: build.typeSpec('integer'), attributes: [], entity: {} }, wish);
    return build.loopControl(build.name(name), start, stop, step);
  });
  const length = routine.result && declaredLengthOf(routine.result);
  const isKept = [...steady].some(([dummy, actual]) => actual !== outer.actuals.get(dummy));
  if (length && isKept && foldInteger(length.length, length.scope) === undefined) {
    refuse(
      `The length of \`${routine.name}\` depends on arguments that must be evaluated first. Assign them to variables.`,
    );
  }
  const array = routine.result && declareResults(outer, routine.result, loops);
  const pick = (operand: ir.Expression): ir.Expression =>
    elementOf(operand, loops, { context, scope: frame.scope }) ?? fail();
  const element =
    array &&
    build.apply(
      array,
      loops.map(({ index, start, step }) => countSteps({ start, stop: index, step }, frame.scope)),
    );
  return {
    actuals: new Map([...steady].map(([dummy, actual]) => [dummy, arrays.includes(dummy) ? pick(actual) : actual])),
    results: array && element && { array, element },
    enclose: (items) => loops.reduce((body, loop) => [build.doLoop(loop, body)], [...items]),
  };
}

function steadyActual(outer: Copy, dummy: FortranSymbol, actual: ir.Expression, isArray: boolean): ir.Expression {
  const { scope, context, actuals } = outer;
  const presence = findPresence(outer, dummy, actual);
  if (presence && isArray) refuse(`${quote(actual)} may be absent, which its elements can't show.`, actual);
  const isSet = (other: FortranSymbol): boolean => (intentOf(other) ?? 'in') !== 'in' && !has(other, 'value');
  const isVariable = designatorOfActual(actual, scope) !== undefined;
  // The same elements, in the same order, are read before they are written.
  const isInStep = [...actuals].some(([other, given]) => isSet(other) && sameNode(given, actual));
  const mayBeOverwritten = !isInStep && mayChange(actual, scope, outer.effects).answer !== 'no';
  if (isVariable && (presence ?? !mayBeOverwritten)) return fixSubscripts(outer, actual, dummy);
  const hasElements = !isArray || spansOf([actual], { context, scope }) !== undefined;
  return hasElements && !isVariable && !mustBeKept(outer, actual, dummy)
    ? actual
    : keepValue(outer, dummy, actual).expression;
}

function declareResults(outer: Copy, result: FortranSymbol, loops: readonly ir.LoopControl[]): ir.Name {
  const { frame, routine, place, scope } = outer;
  const extents = loops.map((loop) => countSteps(loop, frame.scope));
  const isFixed = extents.every((extent) => foldInteger(extent, frame.scope) !== undefined);
  const scalar = translateRestatement(outer, restateLocal(result));
  const restatement = isFixed
    ? withShape(scalar, extents)
    : withShape(
        withAttribute(scalar, build.attribute('allocatable')),
        extents.map(() => build.range()),
      );
  const purpose = isHeldByName(scope.analysis, place) ? undefined : `results ${result.id}`;
  const array = build.name(
    declareVariable(outer, restatement, { name: routine.name + spellName(outer, '_results'), purpose, level: 'entry' }),
  );
  if (!isFixed)
    frame.entry.statements.push({ kind: 'allocation', verb: 'allocate', args: [build.apply(array, extents)] });
  return array;
}
