// An included file or a macro may jump to a label, or use a format, that nothing else in the unit refers to.
import { labelOf, labelUsesOf, type LabelUses } from '../ir/labels.ts';
import type { Node, Unit } from '../ir/nodes.ts';
import { walk } from '../ir/walk.ts';
import type { Analysis } from './analysis.ts';
import { findIncluded, itemsOfIncluded } from './includes.ts';
import { labelledStatementsIn } from './jumps.ts';
import { visibleMacros } from './macros.ts';
import { memoise, obtain } from './memo.ts';
import type { Scope } from './scope.ts';

/** Any number in the body of a macro counts, since its text is not parsed. */
function findHiddenLabels(unit: Unit, scope: Scope): number[] {
  const macros = visibleMacros(scope);
  const labels: number[] = [];
  const words = new Set<string>();
  // Both loops also reach what they add.
  const roots = new Set<Node>([unit]);
  for (const root of roots) {
    walk(root, (node) => {
      const label = node.kind === 'label' ? node.value : labelOf(node);
      if (label !== undefined && root !== unit) labels.push(label);
      if ((node.kind === 'name' || node.kind === 'identifier') && macros.has(node.name)) words.add(node.name);
      const file = findIncluded(scope.analysis, node)?.file;
      for (const item of file ? itemsOfIncluded(file) : []) roots.add(item);
      return node === unit || node.kind !== 'unit';
    });
  }
  for (const word of words) {
    for (const { body, mentions } of macros.get(word) ?? []) {
      for (const digits of body.match(/\b\d+\b/g) ?? []) labels.push(Number(digits));
      for (const mention of mentions) words.add(mention);
    }
  }
  return labels;
}

const known = memoise<Analysis, Map<Unit, ReadonlySet<number>>>(() => new Map());
const merged = memoise<Analysis, Map<Unit, LabelUses>>(() => new Map());

/** Those that its includes and macros bear or refer to. The unit may be a new one for the scope's file. */
export const hiddenLabelsIn = (unit: Unit, scope: Scope): ReadonlySet<number> =>
  obtain(known(scope.analysis), unit, () => new Set(findHiddenLabels(unit, scope)));

/** What `labelUsesOf` finds, and the hidden references too. */
export function allLabelUsesOf(unit: Unit, scope: Scope): LabelUses {
  return obtain(merged(scope.analysis), unit, () => {
    const { referenced, terminal } = labelUsesOf(unit);
    return { referenced: new Set([...referenced, ...hiddenLabelsIn(unit, scope)]), terminal };
  });
}

export const isLabelReferenced = (analysis: Analysis, unit: Unit, label: number | undefined): boolean =>
  label !== undefined && allLabelUsesOf(unit, analysis.scopeOf(unit)).referenced.has(label);

/** The labels that a new statement of the unit can't have. */
export function listTakenLabels(unit: Scope): number[] {
  const { node } = unit;
  return [...labelledStatementsIn(node).keys(), ...(node.kind === 'unit' ? hiddenLabelsIn(node, unit) : [])];
}
