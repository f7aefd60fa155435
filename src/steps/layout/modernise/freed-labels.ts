import { labelledStatementsIn } from '../../../analysis/jumps.ts';
import { includedPath } from '../../../ir/kinds.ts';
import { labelUsesOf } from '../../../ir/labels.ts';
import type { Statement, Unit } from '../../../ir/nodes.ts';
import { linesOf } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';

const listLabelled = (unit: Unit, inUse: boolean): Statement[] =>
  [...labelledStatementsIn(unit)].flatMap(([label, statements]) => {
    const { referenced, terminal } = labelUsesOf(unit);
    return (referenced.has(label) || terminal.has(label)) === inUse ? statements : [];
  });

/** Names a statement across versions of the tree: what replaces it inherits its place and label. */
const identify = ({ place, label }: Statement): string => `${place?.file}:${place?.line}:${label}`;

export const listReferencedLines = (units: readonly Unit[]): ReadonlySet<string> =>
  new Set(units.flatMap((unit) => listLabelled(unit, true)).map(identify));

/** Drops the labels that were in use before the step and no longer are, and a CONTINUE that only carried one. */
export function dropFreedLabels(unit: Unit, referenced: ReadonlySet<string>, context: StepContext): void {
  // An included file may hold a jump.
  if (linesOf(unit.body).some((line) => includedPath(line) !== undefined)) return;
  for (const statement of listLabelled(unit, false)) {
    if (!referenced.has(identify(statement)) || statement.variants) continue;
    if (statement.kind === 'continue' && statement.comment === undefined) context.remove(statement);
    else context.update(statement, (current) => ({ ...current, label: undefined }));
  }
}
