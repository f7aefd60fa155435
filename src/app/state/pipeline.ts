import type { PipelineEntry } from '../../engine/workspace.ts';
import { withFields } from './values.ts';
import { useView } from './view.ts';
import { updateWorkspace, useWorkspace } from './workspace.ts';

// An entry keeps its key through edits and moves. Keys are held apart, so that they stay out of links.
const keys = new WeakMap<PipelineEntry, number>();
let keyCount = 0;

export function getStepKey(entry: PipelineEntry): number {
  const key = keys.get(entry) ?? ++keyCount;
  keys.set(entry, key);
  return key;
}

export function chooseStep(key: number | undefined): void {
  useView.setState({ chosenStepKey: key });
}

/** Goes round: all steps together come before the first and after the last. */
export function chooseNeighbour(direction: -1 | 1): void {
  const stops = [undefined, ...getPipeline().map(getStepKey)];
  const current = Math.max(0, stops.indexOf(useView.getState().chosenStepKey));
  chooseStep(stops.at((current + direction) % stops.length));
}

/** The chosen step's place in the pipeline, if one is chosen. */
export function useChosenStepIndex(): number | undefined {
  const key = useView((view) => view.chosenStepKey);
  const index = useWorkspace(({ pipeline = [] }) => pipeline.findIndex((entry) => getStepKey(entry) === key));
  return index < 0 ? undefined : index;
}

/** Puts a step at the end, or at an index, and chooses it. */
export function addStep(entry: PipelineEntry, index = Infinity): void {
  updateWorkspace({ pipeline: getPipeline().toSpliced(index, 0, entry) });
  chooseStep(getStepKey(entry));
}

export function updateStep(key: number, fields: Partial<PipelineEntry>): void {
  const pipeline = getPipeline().map((entry) => {
    if (getStepKey(entry) !== key) return entry;
    const updated = withFields(entry, fields);
    keys.set(updated, key);
    return updated;
  });
  updateWorkspace({ pipeline });
}

export function trustStep(index: number): void {
  const entry = getPipeline()[index];
  if (entry) updateStep(getStepKey(entry), { trust: true });
}

export function removeStep(key: number): void {
  updateWorkspace({ pipeline: getPipeline().filter((entry) => getStepKey(entry) !== key) });
}

/** Puts one step just before or after another. */
export function moveStep(key: number, side: 'before' | 'after', neighbourKey: number): void {
  const pipeline = getPipeline();
  const moved = pipeline.find((entry) => getStepKey(entry) === key);
  const others = pipeline.filter((entry) => entry !== moved);
  const index = others.findIndex((entry) => getStepKey(entry) === neighbourKey);
  if (!moved || index < 0) return;
  updateWorkspace({ pipeline: others.toSpliced(side === 'before' ? index : index + 1, 0, moved) });
}

function getPipeline(): PipelineEntry[] {
  return useWorkspace.getState().pipeline ?? [];
}
