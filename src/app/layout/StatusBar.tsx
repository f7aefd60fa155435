import type { ReactElement } from 'react';
import { useEditorsSettled } from '../editor/lazy-editors.ts';
import { useRun, type FinishedRun } from '../state/run.ts';
import { formatCount } from '../state/values.ts';
import { showPane } from '../state/view.ts';

const STATE_LABELS = { loading: 'Loading', running: 'Running', ready: 'Ready', error: 'Stopped' };

export function StatusBar(): ReactElement {
  const { isRunning, finished, failure } = useRun();
  const state = useStatus();
  return (
    <footer className="status-bar">
      <p className="status truncated" data-testid="status" data-state={state}>
        <span className="status-label">{STATE_LABELS[state]}</span>
        {failure && !isRunning && ` ${failure}`}
        {finished &&
          ` ${formatCount(finished.result.statements, 'statement')} · ${Math.ceil(finished.milliseconds)} ms`}
      </p>
      {finished && <DiagnosticCounts run={finished} />}
      <span className="spacer" />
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

function DiagnosticCounts({ run }: { run: FinishedRun }): ReactElement | null {
  const { diagnostics } = run.result;
  if (diagnostics.length === 0) return null;
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = diagnostics.length - errors;
  return (
    <button type="button" className="status-counts" onClick={() => showPane('problems')}>
      {errors > 0 && <span className="error">{formatCount(errors, 'error')}</span>}
      {warnings > 0 && <span className="warning">{formatCount(warnings, 'warning')}</span>}
    </button>
  );
}
