// The steps are nearly half of the engine's code, and a pipeline names only a few.
import { describeStep } from '../engine/describe-step.ts';
import type { StepDescription } from '../engine/results.ts';
import type { Workspace } from '../engine/workspace.ts';
import type { Step } from '../steps/step.ts';
import type { EngineMethod } from './protocol.ts';
import { STEP_CATALOGUE } from './step-catalogue.ts';

/** These run no step but those of the pipeline. Any other method, and any plugin, gets all the steps. */
const KEEPS_TO_PIPELINE: readonly EngineMethod[] = [
  'steps',
  'transform',
  'ir',
  'outline',
  'symbols',
  'graph',
  'sourceMap',
  'lookUp',
  'loops',
  'loopGraph',
  'rules',
  'lint',
];

const loaded = new Map<string, Step>();
const descriptions = new Map<Step, StepDescription>();

/** Stand-ins, which work once `loadStepsFor` has settled. */
export const LAZY_STEPS: readonly Step[] = STEP_CATALOGUE.map(({ description }) => {
  const { id, group, summary, why, changesBehaviour, example } = description;
  const step: Step = {
    id,
    group,
    summary,
    why,
    changesBehaviour,
    example,
    get staysInFile() {
      return loaded.get(id)?.staysInFile;
    },
    get schema() {
      return getLoaded(id).schema;
    },
    execute: (options, context) => getLoaded(id).execute(options, context),
  };
  descriptions.set(step, description);
  return step;
});

export const describeLazily = (step: Step): StepDescription => descriptions.get(step) ?? describeStep(step);

function getLoaded(id: string): Step {
  const step = loaded.get(id);
  if (!step) throw new Error(`The code of \`${id}\` has not been loaded.`);
  return step;
}

export async function loadStepsFor(method: EngineMethod, workspace: Partial<Workspace> | undefined): Promise<void> {
  const needsAll = !KEEPS_TO_PIPELINE.includes(method) || Boolean(workspace?.plugins?.length);
  const named = new Set(workspace?.pipeline?.map(({ step }) => step));
  const missing = STEP_CATALOGUE.filter(({ description: { id } }) => !loaded.has(id) && (needsAll || named.has(id)));
  try {
    for (const step of await Promise.all(missing.map(({ load }) => load()))) loaded.set(step.id, step);
  } catch (cause) {
    const message =
      'A step could not be fetched: you are offline, or there is a new version. Run again, or reload the page.';
    throw Object.assign(new Error(message, { cause }), { name: 'NetworkError' });
  }
}
