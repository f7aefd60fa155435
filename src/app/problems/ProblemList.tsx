import { CircleAlert, CircleSlash, TriangleAlert, Wrench } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { Button } from '../controls/Button.tsx';
import { QuotedText } from '../controls/QuotedText.tsx';
import { highlightSource } from '../loops/loop-state.ts';
import { revealSource } from '../state/view.ts';
import './problems.css';
import { applyFix, type Problem } from './problems.ts';

const PAGE_LENGTH = 100;
const ICONS = { error: CircleAlert, warning: TriangleAlert, skipped: CircleSlash };

export function ProblemList({ label, problems }: { label: string; problems: readonly Problem[] }): ReactElement {
  const [shownCount, setShownCount] = useState(PAGE_LENGTH);
  return (
    <ul className="problem-list" aria-label={label}>
      {problems.slice(0, shownCount).map((problem, index) => (
        <ProblemRow key={index} problem={problem} />
      ))}
      {problems.length > shownCount && (
        <li className="problem-more">
          <Button variant="outlined" onPress={() => setShownCount(shownCount * 2)}>
            Show more ({(problems.length - shownCount).toLocaleString('en')} left)
          </Button>
        </li>
      )}
    </ul>
  );
}

function showInSource(problem: Problem): void {
  revealSource(problem);
  highlightSource(problem.related);
}

function ProblemRow({ problem }: { problem: Problem }): ReactElement {
  const { severity, message, file, line, step, fix } = problem;
  const Icon = ICONS[severity];
  return (
    <li className="problem">
      <button type="button" className="problem-link" onClick={() => showInSource(problem)}>
        <Icon className={severity} role="img" aria-label={severity} />
        <span className="problem-message">
          <QuotedText text={message} />
        </span>
        <span className="problem-place">
          {step && <span className="problem-step">{step} · </span>}
          {file && `${file}:${line}`}
        </span>
      </button>
      {fix && (
        <div className="problem-fix">
          <Button variant="outlined" icon={Wrench} onPress={() => applyFix(file, fix)}>
            {fix.title}
          </Button>
        </div>
      )}
    </li>
  );
}
