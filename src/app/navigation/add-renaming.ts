import type { NameInfo } from '../../engine/name-info.ts';
import type { PipelineEntry } from '../../engine/workspace.ts';
import { addStep, chooseStep, getStepKey, updateStep } from '../state/pipeline.ts';
import { isRecord, isSameValue } from '../state/values.ts';
import { useWorkspace } from '../state/workspace.ts';

const STEP = 'rename-variables';

function listRenamings({ options }: PipelineEntry): [string, unknown][] {
  const map = options?.map;
  return isRecord(map) ? Object.entries(map) : [];
}

/** Adds a step, or changes the one that renames this variable already: after that step, the old name is gone. */
export function addRenaming(
  name: string,
  newName: string,
  { routines, contained }: NonNullable<NameInfo['renaming']>,
): void {
  const { pipeline = [] } = useWorkspace.getState();
  const isName = ([old]: [string, unknown]): boolean => old.toLowerCase() === name.toLowerCase();
  const covers = (entry: PipelineEntry): boolean =>
    !entry.routines?.length ||
    isSameValue(
      entry.routines.map((routine) => routine.toLowerCase()),
      routines,
    );
  const earlier = pipeline.find(
    (entry) => entry.step === STEP && entry.enabled !== false && covers(entry) && listRenamings(entry).some(isName),
  );
  if (earlier && (earlier.routines?.length || !routines)) {
    const map = Object.fromEntries(listRenamings(earlier).map((pair) => (isName(pair) ? [name, newName] : pair)));
    updateStep(getStepKey(earlier), { options: { ...earlier.options, map } });
    return chooseStep(getStepKey(earlier));
  }
  const options = { map: { [name]: newName }, ...(!contained && { contained }) };
  const entry: PipelineEntry = { step: STEP, options, ...(routines && { routines: [...routines] }) };
  addStep(entry, earlier && pipeline.indexOf(earlier));
}
