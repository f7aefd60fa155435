import { decodePermalink } from '../../engine/permalink.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { describeError } from '../../source/wording.ts';
import { isEmbedded } from '../embed/embedding.ts';
import { dismissErrors, showNotice } from '../state/notices.ts';
import { useWorkspace } from '../state/workspace.ts';
import { openLesson, readLessonAddress } from '../lessons/open-lesson.ts';
import { LINK_LIMITS } from './limits.ts';
import { makeLink, saveWorkspace, warnOfLength } from './link.ts';
import { restoreWork } from '../storage/restore.ts';
import { openStamped, stampWorkspace } from './stamp.ts';

/** The workspace that the link in the address bar holds. */
let linked: Workspace | undefined;

/** Opens the link in the address bar, now and whenever it changes. Without one, the user's last work comes back. */
export async function followAddress(): Promise<void> {
  await openAddress();
  if (!linked) await restoreWork();
  addEventListener('hashchange', () => void openAddress());
  useWorkspace.subscribe(dropStaleLink);
}

export async function shareWorkspace(): Promise<void> {
  const stamped = stampWorkspace(useWorkspace.getState());
  const link = makeLink(stamped);
  const action = { label: 'Save as a file', run: () => saveWorkspace(stamped) };
  if (link.length > LINK_LIMITS.browser) {
    showNotice({ kind: 'error', message: 'The link would be over 2 MB, more than browsers open.', action });
    return;
  }
  linked = useWorkspace.getState();
  history.replaceState(null, '', link);
  const warning = warnOfLength(link);
  try {
    await navigator.clipboard.writeText(link);
  } catch {
    const message = `The browser did not allow copying. The link is in the address bar. ${warning ?? ''}`.trim();
    showNotice({ kind: 'error', message, ...(warning && { action }) });
    return;
  }
  if (warning) showNotice({ kind: 'info', topic: 'link', message: `Link copied. ${warning}`, action });
  else
    showNotice({
      kind: 'info',
      topic: 'link',
      message: 'Link copied. It holds the whole workspace; nothing was uploaded.',
    });
}

async function openAddress(): Promise<void> {
  if (location.hash === '') return;
  const lesson = readLessonAddress(location.hash);
  if (lesson !== undefined) return openLessonAddress(lesson);
  let stamped: Workspace;
  try {
    stamped = decodePermalink(location.hash);
  } catch (error) {
    showNotice({ kind: 'error', message: describeError(error) });
    return;
  }
  dismissErrors();
  linked = undefined;
  openStamped(stamped, 'the link');
  linked = useWorkspace.getState();
}

async function openLessonAddress(id: string): Promise<void> {
  linked = undefined;
  if (await openLesson(id)) linked = useWorkspace.getState();
}

/** After an edit, a link copied from the address bar would show something else. Back still leads to it. */
function dropStaleLink(workspace: Workspace): void {
  // A frame's history is its host's too.
  if (!linked || workspace === linked || isEmbedded) return;
  linked = undefined;
  history.pushState(null, '', location.pathname + location.search);
}
