// Which procedure a call runs, and with which arguments.
import { keyOf } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { agreeOn, toAnswer, type Answer, type Cause } from './answer.ts';
import { hasAttribute } from './attributes.ts';
import { whyIncomplete } from './derived-types.ts';
import { memberOf, whyUnknown } from './designators.ts';
import { chooseSpecifics, findBoundSpecifics, findSpecifics } from './generics.ts';
import { findIntrinsic, type Intrinsic } from './intrinsics.ts';
import { memoiseIn } from './memo.ts';
import { hasExplicitInterface, interfaceOf, isProcedurePointer, type Procedure } from './procedures.ts';
import { findHiddenSource, lookUpAll, resolve } from './resolve.ts';
import type { Scope } from './scope.ts';
import { attributesIn, hasRole, type FortranSymbol } from './symbol.ts';
import { typeOf, type Type } from './types.ts';

export interface Actual {
  /** Without its keyword. */
  readonly expression: ir.Expression;
  /** In lower case. */
  readonly keyword?: string;
  /** For an operand. Where that is the start of a run, as `a + b` in `a + b + c`, `expression` is the whole run. */
  readonly known?: { readonly type?: Type; readonly rank?: number };
}

export interface ArgumentAssociation {
  readonly actual: Actual;
  /** Absent where the interface is unknown, for an alternate return, and where no dummy argument fits. */
  readonly dummy?: FortranSymbol;
}

export interface Callee {
  /** The specific procedure, binding, pointer or statement function. `definitionsOf` gives its bodies. */
  readonly symbol: FortranSymbol;
  /** Its interface, or its definition in the workspace. */
  readonly procedure?: Procedure;
  /** One for each actual argument, the passed object first. Dummy arguments that aren't here are absent. */
  readonly associations: readonly ArgumentAssociation[];
  /** What runs is settled only when the program runs: a dummy procedure, a pointer, an overridable binding. */
  readonly isIndirect: boolean;
}

/** A CALL, a function reference, a structure constructor, a defined operation or a defined assignment. */
export interface Invocation {
  readonly node: ir.Node;
  readonly scope: Scope;
  /** As written: the procedure, generic, binding or operator. */
  readonly name: string;
  /** As written, so without a passed object. */
  readonly actuals: readonly Actual[];
  /** What it may run. It is resolved where there is one callee, intrinsic or type in all, and no cause. */
  readonly callees: readonly Callee[];
  readonly intrinsic?: Intrinsic;
  /** The type, where it may be a structure constructor. */
  readonly constructs?: FortranSymbol;
  /** Why it may run something else than these. */
  readonly cause?: Cause;
}

/** Pairs actual with dummy arguments, by position and keyword. `passed` goes to the dummy argument of that index. */
export function associateArguments(
  procedure: Procedure | undefined,
  actuals: readonly Actual[],
  passed?: { readonly actual: Actual; readonly index: number },
): ArgumentAssociation[] {
  const dummies = procedure?.dummies ?? [];
  const others = passed ? dummies.filter((_, index) => index !== passed.index) : dummies;
  const byKeyword = new Map(actuals.some(({ keyword }) => keyword) ? others.map((dummy) => [dummy?.key, dummy]) : []);
  const associations = actuals.map((actual, index) => ({
    actual,
    dummy: actual.keyword ? byKeyword.get(actual.keyword) : others[index],
  }));
  return passed ? [{ actual: passed.actual, dummy: dummies[passed.index] }, ...associations] : associations;
}

/** The position of the dummy argument that gets the object of a binding or procedure component. */
export function passedIndexOf(member: FortranSymbol): number | undefined {
  if (hasAttribute(member, 'nopass') === 'yes') return undefined;
  const named = member.declarations.flatMap(attributesIn).find(({ name }) => name === 'pass')?.args?.[0];
  if (named?.kind !== 'identifier' && named?.kind !== 'name') return 0;
  return Math.max(0, interfaceOf(member)?.dummies.findIndex((dummy) => dummy?.key === keyOf(named)) ?? 0);
}

/** `object` is what stands before the `%` of a binding or procedure component. */
export function createCallee(symbol: FortranSymbol, actuals: readonly Actual[], object?: Actual, type?: Type): Callee {
  const procedure = interfaceOf(symbol);
  const index = object && passedIndexOf(symbol);
  const passed = object && index !== undefined ? { actual: object, index } : undefined;
  const isOverridable = symbol.category === 'binding' && hasAttribute(symbol, 'non_overridable') !== 'yes';
  const isIndirect = symbol.isDummy || isProcedurePointer(symbol) || (isOverridable && type?.isPolymorphic === true);
  return { symbol, procedure, associations: associateArguments(procedure, actuals, passed), isIndirect };
}

const toActual = (argument: ir.Expression): Actual =>
  argument.kind === 'keyword-argument'
    ? { expression: argument.value, keyword: keyOf(argument.keyword) }
    : { expression: argument };

type Resolution = Pick<Invocation, 'callees' | 'intrinsic' | 'constructs' | 'cause'>;

