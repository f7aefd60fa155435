import type { Workspace } from '../../engine/workspace.ts';
import type { SourceEncoding } from '../../source/encoding.ts';
import { useEncodings } from './files.ts';
import { showNotice } from './notices.ts';
import { useView } from './view.ts';
import { replaceWorkspace, useWorkspace } from './workspace.ts';

/** Workspaces as they came from an example or a link, from where they can be had again. */
const pristine = new WeakSet<Workspace>([useWorkspace.getInitialState()]);

/** Opens an example or a link. If that takes the place of the user's own work, a notice offers the way back. */
export function openWorkspace(workspace: Workspace, description: string): void {
  pristine.add(workspace);
  swapWorkspace(workspace, new Map(), `Opened ${description} in place of your work.`);
}

function swapWorkspace(workspace: Workspace, encodings: ReadonlyMap<string, SourceEncoding>, message: string): void {
  const previous = useWorkspace.getState();
  const previousEncodings = useEncodings.getState();
  useView.setState({ openFileName: undefined, chosenStepKey: undefined, pendingReveal: undefined });
  useEncodings.setState(encodings, true);
  replaceWorkspace(workspace);
  if (pristine.has(previous)) return;

  const run = (): void => swapWorkspace(previous, previousEncodings, 'Brought back your earlier work.');
  showNotice({ kind: 'info', message, action: { label: 'Undo', run }, isLasting: true });
}
