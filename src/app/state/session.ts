// Which work this tab shows, and where its changes are saved.
import { create } from 'zustand';
import type { Workspace } from '../../engine/workspace.ts';
import { describeError } from '../../source/wording.ts';
import { isEmbedded } from '../embed/embedding.ts';
import { getUnsavedWork, saveNow, saveSoon } from '../storage/autosave.ts';
import { loadWork } from '../storage/database.ts';
import type { Work } from '../storage/format.ts';
import { pauseIfItHung } from '../storage/hangs.ts';
import { claimWork, hasLocks, makeWorkId, releaseWork } from '../storage/ownership.ts';
import { rememberInTab } from '../storage/tab-memory.ts';
import { useEncodings } from './files.ts';
import { showNotice } from './notices.ts';
import { useView } from './view.ts';
import { replaceWorkspace, useWorkspace } from './workspace.ts';

interface Session {
  /** The saved work that is shown. An example or a link has none until it is edited. */
  readonly id?: string;
  /** Another tab holds that work, so the first edit makes a copy. */
  readonly isBorrowed?: boolean;
}

export const useSession = create<Session>(() => ({}));

/** The workspace as it was opened. Any other is the result of an edit. */
let opened = useWorkspace.getState();
let changedAt = 0;

export function saveEachEdit(): void {
  useWorkspace.subscribe((workspace) => {
    const { id, isBorrowed } = useSession.getState();
    if (workspace === opened && id === undefined) return;
    if (isBorrowed && hasLocks) {
      showNotice({ kind: 'info', message: 'Another tab opened this work first, so your changes are saved as a copy.' });
    }
    keepWork();
  });
}

/** Opens an example, a lesson or a link. The user's own work stays under Recent, and a notice offers the way back. */
export function openWorkspace(workspace: Workspace, description: string): void {
  const hasWork = useSession.getState().id !== undefined || useWorkspace.getState() !== opened;
  const bringBack = showWork({ workspace, encodings: new Map(), changedAt: 0 }, {});
  if (!hasWork) return;
  const message = isEmbedded
    ? `Opened ${description} in place of your work.`
    : `Opened ${description}. Your work is kept under Recent.`;
  showNotice({ kind: 'info', topic: 'opened', message, action: { label: 'Undo', run: () => void bringBack() } });
}

/** Opens files from the disk as new work, and gives the way back to what was open. */
export function openNewWork(work: Omit<Work, 'changedAt'>): () => Promise<void> {
  const bringBack = showWork({ ...work, changedAt: 0 }, {});
  keepWork();
  return bringBack;
}

/** Tells whether there is such work, and whether it could be read. `wasOwned` stands in for a lock where there are none. */
export async function openSavedWork(id: string, wasOwned = false): Promise<boolean> {
  await saveNow();
  const unsaved = getUnsavedWork().get(id);
  const isOwned = (await claimWork(id)) || wasOwned || unsaved !== undefined;
  try {
    const work = unsaved ?? (await loadWork(id));
    if (work) showWork(work, { id, isBorrowed: !isOwned });
    return work !== undefined;
  } catch (error) {
    const message = `Saved work could not be opened, and is left as it is under Recent. ${describeError(error)}`;
    showNotice({ kind: 'error', message });
    return false;
  } finally {
    releaseIfIdle(id);
  }
}

function showWork(work: Work, session: Session): () => Promise<void> {
  const previous = { work: getWork(), id: useSession.getState().id };
  opened = work.workspace;
  changedAt = work.changedAt;
  useSession.setState({}, true);
  useView.setState({
    openFileName: work.openFileName,
    openPluginName: undefined,
    chosenStepKey: undefined,
    pendingReveal: undefined,
  });
  useEncodings.setState(work.encodings, true);
  if (!isEmbedded) pauseIfItHung(work.workspace);
  replaceWorkspace(work.workspace);
  useSession.setState(session, true);
  rememberInTab(session.id === undefined ? { workspace: work.workspace } : session);
  void saveNow().then(() => releaseIfIdle(previous.id));

  return async () => {
    if (previous.id === undefined || !(await openSavedWork(previous.id))) showWork(previous.work, {});
  };
}

function releaseIfIdle(id: string | undefined): void {
  if (id !== undefined && id !== useSession.getState().id && !getUnsavedWork().has(id)) releaseWork(id);
}

/** Saves what is shown as the user's own. */
export function keepWork(): void {
  if (isEmbedded) return;
  const { id: shownId, isBorrowed } = useSession.getState();
  const id = shownId === undefined || isBorrowed ? makeWorkId() : shownId;
  if (id !== shownId) {
    void claimWork(id);
    useSession.setState({ id }, true);
    rememberInTab({ id });
  }
  changedAt = Math.max(Date.now(), changedAt + 1);
  saveSoon(id, getWork());
}

function getWork(): Work {
  const { openFileName } = useView.getState();
  return { workspace: useWorkspace.getState(), encodings: useEncodings.getState(), openFileName, changedAt };
}
