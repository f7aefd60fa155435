import { findIncluded, hasIncluder, includeLinesOf } from '../../analysis/includes.ts';
import type { SourceFile, Unit } from '../../ir/nodes.ts';
import { flattenConditionals } from '../../ir/walk.ts';
import type { StepContext } from '../step.ts';

/**
 * The files that the step may take as a whole. A file and those that it includes are read in one source form, so
 * under `routines`, which may select only some of them, none that is tied to another counts.
 */
export function findWholeFiles(context: StepContext): SourceFile[] {
  const { analysis, files } = context;
  if (files.every((file) => context.isSelected(file))) return [...files];
  const isTied = (file: SourceFile): boolean =>
    hasIncluder(analysis, file) || includeLinesOf(file).some((line) => findIncluded(analysis, line)?.file);
  return files.filter((file) => {
    const units = flattenConditionals(file.body).filter((item) => item.kind === 'unit');
    return !isTied(file) && units.length > 0 && units.every((unit) => isWhollySelected(unit, context));
  });
}

/** The graph's options can leave out a procedure of a module that is itself selected. */
export function isWhollySelected(unit: Unit, context: StepContext): boolean {
  const members = flattenConditionals(unit.members).filter((item) => item.kind === 'unit');
  return context.isSelected(unit) && members.every((member) => isWhollySelected(member, context));
}

export function warnOfFixedIncludes(context: StepContext, file: SourceFile): void {
  for (const line of file.form === 'fixed' ? includeLinesOf(file) : []) {
    const included = findIncluded(context.analysis, line);
    if (!included || included.file) continue;
    context.warn(
      line,
      `\`${included.path}\` will now be read in free form too. Add it to the workspace to have it converted.`,
    );
  }
}
