// PRESENT, SIZE, LBOUND and their kin, which must answer for the dummy argument and not for the actual one.
import { resolveCall } from '../../../analysis/calls.ts';
import { foldInteger } from '../../../analysis/constants.ts';
import { findPassing } from '../../../analysis/definable.ts';
import { argumentsOfIntrinsic } from '../../../analysis/intrinsic-results.ts';
import { has, isDynamic } from '../../../analysis/lifetime.ts';
import { tidyInteger } from '../../../analysis/linear.ts';
import { rankOf } from '../../../analysis/ranks.ts';
import { resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { shapeOf } from '../../../analysis/shapes.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { DEFAULT_KIND, typeOf } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { structureKey } from '../../../ir/equality.ts';
import { keyOf, withoutKeyword } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { clone } from '../../../ir/rewrite.ts';
import { findFirst } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { refuse, refuseUnlessTrusted } from '../../support/refusal.ts';
import { isIntrinsicCall } from './actuals.ts';
import { viewOf, type ArrayView } from './array-view.ts';
import { callInCaller, type Argument, type Copy } from './copy.ts';
import { add, ONE, subtract } from './layout.ts';
import { NeedsVariable } from './retries.ts';
import { isOwn, type Routine } from './routine.ts';

/** The dummy argument that a name of the callee means, if it means one. */
export type FindDummy = (name: ir.Name, scope: Scope) => FortranSymbol | undefined;

/** What `present(x)` comes to in this copy. Undefined for any other node. */
export function answerPresent(copy: Copy, node: ir.Node, scope: Scope): ir.Expression | undefined {
  if (node.kind !== 'apply' || !isIntrinsicCall(node, scope, /^present$/)) return undefined;
  const [first] = node.args;
  const name = first && withoutKeyword(first);
  const dummy = name?.kind === 'name' ? resolve(name, scope) : undefined;
  if (!dummy || !isOwn(dummy, copy.routine)) return undefined;
  const argument = copy.argumentOf(dummy);
  return argument?.presence ? clone(argument.presence) : build.logical(argument !== undefined);
}

/** Undefined where the call can stay, with the actual argument in it. */
export function answerShapeInquiry(
  copy: Copy,
  call: ir.Apply,
  scope: Scope,
  findDummy: FindDummy,
): ir.Expression | undefined {
  const intrinsic = isIntrinsicCall(call, scope, /^(size|shape|[lu]bound|rank)$/) && resolveCall(call, scope).intrinsic;
  if (!intrinsic) return undefined;
  const args = argumentsOfIntrinsic(intrinsic, call, scope);
  const subject = args.get(intrinsic.arguments[0]?.keyword ?? '');
  const dummy = subject?.kind === 'name' ? findDummy(subject, scope) : undefined;
  const argument = dummy && copy.argumentOf(dummy);
  if (!argument) return undefined;
  const view = viewOf(copy, dummy, argument);
  const isBound = intrinsic.name.endsWith('bound');
  const isScalar =
    !view &&
    !isDynamic(dummy) &&
    shapeOf(dummy)?.form === 'assumed-rank' &&
    rankOf(argument.expression, copy.frame.scope) === 0;
  if (isScalar && intrinsic.name !== 'rank' && intrinsic.name !== 'shape') {
    if (intrinsic.name === 'size' && args.size === 1) return ONE;
    refuse(`${quote(call)} can't be asked of the scalar ${quote(argument.expression)}.`, call);
  }
  if (!view || (isBound ? view.hasSameBounds : view.hasSameShape)) return undefined;
  if (intrinsic.name === 'rank') return build.integer(view.dimensions.length);

  const isLoopBound = isPairedLoopBound(call, scope);
  const answerFor = (dimension: number): ir.Expression => {
    const answer = answerDimension(copy, view, argument, { inquiry: intrinsic.name, dimension, isLoopBound });
    if (!answer) throw new NeedsVariable(dummy, call);
    return answer;
  };
  const dim = args.get('dim');
  const number = dim && (foldInteger(dim, scope) ?? foldInteger(copy.translate(dim, scope), copy.frame.scope));
  if (dim && number === undefined) {
    if (isBound && view.countsFromOne && view.selectAll()) return undefined;
    throw new NeedsVariable(dummy, call);
  }
  const all = number === undefined ? view.dimensions.map((_, index) => answerFor(index)) : [answerFor(number - 1)];
  const isOne = number !== undefined || intrinsic.name === 'size';
  const answer: ir.Expression = isOne
    ? tidyInteger(
        all.reduce((product, extent) => build.binary(product, '*', extent)),
        copy.frame.scope,
      )
    : { kind: 'array-constructor', items: all };
  const kind = args.get('kind');
  if (kind) return callInCaller(copy, 'int', answer, copy.translate(kind, scope));
  const isDefault = (typeOf(answer, copy.frame.scope)?.kind ?? DEFAULT_KIND) === DEFAULT_KIND || !isOne;
  return isDefault ? answer : callInCaller(copy, 'int', answer);
}

/** In `do i = lbound(a, 1), ubound(a, 1)` it makes no difference that an empty array counts from 1. */
function isPairedLoopBound(call: ir.Apply, scope: Scope): boolean {
  const control = scope.analysis.parentOf(call);
  if (control?.kind !== 'loop-control') return false;
  const { start, stop } = control;
  const isPair = [start, stop].every((bound) => isIntrinsicCall(bound, scope, /^[lu]bound$/));
  return (
    isPair && start.kind === 'apply' && stop.kind === 'apply' && structureKey(start.args) === structureKey(stop.args)
  );
}

interface Question {
  readonly inquiry: string;
  readonly dimension: number;
  readonly isLoopBound: boolean;
}

function answerDimension(
  copy: Copy,
  view: ArrayView,
  { expression }: Argument,
  question: Question,
): ir.Expression | undefined {
  const { inquiry, dimension, isLoopBound } = question;
  const { scope } = copy.frame;
  const lower = view.dimensions[dimension]?.lower.lasting();
  const extent = view.lastingExtentOf(dimension);
  if (!lower) return undefined;
  const countsFromOne = foldInteger(lower, scope) === 1;
  if (inquiry === 'lbound' && (countsFromOne || isLoopBound || !extent)) return lower;
  if (!extent) return undefined;
  const constant = foldInteger(extent, scope);
  const measure = (): ir.Expression => {
    if (constant !== undefined) return constant < 0 ? build.integer(0) : extent;
    if (!view.hasSameShape) return callInCaller(copy, 'max', extent, build.integer(0));
    const which = view.dimensions.length > 1 ? [build.integer(dimension + 1)] : [];
    return callInCaller(copy, 'size', expression, ...which);
  };
  if (!inquiry.endsWith('bound') || (countsFromOne && !isLoopBound)) return measure();
  const bound = inquiry === 'lbound' ? lower : tidyInteger(subtract(add(lower, extent), ONE), scope);
  const ofEmpty = build.integer(inquiry === 'lbound' ? 1 : 0);
  if (isLoopBound || constant !== undefined) return isLoopBound || (constant ?? 0) > 0 ? bound : ofEmpty;
  return callInCaller(copy, 'merge', bound, ofEmpty, build.binary(extent, '>', build.integer(0)));
}

/** The optional arguments of intrinsics that a program may pass on. */
const OPTIONAL_KEYWORDS =
  /^(mask|back|dim|size|boundary|pad|order|vector|a([3-9]|\d\d+)|status|length|trim_name|value|errmsg|stat|put|get|count(_\w+)?|date|time|zone|values|wait|exitstat|cmdstat|cmdmsg|y|target)$/;

/** The arguments of a call in the body, without those that are absent here. Later ones get their keywords. */
export function dropAbsent(copy: Copy, call: ir.Call | ir.Apply, scope: Scope): readonly ir.Expression[] {
  const dummyOf = (argument: ir.Expression): FortranSymbol | undefined => {
    const value = withoutKeyword(argument);
    const symbol = value.kind === 'name' ? resolve(value, scope) : undefined;
    return symbol?.isDummy && isOwn(symbol, copy.routine) && has(symbol, 'optional') ? symbol : undefined;
  };
  const [first] = call.args.filter(dummyOf);
  const invocation = first && findPassing(withoutKeyword(first), scope)?.invocation;
  if (!invocation) return call.args;
  const byKeyword = invocation.intrinsic ? [...argumentsOfIntrinsic(invocation.intrinsic, call, scope)] : [];
  const describe = (argument: ir.Expression): { keyword?: string; isOptional: boolean } => {
    const value = withoutKeyword(argument);
    const keyword = byKeyword.find(([, given]) => given === value)?.[0];
    if (keyword)
      return {
        keyword,
        isOptional:
          OPTIONAL_KEYWORDS.test(keyword) &&
          (call.kind === 'call' || argument !== call.args[0]) &&
          (keyword !== 'y' || invocation.name.toLowerCase() === 'cmplx'),
      };
    const { dummy } = findPassing(value, scope) ?? {};
    if (!dummy && !invocation.intrinsic && invocation.cause && dummyOf(argument)) {
      refuseUnlessTrusted(
        copy.context,
        copy.place,
        invocation.cause,
        `${quote(call)} may need the absent ${quote(value)}`,
      );
      return { isOptional: true };
    }
    return { keyword: dummy?.name, isOptional: has(dummy, 'optional') };
  };
  let isShifted = false;
  return call.args.flatMap((argument) => {
    const dummy = dummyOf(argument);
    const bound = dummy && copy.argumentOf(dummy);
    if (
      bound?.presence &&
      bound.expression.kind === 'name' &&
      copy.frame.levels.has(keyOf(bound.expression)) &&
      describe(argument).isOptional
    ) {
      refuse(
        `${quote(call)} passes on whether \`${dummy?.name ?? ''}\` is present, which a copy of its value can't.`,
        call,
      );
    }
    if (dummy && !bound && describe(argument).isOptional) {
      isShifted = true;
      return [];
    }
    if (!isShifted || argument.kind === 'keyword-argument') return argument;
    const { keyword } = describe(argument);
    if (!keyword)
      refuse(
        `${quote(call)} would need keywords once an absent argument is left out, and its interface is not in sight.`,
        call,
      );
    return build.keywordArgument(keyword, argument);
  });
}

/** Only a dummy argument can be allocated with `len=*`. What stands for it has that length by its declaration. */
export function dropAssumedType(allocation: ir.Allocation, routine: Routine): ir.Allocation {
  const { type } = allocation;
  if (!type || !findFirst(type, ({ kind }) => kind === 'star')) return allocation;
  if (type.base === 'character') return { ...allocation, type: undefined };
  return refuse(`${quote(allocation)} takes a type parameter from an argument of \`${routine.name}\`.`, allocation);
}
