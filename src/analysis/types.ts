// The types and kinds of symbols and expressions. Undefined means unknown.
import { keyOf } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { agreeOn, toAnswer, type Answer } from './answer.ts';
import { initialValuesOf, selectorOf } from './attributes.ts';
import { resolveCall, type Invocation } from './calls.ts';
import { foldInteger } from './constants.ts';
import { maySameType, resolveTypeName } from './derived-types.ts';
import { formOfApply, memberOf } from './designators.ts';
import { implicitRuleFor, type ScopedTypeSpec } from './implicit.ts';
import { typeOfIntrinsicCall } from './intrinsic-results.ts';
import { expressionKey } from './linear.ts';
import { visibleMacros } from './macros.ts';
import { memoiseCyclic, memoiseIn } from './memo.ts';
import { resolveOperation } from './operators.ts';
import { interfaceOf } from './procedures.ts';
import { outerSymbolOf, resolve } from './resolve.ts';
import { scopeOfChild, type Scope } from './scope.ts';
import { hasRole, type FortranSymbol } from './symbol.ts';

export interface Type {
  /** `any` is `class(*)` or `type(*)`. */
  readonly base: 'integer' | 'real' | 'complex' | 'logical' | 'character' | 'derived' | 'any';
  /** As gfortran numbers them. Absent where it is unknown, and for derived types. */
  readonly kind?: number;
  /** Stands for an unknown kind: equal keys mean equal kinds. */
  readonly kindKey?: string;
  /** It may be of category `unknown`. */
  readonly derived?: FortranSymbol;
  readonly isPolymorphic?: boolean;
}

export const DEFAULT_KIND = 4;
export const DOUBLE_KIND = 8;

export const defaultType = (base: Type['base']): Type => ({ base, kind: base === 'character' ? 1 : DEFAULT_KIND });
export const isNumeric = ({ base }: Type): boolean => base === 'integer' || base === 'real' || base === 'complex';

export const mayBeInteger = (type: Type | undefined): boolean => !type || type.base === 'integer';

/** Whether two types have the same base and kind, or are the same derived type. Lengths don't count. */
export function isSameType(first: Type | undefined, second: Type | undefined): Answer {
  if (!first || !second) return 'unknown';
  if (first.base !== second.base) return 'no';
  if (first.derived && second.derived) {
    if (first.derived === second.derived) return 'yes';
    return maySameType(first.derived, second.derived) ? 'unknown' : 'no';
  }
  if (first.kind !== undefined && second.kind !== undefined) return toAnswer(first.kind === second.kind);
  return first.base === 'any' || (first.kindKey && first.kindKey === second.kindKey) ? 'yes' : 'unknown';
}

/** What alternatives have in common: at least the base, or nothing. */
function commonType(types: readonly (Type | undefined)[]): Type | undefined {
  const same = agreeOn(types, (first, other) => isSameType(first, other) === 'yes');
  const base = agreeOn(types.map((type) => type?.base));
  return same ?? (base && base !== 'derived' ? { base } : undefined);
}

export function typeWithKind(base: Type['base'], kind: ir.Expression, scope: Scope): Type {
  const value = foldInteger(kind, scope);
  if (value !== undefined) return { base, kind: value };
  // In a parameterized type, one expression gives each object a kind of its own.
  const isParameterized = scope.node.kind === 'type-definition' && scope.node.head.parameters !== undefined;
  return { base, kindKey: isParameterized ? undefined : expressionKey(kind, scope) };
}

/** A type parameter in a specification, given by keyword or at a position. */
export function findTypeParameter(spec: ir.TypeSpec, keyword: string, position: number): ir.Expression | undefined {
  for (const [index, argument] of (spec.args ?? []).entries()) {
    if (argument.kind !== 'keyword-argument' && index === position) return argument;
    if (argument.kind === 'keyword-argument' && keyOf(argument.keyword) === keyword) return argument.value;
  }
  return undefined;
}

