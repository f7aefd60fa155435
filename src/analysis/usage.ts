// What the way a name is used shows about it, for names whose declarations say too little or are missing.
import { forEachChild } from '../ir/children.ts';
import { includedPath, keyOf } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { isDefinedOperator } from '../ir/operators.ts';
import { flattenConditionals } from '../ir/walk.ts';
import { findIncluded } from './includes.ts';
import { memoise, obtain } from './memo.ts';
import type { Scope } from './scope.ts';
import { specificationOf } from './specification.ts';

export interface Usage {
  readonly first: ir.Name | ir.Identifier;
  /** It stands without brackets, other than after CALL. */
  bare?: boolean;
  called?: boolean;
  /** Without brackets, it is what a pointer is made to point at. */
  pointedAt?: boolean;
  /** The number of arguments or subscripts that it is used with. */
  argumentCount?: number;
  /** With brackets, it is assigned to, allocated, has a `:` or has a component: it is no function. */
  subscripted?: boolean;
  /** As `bare` or `called`, but not counting text that we can't read where brackets follow the name. */
  unbracketed?: boolean;
  /** It has subscripts that no substring could have. */
  array?: boolean;
  /** Without brackets, it stands where only a scalar can: in a bound, a loop's control or a condition. */
  scalar?: boolean;
}

interface Survey {
  /** By name, and by path for components: `a%b` for `a(i)%b(j)`. */
  readonly usages: Map<string, Usage>;
  readonly includes: ir.Node[];
}

/** `a%b` for `a(i)%b`, in lower case. */
export function pathKeyOf(node: ir.Node): string | undefined {
  if (node.kind === 'name') return keyOf(node);
  if (node.kind === 'apply' || node.kind === 'coindex') return pathKeyOf(node.target);
  if (node.kind !== 'component') return undefined;
  const parent = pathKeyOf(node.parent);
  return parent && `${parent}%${keyOf(node.member)}`;
}

/** The names that a construct declares for itself. */
function findLocalNames(node: ir.Node): readonly (ir.Name | ir.Identifier | undefined)[] | undefined {
  switch (node.kind) {
    case 'block':
      return flattenConditionals(node.specification).flatMap((item) =>
        item.kind === 'declaration' ? item.entities.map((entity) => entity.name) : [],
      );
    case 'associate':
      return node.head.associations.map((association) => association.name);
    case 'select':
      return [node.head.association.name];
    case 'statement-function':
      return node.dummies;
    case 'do':
    case 'forall':
    case 'forall-statement': {
      const control = node.kind === 'forall-statement' ? node.control : node.head.control;
      return control?.kind === 'concurrent-control' ? control.ranges.map((range) => range.index) : undefined;
    }
    case 'array-constructor':
      return node.items.flatMap((item) => (item.kind === 'implied-do' ? item.control.index : []));
    default:
      return undefined;
  }
}

function demandsScalar(parent: ir.Node, key: string): boolean {
  if (parent.kind === 'range' || parent.kind === 'loop-control' || parent.kind === 'type-spec') return true;
  return key === 'condition' || key === 'shape' || key === 'kindParameter' || parent.kind === 'case';
}

function passesRankOn(node: ir.Node): boolean {
  if (node.kind === 'operation') return !node.operators.some(isDefinedOperator);
  return node.kind === 'parentheses' || (node.kind === 'unary' && !isDefinedOperator(node.operator));
}

function isDefinedBy(parent: ir.Node, key: string): boolean {
  if (parent.kind === 'assignment' || parent.kind === 'pointer-assignment') return key === 'target';
  return parent.kind === 'allocation' || parent.kind === 'component';
}

function isBracketedInText(node: ir.Node, parent: ir.Node): boolean {
  const next =
    parent.kind === 'verbatim' ? parent.parts[parent.parts.findIndex((part) => part === node) + 1] : undefined;
  return next?.kind === 'text' && next.text.trimStart().startsWith('(');
}

