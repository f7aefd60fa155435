import type { ReactElement } from 'react';
import { LessonPane } from '../lessons/LessonPane.tsx';
import { useWorkspace } from '../state/workspace.ts';
import { useShowsNote } from './guide-state.ts';
import { NotePane } from './NotePane.tsx';

export default function GuidePane(): ReactElement {
  const lesson = useWorkspace((workspace) => workspace.lesson);
  const showsNote = useShowsNote();
  return (
    <div className="pane guide">
      {(showsNote || lesson === undefined) && <NotePane />}
      {lesson !== undefined && <LessonPane id={lesson} />}
    </div>
  );
}