export function typeOfSpec(spec: ir.TypeSpec, scope: Scope): Type | undefined {
  const { base, of } = spec;
  switch (base) {
    case 'integer':
    case 'real':
    case 'complex':
    case 'logical':
    case 'character': {
      const kind = findTypeParameter(spec, 'kind', base === 'character' ? 1 : 0);
      if (kind) return typeWithKind(base, kind, scope);
      if (!spec.size || base === 'character') return defaultType(base);
      const bytes = foldInteger(spec.size, scope);
      return { base, kind: bytes && base === 'complex' ? bytes / 2 : bytes };
    }
    case 'double precision':
      return { base: 'real', kind: DOUBLE_KIND };
    case 'double complex':
      return { base: 'complex', kind: DOUBLE_KIND };
    case 'byte':
      return { base: 'integer', kind: 1 };
    case 'enumerator':
      return defaultType('integer');
    case 'macro':
      return undefined;
    default:
      if (!of || of.kind === 'identifier') return undefined;
      if (of.kind === 'type-spec') return typeOfSpec(of, scope);
      if (base === 'typeof' || base === 'classof') return typeOf(of, scope);
      if (of.kind === 'star') return { base: 'any', isPolymorphic: base === 'class' };
      return typeOfName(of.kind === 'apply' ? of.target : of, base, scope);
  }
}

function typeOfName(name: ir.Expression, base: ir.TypeSpec['base'], scope: Scope): Type | undefined {
  if (name.kind !== 'name') return undefined;
  if (base === 'procedure') return typeOfSymbol(resolve(name, scope));
  return { base: 'derived', derived: resolveTypeName(name, scope), isPolymorphic: base === 'class' };
}

export interface DeclaredType extends ScopedTypeSpec {
  /** It may have a length of its own, as in `name*8`. */
  readonly entity?: ir.Entity;
}

/** The specifications that type a symbol: one for each `#if` branch that declares it, or else its IMPLICIT rule. */
export function typeSpecsOf(symbol: FortranSymbol): DeclaredType[] {
  const declared = symbol.declarations.flatMap(({ role, statement, entity, scope }): DeclaredType[] => {
    if (statement.kind === 'declaration') return [{ spec: statement.type, scope, entity }];
    if (role === 'index' && (statement.kind === 'concurrent-control' || statement.kind === 'implied-do')) {
      return statement.type ? [{ spec: statement.type, scope }] : [];
    }
    if (role !== 'result' || statement.kind !== 'procedure-heading') return [];
    return statement.prefixes.flatMap((spec) => (spec.kind === 'type-spec' ? { spec, scope } : []));
  });
  if (declared.length > 0 || symbol.cause) return declared;
  const outer = symbol.category === 'index' ? outerSymbolOf(symbol) : undefined;
  if (outer) return typeSpecsOf(outer);
  const isImplicit = ['variable', 'constant', 'procedure', 'statement-function', 'index'].includes(symbol.category);
  const rule = isImplicit ? implicitRuleFor(symbol.key, symbol.scope) : undefined;
  return rule && rule !== 'none' ? [rule] : [];
}

/** For a function, that of its result. */
export const typeOfSymbol = memoiseCyclic((symbol: FortranSymbol): Type | undefined => {
  if (symbol.category === 'type') return { base: 'derived', derived: symbol };
  if (symbol.category === 'associate') return typeOfAssociate(symbol);
  if (symbol.category === 'macro') return typeOfMacro(symbol);
  if (symbol.alternatives) return commonType(symbol.alternatives.map(typeOfSymbol));
  if (hasRole(symbol, 'procedure') || hasRole(symbol, 'interface-body') || symbol.category === 'binding') {
    const result = interfaceOf(symbol)?.result;
    return result && typeOfSymbol(result);
  }
  if (!hasRole(symbol, 'declaration')) {
    if (hasRole(symbol, 'cray-pointer')) return { base: 'integer', kind: DOUBLE_KIND };
    const isBare = symbol.declarations.some(({ statement }) => statement.kind === 'parameter' && statement.bare);
    if (isBare) return commonType(initialValuesOf(symbol).map(({ expression, scope }) => typeOf(expression, scope)));
  }
  const types = typeSpecsOf(symbol).map(({ spec, scope, entity }) =>
    typeOfSpec(entity?.length ? { ...spec, size: entity.length } : spec, scope),
  );
  const isLoopIndex = symbol.category === 'index' && symbol.scope.node.kind !== 'statement-function';
  return commonType(types) ?? (isLoopIndex ? { base: 'integer' } : undefined);
});

function typeOfAssociate(symbol: FortranSymbol): Type | undefined {
  const { node } = symbol.scope;
  if (node.kind === 'branch' && node.head.kind === 'case' && node.head.type) {
    const type = typeOfSpec(node.head.type, symbol.scope.outer?.outer ?? symbol.scope);
    return type && { ...type, isPolymorphic: node.head.guard === 'class is' };
  }
  const selector = selectorOf(symbol);
  return selector && typeOf(selector.expression, selector.scope);
}

