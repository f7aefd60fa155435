// Where a named constant stands, and what may stand there in its place.
import type { Analysis } from '../../../analysis/analysis.ts';
import { resolveCall } from '../../../analysis/calls.ts';
import { ancestorsOf } from '../../../analysis/context.ts';
import { argumentsOfIntrinsic } from '../../../analysis/intrinsic-results.ts';
import { isIntrinsicModule } from '../../../analysis/intrinsic-modules.ts';
import { initialValuesOf } from '../../../analysis/attributes.ts';
import { memoiseCyclic } from '../../../analysis/memo.ts';
import type { Reference } from '../../../analysis/references/reference.ts';
import { referencesTo } from '../../../analysis/references/references.ts';
import { resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { findTypeParameter } from '../../../analysis/types.ts';
import { isLine, keyOf } from '../../../ir/kinds.ts';
import type { Expression, Node } from '../../../ir/nodes.ts';

/** The kind that a node gives: of a literal, a type, or an intrinsic's result. */
function kindGivenBy(node: Node, scope: Scope): Node | undefined {
  if (node.kind === 'literal') return node.kindParameter;
  if (node.kind === 'type-spec') return findTypeParameter(node, 'kind', node.base === 'character' ? 1 : 0);
  if (node.kind !== 'apply' || node.target.kind !== 'name' || resolve(node.target, scope).category !== 'intrinsic')
    return undefined;
  const { intrinsic } = resolveCall(node, scope);
  return intrinsic && argumentsOfIntrinsic(intrinsic, node, scope).get('kind');
}

function standsAsKind({ node, parent, scope }: Reference): boolean {
  const holder = parent.kind === 'keyword-argument' ? scope.analysis.parentOf(parent) : parent;
  return holder !== undefined && kindGivenBy(holder, scope) === node;
}

const KIND_FUNCTIONS = /^(kind|(ieee_)?selected_\w+_kind)$/;

/** A constant that is used or defined as a kind. Those of intrinsic modules differ between compilers, as kinds do. */
export const isKindName: (symbol: FortranSymbol) => boolean | undefined = memoiseCyclic((symbol: FortranSymbol) => {
  if (isIntrinsicModule(symbol.scope) || referencesTo(symbol).some(standsAsKind)) return true;
  return initialValuesOf(symbol).some(({ expression, scope }) => {
    if (expression.kind === 'name')
      return /^(real|int|logical)\d+$/.test(keyOf(expression)) && isKindName(resolve(expression, scope));
    return (
      expression.kind === 'apply' && expression.target.kind === 'name' && KIND_FUNCTIONS.test(keyOf(expression.target))
    );
  });
});

const declaresConstants = (node: Node): boolean =>
  node.kind === 'parameter' ||
  (node.kind === 'declaration' &&
    (node.type.base === 'enumerator' || node.attributes.some(({ name }) => name === 'parameter')));

/** Whether the name is there as a name, or belongs to a kind or to the declaration of a constant. */
export function staysByDesign({ node, parent, scope }: Reference): boolean {
  if (/^(import|namelist-group|verbatim)$/.test(parent.kind)) return true;
  if (parent.kind === 'entity' && parent.name === node) return true;
  if (parent.kind === 'loop-control' && parent.index === node) return true;
  let inner: Node = node;
  for (let outer: Node | undefined = parent; outer; outer = scope.analysis.parentOf(outer)) {
    const value: Node = inner.kind === 'keyword-argument' ? inner.value : inner;
    if (kindGivenBy(outer, scope) === value || (outer.kind === 'type-spec' && outer.of)) return true;
    if (isLine(outer)) return outer.kind === 'directive' || outer.kind === 'macro' || declaresConstants(outer);
    inner = outer;
  }
  return false;
}

const isSignedLiteral = (value: Expression): boolean =>
  value.kind === 'literal' ||
  (value.kind === 'unary' && /^[+-]$/.test(value.operator) && value.operand.kind === 'literal');

export const isLiteralValue = (value: Expression): boolean => isSignedLiteral(value) || value.kind === 'complex';

/** The place, in words, where it takes a literal only. */
export function describeLiteralPlace({ node, parent }: Reference): string | undefined {
  if (parent.kind === 'data-value') return 'DATA';
  if (parent.kind === 'complex') return 'a complex literal';
  return parent.kind === 'apply' && parent.target === node ? 'a substring' : undefined;
}

/** A constant is one operand. The printer sees to precedence, but a compiler may regroup, and a macro pastes text. */
export function needsParentheses(analysis: Analysis, { parent, scope }: Reference, value: Expression): boolean {
  if (value.kind === 'operation' && (parent.kind === 'operation' || parent.kind === 'unary')) return true;
  if (value.kind !== 'operation' && value.kind !== 'unary') return false;
  for (let outer: Node | undefined = parent; outer && !isLine(outer); outer = analysis.parentOf(outer)) {
    if (outer.kind === 'apply' && outer.target.kind === 'name' && resolve(outer.target, scope).category === 'macro')
      return true;
  }
  return false;
}

/** gfortran 12 crashes on some substrings of literals in the arguments of TRANSFER. */
export function isSubstringInTransfer({ node, parent, scope }: Reference): boolean {
  const isTransfer = (outer: Node): boolean =>
    outer.kind === 'apply' && outer.target.kind === 'name' && keyOf(outer.target) === 'transfer';
  return parent.kind === 'apply' && parent.target === node && ancestorsOf(scope.analysis, parent).some(isTransfer);
}
