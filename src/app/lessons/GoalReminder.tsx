import { lazy, type ReactElement } from 'react';
import { OnDemand } from '../controls/OnDemand.tsx';
import { showPane } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';
import { findLessonEntry } from './contents.ts';

const BriefGoals = lazy(() => import('./BriefGoals.tsx'));

/** On a narrow screen the lesson is hidden while its task is done, so a line of it stays under the other panes. */
export function GoalReminder(): ReactElement {
  const entry = useWorkspace(({ lesson }) => findLessonEntry(lesson));
  return (
    <OnDemand onFailure={() => showPane('guide')}>{entry && <BriefGoals key={entry.id} id={entry.id} />}</OnDemand>
  );
}
