// Undo and redo for the pipeline. The source has its own, in the editor.
import { create } from 'zustand';
import type { Workspace } from '../../engine/workspace.ts';
import { useView } from './view.ts';
import { updateWorkspace, useWorkspace } from './workspace.ts';

type Fields = Partial<Pick<Workspace, 'pipeline' | 'files' | 'preprocess'>>;

interface Snapshot {
  /** The pipeline; and the source too, for a change that moved steps into it. */
  readonly fields: Fields;
  readonly chosenStepKey: number | undefined;
}

interface History {
  readonly past: readonly Snapshot[];
  readonly future: readonly Snapshot[];
}

const MOST_SNAPSHOTS = 200;

export const usePipelineHistory = create<History>(() => ({ past: [], future: [] }));

let isOwnChange = false;
/** The text field that made the last change. All that is typed into one is undone at once. */
let typedInto: Element | undefined;

export function recordPipelineHistory(): void {
  useWorkspace.subscribe((now, before) => {
    if (isOwnChange || now.pipeline === before.pipeline) return;
    const field = document.activeElement?.closest('textarea, input:not([type=checkbox])') ?? undefined;
    const isTypingOn = field !== undefined && field === typedInto && now.pipeline?.length === before.pipeline?.length;
    typedInto = field;
    // Only another workspace changes both at once.
    if (now.files !== before.files) usePipelineHistory.setState({ past: [], future: [] });
    else if (!isTypingOn) record(takeSnapshot(before, {}));
  });
}

function takeSnapshot({ pipeline, files, preprocess }: Workspace, like: Fields): Snapshot {
  const fields = like.files ? { pipeline, files, preprocess } : { pipeline };
  return { fields, chosenStepKey: useView.getState().chosenStepKey };
}

function record(snapshot: Snapshot): void {
  usePipelineHistory.setState(({ past }) => ({ past: [...past, snapshot].slice(-MOST_SNAPSHOTS), future: [] }));
}

function apply({ fields, chosenStepKey }: Snapshot): void {
  typedInto = undefined;
  isOwnChange = true;
  try {
    updateWorkspace(fields);
  } finally {
    isOwnChange = false;
  }
  useView.setState({ chosenStepKey });
}

/** Changes the pipeline and the source as one. Gives what it replaced, for `undoThrough`. */
export function changeWithSource(fields: Fields): Fields {
  const snapshot = takeSnapshot(useWorkspace.getState(), fields);
  record(snapshot);
  apply({ fields, chosenStepKey: undefined });
  return snapshot.fields;
}

/** What it takes away, later edits of the source included, can be redone. */
export function undoPipeline(): void {
  const { past, future } = usePipelineHistory.getState();
  const snapshot = past.at(-1);
  if (!snapshot) return;
  const current = takeSnapshot(useWorkspace.getState(), snapshot.fields);
  usePipelineHistory.setState({ past: past.slice(0, -1), future: [...future, current] });
  apply(snapshot);
}

export function redoPipeline(): void {
  const { past, future } = usePipelineHistory.getState();
  const snapshot = future.at(-1);
  if (!snapshot) return;
  const current = takeSnapshot(useWorkspace.getState(), snapshot.fields);
  usePipelineHistory.setState({ past: [...past, current], future: future.slice(0, -1) });
  apply(snapshot);
}

/** Undoes a change, and those that were made since. */
export function undoThrough(change: Fields): void {
  while (usePipelineHistory.getState().past.some(({ fields }) => fields === change)) undoPipeline();
}
