import { create } from 'zustand';
import { showPane } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';

/** The guide is the pane that shows a workspace's lesson and its note. */
export const useNoteView = create<{ readonly mode: 'shown' | 'edited' | 'hidden' }>(() => ({ mode: 'shown' }));

export function useShowsNote(): boolean {
  const { mode } = useNoteView();
  const hasNote = useWorkspace(({ note }) => Boolean(note));
  return mode === 'edited' || (hasNote && mode === 'shown');
}

export function useHasGuide(): boolean {
  const hasLesson = useWorkspace(({ lesson }) => lesson !== undefined);
  return useShowsNote() || hasLesson;
}

export function openNote(): void {
  useNoteView.setState({ mode: useWorkspace.getState().note ? 'shown' : 'edited' });
  showPane('guide');
}

// Typing changes only the note. A new note or lesson with new files is another workspace, whose guide comes first.
useWorkspace.subscribe(({ files, note, lesson }, previous) => {
  if (files === previous.files || (note === previous.note && lesson === previous.lesson)) return;
  useNoteView.setState({ mode: 'shown' });
  if (note || lesson !== undefined) showPane('guide');
});
