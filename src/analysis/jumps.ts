// Labels and construct names, and the jumps that cross the edge of some items.
import { childrenOf, isList } from '../ir/children.ts';
import { isConstruct, isStatement, keyOf } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { findAll, walk } from '../ir/walk.ts';
import type { Analysis } from './analysis.ts';
import { ancestorsOf } from './context.ts';
import { append, memoise } from './memo.ts';

export interface LabelReference {
  readonly label: ir.Label;
  readonly statement: ir.Statement;
  /** ASSIGN counts as a jump. `terminal` is the label in `do 10`. */
  readonly use: 'jump' | 'format' | 'terminal';
}

type Roots = ir.Node | readonly ir.Node[];

/** Walks a unit's own statements, or those of some items. */
function walkOwn(roots: Roots, visit: (node: ir.Node, parent: ir.Node | undefined) => void): void {
  const items = !isList(roots) && roots.kind === 'unit' ? childrenOf(roots) : roots;
  walk(items, (node, parent) => {
    if (node.kind === 'unit') return false;
    visit(node, parent);
    return true;
  });
}

/** The labels that a statement mentions, leaving aside its action and its variants. */
export function labelReferencesOf(statement: ir.Statement): LabelReference[] {
  const references: LabelReference[] = [];
  walk(statement, (node, parent) => {
    if (node.kind !== 'label') return node === statement || !isStatement(node);
    const isBranch = parent?.kind === 'keyword-argument' && /^(err|end|eor)$/.test(keyOf(parent.keyword));
    const use = statement.kind === 'do-heading' ? 'terminal' : statement.kind === 'io' && !isBranch ? 'format' : 'jump';
    references.push({ label: node, statement, use });
    return false;
  });
  return references;
}

function gatherReferences(roots: Roots): LabelReference[] {
  const references: LabelReference[] = [];
  walkOwn(roots, (node) => {
    if (isStatement(node)) references.push(...labelReferencesOf(node));
  });
  return references;
}

/** By label, over a unit's own statements. Unparsed statements, macros and includes may hide others. */
export const labelReferencesIn = memoise((unit: ir.Unit): ReadonlyMap<number, readonly LabelReference[]> => {
  const byLabel = new Map<number, LabelReference[]>();
  for (const reference of gatherReferences(unit)) append(byLabel, reference.label.value, reference);
  return byLabel;
});

/** The statements that bear a label, in a unit or in some items. `#if` branches may each have the same one. */
export function labelledStatementsIn(roots: Roots): Map<number, ir.Statement[]> {
  const byLabel = new Map<number, ir.Statement[]>();
  walkOwn(roots, (node) => {
    if (isStatement(node) && node.label !== undefined) append(byLabel, node.label, node);
  });
  return byLabel;
}

/** The EXIT and CYCLE statements of a unit that name a construct, by that name in lower case. */
export const constructReferencesIn = memoise((unit: ir.Unit): ReadonlyMap<string, readonly (ir.Exit | ir.Cycle)[]> => {
  const byName = new Map<string, (ir.Exit | ir.Cycle)[]>();
  walkOwn(unit, (node) => {
    if ((node.kind === 'exit' || node.kind === 'cycle') && node.target) append(byName, keyOf(node.target), node);
  });
  return byName;
});

/** In lower case. */
export function constructNameOf(node: ir.Node): string | undefined {
  const head =
    node.kind === 'if' || node.kind === 'where' ? node.branches[0]?.head : 'head' in node ? node.head : undefined;
  const isNamed = isConstruct(node) && head && 'constructName' in head && head.constructName;
  return isNamed ? keyOf(isNamed) : undefined;
}

/** Whether an EXIT or CYCLE belongs to a construct, given that no construct between them takes it. */
export const takesJump = (construct: ir.Node, { target }: ir.Exit | ir.Cycle): boolean =>
  target ? constructNameOf(construct) === keyOf(target) : construct.kind === 'do';

/** The construct that an EXIT or CYCLE belongs to. */
export const targetOfJump = (analysis: Analysis, jump: ir.Exit | ir.Cycle): ir.Node | undefined =>
  ancestorsOf(analysis, jump).find((ancestor) => takesJump(ancestor, jump));

/**
 * The statements that may leave the items other than by their end: RETURN, EXIT, CYCLE, and jumps to labels
 * elsewhere. STOP is among the effects. Give a loop's body to find those that end a turn of the loop early.
 */
export function findJumpsOut(items: readonly ir.Item[]): ir.Statement[] {
  const labels = labelledStatementsIn(items);
  const jumps: ir.Statement[] = [];
  const around: ir.Node[] = [];
  const visit = (node: ir.Node): void => {
    if (node.kind === 'unit') return;
    if (isStatement(node)) {
      const leaves =
        node.kind === 'exit' || node.kind === 'cycle'
          ? !around.some((construct) => takesJump(construct, node))
          : node.kind === 'return' ||
            node.kind === 'assigned-goto' ||
            labelReferencesOf(node).some(({ label, use }) => use === 'jump' && !labels.has(label.value));
      if (leaves) jumps.push(node);
    }
    around.push(node);
    for (const child of childrenOf(node)) if (!isStatement(node) || isStatement(child)) visit(child);
    around.pop();
  };
  items.forEach(visit);
  return jumps;
}

/** The references from the rest of the unit to labels within the items, formats and ends of loops included. */
export function findReferencesInto(items: readonly ir.Item[], unit: ir.Unit): LabelReference[] {
  const labels = [...labelledStatementsIn(items).keys()];
  const inside = new Set(labels.length > 0 ? findAll(items, 'label') : []);
  return labels.flatMap((value) => labelReferencesIn(unit).get(value) ?? []).filter(({ label }) => !inside.has(label));
}
