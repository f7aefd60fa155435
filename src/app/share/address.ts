import { decodePermalink, encodePermalink } from '../../engine/permalink.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { copyText } from '../controls/transfer.ts';
import { isEmbedded } from '../embed/embedding.ts';
import { FIRST_EXAMPLE } from '../examples/examples.ts';
import { dismissErrors, showNotice } from '../state/notices.ts';
import { openWorkspace } from '../state/session.ts';
import { describeError } from '../state/values.ts';
import { useWorkspace } from '../state/workspace.ts';

/** Chromium's limit. */
const LONGEST_LINK = 2 * 2 ** 20;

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
  const workspace = useWorkspace.getState();
  const link = location.href.replace(/#.*/s, '') + encodePermalink(workspace);
  if (link.length > LONGEST_LINK) {
    showNotice({
      kind: 'error',
      message: 'The link would be over 2 MB, more than browsers open. Close some files first.',
    });
    return;
  }
  linked = workspace;
  history.replaceState(null, '', link);
  await copyText(link, {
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
  // A frame's history is its host's too.
  if (!linked || workspace === linked || isEmbedded) return;
  linked = undefined;
  history.pushState(null, '', location.pathname + location.search);
}
