// How to write the type of a new variable.
import { symbolOfPart } from '../../../analysis/designators.ts';
import { effectsOf, findCapturedName } from '../../../analysis/effects.ts';
import { resolveAssignment } from '../../../analysis/operators.ts';
import { lookUp } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { defaultType, isSameType, typeOf, typeOfSymbol, typeSpecsOf, type Type } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import type { Expression, TypeSpec } from '../../../ir/nodes.ts';
import { clone } from '../../../ir/rewrite.ts';
import { findFirst, walk } from '../../../ir/walk.ts';
import { callIntrinsic, type Site } from '../../support/array-bounds.ts';
import { spellIntrinsic } from '../../support/declare.ts';
import { isPresumedHarmless, type Place } from './place.ts';

/** The specification that declares the symbol, where it means the same in the scope. */
export function repeatSpec(symbol: FortranSymbol, scope: Scope): TypeSpec | undefined {
  // A function's own name has no declaration: its result has.
  if (!/^(variable|constant|component)$/.test(symbol.category)) return undefined;
  const [declared, rival] = typeSpecsOf(symbol);
  if (!declared || rival || declared.entity?.length || findCapturedName(declared.spec, declared.scope, scope))
    return undefined;
  const { spec } = declared;
  const isAssumed = findFirst(spec, ({ kind }) => kind === 'star' || kind === 'range') !== undefined;
  return isAssumed || /^(class|procedure|enumerator|macro|character)$/.test(spec.base) ? undefined : clone(spec);
}

function borrowSpec(expression: Expression, type: Type, scope: Scope): TypeSpec | undefined {
  let spec: TypeSpec | undefined;
  walk(expression, (node) => {
    const symbol = node.kind === 'name' || node.kind === 'component' ? symbolOfPart(node, scope) : undefined;
    if (symbol && isSameType(typeOfSymbol(symbol), type) === 'yes') spec ??= repeatSpec(symbol, scope);
    return !spec;
  });
  return spec;
}

/** Undefined where the type is unknown, polymorphic or has no name at the site. A character's length is deferred. */
export function specOf(expression: Expression, site: Site): TypeSpec | undefined {
  const { context, scope } = site;
  const type = typeOf(expression, scope);
  if (!type || type.isPolymorphic || type.base === 'any') return undefined;
  const { base, derived } = type;
  const borrowed = borrowSpec(expression, type, scope);
  if (borrowed) return borrowed;
  if (base === 'derived') {
    const isNamed = derived && lookUp(derived.key, scope) === derived;
    return isNamed ? { ...build.typeSpec('type'), of: build.name(derived.name) } : undefined;
  }
  const argument = (keyword: string, value: Expression): Expression =>
    build.keywordArgument(spellIntrinsic(context, keyword, scope), value);
  const length = base === 'character' ? [argument('len', build.range())] : [];
  if (type.kind === defaultType(base).kind) return build.typeSpec(base, length.length > 0 ? length : undefined);
  const kind = type.kind === undefined ? inquireKind(expression, site) : build.integer(type.kind);
  return kind && build.typeSpec(base, [...length, argument('kind', kind)]);
}

function inquireKind(expression: Expression, site: Site): Expression | undefined {
  const whole = expression.kind === 'apply' ? expression.target : expression;
  const symbol = whole.kind === 'name' ? symbolOfPart(whole, site.scope) : undefined;
  return symbol?.category === 'variable' ? callIntrinsic('kind', [clone(whole)], site) : undefined;
}

export function withLength(spec: TypeSpec, length: Expression): TypeSpec {
  const args = spec.args?.map((one, index) =>
    index === 0 && one.kind === 'keyword-argument' ? { ...one, value: length } : one,
  );
  return { ...spec, args };
}

/** Whether a value can be put in a variable of its type without a defined assignment or a finalizer running. */
export function canCopy(value: Expression, scope: Scope, place: Place): boolean {
  if (!typeOf(value, scope)?.derived) return true;
  const copy = build.assignment(value, value);
  const defined = resolveAssignment(copy, scope);
  if (defined) return defined.callees.length === 0 && isPresumedHarmless(defined.cause, place);
  return effectsOf(copy, scope).unknowns.every(({ node, cause }) => node !== copy || isPresumedHarmless(cause, place));
}
