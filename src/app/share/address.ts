import { decodePermalink, encodePermalink } from '../../engine/permalink.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { copyText } from '../controls/transfer.ts';
import { FIRST_EXAMPLE } from '../examples/examples.ts';
import { dismissErrors, showNotice } from '../state/notices.ts';
import { openWorkspace } from '../state/session.ts';
import { describeError } from '../state/values.ts';
import { useWorkspace } from '../state/workspace.ts';

/** The workspace that the link in the address bar holds. */
let linked: Workspace | undefined;

/** Opens the link in the address bar, now and whenever it changes. */
export function followAddress(): void {
  openAddress();
  if (!linked) openWorkspace(FIRST_EXAMPLE.workspace, 'the example');
  addEventListener('hashchange', openAddress);
  useWorkspace.subscribe(dropStaleLink);
}

export async function shareWorkspace(): Promise<void> {
  linked = useWorkspace.getState();
  history.replaceState(null, '', encodePermalink(linked));
  await copyText(location.href, {
    copied: 'Link copied. It holds the whole workspace; nothing was uploaded.',
    refused: 'The browser did not allow copying. The link is in the address bar.',
  });
}

function openAddress(): void {
  if (location.hash === '') return;
  try {
    linked = decodePermalink(location.hash);
  } catch (error) {
    showNotice({ kind: 'error', message: describeError(error) });
    return;
  }
  dismissErrors();
  openWorkspace(linked, 'the link');
}

/** After an edit, a link copied from the address bar would show something else. Back still leads to it. */
function dropStaleLink(workspace: Workspace): void {
  if (!linked || workspace === linked) return;
  linked = undefined;
  history.pushState(null, '', location.pathname + location.search);
}
