// The ranks of symbols and expressions. Undefined means unknown, or assumed rank.
import type * as ir from '../ir/nodes.ts';
import { agreeOn } from './answer.ts';
import { selectorOf } from './attributes.ts';
import { resolveCall, type Invocation } from './calls.ts';
import { foldInteger } from './constants.ts';
import { formOfApply, memberOf } from './designators.ts';
import { rankOfIntrinsicCall } from './intrinsic-results.ts';
import { findIntrinsic } from './intrinsics.ts';
import { mentionsOfMacro, visibleMacros } from './macros.ts';
import { memoiseCyclic, memoiseIn } from './memo.ts';
import { resolveOperation } from './operators.ts';
import { resolve } from './resolve.ts';
import type { Scope } from './scope.ts';
import { shapesOf } from './shapes.ts';
import type { FortranSymbol } from './symbol.ts';
import { typeOf } from './types.ts';
import { usageOf } from './usage.ts';

type Rank = number | undefined;
export type RankOf = (expression: ir.Expression) => Rank;

/** As its declarations give it. For a function, use `rankOf` on a reference. */
export const rankOfSymbol = memoiseCyclic((symbol: FortranSymbol): Rank => {
  const selector = selectorOf(symbol);
  if (!selector) {
    const ranks = shapesOf(symbol).map(({ form, dimensions }) =>
      form === 'assumed-rank' ? undefined : dimensions.length,
    );
    return agreeOn(ranks);
  }
  const { node } = symbol.scope;
  const rank = node.kind === 'branch' && node.head.kind === 'case' && node.head.guard === 'rank' && node.head.values[0];
  if (rank) return rank.kind === 'star' ? 1 : foldInteger(rank, selector.scope);
  return rankOf(selector.expression, selector.scope);
});

/** Arrays must conform, so one known array settles it. */
export function elementalRank(ranks: readonly Rank[]): Rank {
  return ranks.find((rank) => rank) ?? (ranks.includes(undefined) ? undefined : 0);
}

export function rankOfInvocation(invocation: Invocation, rankOfArgument: RankOf): Rank {
  const { callees, intrinsic, constructs, cause, node, scope, actuals } = invocation;
  if (cause) return undefined;
  const ranks = callees.map(({ procedure, symbol, associations }) => {
    // Without an explicit interface a function's result is scalar.
    if (!procedure) return symbol.category === 'unknown' || symbol.cause ? undefined : 0;
    if (!procedure.isElemental) return procedure.result && rankOfSymbol(procedure.result);
    const given = associations.length > 0 ? associations.map(({ actual }) => actual) : actuals;
    return elementalRank(given.map((actual) => (actual.known ? actual.known.rank : rankOfArgument(actual.expression))));
  });
  if (constructs) ranks.push(0);
  if (intrinsic && node.kind === 'apply') ranks.push(rankOfIntrinsicCall(intrinsic, node, scope, rankOfArgument));
  return agreeOn(ranks);
}

function rankFromUsage(expression: ir.Name | ir.Component, scope: Scope, presumesScalar: boolean): Rank {
  const usage = usageOf(expression, scope);
  if (usage?.array) return usage.argumentCount;
  if (usage?.scalar) return 0;
  if (!presumesScalar) return undefined;
  return usage?.argumentCount ?? 0;
}

