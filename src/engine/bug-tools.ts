import type { AnonymiseResult } from './anonymise/anonymise.ts';
import type { Linter } from './lint/linter.ts';
import type { StepDescription } from './results.ts';
import type { Outcome } from './runner.ts';
import type { ShrinkOptions } from './shrink/search.ts';
import type { ShrinkResult } from './shrink/shrink.ts';
import type { Observe, Symptom } from './shrink/symptom.ts';
import type { Workspace } from './workspace.ts';

/** They make a workspace fit for a bug report. Their code is loaded on the first call. */
export interface BugTools {
  /** The smallest workspace found that still shows the symptom. Rejects with a `WorkspaceError` if this one does not. */
  shrink(workspace: Workspace, symptom: Symptom, options?: ShrinkOptions): Promise<ShrinkResult>;
  /** Renames the user's names, and drops comments and the contents of strings. */
  anonymise(workspace: Workspace, symptom?: Symptom): Promise<AnonymiseResult>;
}

interface EngineParts {
  run(workspace: Workspace): Outcome;
  readonly linter: Linter;
  loadLint(): Promise<void>;
  listSteps(workspace: Workspace): readonly StepDescription[];
}

export function createBugTools({ run, linter, loadLint, listSteps }: EngineParts): BugTools {
  const observe: Observe = (workspace) => ({ ...run(workspace), listProblems: () => linter.lint(workspace).problems });
  return {
    async shrink(workspace, symptom, options) {
      const { shrink } = await import('./shrink/shrink.ts');
      if (symptom.kind === 'problem') await loadLint();
      return shrink(observe, workspace, symptom, options);
    },
    async anonymise(workspace, symptom) {
      const { anonymise } = await import('./anonymise/anonymise.ts');
      if (symptom?.kind === 'problem') await loadLint();
      return anonymise(observe, listSteps(workspace), workspace, symptom);
    },
  };
}
