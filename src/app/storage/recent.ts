import { downloadFile } from '../controls/transfer.ts';
import { SAVED_NAME } from '../share/limits.ts';
import { showError, showNotice } from '../state/notices.ts';
import { isRecord } from '../state/values.ts';
import { dropUnsavedWork, getUnsavedWork, saveNow } from './autosave.ts';
import { deleteWork, listSavedWork, loadRecord, storeRecord, type SavedWork } from './database.ts';
import { summarise, writeWork } from './format.ts';
import { claimWork, hasLocks, releaseWork } from './ownership.ts';

/** The latest first, with what storage has refused. */
export async function listRecentWork(): Promise<SavedWork[]> {
  await saveNow();
  const unsaved = getUnsavedWork();
  const saved = await listSavedWork().catch(() => []);
  return [
    ...saved.filter(({ id }) => !unsaved.has(id)),
    ...[...unsaved].map(([id, work]) => ({ id, ...summarise(work) })),
  ].sort((left, right) => right.changedAt - left.changedAt);
}

async function findRecord(id: string): Promise<unknown> {
  const unsaved = getUnsavedWork().get(id);
  return unsaved ? writeWork(unsaved) : loadRecord(id);
}

/** Also work that this version cannot open, so that it can be mended by hand. */
export async function downloadWork({ id }: SavedWork): Promise<void> {
  const record = await findRecord(id);
  const content = isRecord(record) && isRecord(record.workspace) ? record.workspace : record;
  downloadFile(SAVED_NAME, `${JSON.stringify(content, undefined, 2)}\n`);
}

export async function removeWork({ id, ...summary }: SavedWork, title: string): Promise<void> {
  if (hasLocks && !(await claimWork(id))) throw new Error(`${title} is open in another tab. Close it there first.`);
  try {
    const record = await findRecord(id);
    await deleteWork(id);
    dropUnsavedWork(id);
    const run = (): void => void storeRecord(id, record, summary).catch(showError);
    showNotice({ kind: 'info', message: `Deleted ${title}.`, action: { label: 'Undo', run } });
  } finally {
    releaseWork(id);
  }
}
