// A report is made from a copy of the workspace. Shrinking and anonymising never touch the user's own.
import { create } from 'zustand';
import type { TransformResult } from '../../engine/results.ts';
import type { ShrinkProgress } from '../../engine/shrink/search.ts';
import type { Symptom } from '../../engine/shrink/symptom.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { describeError } from '../../source/wording.ts';
import { callEngine } from '../../worker/engine-client.ts';
import { anonymiseInWorker, shrinkInWorker } from '../../worker/report-client.ts';
import { getStepKey } from '../state/pipeline.ts';
import { useRun } from '../state/run.ts';
import { openWorkspace } from '../state/session.ts';
import { useView } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';
import { keyOfSymptom, listChoices, type Choice } from './choices.ts';
import { countAllLines } from './size.ts';

export interface Draft {
  readonly workspace: Workspace;
  readonly symptom?: Symptom;
  /** The run's result or its failure, and what can be reported of it. Absent while it runs. */
  readonly run?: { readonly result: TransformResult | string; readonly choices: readonly Choice[] };
  readonly shrunk?: { readonly linesBefore: number; readonly isComplete: boolean };
  readonly anonymised?: { readonly warnings: readonly string[]; readonly stillShows: boolean | undefined };
  /** What Undo brings back. */
  readonly previous?: Draft;
}

interface ReportState {
  /** The page's workspace when the report was begun. */
  readonly source?: Workspace;
  readonly draft: Draft;
  readonly expected: string;
  readonly task?: { readonly kind: 'shrink' | 'anonymise'; readonly progress?: ShrinkProgress };
  readonly failure?: string;
}

export const useReport = create<ReportState>(() => ({ draft: { workspace: { files: [] } }, expected: '' }));

let running = new AbortController();

/** Goes on with the last report, unless the workspace has changed since. */
export function beginReport(): void {
  const workspace = useWorkspace.getState();
  const { source, draft } = useReport.getState();
  if (workspace === source) return;
  useReport.setState({ source: workspace, task: undefined });
  void showDraft({ workspace, symptom: draft.symptom });
}

export function cancelTask(): void {
  running.abort();
}

export function chooseSymptom(symptom: Symptom | undefined): void {
  useReport.setState(({ draft }) => {
    const anonymised = draft.anonymised && { ...draft.anonymised, stillShows: undefined };
    return { draft: { ...draft, symptom, anonymised }, failure: undefined };
  });
}

export function undoTask(): void {
  const { previous } = useReport.getState().draft;
  if (previous) void showDraft(previous);
}

export function openDraft(): void {
  openWorkspace(useReport.getState().draft.workspace, "the report's workspace");
  useReport.setState({ source: useWorkspace.getState() });
}

export function shrinkDraft(symptom: Symptom): Promise<void> {
  return runTask('shrink', async (draft, signal) => {
    const onProgress = (progress: ShrinkProgress): void => useReport.setState({ task: { kind: 'shrink', progress } });
    const { workspace, isComplete } = await shrinkInWorker(draft.workspace, symptom, { signal, onProgress });
    const linesBefore = draft.shrunk?.linesBefore ?? countAllLines(draft.workspace);
    return { workspace, symptom, shrunk: { linesBefore, isComplete }, anonymised: draft.anonymised };
  });
}

export function anonymiseDraft(): Promise<void> {
  return runTask('anonymise', async (draft, signal) => {
    const given = draft.symptom?.text.trim() ? draft.symptom : undefined;
    const { workspace, symptom, warnings } = await anonymiseInWorker(draft.workspace, given, signal);
    const stillShows = given && symptom !== undefined;
    return { workspace, symptom, shrunk: draft.shrunk, anonymised: { warnings, stillShows } };
  });
}

async function runTask(
  kind: 'shrink' | 'anonymise',
  work: (draft: Draft, signal: AbortSignal) => Promise<Draft>,
): Promise<void> {
  running = new AbortController();
  const { signal } = running;
  const { draft, source } = useReport.getState();
  useReport.setState({ task: { kind }, failure: undefined });
  try {
    const made = await work(draft, signal);
    if (useReport.getState().source === source) void showDraft({ ...made, previous: draft });
  } catch (error) {
    if (!signal.aborted) useReport.setState({ failure: describeError(error) });
  }
  useReport.setState({ task: undefined });
}

async function showDraft(draft: Draft): Promise<void> {
  useReport.setState({ draft, failure: undefined });
  if (draft.run) return;
  const run = await runDraft(draft.workspace);
  if (useReport.getState().draft.workspace !== draft.workspace) return;
  useReport.setState(({ draft: current }) => ({
    draft: { ...current, run, symptom: settleSymptom(current, run.choices) },
  }));
}

async function runDraft(workspace: Workspace): Promise<NonNullable<Draft['run']>> {
  const { failure, isRunning } = useRun.getState();
  // A run that hung would hang again.
  if (workspace === useWorkspace.getState() && failure !== undefined && !isRunning)
    return { result: failure, choices: [] };
  try {
    const result = await callEngine('transform', [workspace]);
    const { problems } = await callEngine('lint', [workspace]).catch(() => ({ problems: [] }));
    return { result, choices: listChoices(result, problems) };
  } catch (error) {
    return { result: describeError(error), choices: [] };
  }
}

/** The same symptom with its present line numbers. A new report starts with the likeliest one. */
function settleSymptom({ symptom, previous, workspace }: Draft, choices: readonly Choice[]): Symptom | undefined {
  const same = symptom && choices.find(({ key }) => key === keyOfSymptom(symptom));
  if (same || previous) return same?.symptom ?? symptom;
  const chosenStep = workspace.pipeline?.find((entry) => getStepKey(entry) === useView.getState().chosenStepKey)?.step;
  const ofChosenStep = choices.find((choice) => chosenStep !== undefined && choice.symptom.step === chosenStep);
  return (ofChosenStep ?? choices.find(({ group }) => group === 'Errors' || group.startsWith('Skipped')))?.symptom;
}
