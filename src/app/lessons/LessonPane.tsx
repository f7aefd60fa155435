import { ArrowRight, ChevronLeft, ChevronRight, CircleAlert, RotateCcw, X } from 'lucide-react';
import { use, type ReactElement } from 'react';
import type { Workspace } from '../../engine/workspace.ts';
import { Button, IconButton } from '../controls/Button.tsx';
import { EmptyState } from '../controls/EmptyState.tsx';
import { isEmbedded } from '../embed/embedding.ts';
import { Markdown } from '../note/Markdown.tsx';
import { showNotice } from '../state/notices.ts';
import { withFields } from '../state/values.ts';
import { replaceWorkspace, updateWorkspace, useWorkspace } from '../state/workspace.ts';
import { findLessonEntry, LESSONS, loadLesson, type LessonEntry } from './contents.ts';
import { Goals } from './Goals.tsx';
import './lesson.css';
import { applyChange, splitSections, type Lesson } from './lesson.ts';
import { goToLesson } from './open-lesson.ts';

const closeLesson = (): void => updateWorkspace({ lesson: undefined });

function replaceWork(workspace: Workspace, message: string): void {
  const previous = useWorkspace.getState();
  replaceWorkspace(withFields(workspace, { note: previous.note }));
  const undo = (): void => {
    if (useWorkspace.getState().lesson === previous.lesson) replaceWorkspace(previous);
  };
  showNotice({ kind: 'info', topic: 'lesson', message, action: { label: 'Undo', run: undo } });
}

export function LessonPane({ id }: { id: string }): ReactElement {
  const entry = findLessonEntry(id);
  if (!entry) {
    return (
      <EmptyState icon={CircleAlert}>
        <p>This workspace belongs to a lesson “{id}”, which this version of Refort lacks.</p>
        <Button variant="outlined" onPress={closeLesson}>
          Close the lesson
        </Button>
      </EmptyState>
    );
  }
  const lesson = use(loadLesson(entry.id));
  return <LessonPage key={id} entry={entry} lesson={lesson} />;
}

function LessonPage({ entry, lesson }: { entry: LessonEntry; lesson: Lesson }): ReactElement {
  const index = LESSONS.indexOf(entry);
  const [previous, next] = [LESSONS[index - 1], LESSONS[index + 1]];
  const { body, task, hint, solution } = splitSections(lesson);
  const applySolution = (): void => replaceWork(applyChange(lesson.start, lesson.solution), 'Applied the solution.');
  return (
    <div className="pane lesson" data-testid="lesson">
      <div className="toolbar">
        <h2>
          Lesson {index + 1} <span className="muted">of {LESSONS.length}</span>
        </h2>
        <span className="spacer" />
        <IconButton icon={RotateCcw} label="Start over" onPress={() => replaceWork(lesson.start, 'Started over.')} />
        {!isEmbedded && (
          <>
            <IconButton
              icon={ChevronLeft}
              label="Previous lesson"
              isDisabled={!previous}
              onPress={() => previous && goToLesson(previous.id)}
            />
            <IconButton
              icon={ChevronRight}
              label="Next lesson"
              isDisabled={!next}
              onPress={() => next && goToLesson(next.id)}
            />
            <IconButton icon={X} label="Close the lesson" onPress={closeLesson} />
          </>
        )}
      </div>
      <article className="pane-body scrolls guide-text" tabIndex={0} aria-label={entry.title}>
        <Markdown text={`# ${entry.title}\n\n${body}\n\n## Your task\n${task}`} />
        <details>
          <summary>Hint</summary>
          <Markdown text={hint} />
        </details>
        <details>
          <summary>Solution</summary>
          <Markdown text={solution} />
          <Button variant="outlined" onPress={applySolution}>
            Apply the solution
          </Button>
        </details>
      </article>
      <Goals id={entry.id} lesson={lesson}>
        {next && !isEmbedded && (
          <Button variant="primary" onPress={() => goToLesson(next.id)}>
            Go on <ArrowRight aria-hidden />
          </Button>
        )}
      </Goals>
    </div>
  );
}
