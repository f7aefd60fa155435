import type { Analysis } from '../../../analysis/analysis.ts';
import { allLabelUsesOf } from '../../../analysis/hidden-labels.ts';
import { labelledStatementsIn } from '../../../analysis/jumps.ts';
import { includedPath } from '../../../ir/kinds.ts';
import type { Statement, Unit } from '../../../ir/nodes.ts';
import { linesOf } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';

function listLabelled(analysis: Analysis, unit: Unit, inUse: boolean): Statement[] {
  return [...labelledStatementsIn(unit)].flatMap(([label, statements]) => {
    const { referenced, terminal } = allLabelUsesOf(unit, analysis.scopeOf(unit));
    return (referenced.has(label) || terminal.has(label)) === inUse ? statements : [];
  });
}

/**
 * Names a statement across versions of the tree: what replaces it inherits its place and label. Preprocessing may copy
 * one place into several files.
 */
function identify(analysis: Analysis, statement: Statement): string {
  const { place, label } = statement;
  return `${analysis.fileOf(statement)?.name}:${place?.file}:${place?.line}:${label}`;
}

export const listReferencedLines = ({ analysis, units }: StepContext): ReadonlySet<string> =>
  new Set(units.flatMap((unit) => listLabelled(analysis, unit, true)).map((one) => identify(analysis, one)));

/** Drops the labels that were in use before the step and no longer are, and a CONTINUE that only carried one. */
export function dropFreedLabels(unit: Unit, referenced: ReadonlySet<string>, context: StepContext): void {
  // An included file that the workspace lacks may hold a jump.
  if (linesOf(unit.body).some((line) => includedPath(line) !== undefined)) return;
  for (const statement of listLabelled(context.analysis, unit, false)) {
    if (!referenced.has(identify(context.analysis, statement)) || statement.variants) continue;
    if (statement.kind === 'continue' && statement.comment === undefined) context.remove(statement);
    else context.update(statement, (current) => ({ ...current, label: undefined }));
  }
}
