// The build replaces this module with one that holds the descriptions as data, and imports each step only in its `load`.
import { describeStep } from '../engine/describe-step.ts';
import type { StepDescription } from '../engine/results.ts';
import { STEPS } from '../steps/registry.ts';
import type { Step } from '../steps/step.ts';

interface CatalogueEntry {
  readonly description: StepDescription;
  readonly load: () => Promise<Step>;
}

export const STEP_CATALOGUE: readonly CatalogueEntry[] = STEPS.map((step) => ({
  description: describeStep(step),
  load: () => Promise.resolve(step),
}));
