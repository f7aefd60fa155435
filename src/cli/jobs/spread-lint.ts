import type { Engine } from '../../engine/engine.ts';
import type { LintResult } from '../../engine/lint/linter.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { createRepeatFilter, type FileReport } from '../../lint/problem.ts';
import { clearProgress, showProgress } from '../output/progress.ts';
import { runJobs, type Job } from './threads.ts';

export interface LintWork {
  readonly workspace: Workspace;
  /** The files to check, by their names, in the order of the workspace. */
  readonly paths: ReadonlyMap<string, string>;
  readonly jobs: number;
  /** Called in that order. */
  onFile(report: FileReport): void;
}

/** `engine.lint`, with the files dealt out to threads. What a thread leaves undone is done here. */
export async function spreadLint(engine: Engine, work: LintWork): Promise<Pick<LintResult, 'diagnostics' | 'logs'>> {
  const { workspace, paths } = work;
  const names = [...paths.keys()];
  let done = 0;
  // Each thread sees only its own repeats.
  const isFirst = workspace.preprocess ? createRepeatFilter() : (): boolean => true;
  function pass(report: FileReport): void {
    clearProgress();
    work.onFile({ ...report, problems: report.problems.filter(isFirst) });
    showProgress({ activity: 'checking', done: ++done, total: names.length });
  }

  showProgress({ activity: 'checking', done, total: names.length });
  // A plugin may keep state from file to file.
  const count = work.jobs === 1 || workspace.plugins?.length ? 0 : work.jobs;
  const jobs = Array.from({ length: count }, (_, index): Job => {
    return { kind: 'lint', workspace, paths: new Map([...paths].filter((_path, at) => at % count === index)) };
  });
  const waiting = new Map<string | undefined, FileReport>();
  let diagnostics: LintResult['diagnostics'] | undefined;
  await runJobs(jobs, (message) => {
    if (message.kind === 'checked') diagnostics = message.diagnostics;
    if (message.kind === 'report') waiting.set(message.report.file, message.report);
    for (let next = waiting.get(names[done]); next; next = waiting.get(names[done])) pass(next);
  });
  try {
    if (diagnostics && done === names.length) return { diagnostics };
    return engine.lint(workspace, {
      files: names.slice(done),
      pathOf: (name) => paths.get(name) ?? name,
      onFile: pass,
    });
  } finally {
    clearProgress();
  }
}
