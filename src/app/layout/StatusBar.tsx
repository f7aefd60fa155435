import type { ReactElement } from 'react';
import { formatCount } from '../../source/wording.ts';
import { useEditorsSettled } from '../editor/lazy-editors.ts';
import { useLint } from '../problems/lint-run.ts';
import { usePaused } from '../state/pause.ts';
import { runAgain, useRun, type FinishedRun } from '../state/run.ts';
import { useSession } from '../state/session.ts';
import { showPane } from '../state/view.ts';
import { useSaving } from '../storage/autosave.ts';

const STATE_LABELS = { loading: 'Loading', running: 'Running', ready: 'Ready', error: 'Stopped' };

export function StatusBar(): ReactElement {
  const { isRunning, finished, failure } = useRun();
  const state = useStatus();
  const isPaused = usePaused();
  return (
    <footer className="status-bar">
      <p className="status truncated" data-testid="status" data-state={state}>
        <span className="status-label">{isPaused && state === 'error' ? 'Paused' : STATE_LABELS[state]}</span>
        {failure && !isRunning && !isPaused && ` ${failure}`}
        {finished &&
          ` ${formatCount(finished.result.statements, 'statement')} · ${Math.ceil(finished.milliseconds)} ms`}
      </p>
      {isPaused && (
        <button type="button" className="status-counts status-action" onClick={runAgain}>
          Run
        </button>
      )}
      {finished && <DiagnosticCounts run={finished} />}
      <span className="spacer" />
      <p className="editor-hint">Esc, then Tab, leaves the editor</p>
      <SavingState />
      <p className="privacy">Runs in your browser. Your code is never uploaded.</p>
    </footer>
  );
}

/** `error` means that there is no result at all. Errors in the Fortran are part of a result. */
function useStatus(): keyof typeof STATE_LABELS {
  const { isRunning, catalogue, failure } = useRun();
  const areEditorsSettled = useEditorsSettled();
  if (failure !== undefined && !isRunning) return 'error';
  if (!catalogue || !areEditorsSettled) return 'loading';
  return isRunning ? 'running' : 'ready';
}

/** The word stands still while one types: a save is never more than a moment behind. */
function SavingState(): ReactElement | null {
  const state = useSaving();
  const hasWork = useSession(({ id }) => id !== undefined);
  if (!hasWork) return null;
  return (
    <p className="saving" data-testid="saving" data-state={state}>
      {state === 'failed' ? 'Not saved' : 'Saved'}
    </p>
  );
}

function DiagnosticCounts({ run }: { run: FinishedRun }): ReactElement | null {
  const { diagnostics } = run.result;
  const lintCount = useLint(({ finished }) => finished?.result.problems.length ?? 0);
  if (diagnostics.length + lintCount === 0) return null;
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = diagnostics.length - errors;
  return (
    <button type="button" className="status-counts" onClick={() => showPane('problems')}>
      {errors > 0 && <span className="error">{formatCount(errors, 'error')}</span>}
      {warnings > 0 && <span className="warning">{formatCount(warnings, 'warning')}</span>}
      {lintCount > 0 && <span>{formatCount(lintCount, 'lint problem')}</span>}
    </button>
  );
}
