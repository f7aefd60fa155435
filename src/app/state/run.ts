import { create } from 'zustand';
import type { StepDescription, TransformResult } from '../../engine/results.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { describeError } from '../../source/wording.ts';
import { callEngineUrgently, expectTyping } from '../../worker/engine-client.ts';
import { setPaused } from './pause.ts';
import { checkTotalSize, useWorkspace } from './workspace.ts';

export interface FinishedRun {
  /** The input that gave the result. The user may have typed on since. */
  readonly workspace: Workspace;
  readonly result: TransformResult;
  readonly milliseconds: number;
}

interface RunState {
  /** The steps that the engine offers, once it has loaded. */
  readonly catalogue?: readonly StepDescription[];
  readonly isRunning: boolean;
  readonly finished?: FinishedRun;
  /** Why the latest run gave no result. */
  readonly failure?: string;
  /** How often the user has asked for another try. Other queries of the engine follow it. */
  readonly retryCount: number;
}

/** The run of the whole pipeline, which most panes share. */
export const useRun = create<RunState>(() => ({ isRunning: true, retryCount: 0 }));

let newest: AbortController | undefined;
/** Those whose steps the catalogue holds. */
let cataloguedPlugins: Workspace['plugins'];

export function runOnEachEdit(): void {
  useWorkspace.subscribe(({ files, plugins }, previous) => {
    if (files !== previous.files || plugins !== previous.plugins) expectTyping();
    void runPipeline();
  });
  void runPipeline();
}

export function runAgain(): void {
  setPaused(false);
  void runPipeline();
  useRun.setState(({ retryCount }) => ({ retryCount: retryCount + 1 }));
}

async function runPipeline(): Promise<void> {
  newest?.abort();
  newest = new AbortController();
  const { signal } = newest;
  const workspace = useWorkspace.getState();
  useRun.setState({ isRunning: true });
  try {
    const { plugins } = workspace;
    if (!useRun.getState().catalogue || plugins !== cataloguedPlugins) {
      useRun.setState({ catalogue: (await callEngineUrgently('steps', [{ files: [], plugins }], signal)).result });
      cataloguedPlugins = plugins;
    }
    checkTotalSize(workspace.files.map(({ text }) => text.length));
    const finished = { workspace, ...(await callEngineUrgently('transform', [workspace], signal)) };
    useRun.setState({ isRunning: false, finished, failure: undefined });
  } catch (error) {
    if (!signal.aborted) reportFailure(error);
  }
}

export function reportFailure(error: unknown): void {
  useRun.setState({ isRunning: false, finished: undefined, failure: describeError(error) });
}