const survey = memoise((root: ir.Node): Survey => {
  const result: Survey = { usages: new Map(), includes: [] };
  const hidden = new Map<string, number>();

  const usageFor = (node: ir.Node): Usage | undefined => {
    if (node.kind !== 'name' && node.kind !== 'component') return undefined;
    const key = pathKeyOf(node);
    if (key === undefined || hidden.get(key.replace(/%.*/, ''))) return undefined;
    return obtain(result.usages, key, () => ({ first: node.kind === 'name' ? node : node.member }));
  };
  const hide = (names: readonly (ir.Name | ir.Identifier | undefined)[] | undefined, change: number): void => {
    for (const name of names ?? []) if (name) hidden.set(keyOf(name), (hidden.get(keyOf(name)) ?? 0) + change);
  };
  const noteApply = (node: ir.Apply, isDefined: boolean): void => {
    const usage = usageFor(node.target);
    if (!usage) return;
    const hasRange = node.args.some((argument) => argument.kind === 'range');
    usage.argumentCount ??= node.args.length;
    usage.subscripted ||= isDefined || hasRange;
    usage.array ||= hasRange ? node.args.length > 1 : isDefined;
  };
  const visit = (node: ir.Node, parent: ir.Node, key: string, isScalar: boolean): void => {
    if (node.kind === 'unit' || node.kind === 'use' || node.kind === 'directive') return;
    if ((parent.kind === 'procedure-heading' || parent.kind === 'entry') && key === 'name') return;
    if (includedPath(node) !== undefined) result.includes.push(node);
    if (node.kind === 'apply') noteApply(node, isDefinedBy(parent, key));
    const usage = parent.kind === 'apply' && key === 'target' ? undefined : usageFor(node);
    if (usage && key === 'callee') usage.called = true;
    else if (usage) usage.bare = true;
    if (usage && !isBracketedInText(node, parent)) usage.unbracketed = true;
    if (usage && parent.kind === 'pointer-assignment' && key === 'value') usage.pointedAt = true;
    if (usage && isScalar) usage.scalar = true;

    const locals = findLocalNames(node);
    const staysScalar = isScalar && passesRankOn(node);
    forEachChild(node, (child, childKey) => {
      // Selectors are evaluated outside their construct.
      const hides = child.kind !== 'associate-heading' && child.kind !== 'select-heading';
      if (node.kind === 'association' && childKey === 'name') return;
      if (hides) hide(locals, 1);
      visit(child, node, childKey, staysScalar || demandsScalar(node, childKey));
      if (hides) hide(locals, -1);
    });
  };
  forEachChild(root, (child, key) => {
    // The bare statements of an included file stand in a unit without a heading.
    if (root.kind !== 'file' || child.kind !== 'unit' || child.head) visit(child, root, key, false);
    else forEachChild(child, (item, itemKey) => visit(item, child, itemKey, false));
  });
  return result;
});

/** How the statements of a unit or BLOCK, and those it includes, use each name. Contained procedures don't count. */
export const usagesIn = memoise((scope: Scope): ReadonlyMap<string, Usage> => {
  const own = survey(scope.node);
  const surveys = new Set([own]);
  for (const { includes } of surveys) {
    for (const line of includes) {
      const file = findIncluded(scope.analysis, line)?.file;
      if (file) surveys.add(survey(file));
    }
  }
  if (surveys.size === 1) return own.usages;
  const merged = new Map<string, Usage>();
  for (const { usages } of surveys) {
    for (const [key, usage] of usages) merged.set(key, mergeUsages(merged.get(key) ?? usage, usage));
  }
  return merged;
});

const mergeUsages = (first: Usage, second: Usage): Usage => ({
  first: first.first,
  bare: first.bare || second.bare,
  unbracketed: first.unbracketed || second.unbracketed,
  called: first.called || second.called,
  pointedAt: first.pointedAt || second.pointedAt,
  argumentCount: first.argumentCount ?? second.argumentCount,
  subscripted: first.subscripted || second.subscripted,
  array: first.array || second.array,
  scalar: first.scalar || second.scalar,
});

/** How a name or component is used, from the scope out to the one that declares it. */
export function usageOf(expression: ir.Expression, scope: Scope): Usage | undefined {
  const key = pathKeyOf(expression) ?? '';
  const [base = ''] = key.split('%');
  let found: Usage | undefined;
  for (let current: Scope | undefined = scope; current; current = current.outer) {
    const { node, analysis } = current;
    const usage = node.kind === 'unit' ? usagesIn(current).get(key) : undefined;
    if (usage) found = found ? mergeUsages(found, usage) : usage;
    if (!specificationOf(current).declarers.has(base)) continue;
    const construct =
      node.kind === 'associate-heading' || node.kind === 'select-heading' ? analysis.parentOf(node) : node;
    if (node.kind === 'unit') return found;
    if (node.kind !== 'branch') return construct && survey(construct).usages.get(key);
  }
  return found;
}
