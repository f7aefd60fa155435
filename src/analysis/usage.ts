// What the way a name is used shows about it, for names whose declarations say too little or are missing.
import { forEachChild } from '../ir/children.ts';
import type * as ir from '../ir/nodes.ts';
import { findIncluded } from './includes.ts';
import { memoise } from './memo.ts';
import { MentionFinder, pathKeyOf, type Usage } from './mentions.ts';
import type { Scope } from './scope.ts';
import { specificationOf } from './specification.ts';

type Survey = Pick<MentionFinder, 'usages' | 'includes'>;

const survey = memoise((root: ir.Node): Survey => {
  const finder = new MentionFinder();
  forEachChild(root, (child, key) => {
    // The bare statements of an included file stand in a unit without a heading.
    if (root.kind !== 'file' || child.kind !== 'unit' || child.head) finder.visit(child, root, key, false);
    else finder.visitChildren(child, false);
  });
  return { usages: finder.usages, includes: finder.includes };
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
