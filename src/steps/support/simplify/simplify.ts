import { z } from 'zod';
import type { StepContext } from '../../step.ts';
import { Baseline } from './baseline.ts';
import { keepDummyProcedures } from './dummy-procedures.ts';
import { removeEmptied } from './empty-constructs.ts';
import { foldChangedConditions } from './fold-conditions.ts';
import { removeOrphans } from './unused-names.ts';

export const simplifyOption = z
  .boolean()
  .default(false)
  .describe('Also remove what this makes useless: emptied constructs, and unused local variables and imports.');

/**
 * Runs a step's work and commits it. With `isOn`, it then folds the literals that the work put in conditions, and
 * removes the constructs that it emptied and the names that it left unused. What was useless before stays.
 */
export function simplifyAround(context: StepContext, isOn: boolean, work: () => void): void {
  const baseline = new Baseline(context.analysis);
  work();
  context.commit();
  for (const file of baseline.listChanged(context.analysis)) keepDummyProcedures(context, file, baseline);
  context.commit();
  if (!isOn) return;
  // No pass gives an earlier one more to do, but each may give itself more.
  for (const pass of [foldChangedConditions, removeEmptied, removeOrphans]) {
    let files = baseline.listChanged(context.analysis);
    while (files.length > 0) {
      const round = new Baseline(context.analysis);
      for (const file of files) pass(context, file, baseline);
      context.commit();
      files = round.listChanged(context.analysis);
    }
  }
}
