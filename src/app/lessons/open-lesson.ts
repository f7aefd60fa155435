import type { Workspace } from '../../engine/workspace.ts';
import { describeError } from '../../source/wording.ts';
import { isEmbedded } from '../embed/embedding.ts';
import { dismissErrors, dismissTopic, showNotice } from '../state/notices.ts';
import { chooseStep, getStepKey } from '../state/pipeline.ts';
import { openWorkspace } from '../state/session.ts';
import { openFile, revealSource, showPane } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';
import { findLessonEntry, loadLesson } from './contents.ts';

const ADDRESS_START = '#lesson=';

/** How each lesson was left in this visit, so that a look at another one loses nothing. */
const attempts = new Map<string, Workspace>();
useWorkspace.subscribe((workspace) => {
  if (workspace.lesson !== undefined) attempts.set(workspace.lesson, workspace);
});

export const readLessonAddress = (fragment: string): string | undefined =>
  fragment.startsWith(ADDRESS_START) ? fragment.slice(ADDRESS_START.length) : undefined;

/** Goes by way of the address, so that Back leads to where the user was. */
export function goToLesson(id: string): void {
  if (isEmbedded || readLessonAddress(location.hash) === id) void openLesson(id);
  else location.hash = ADDRESS_START + id;
}

/** A chosen step lists its reasons, which is what a lesson that starts with one is about. */
function showStart({ files: [file], pipeline: [step] = [], plugins: [plugin] = [] }: Workspace, line = 1): void {
  if (plugin) openFile(plugin.name);
  else if (file) revealSource({ file: file.name, line }, { takesFocus: false });
  if (step) chooseStep(getStepKey(step));
}

/** Tells whether it opened. It doesn't where the address has changed while the lesson loaded. */
export async function openLesson(id: string): Promise<boolean> {
  const entry = findLessonEntry(id);
  if (!entry) {
    showNotice({ kind: 'error', message: `There is no lesson “${id}”. The Lessons menu lists them all.` });
    return false;
  }
  const { hash } = location;
  try {
    const { start, line } = await loadLesson(entry.id);
    if (location.hash !== hash) return false;
    dismissErrors();
    for (const topic of ['lesson', 'opened']) dismissTopic(topic);
    openWorkspace(attempts.get(id) ?? start, `the lesson “${entry.title}”`);
    showPane('guide');
    if (useWorkspace.getState() === start) showStart(start, line);
    return true;
  } catch (error) {
    showNotice({ kind: 'error', message: `The lesson could not be loaded. ${describeError(error)}` });
    return false;
  }
}
