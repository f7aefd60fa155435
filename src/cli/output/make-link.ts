import { version } from '../../../package.json';
import { encodePermalink } from '../../engine/permalink.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { LIMITS } from '../../source/limits.ts';
import { formatMegabytes } from '../../source/wording.ts';
import type { Inputs } from '../input/read-inputs.ts';
import { printMessage } from './messages.ts';

/** A link is made to be passed on, so this tells of all in it that no PATH names. */
export function makeLink(base: string, workspace: Workspace, inputs: Inputs): string {
  for (const { name } of workspace.files) {
    if (!inputs.diskFiles.get(name)?.isIncluded) continue;
    printMessage(`The link also holds the included file ${inputs.pathOf(name)}.`);
  }
  for (const { name } of workspace.plugins ?? []) {
    printMessage(`The link also holds the plugin ${inputs.pathOf(name)}.`);
  }
  if (Buffer.byteLength(JSON.stringify(workspace)) > LIMITS.pageWorkspaceSize) {
    const limit = formatMegabytes(LIMITS.pageWorkspaceSize);
    printMessage(`refort: warning: The link holds more than ${limit}, so the command opens it but not the page.`);
  }
  return base.replace(/#.*/s, '') + encodePermalink({ ...workspace, madeWith: version });
}