function typeOfMacro(symbol: FortranSymbol): Type | undefined {
  const definitions = visibleMacros(symbol.scope).get(symbol.name) ?? [];
  return definitions.every(({ body }) => /^\(?-?\d+\)?$/.test(body)) ? defaultType('integer') : undefined;
}

function typeOfLiteral({ type, text, kindParameter }: ir.Literal, scope: Scope): Type | undefined {
  if (type === 'boz' || type === 'hollerith' || type === 'nil' || type === 'unsigned') return undefined;
  if (kindParameter) return typeWithKind(type, kindParameter, scope);
  if (type === 'real' && /[dq]/i.test(text)) return { base: type, kind: /d/i.test(text) ? DOUBLE_KIND : 16 };
  return defaultType(type);
}

/** The type of an intrinsic arithmetic operation on two numbers. */
export function widerType(first: Type | undefined, second: Type | undefined): Type | undefined {
  if (!first || !second || !isNumeric(first) || !isNumeric(second)) return undefined;
  if ((first.base === 'integer') !== (second.base === 'integer')) return first.base === 'integer' ? second : first;
  const base = first.base === 'complex' ? first.base : second.base;
  if (first.kind && second.kind) return { base, kind: Math.max(first.kind, second.kind) };
  if (first.kindKey === second.kindKey) return { base, kindKey: first.kindKey };
  // No real is narrower than the default.
  const other = first.kind === DEFAULT_KIND ? second : second.kind === DEFAULT_KIND ? first : undefined;
  return { base, kindKey: base === 'integer' ? undefined : other?.kindKey };
}

export function typeOfInvocation(invocation: Invocation): Type | undefined {
  const { callees, intrinsic, constructs, cause, node, scope } = invocation;
  if (cause) return undefined;
  const types = callees.map(({ symbol }) => {
    const isSpecificOfGeneric = symbol.category === 'generic';
    const result = isSpecificOfGeneric ? interfaceOf(symbol)?.result : symbol;
    return result && typeOfSymbol(result);
  });
  if (constructs) types.push({ base: 'derived', derived: constructs });
  if (intrinsic && node.kind === 'apply') types.push(typeOfIntrinsicCall(intrinsic, node, scope));
  return commonType(types);
}

function typeOfComponent(component: ir.Component, scope: Scope): Type | undefined {
  const member = memberOf(component, scope);
  if (member) return typeOfSymbol(member);
  const parent = typeOf(component.parent, scope);
  if (!parent || parent.base === 'derived') return undefined;
  return ['re', 'im'].includes(keyOf(component.member)) ? { ...parent, base: 'real' } : defaultType('integer');
}

function typeOfApply(apply: ir.Apply, scope: Scope): Type | undefined {
  const form = formOfApply(apply, scope);
  if (form === 'function' || form === 'intrinsic' || form === 'constructor') {
    return typeOfInvocation(resolveCall(apply, scope));
  }
  return form === 'macro' ? undefined : typeOf(apply.target, scope);
}

const typeOfCompound = memoiseIn((expression: ir.Expression, scope: Scope): Type | undefined => {
  switch (expression.kind) {
    case 'complex': {
      const parts = widerType(typeOf(expression.real, scope), typeOf(expression.imaginary, scope));
      return parts?.base === 'integer' ? defaultType('complex') : { ...parts, base: 'complex' };
    }
    case 'operation':
    case 'unary':
      return resolveOperation(expression, scope).type;
    case 'apply':
      return typeOfApply(expression, scope);
    case 'component':
      return typeOfComponent(expression, scope);
    case 'array-constructor':
    case 'implied-do': {
      if (expression.kind === 'array-constructor' && expression.type) return typeOfSpec(expression.type, scope);
      for (const item of expression.items) {
        const type = typeOf(item, scopeOfChild(expression, item, scope));
        if (type) return { ...type, isPolymorphic: false };
      }
      return undefined;
    }
    case 'conditional':
      return expression.values.map((value) => typeOf(value, scope)).find((type) => type);
    default:
      return undefined;
  }
});

export function typeOf(expression: ir.Expression, scope: Scope): Type | undefined {
  switch (expression.kind) {
    case 'name':
      return typeOfSymbol(resolve(expression, scope));
    case 'literal':
      return typeOfLiteral(expression, scope);
    case 'parentheses':
      return typeOf(expression.inner, scope);
    case 'keyword-argument':
    case 'passing':
      return typeOf(expression.value, scope);
    case 'coindex':
      return typeOf(expression.target, scope);
    default:
      return typeOfCompound(expression, scope);
  }
}