/** A macro is scalar where its arguments and all that its body mentions are. */
function rankOfMacro(name: string, args: readonly ir.Expression[], scope: Scope, inner: RankOf): Rank {
  const macros = visibleMacros(scope);
  const isScalarName = (word: string): boolean => {
    const symbol = resolve(word, scope);
    if (symbol.category === 'intrinsic') return findIntrinsic(symbol.key, 'function')?.class === 'elemental';
    return (symbol.category === 'variable' || symbol.category === 'constant') && rankOfSymbol(symbol) === 0;
  };
  const isPlain = macros.get(name)?.every(({ body }) => body !== '' && !/[[:%#]|\(\//.test(body));
  const isScalar =
    isPlain && mentionsOfMacro(name, macros).every(isScalarName) && args.every((arg) => inner(arg) === 0);
  return isScalar ? 0 : undefined;
}

/** Of the parts of a designator, at most one has a rank. */
function combineParts(own: Rank, target: ir.Expression, inner: RankOf): Rank {
  return target.kind === 'component' ? elementalRank([own, inner(target.parent)]) : own;
}

function rankOfApply(apply: ir.Apply, scope: Scope, inner: RankOf, presumesScalar: boolean): Rank {
  const form = formOfApply(apply, scope);
  const { target, args } = apply;
  switch (form) {
    case 'substring':
      return inner(target);
    case 'statement-function':
      return 0;
    case 'macro':
      return target.kind === 'name' ? rankOfMacro(target.name, args, scope, inner) : undefined;
    case 'function':
    case 'intrinsic':
    case 'constructor': {
      const rank = rankOfInvocation(resolveCall(apply, scope), inner);
      return rank ?? (presumesScalar && args.every((argument) => inner(argument) === 0) ? 0 : undefined);
    }
    case 'part':
    case 'unknown':
    case 'subscripts': {
      if (form !== 'subscripts' && !presumesScalar) return undefined;
      const ranks = args.map((argument) => (argument.kind === 'range' ? 1 : inner(argument)));
      const own = ranks.includes(undefined) ? undefined : ranks.filter((rank) => rank).length;
      return combineParts(own, target, inner);
    }
  }
}

function computeRank(expression: ir.Expression, scope: Scope, presumesScalar: boolean): Rank {
  const inner: RankOf = (part) => (presumesScalar ? presumedRankOf(part, scope) : rankOf(part, scope));
  switch (expression.kind) {
    case 'name': {
      const symbol = resolve(expression, scope);
      const rank = symbol.category === 'macro' ? rankOfMacro(symbol.name, [], scope, inner) : rankOfSymbol(symbol);
      return rank ?? (mayRelyOnUsage(symbol) ? rankFromUsage(expression, scope, presumesScalar) : undefined);
    }
    case 'component': {
      const member = memberOf(expression, scope);
      const parentType = typeOf(expression.parent, scope);
      const isInquiry = member?.category === 'type-parameter' || (parentType && parentType.base !== 'derived');
      if (isInquiry) return /^(re|im)$/i.test(expression.member.name) ? inner(expression.parent) : 0;
      const own = member ? rankOfSymbol(member) : rankFromUsage(expression, scope, presumesScalar);
      return combineParts(own, expression, inner);
    }
    case 'apply':
      return rankOfApply(expression, scope, inner, presumesScalar);
    case 'operation':
    case 'unary': {
      const { rank, invocations } = resolveOperation(expression, scope);
      if (!presumesScalar || invocations.length > 0) return rank;
      return elementalRank((expression.kind === 'unary' ? [expression.operand] : expression.operands).map(inner));
    }
    case 'parentheses':
      return inner(expression.inner);
    case 'keyword-argument':
    case 'passing':
      return inner(expression.value);
    case 'coindex':
      return inner(expression.target);
    case 'conditional':
      return expression.values.map(inner).find((rank) => rank !== undefined);
    case 'array-constructor':
    case 'implied-do':
      return 1;
    case 'literal':
    case 'complex':
      return 0;
    default:
      return undefined;
  }
}

/** Not where `#if` branches declare different ranks: each branch uses the name in its own way. */
const mayRelyOnUsage = (symbol: FortranSymbol): boolean =>
  symbol.category === 'associate' || (symbol.category !== 'macro' && symbol.cause !== undefined);

const provenRank = memoiseIn((expression: ir.Expression, scope: Scope) => computeRank(expression, scope, false));
const presumedRank = memoiseIn((expression: ir.Expression, scope: Scope) => computeRank(expression, scope, true));

export const rankOf = (expression: ir.Expression, scope: Scope): Rank => provenRank(expression, scope);

/**
 * The rank if names and components whose declarations are missing are what they look like: scalars where they never
 * have subscripts. This is an assumption, for use under `trust` or where the code can't be valid otherwise.
 */
export const presumedRankOf = (expression: ir.Expression, scope: Scope): Rank =>
  provenRank(expression, scope) ?? presumedRank(expression, scope);