function resolveNamed(name: ir.Name, actuals: readonly Actual[], isCall: boolean, scope: Scope): Resolution {
  const symbol = resolve(name, scope);
  const form = isCall ? 'subroutine' : 'function';
  if (symbol.category === 'type') return { callees: [], constructs: symbol };
  const intrinsic = symbol.category === 'intrinsic' ? findIntrinsic(symbol.key, form, true) : undefined;
  if (intrinsic) return { callees: [], intrinsic };
  if (symbol.category !== 'generic') {
    const callee = createCallee(symbol, actuals);
    return { callees: [callee], cause: callee.procedure ? undefined : symbol.cause };
  }

  const key = keyOf(name);
  const visible = lookUpAll(key, scope);
  const candidates = findSpecifics(visible).map((specific) => createCallee(specific, actuals));
  const { callees, isSure } = chooseSpecifics(candidates, scope);
  if (isSure) return { callees };
  const constructs = visible.find((other) => hasRole(other, 'type'));
  const fallback = constructs ? { constructs } : { intrinsic: findIntrinsic(key, form, true) };
  const hidden = visible.find(({ cause }) => cause)?.cause ?? findHiddenSource(key, scope);
  const isEmpty = callees.length === 0 && !constructs && !fallback.intrinsic;
  return {
    callees,
    ...fallback,
    cause: hidden ?? (isEmpty ? { kind: 'undeclared', name: name.name, node: name } : undefined),
  };
}

function resolveBound(component: ir.Component, actuals: readonly Actual[], scope: Scope): Resolution {
  const type = typeOf(component.parent, scope);
  const member = memberOf(component, scope);
  const object = { expression: component.parent };
  const unresolved: Cause = { kind: 'undeclared', name: component.member.name, node: component };
  if (!member || !type?.derived) return { callees: [], cause: whyUnknown(component, scope) ?? unresolved };
  if (member.category !== 'generic') return { callees: [createCallee(member, actuals, object, type)] };
  const candidates = findBoundSpecifics(type.derived, member.key).map((one) =>
    createCallee(one, actuals, object, type),
  );
  const { callees, isSure } = chooseSpecifics(candidates, scope);
  if (isSure) return { callees };
  return { callees, cause: whyIncomplete(type.derived) ?? (callees.length === 0 ? unresolved : undefined) };
}

function describeCall(node: ir.Call | ir.Apply, scope: Scope, isGuarded: boolean): Invocation {
  const target = node.kind === 'call' ? node.callee : node.target;
  const actuals = node.args.map(toActual);
  const name = target.kind === 'name' ? target.name : target.kind === 'component' ? target.member.name : '';
  const base = { node, scope, name, actuals };
  if (!isGuarded && target.kind === 'name')
    return { ...base, ...resolveNamed(target, actuals, node.kind === 'call', scope) };
  if (!isGuarded && target.kind === 'component') return { ...base, ...resolveBound(target, actuals, scope) };
  return { ...base, callees: [], cause: { kind: 'unreadable', name, node } };
}

const invocationOf = memoiseIn((node: ir.Call | ir.Apply, scope: Scope) => describeCall(node, scope, false));

/** For a CALL, or for an `apply` that is no array or substring. */
export const resolveCall = (node: ir.Call | ir.Apply, scope: Scope): Invocation =>
  invocationOf(node, scope) ?? describeCall(node, scope, true);

/** The one procedure that it runs, if that is known. */
export function soleCalleeOf({ callees, intrinsic, constructs, cause }: Invocation): Callee | undefined {
  return callees.length === 1 && !intrinsic && !constructs && !cause ? callees[0] : undefined;
}

function answerForAll(
  invocation: Invocation,
  ofCallee: (callee: Callee) => Answer,
  ofOthers: readonly boolean[],
): Answer {
  const answers = [...invocation.callees.map(ofCallee), ...ofOthers.map(toAnswer)];
  return invocation.cause ? 'unknown' : (agreeOn(answers) ?? 'unknown');
}

/**
 * Whether it is pure as the language demands in FORALL, DO CONCURRENT and pure procedures. For what a call does in
 * fact, ask `effectsOf`. A statement function is unknown here.
 */
export function isDeclaredPure(invocation: Invocation): Answer {
  const { intrinsic, constructs } = invocation;
  return answerForAll(
    invocation,
    ({ procedure, symbol }) => {
      if (symbol.category === 'statement-function') return 'unknown';
      const isExplicit = hasExplicitInterface(symbol);
      if (!procedure) return isExplicit === 'no' ? 'no' : 'unknown';
      return procedure.isPure ? isExplicit : 'no';
    },
    [...(intrinsic ? [intrinsic.isPure] : []), ...(constructs ? [true] : [])],
  );
}

export function isElemental(invocation: Invocation): Answer {
  const { intrinsic, constructs } = invocation;
  return answerForAll(invocation, ({ procedure }) => toAnswer(procedure?.isElemental ?? false), [
    ...(intrinsic ? [intrinsic.class === 'elemental' || intrinsic.name === 'mvbits'] : []),
    ...(constructs ? [false] : []),
  ]);
}
