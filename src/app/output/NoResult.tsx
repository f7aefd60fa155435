import { CircleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { Button } from '../controls/Button.tsx';
import { EmptyState } from '../controls/EmptyState.tsx';
import { runAgain, useRun } from '../state/run.ts';

/** Stands in for a result that is on its way, or that will not come. */
export function NoResult(): ReactElement {
  const { failure, isRunning, catalogue } = useRun();
  if (failure === undefined || isRunning)
    return <EmptyState>{catalogue ? 'Running…' : 'Loading the parser…'}</EmptyState>;
  return (
    <EmptyState icon={CircleAlert}>
      <p role="alert">{failure}</p>
      <Button variant="outlined" onPress={runAgain}>
        Run again
      </Button>
    </EmptyState>
  );
}
