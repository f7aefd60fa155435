import { CircleCheck, SearchX, WandSparkles } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { Button } from '../controls/Button.tsx';
import { EmptyState } from '../controls/EmptyState.tsx';
import { Segmented } from '../controls/Segmented.tsx';
import '../controls/views.css';
import { NoResult } from '../output/NoResult.tsx';
import { runAgain, useRun } from '../state/run.ts';
import { useWorkspace } from '../state/workspace.ts';
import { fixProblems, updateLintSettings } from './lint-actions.ts';
import { useLint } from './lint-run.ts';
import './lint.css';
import { ProblemList } from './ProblemList.tsx';
import { useProblems, type Problem } from './problems.ts';
import { ReportMenu } from './ReportMenu.tsx';
import { RuleSettings } from './RuleSettings.tsx';

const PRESET_CHOICES = [
  { value: 'general', label: 'General' },
  { value: 'ifs', label: 'IFS' },
  { value: 'all', label: 'All' },
] as const;

export default function ProblemsPane(): ReactElement {
  const [filter, setFilter] = useState('');
  const preset = useWorkspace(({ lint }) => lint?.preset ?? 'general');
  const isLinting = useLint(({ isRunning }) => isRunning);
  const problems = useProblems();
  return (
    <div className="pane" data-testid="problems-view" aria-busy={isLinting}>
      <div className="toolbar view-toolbar">
        <div className="view-search">
          <input
            type="search"
            className="input"
            aria-label="Filter the problems"
            placeholder="Filter"
            spellCheck={false}
            value={filter}
            onChange={(event) => setFilter(event.target.value)}
          />
        </div>
        <Segmented
          label="Lint preset"
          choices={PRESET_CHOICES}
          value={preset}
          onChange={(value) => updateLintSettings({ preset: value === 'general' ? undefined : value })}
        />
        <FixAllButton count={problems.filter(({ lint }) => lint?.fixable).length} />
        <RuleSettings />
        <ReportMenu />
      </div>
      <LintFailure />
      <div className="pane-body scrolls">
        <Problems problems={problems} filter={filter} />
      </div>
    </div>
  );
}

function Problems({ problems, filter }: { problems: readonly Problem[]; filter: string }): ReactElement {
  const hasResult = useRun(({ finished }) => finished !== undefined);
  const { finished, isRunning } = useLint();
  if (!hasResult) return <NoResult />;
  const words = filter.toLowerCase().match(/\S+/g) ?? [];
  const shown = words.length === 0 ? problems : problems.filter((problem) => matches(problem, words));
  if (shown.length > 0) return <ProblemList label="Problems" problems={shown} />;
  if (problems.length > 0) return <EmptyState icon={SearchX}>No problem matches the filter.</EmptyState>;
  if (!finished) return <EmptyState>{isRunning ? 'Checking the rules…' : 'Every statement was read.'}</EmptyState>;
  return (
    <EmptyState icon={CircleCheck}>
      No problems. Every statement was read, no rule is broken, and no step skipped a place.
    </EmptyState>
  );
}

function matches({ message, file, severity, step, lint }: Problem, words: readonly string[]): boolean {
  const text = [message, file, severity, step, lint?.rule, lint?.routine].join(' ').toLowerCase();
  return words.every((word) => text.includes(word));
}

function FixAllButton({ count }: { count: number }): ReactElement {
  const [isFixing, setFixing] = useState(false);
  function fixAll(): void {
    setFixing(true);
    void fixProblems({}).finally(() => setFixing(false));
  }
  return (
    <Button icon={WandSparkles} isDisabled={count === 0 || isFixing} onPress={fixAll}>
      Fix all
      {count > 0 && (
        <span className="badge" aria-hidden>
          {count.toLocaleString('en')}
        </span>
      )}
    </Button>
  );
}

function LintFailure(): ReactElement | null {
  const failure = useLint((lint) => lint.failure);
  if (failure === undefined) return null;
  return (
    <div className="lint-failure" role="alert">
      <p>The rules could not be checked. {failure}</p>
      <Button variant="outlined" onPress={runAgain}>
        Try again
      </Button>
    </div>
  );
}
