import type { ReactElement } from 'react';
import { useProblems } from './problems.ts';

const TONES = { error: 'danger', warning: 'warning', skipped: '', info: '' };

/** Hidden from screen readers, so that the tab's name stays the same. The status bar has the counts. */
export function ProblemCount(): ReactElement | null {
  const problems = useProblems();
  const worst = problems[0]?.severity;
  if (!worst) return null;
  return (
    <span className={`badge ${TONES[worst]}`} aria-hidden>
      {problems.length.toLocaleString('en')}
    </span>
  );
}
