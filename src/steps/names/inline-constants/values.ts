// The expression that stands for a named constant in a scope: of the same value, type, kind and length.
import { agreeOn, describeCause } from '../../../analysis/answer.ts';
import { initialValuesOf, type ScopedExpression } from '../../../analysis/attributes.ts';
import { resolveCall } from '../../../analysis/calls.ts';
import { foldConstant, foldInteger, isAlwaysConstant, valueOfSymbol } from '../../../analysis/constants.ts';
import { whyUnknown } from '../../../analysis/designators.ts';
import { isIntrinsicAvailable } from '../../../analysis/fresh-names.ts';
import { isBuiltWhenever } from '../../../analysis/guards.ts';
import { memoiseIn } from '../../../analysis/memo.ts';
import { rankOfSymbol } from '../../../analysis/ranks.ts';
import { meaningsOf } from '../../../analysis/references/meanings.ts';
import { resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { declaredLengthOf, lengthOf } from '../../../analysis/shapes.ts';
import { declarersOf, type FortranSymbol } from '../../../analysis/symbol.ts';
import {
  DEFAULT_KIND,
  DOUBLE_KIND,
  findTypeParameter,
  isSameType,
  typeOf,
  typeOfSymbol,
  typeSpecsOf,
  type Type,
} from '../../../analysis/types.ts';
import { findImports } from '../../../analysis/use-association.ts';
import * as build from '../../../ir/build.ts';
import { sameNode } from '../../../ir/equality.ts';
import type { Expression, Literal, Name, Node } from '../../../ir/nodes.ts';
import { mapChildren } from '../../../ir/rewrite.ts';
import { walk } from '../../../ir/walk.ts';
import { printNode } from '../../../print/print-node.ts';
import { buildLiteral, withKind, type KindSuffix } from './literals.ts';
import { isKindName, isLiteralValue } from './positions.ts';

export interface Values {
  /** What reads best. */
  readonly best: Expression;
  /** For places that take nothing else. */
  readonly literal?: Expression;
}

/** A reason that follows "`name` stays, since". */
export type Reason = string;

/** A folded real of more characters hides where it came from: `1d0 / 3` says more than its sixteen digits. */
const LONGEST_FOLDED_REAL = 8;
const MOST_NODES = 60;
const LONGEST_STRING = 500;

/** Whether the name means that symbol in every build of the scope. */
function isInSight(name: Name, symbol: FortranSymbol, scope: Scope): boolean {
  const key = name.name.toLowerCase();
  const { symbols, searched } = meaningsOf(name.name, scope);
  const binder = searched.at(-1) ?? scope;
  const uses = findImports(key, binder).found.map(({ use }) => use);
  const isAlways = uses.length === 0 || uses.some((use) => isBuiltWhenever(scope.analysis, use, binder.node));
  return resolve(name, scope) === symbol && symbols.length === (symbol.alternatives?.length ?? 1) && isAlways;
}

/** A kind that only some builds give a value can't be written as a number. */
function spellKind(given: Expression | undefined, from: Scope, type: Type, to: Scope): KindSuffix | 'unknown' {
  if (given?.kind === 'name' && isInSight(given, resolve(given, from), to)) return build.name(given.name);
  return type.kind ?? 'unknown';
}

function spellDeclaredKind(symbol: FortranSymbol, type: Type, to: Scope): KindSuffix | 'unknown' {
  const [declared, rival] = typeSpecsOf(symbol);
  const given =
    declared && !rival ? findTypeParameter(declared.spec, 'kind', type.base === 'character' ? 1 : 0) : undefined;
  return spellKind(given, declared?.scope ?? to, type, to);
}

/** The expression as another scope has to write it. Undefined where it needs a name that is out of sight there. */
function carry(root: Expression, from: Scope, to: Scope): Expression | undefined {
  const lost: Node[] = [];
  const visit = (node: Node, isOperand: boolean): Node => {
    const leaf =
      node.kind === 'name' ? carryName(node, from, to) : node.kind === 'literal' ? carryLiteral(node, from, to) : node;
    if (!leaf || node.kind === 'implied-do') lost.push(node);
    if (leaf && leaf !== node) return isOperand && leaf.kind === 'operation' ? build.parentheses(leaf) : leaf;
    if (node.kind === 'literal') return { ...node };
    // Only a name can have subscripts or components.
    const base = node.kind === 'apply' ? node.target : node.kind === 'component' ? node.parent : undefined;
    return {
      ...mapChildren(node, (child) => {
        if (child !== base || child.kind !== 'name')
          return visit(child, node.kind === 'operation' || node.kind === 'unary');
        if (!isUsable(child, from, to)) lost.push(child);
        return child;
      }),
    };
  };
  const carried = visit(root, false) as Expression;
  return lost.length === 0 ? carried : undefined;
}

function isUsable(name: Name, from: Scope, to: Scope): boolean {
  const symbol = resolve(name, from);
  if (symbol.category === 'intrinsic' && symbol.declarations.length === 0) return isIntrinsicAvailable(name.name, to);
  return symbol.category !== 'macro' && isInSight(name, symbol, to);
}

function carryName(name: Name, from: Scope, to: Scope): Expression | undefined {
  const symbol = resolve(name, from);
  const isValue = symbol.category === 'constant' && rankOfSymbol(symbol) === 0;
  if (isValue && isKindName(symbol) && isUsable(name, from, to)) return name;
  const values = isValue ? valuesOf(symbol, to) : undefined;
  return typeof values === 'object' ? values.best : isUsable(name, from, to) ? name : undefined;
}

function carryLiteral(literal: Literal, from: Scope, to: Scope): Literal | undefined {
  const type = typeOf(literal, from);
  if (literal.kindParameter?.kind !== 'name' || !type) return literal;
  const kind = spellKind(literal.kindParameter, from, type, to);
  return kind === 'unknown' ? undefined : typeof kind === 'number' ? withKind(literal, kind) : literal;
}

const CONVERSIONS: Partial<Record<Type['base'], string>> = {
  integer: 'int',
  real: 'real',
  complex: 'cmplx',
  logical: 'logical',
};

/** Converts as initialisation does. */
function convert(
  value: Expression,
  from: Type | undefined,
  type: Type,
  kind: KindSuffix,
  scope: Scope,
): Expression | undefined {
  const name = CONVERSIONS[type.base];
  if (!name || !isIntrinsicAvailable(name, scope)) return undefined;
  const inner = value.kind === 'parentheses' ? value.inner : value;
  // Without a kind, REAL keeps that of a complex number, and LOGICAL and INT give the default.
  if (kind === undefined || (kind === DEFAULT_KIND && from && from.base !== 'complex'))
    return build.apply(name, [inner]);
  const given = typeof kind === 'number' ? build.integer(kind) : kind;
  return build.apply(name, [inner, type.base === 'complex' ? build.keywordArgument('kind', given) : given]);
}

function hasDeclaredLength(symbol: FortranSymbol, { expression, scope }: ScopedExpression): boolean {
  const declared = declaredLengthOf(symbol);
  if (declared?.length.kind === 'star') return true;
  const length = declared && foldInteger(declared.length, declared.scope);
  const intrinsic = expression.kind === 'apply' ? resolveCall(expression, scope).intrinsic : undefined;
  const isOneCharacter = /^(a?char|new_line)$/.test(intrinsic?.name ?? '');
  return length !== undefined && length === (isOneCharacter ? 1 : lengthOf(expression, scope));
}

/** Its initial value, converted where that has another type than the constant. */
function buildWritten(symbol: FortranSymbol, initial: ScopedExpression, type: Type, to: Scope): Expression | undefined {
  const { expression, scope } = initial;
  const value = carry(expression, scope, to);
  const own = typeOf(expression, scope);
  if (!value || (expression.kind === 'literal' && expression.type === 'hollerith')) return undefined;
  if (isSameType(own, type) === 'yes')
    return type.base !== 'character' || hasDeclaredLength(symbol, initial) ? value : undefined;
  const kind = spellDeclaredKind(symbol, type, to);
  if (kind === 'unknown') return undefined;
  // A number that single precision holds exactly is the same in every kind.
  const number = type.base === 'real' && isLiteralValue(expression) ? foldConstant(expression, scope) : undefined;
  const exact = number?.type === 'real' || number?.type === 'integer' ? Number(number.value) : NaN;
  const literal = Math.fround(exact) === exact && String(exact).length <= LONGEST_FOLDED_REAL;
  return literal
    ? buildLiteral({ type: 'real', value: exact, kind: DOUBLE_KIND }, kind)
    : convert(value, own, type, kind, to);
}

function countNodes(root: Expression): number {
  let count = 0;
  walk(root, () => ++count <= MOST_NODES);
  return count;
}

/** A PARAMETER statement that only some builds have leaves the name a variable in the others. */
function isSometimesVariable(symbol: FortranSymbol): boolean {
  const [given, rival] = declarersOf(symbol, 'parameter');
  const [typed] = declarersOf(symbol, 'declaration');
  const { analysis, node } = symbol.scope;
  return given !== undefined && !rival && !isBuiltWhenever(analysis, given.statement, typed?.statement ?? node);
}

function findValues(symbol: FortranSymbol, to: Scope): Values | Reason {
  const type = typeOfSymbol(symbol);
  const initials = initialValuesOf(symbol);
  const isEnumerator = symbol.declarations.some(({ group }) => group?.kind === 'enum');
  const differs = 'its value differs between builds (turn on preprocessing to choose one)';
  if (!type) return 'its type is not known';
  if (!isEnumerator && (!isAlwaysConstant(symbol) || isSometimesVariable(symbol))) return differs;

  const constant = valueOfSymbol(symbol);
  const kind = spellDeclaredKind(symbol, type, to);
  const folded = constant && kind !== 'unknown' ? buildLiteral(constant, kind) : undefined;
  const alternatives = initials.map((initial) => buildWritten(symbol, initial, type, to));
  const agreed = agreeOn(alternatives, sameNode);
  const written = agreed && countNodes(agreed) <= MOST_NODES ? agreed : undefined;
  if (constant?.type === 'character' && constant.value.length > LONGEST_STRING)
    return 'its value is too long to repeat';
  if (written && isLiteralValue(written)) return { best: written, literal: written };
  const literal = folded && isLiteralValue(folded) ? folded : undefined;
  const isLong =
    constant?.type === 'real' && folded && printNode(folded).replace(/_.*|d0$/, '').length > LONGEST_FOLDED_REAL;
  const best = isLong ? (written ?? folded) : (folded ?? written);
  if (best) return { best, literal };

  if (agreed) return 'its value is too long to repeat';
  if (initials.length > 1) return differs;
  const causes = [
    ...initials.map(({ expression, scope }) => whyUnknown(expression, scope)),
    ...typeSpecsOf(symbol).flatMap(({ spec, scope }) =>
      (spec.args ?? []).map((argument) => whyUnknown(argument, scope)),
    ),
  ];
  const cause = causes.find((found) => found);
  if (cause) return `its value or kind is not known: ${describeCause(cause)}`;
  if (alternatives[0] === undefined && initials.every(({ expression, scope }) => carry(expression, scope, to))) {
    return "its value can't be written with its declared type and length";
  }
  return 'its value needs a name that is out of sight here';
}

/** Undefined for a constant that is defined by itself. */
export const valuesOf = memoiseIn(findValues);
