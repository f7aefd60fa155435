import { Check, CircleStop, EyeOff, Shrink, TriangleAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import { formatCount } from '../../source/wording.ts';
import { Button } from '../controls/Button.tsx';
import { QuotedText } from '../controls/QuotedText.tsx';
import { anonymiseDraft, cancelTask, shrinkDraft, useReport, type Draft } from './report-state.ts';
import { countAllLines } from './size.ts';

export function Remark({ isGood = false, text }: { isGood?: boolean; text: string }): ReactElement {
  return (
    <p className={`report-remark ${isGood ? 'good' : ''}`}>
      {isGood ? <Check aria-hidden /> : <TriangleAlert aria-hidden />}
      <span>
        <QuotedText text={text} />
      </span>
    </p>
  );
}

export function ShrinkTask(): ReactElement {
  const { draft, task } = useReport();
  const { symptom, shrunk } = draft;
  const isShrinking = task?.kind === 'shrink';
  const canStart = !task && Boolean(symptom?.text.trim());
  const press = (): void => (isShrinking || !symptom ? cancelTask() : void shrinkDraft(symptom));
  const lines = formatCount(countAllLines(task?.progress?.workspace ?? draft.workspace), 'line');
  return (
    <div className="report-task">
      {/* One button, so that the keyboard's focus stays on it. */}
      <Button
        variant="outlined"
        icon={isShrinking ? CircleStop : Shrink}
        isDisabled={!isShrinking && !canStart}
        onPress={press}
      >
        {isShrinking ? 'Cancel' : 'Shrink'}
      </Button>
      {isShrinking ? (
        <div>
          <progress aria-label="Shrinking" />
          <p className="muted" data-testid="shrink-progress">
            {lines} after {formatCount(task.progress?.trials ?? 0, 'trial')}
          </p>
        </div>
      ) : (
        <div role="status">
          {shrunk ? (
            <Remark isGood={shrunk.isComplete} text={describeShrinking(shrunk, lines)} />
          ) : (
            <p className="muted">
              {symptom?.text.trim()
                ? 'Cuts away the code and steps that the bug does not need.'
                : 'Cuts the code down. First choose what goes wrong.'}
            </p>
          )}
        </div>
      )}
    </div>
  );
}

function describeShrinking({ linesBefore, isComplete }: NonNullable<Draft['shrunk']>, lines: string): string {
  const change = `${linesBefore.toLocaleString('en')} to ${lines}`;
  return isComplete ? `Shrunk from ${change}.` : `Cancelled. The smallest so far is kept: from ${change}.`;
}

export function AnonymiseTask(): ReactElement {
  const { draft, task } = useReport();
  const { anonymised } = draft;
  const idleText = 'Replaces names, and drops comments and the contents of strings.';
  return (
    <div className="report-task">
      <Button
        variant="outlined"
        icon={EyeOff}
        isPending={task?.kind === 'anonymise'}
        isDisabled={task?.kind === 'shrink'}
        onPress={() => void anonymiseDraft()}
      >
        Anonymise
      </Button>
      <div role="status">
        {!anonymised && <p className="muted">{task?.kind === 'anonymise' ? 'Renaming…' : idleText}</p>}
        {anonymised?.stillShows === false && (
          <Remark text="Anonymised, but it no longer goes wrong in that way. It may depend on a name, a comment or a string." />
        )}
        {anonymised && anonymised.stillShows !== false && (
          <Remark isGood text={anonymised.stillShows ? 'Anonymised, and it still goes wrong.' : 'Anonymised.'} />
        )}
        {anonymised?.warnings.map((warning) => (
          <Remark key={warning} text={warning} />
        ))}
        {anonymised && <p className="muted">Numbers, formulas and your own words stay: read it before you send it.</p>}
      </div>
    </div>
  );
}
