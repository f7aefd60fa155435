import { encodePermalink } from '../../engine/permalink.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { downloadFile } from '../controls/transfer.ts';
import { LINK_LIMITS, SAVED_NAME } from './limits.ts';

export const makeLink = (workspace: Workspace): string =>
  location.href.replace(/#.*/s, '') + encodePermalink(workspace);

/** A sentence, if the link is too long for where links are usually sent. */
export function warnOfLength({ length }: string): string | undefined {
  if (length <= LINK_LIMITS.chat) return undefined;
  const place = length > LINK_LIMITS.issue ? 'an issue or a chat' : 'some chats';
  return `At ${length.toLocaleString('en')} characters, it is too long for ${place}.`;
}

export function saveWorkspace(workspace: Workspace): void {
  downloadFile(SAVED_NAME, `${JSON.stringify({ version: 1, ...workspace }, undefined, 2)}\n`);
}
