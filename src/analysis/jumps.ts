// The targets of jumps, and the jumps that cross the edge of some items.
import { childrenOf } from '../ir/children.ts';
import { isConstruct, isStatement, keyOf } from '../ir/kinds.ts';
import { labelReferencesIn, labelReferencesOf, type LabelReference } from '../ir/labels.ts';
import type * as ir from '../ir/nodes.ts';
import { findAll, forEachOwnLine } from '../ir/walk.ts';
import type { Analysis } from './analysis.ts';
import { ancestorsOf } from './context.ts';
import { append, memoise } from './memo.ts';

/** The statements that bear a label, in a unit or in some items. `#if` branches may each have the same one. */
export function labelledStatementsIn(roots: ir.Node | readonly ir.Node[]): Map<number, ir.Statement[]> {
  const byLabel = new Map<number, ir.Statement[]>();
  forEachOwnLine(roots, (line) => {
    if (isStatement(line) && line.label !== undefined) append(byLabel, line.label, line);
  });
  return byLabel;
}

/** The EXIT and CYCLE statements of a unit that name a construct, by that name in lower case. */
export const constructReferencesIn = memoise((unit: ir.Unit): ReadonlyMap<string, readonly (ir.Exit | ir.Cycle)[]> => {
  const byName = new Map<string, (ir.Exit | ir.Cycle)[]>();
  forEachOwnLine(unit, (node) => {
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
  const leaves = (statement: ir.Statement): boolean => {
    if (statement.kind === 'return' || statement.kind === 'assigned-goto') return true;
    if (statement.kind === 'exit' || statement.kind === 'cycle') {
      return !around.some((construct) => takesJump(construct, statement));
    }
    return labelReferencesOf(statement).some(({ label, use }) => use === 'jump' && !labels.has(label.value));
  };
  const visit = (node: ir.Node): void => {
    if (node.kind === 'unit') return;
    if (isStatement(node) && leaves(node)) jumps.push(node);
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
