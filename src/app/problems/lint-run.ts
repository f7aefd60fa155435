import { create } from 'zustand';
import type { LintResult, RuleDescription } from '../../engine/lint/linter.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { describeError } from '../../source/wording.ts';
import { callEngine } from '../../worker/engine-client.ts';
import { useRun } from '../state/run.ts';
import { isSameValue } from '../state/values.ts';

export interface FinishedLint {
  /** The input that gave the result. The user may have typed on since. */
  readonly workspace: Workspace;
  readonly result: LintResult;
}

interface LintState {
  /** The built-in rules and those of the plugins, once lint has loaded. */
  readonly rules?: readonly RuleDescription[];
  readonly isRunning: boolean;
  /** It stays while a newer one is computed, so that the list does not flicker. */
  readonly finished?: FinishedLint;
  readonly failure?: string;
}

/** The worker can't be interrupted, so lint works in slices, between which the diff's calls go first. */
const SLICE_MILLISECONDS = 25;

export const useLint = create<LintState>(() => ({ isRunning: true }));

let newest: { readonly workspace: Workspace; readonly controller: AbortController } | undefined;

/** Lint follows the pipeline's run, which has by then read the same files. */
export function lintAfterEachRun(): void {
  useRun.subscribe(({ finished, retryCount }, previous) => {
    if (retryCount !== previous.retryCount) stop();
    if (finished === previous.finished) return;
    if (finished) {
      void lint(pickLintInput(finished.workspace));
    } else {
      stop();
      useLint.setState({ finished: undefined });
    }
  });
}

export function pickLintInput({ files, preprocess, lint, plugins, output }: Workspace): Workspace {
  return { files, preprocess, lint, plugins, output };
}

function stop(): void {
  newest?.controller.abort();
  newest = undefined;
}

async function lint(workspace: Workspace): Promise<void> {
  if (isSameValue(workspace, newest?.workspace)) return;
  stop();
  newest = { workspace, controller: new AbortController() };
  const { signal } = newest.controller;
  useLint.setState({ isRunning: true });
  try {
    const { rules, finished } = useLint.getState();
    if (!rules || !finished || !isSameValue(workspace.plugins, finished.workspace.plugins)) {
      useLint.setState({ rules: await callEngine('rules', [workspace], signal) });
    }
    let result: LintResult;
    do result = await callEngine('lint', [workspace, { timeLimit: SLICE_MILLISECONDS }], signal);
    while (result.isUnfinished);
    useLint.setState({ isRunning: false, finished: { workspace, result }, failure: undefined });
  } catch (error) {
    if (!signal.aborted) useLint.setState({ isRunning: false, finished: undefined, failure: describeError(error) });
  }
}
