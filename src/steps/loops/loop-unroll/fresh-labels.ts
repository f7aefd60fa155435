// Labels and construct names must be unique, so each further copy of a body gets its own.
import { listTakenLabels } from '../../../analysis/hidden-labels.ts';
import { constructNameOf, labelledStatementsIn } from '../../../analysis/jumps.ts';
import { memoise } from '../../../analysis/memo.ts';
import { unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import { isLine, isStatement, keyOf } from '../../../ir/kinds.ts';
import { LARGEST_LABEL } from '../../../ir/labels.ts';
import type { Identifier, Item, Node } from '../../../ir/nodes.ts';
import { rewriteAll } from '../../../ir/rewrite.ts';
import { walk } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';
import { makeName } from '../../support/declare.ts';
import { renameConstruct } from '../turn-jumps.ts';

/** The labels that the unit doesn't use, from its highest upwards and then from 1. */
const freeLabelsOf = memoise(function* (unit: Scope): Generator<number, undefined> {
  const used = new Set(listTakenLabels(unit));
  const highest = [...labelledStatementsIn(unit.node).keys()].reduce((most, label) => Math.max(most, label), 0);
  for (let count = 0; count < LARGEST_LABEL; count++) {
    const label = ((highest + count) % LARGEST_LABEL) + 1;
    if (!used.has(label)) yield label;
  }
  throw new Error('it ran out of statement labels');
});

export function renewLabels(context: StepContext, items: readonly Item[], scope: Scope): readonly Item[] {
  const labels = new Map(
    [...labelledStatementsIn(items).keys()].map((label) => [label, freeLabelsOf(unitScopeOf(scope)).next().value]),
  );
  const names = new Map<string, string>();
  walk(items, (node) => {
    const name = constructNameOf(node);
    if (name && !names.has(name)) names.set(name, makeName(context, name.replace(/_?\d+$/, ''), scope));
    return !isLine(node);
  });
  if (labels.size + names.size === 0) return items;
  const rename = (old: Identifier): Identifier => {
    const name = names.get(keyOf(old));
    return name ? { ...old, name } : old;
  };
  return rewriteAll(items, (node): Node | undefined => {
    if (node.kind === 'label') return { ...node, value: labels.get(node.value) ?? node.value };
    if (!isStatement(node)) return undefined;
    const labelled = node.label === undefined ? node : { ...node, label: labels.get(node.label) };
    return renameConstruct(labelled, rename);
  });
}
