import { CircleCheck } from 'lucide-react';
import type { ReactElement } from 'react';
import { EmptyState } from '../controls/EmptyState.tsx';
import { NoResult } from '../output/NoResult.tsx';
import { useRun } from '../state/run.ts';
import { ProblemList } from './ProblemList.tsx';
import { listProblems } from './problems.ts';

export function ProblemsPane(): ReactElement {
  const result = useRun((run) => run.finished?.result);
  if (!result) return <NoResult />;
  const problems = listProblems(result);
  if (problems.length === 0) {
    return (
      <EmptyState icon={CircleCheck}>No problems. Every statement was read, and no step skipped a place.</EmptyState>
    );
  }
  return (
    <div className="pane scrolls">
      <ProblemList label="Problems" problems={problems} />
    </div>
  );
}

/** Hidden from screen readers, so that the tab's name stays the same. The status bar has the counts. */
export function ProblemCount(): ReactElement | null {
  const result = useRun((run) => run.finished?.result);
  const problems = result ? listProblems(result) : [];
  const worst = problems[0]?.severity;
  if (!worst) return null;
  return (
    <span className={`badge ${{ error: 'danger', warning: 'warning', skipped: '' }[worst]}`} aria-hidden>
      {problems.length.toLocaleString('en')}
    </span>
  );
}
