// What `x(...)` and `x%y` are.
import { keyOf } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { unreadable, type Cause } from './answer.ts';
import { selectorOf } from './attributes.ts';
import { resolveCall } from './calls.ts';
import { findMember, whyIncomplete } from './derived-types.ts';
import { findIntrinsic } from './intrinsics.ts';
import { memoise } from './memo.ts';
import { isProcedurePointer } from './procedures.ts';
import { resolve } from './resolve.ts';
import type { Scope } from './scope.ts';
import { rankOf, rankOfSymbol } from './ranks.ts';
import { baseNameOf, type FortranSymbol } from './symbol.ts';
import { typeOf } from './types.ts';
import { usageOf } from './usage.ts';

export type ApplyKind =
  | 'element'
  /** With a triplet or a vector subscript. */
  | 'section'
  | 'substring'
  /** One of the three above, but we can't tell which. */
  | 'part'
  | 'function'
  | 'intrinsic'
  | 'constructor'
  | 'statement-function'
  | 'macro'
  /** An array or a function: `whyUnknown` tells what would settle it. */
  | 'unknown';

/** The component, binding or type parameter that `a%b` names. Undefined where the type of `a` is out of sight. */
export function memberOf(component: ir.Component, scope: Scope): FortranSymbol | undefined {
  const type = typeOf(component.parent, scope)?.derived;
  return type && findMember(type, keyOf(component.member));
}

/** The symbol of a name, or of the last component of `a%b`. */
export function symbolOfPart(expression: ir.Expression, scope: Scope): FortranSymbol | undefined {
  if (expression.kind === 'name') return resolve(expression, scope);
  return expression.kind === 'component' ? memberOf(expression, scope) : undefined;
}

/** What the brackets do, with the ranks of subscripts left aside. */
export type ApplyForm = Exclude<ApplyKind, 'element' | 'section'> | 'subscripts';

export function formOfApply(apply: ir.Apply, scope: Scope): ApplyForm {
  const { target } = apply;
  if (target.kind !== 'name' && target.kind !== 'component') return 'substring';
  const symbol = symbolOfPart(target, scope);
  switch (symbol?.category) {
    case 'macro':
    case 'statement-function':
      return symbol.category;
    case 'intrinsic':
      return findIntrinsic(symbol.key, 'function', true) ? 'intrinsic' : 'function';
    case 'type':
      return target.kind === 'name' ? 'constructor' : 'subscripts';
    case 'procedure':
    case 'binding':
      return 'function';
    case 'generic': {
      const { intrinsic, constructs, callees } = resolveCall(apply, scope);
      if (callees.length > 0) return 'function';
      return constructs ? 'constructor' : intrinsic ? 'intrinsic' : 'function';
    }
    default:
      return formOfData(apply, symbol, scope);
  }
}

function formOfData(apply: ir.Apply, symbol: FortranSymbol | undefined, scope: Scope): ApplyForm {
  if (symbol && isProcedurePointer(symbol)) return 'function';
  const rank = symbol && rankOfSymbol(symbol);
  const hasRange = apply.args.some(({ kind }) => kind === 'range');
  if (rank === 0) return hasRange ? 'substring' : 'function';
  if (rank !== undefined) return 'subscripts';

  const usage = usageOf(apply.target, scope);
  const isData = symbol !== undefined && symbol.category !== 'unknown' && !symbol.cause;
  if (!hasRange && !isData && !usage?.subscripted) {
    const onlyCallsHave = apply.args.length === 0 || apply.args.some(isNoSubscript);
    return onlyCallsHave ? 'function' : 'unknown';
  }
  if (!hasRange || apply.args.length > 1 || usage?.array) return 'subscripts';
  const [range] = apply.args;
  const base = typeOf(apply.target, scope)?.base;
  return (range?.kind === 'range' && range.stride) || (base && base !== 'character') ? 'subscripts' : 'part';
}

const isNoSubscript = (argument: ir.Expression): boolean =>
  argument.kind === 'keyword-argument' || (argument.kind === 'literal' && argument.type !== 'integer');

export function classifyApply(apply: ir.Apply, scope: Scope): ApplyKind {
  const form = formOfApply(apply, scope);
  if (form !== 'subscripts') return form;
  const ranks = apply.args.map((argument) => (argument.kind === 'range' ? 1 : rankOf(argument, scope)));
  if (ranks.some((rank) => rank)) return 'section';
  return ranks.includes(undefined) ? 'part' : 'element';
}

