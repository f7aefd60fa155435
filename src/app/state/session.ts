import type { Workspace } from '../../engine/workspace.ts';
import { useEncodings } from './files.ts';
import { showNotice } from './notices.ts';
import { useView } from './view.ts';
import { replaceWorkspace, useWorkspace } from './workspace.ts';

/** The workspace as it came from an example or a link, from where it can be had again. */
let pristine: Workspace | undefined;

/** Opens another workspace. If that takes the place of the user's own work, a notice offers the way back. */
export function openWorkspace(workspace: Workspace, description: string): void {
  const previous = { workspace: useWorkspace.getState(), encodings: useEncodings.getState() };
  const hasOwnWork = pristine !== undefined && previous.workspace !== pristine;
  showWorkspace(workspace);
  useEncodings.setState(new Map(), true);
  pristine = workspace;
  if (!hasOwnWork) return;

  function restore(): void {
    showWorkspace(previous.workspace);
    useEncodings.setState(previous.encodings, true);
  }
  showNotice({
    kind: 'info',
    message: `Opened ${description} in place of your work.`,
    action: { label: 'Undo', run: restore },
  });
}

function showWorkspace(workspace: Workspace): void {
  useView.setState({ openFileName: undefined, chosenStepKey: undefined, pendingReveal: undefined });
  replaceWorkspace(workspace);
}
