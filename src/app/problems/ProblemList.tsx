import { CircleAlert, CircleHelp, CircleSlash, Info, ShieldAlert, TriangleAlert, Wrench } from 'lucide-react';
import { memo, useDeferredValue, useState, type ReactElement } from 'react';
import { Button, IconButton } from '../controls/Button.tsx';
import { QuotedText } from '../controls/QuotedText.tsx';
import { highlightSource } from '../loops/loop-state.ts';
import { trustStep } from '../state/pipeline.ts';
import { revealSource } from '../state/view.ts';
import { fixProblems, turnRuleOff } from './lint-actions.ts';
import { useLint } from './lint-run.ts';
import './problems.css';
import { applyFix, type Problem } from './problems.ts';

const PAGE_LENGTH = 100;
const ICONS = { error: CircleAlert, warning: TriangleAlert, skipped: CircleSlash, info: Info };

interface ListProps {
  readonly label: string;
  readonly problems: readonly Problem[];
}

/** Each key brings a new list, which must not hold up the diff. */
export function ProblemList({ label, problems }: ListProps): ReactElement {
  return <SettledList label={label} problems={useDeferredValue(problems)} />;
}

const SettledList = memo(PagedList);

function PagedList({ label, problems }: ListProps): ReactElement {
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
  const { severity, message, file, line, step, trustable, lint, fix } = problem;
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
      {trustable !== undefined && (
        <div className="problem-actions">
          <IconButton icon={ShieldAlert} label={`Trust ${step}`} onPress={() => trustStep(trustable)} />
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