export interface DesignatorPart {
  readonly node: ir.Name | ir.Component;
  /** In lower case. */
  readonly key: string;
  /** Absent for a component of a type that is out of sight. */
  readonly symbol?: FortranSymbol;
  readonly subscripts?: ir.Apply;
}

/** `a(i)%b(j)(1:2)`, taken apart. */
export interface Designator {
  readonly base: FortranSymbol;
  /** From the base name on. */
  readonly parts: readonly DesignatorPart[];
  readonly substring?: ir.Apply;
  readonly coindex?: ir.Coindex;
  /** Some brackets may be a function's, or a substring's, although they are listed as subscripts. */
  readonly isDoubtful: boolean;
}

/** Undefined for an expression that names no data: an operation, a literal, a function reference. */
export function designatorOf(expression: ir.Expression, scope: Scope): Designator | undefined {
  switch (expression.kind) {
    case 'name': {
      const base = resolve(expression, scope);
      return { base, parts: [{ node: expression, key: base.key, symbol: base }], isDoubtful: false };
    }
    case 'component': {
      const parent = designatorOf(expression.parent, scope);
      const part = { node: expression, key: keyOf(expression.member), symbol: memberOf(expression, scope) };
      return parent && { ...parent, parts: [...parent.parts, part] };
    }
    case 'coindex': {
      const target = designatorOf(expression.target, scope);
      return target && { ...target, coindex: expression };
    }
    case 'apply': {
      const form = formOfApply(expression, scope);
      const isData = form === 'subscripts' || form === 'substring' || form === 'part' || form === 'unknown';
      const target = isData ? designatorOf(expression.target, scope) : undefined;
      const last = target?.parts.at(-1);
      if (!target || !last) return undefined;
      if (form === 'substring') return { ...target, substring: expression };
      const parts = target.parts.with(-1, {
        node: last.node,
        key: last.key,
        symbol: last.symbol,
        subscripts: expression,
      });
      return {
        base: target.base,
        parts,
        coindex: target.coindex,
        isDoubtful: target.isDoubtful || form !== 'subscripts',
      };
    }
    default:
      return undefined;
  }
}

/** What keeps us from knowing a symbol: for an associate name, what keeps us from knowing its selector. */
export const whySymbolUnknown = memoise((symbol: FortranSymbol): Cause | undefined => {
  const selector = selectorOf(symbol);
  if (selector) return whyUnknown(selector.expression, selector.scope);
  const isRivalled = symbol.declarations.filter(({ role }) => role === 'declaration').length > 1;
  return symbol.cause ?? (isRivalled ? { kind: 'conditional', name: symbol.name } : undefined);
});

/** What would settle an expression's type, rank or meaning: the first thing in it that is out of sight. */
export function whyUnknown(expression: ir.Expression, scope: Scope): Cause | undefined {
  const findIn = (expressions: readonly (ir.Expression | undefined)[]): Cause | undefined => {
    for (const inner of expressions) {
      const cause = inner && whyUnknown(inner, scope);
      if (cause) return cause;
    }
    return undefined;
  };
  switch (expression.kind) {
    case 'name':
      return whySymbolUnknown(resolve(expression, scope));
    case 'component': {
      const type = typeOf(expression.parent, scope)?.derived;
      const member = memberOf(expression, scope);
      if (member) return whySymbolUnknown(member) ?? findIn([expression.parent]);
      const undeclared: Cause = { kind: 'undeclared', name: expression.member.name, node: expression };
      return (type && whyIncomplete(type)) ?? findIn([baseNameOf(expression), expression.parent]) ?? undeclared;
    }
    case 'apply':
    case 'coindex':
      return findIn([expression.target, ...expression.args]);
    case 'operation':
      return findIn(expression.operands);
    case 'unary':
      return findIn([expression.operand]);
    case 'parentheses':
      return findIn([expression.inner]);
    case 'keyword-argument':
      return findIn([expression.value]);
    case 'range':
      return findIn([expression.lower, expression.upper, expression.stride]);
    case 'array-constructor':
      return findIn(expression.items);
    case 'verbatim':
      return unreadable(expression);
    default:
      return undefined;
  }
}
