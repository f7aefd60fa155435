import { Circle, CircleCheck } from 'lucide-react';
import { useEffect, type ReactElement, type ReactNode } from 'react';
import type { LessonId } from '../../engine/lessons/check-lesson.ts';
import { QuotedText } from '../controls/QuotedText.tsx';
import { useRun, type FinishedRun } from '../state/run.ts';
import { useEngineQuery } from '../state/use-engine-query.ts';
import './goals.css';
import type { Lesson } from './lesson.ts';
import { markDone } from './progress.ts';

interface GoalsProps {
  readonly id: LessonId;
  readonly lesson: Lesson;
  /** Only the count, without the list. */
  readonly isBrief?: boolean;
  /** What to offer once the task is done, and in place of the list. */
  readonly children: ReactNode;
}

/** Stays in sight under the text, and follows each run of the pipeline. */
export function Goals(props: GoalsProps): ReactElement {
  const run = useRun(({ finished }) => (finished?.workspace.lesson === props.id ? finished : undefined));
  const hasFailed = useRun(({ failure }) => failure !== undefined);
  return (
    <section
      className={props.isBrief ? 'goals brief' : 'goals'}
      aria-label="Goals"
      aria-live="polite"
      tabIndex={0}
      data-testid="goals"
    >
      {run ? (
        <GoalList {...props} run={run} />
      ) : (
        <Waiting>{hasFailed ? 'The pipeline gave nothing to check.' : undefined}</Waiting>
      )}
    </section>
  );
}

const Waiting = ({ children = 'Checking…' }: { children?: string }): ReactElement => (
  <p className="muted">{children}</p>
);

function GoalList({ id, lesson, run, isBrief, children }: GoalsProps & { run: FinishedRun }): ReactElement {
  const { data: goals, error } = useEngineQuery('checkLesson', {
    lesson: id,
    start: lesson.start.files,
    source: run.workspace.files,
    output: run.result.files,
  });
  const met = goals?.filter(({ lack }) => lack === undefined).length;
  const isDone = goals !== undefined && met === goals.length;
  useEffect(() => {
    if (isDone) markDone(id);
  }, [id, isDone]);

  if (!goals) return <Waiting>{error && `The check failed. ${error}`}</Waiting>;
  return (
    <>
      <header data-done={isDone}>
        <h3>{isDone ? 'Task done' : 'Goals'}</h3>
        {!isDone && <span className="muted">{`${met} of ${goals.length} met`}</span>}
        {(isDone || isBrief) && children}
      </header>
      <ul hidden={isBrief}>
        {goals.map(({ text, lack }) => (
          <li key={text} data-met={lack === undefined}>
            {lack === undefined ? (
              <CircleCheck role="img" aria-label="Met" />
            ) : (
              <Circle role="img" aria-label="Not met" />
            )}
            <div>
              <QuotedText text={text} />
              {lack !== undefined && (
                <p className="muted">
                  <QuotedText text={lack} />
                </p>
              )}
            </div>
          </li>
        ))}
      </ul>
    </>
  );
}
