import { use, type ReactElement } from 'react';
import type { LessonId } from '../../engine/lessons/check-lesson.ts';
import { Button } from '../controls/Button.tsx';
import { showPane } from '../state/view.ts';
import { loadLesson } from './contents.ts';
import { Goals } from './Goals.tsx';

export default function BriefGoals({ id }: { id: LessonId }): ReactElement {
  return (
    <Goals id={id} lesson={use(loadLesson(id))} isBrief>
      <Button variant="outlined" onPress={() => showPane('guide')}>
        Back to the lesson
      </Button>
    </Goals>
  );
}
