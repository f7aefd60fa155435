import { CircleAlert, CircleHelp, CircleSlash, Info, TriangleAlert, Wrench } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { Button, IconButton } from '../controls/Button.tsx';
import { QuotedText } from '../controls/QuotedText.tsx';
import { highlightSource } from '../loops/loop-state.ts';
import { revealSource } from '../state/view.ts';
import { fixProblems, turnRuleOff } from './lint-actions.ts';
import { useLint } from './lint-run.ts';
import './problems.css';
import { applyFix, type Problem } from './problems.ts';

const PAGE_LENGTH = 100;
const ICONS = { error: CircleAlert, warning: TriangleAlert, skipped: CircleSlash, info: Info };

export function ProblemList({ label, problems }: { label: string; problems: readonly Problem[] }): ReactElement {
  const [shownCount, setShownCount] = useState(PAGE_LENGTH);
  return (
    <ul className="problem-list" aria-label={label}>
      {problems.slice(0, shownCount).map((problem, index) => (
        <ProblemRow key={`${index} ${problem.lint?.rule}`} problem={problem} />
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
  const { severity, message, file, line, step, lint, fix } = problem;
  const [isExplained, setExplained] = useState(false);
  const source = step ?? lint?.rule;
  const Icon = ICONS[severity];
  return (
    <li className="problem">
      <button type="button" className="problem-link" onClick={() => showInSource(problem)}>
        <Icon className={severity} role="img" aria-label={severity} />
        <span className="problem-message">
          <QuotedText text={message} />
        </span>
        <span className="problem-place">
          {source && <span className="problem-step">{source} · </span>}
          {file && `${file}:${line}`}
        </span>
      </button>
      {lint && (
        <div className="problem-actions">
          {lint.fixTitle !== undefined && (
            <IconButton icon={Wrench} label={lint.fixTitle} onPress={() => void fixProblems({ problem: lint })} />
          )}
          <IconButton
            icon={CircleHelp}
            label={`Explain ${lint.rule}`}
            aria-expanded={isExplained}
            onPress={() => setExplained(!isExplained)}
          />
        </div>
      )}
      {lint && isExplained && <Explanation id={lint.rule} />}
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

function Explanation({ id }: { id: string }): ReactElement {
  const rule = useLint(({ rules }) => rules?.find((known) => known.id === id));
  return (
    <div className="problem-why">
      <p>
        <strong>The rule:</strong> <QuotedText text={`${rule?.summary ?? ''} ${rule?.why ?? ''}`} />
      </p>
      <Button variant="outlined" onPress={() => turnRuleOff(id)}>
        Turn this rule off
      </Button>
    </div>
  );
}
