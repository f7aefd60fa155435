import { create } from 'zustand';
import { saveWorkspace } from '../share/link.ts';
import { dismissTopic, showNotice } from '../state/notices.ts';
import { useWorkspace } from '../state/workspace.ts';
import { storeJournal, storeWork } from './database.ts';
import type { Work } from './format.ts';

const SAVING_DELAY_MILLISECONDS = 500;

export const useSaving = create<'saved' | 'saving' | 'failed'>(() => 'saved');

/** By id. Work stays here for as long as storage refuses it. */
const unsaved = new Map<string, Work>();
let timer: ReturnType<typeof setTimeout> | undefined;
let writing = Promise.resolve();

export const getUnsavedWork = (): ReadonlyMap<string, Work> => unsaved;

export function saveSoon(id: string, work: Work): void {
  unsaved.set(id, work);
  if (useSaving.getState() !== 'failed') useSaving.setState('saving', true);
  timer ??= setTimeout(() => void saveNow(), SAVING_DELAY_MILLISECONDS);
}

/** Never rejects: the user is told of a failure. */
export function saveNow(): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  writing = writing.then(writeUnsaved);
  return writing;
}

export function dropUnsavedWork(id: string): void {
  unsaved.delete(id);
}

async function writeUnsaved(): Promise<void> {
  let failure: { readonly cause: unknown } | undefined;
  for (const [id, work] of [...unsaved]) {
    try {
      await storeWork(id, work);
      if (unsaved.get(id) === work) unsaved.delete(id);
    } catch (cause) {
      failure = { cause };
    }
  }
  const hadFailed = useSaving.getState() === 'failed';
  if (failure && !hadFailed) reportFailure(failure.cause);
  if (!failure && hadFailed) dismissTopic('saving');
  if (failure) useSaving.setState('failed', true);
  else useSaving.setState(unsaved.size > 0 ? 'saving' : 'saved', true);
}

function reportFailure(cause: unknown): void {
  const isFull = cause instanceof DOMException && cause.name === 'QuotaExceededError';
  showNotice({
    kind: 'error',
    topic: 'saving',
    message: isFull
      ? 'Your work is not being saved: the browser’s storage is full. Delete old work under Recent, or download this.'
      : 'Your work is not being saved: the browser blocks this page’s storage. Download it before you leave.',
    action: { label: 'Download', run: () => saveWorkspace(useWorkspace.getState()) },
  });
}

export function saveOnLeaving(): void {
  // A phone may end a hidden page without another word.
  document.addEventListener('visibilitychange', () => {
    if (!document.hidden) return;
    writeJournals();
    void saveNow();
  });
  addEventListener('pagehide', writeJournals);
  addEventListener('beforeunload', (event) => {
    if (!writeJournals() || useSaving.getState() === 'failed') event.preventDefault();
  });
}

function writeJournals(): boolean {
  return [...unsaved].map(([id, work]) => storeJournal(id, work)).every(Boolean);
}
