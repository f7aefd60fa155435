// Work lies in IndexedDB. A closing page cannot wait for that, so it leaves its last changes in localStorage.
import { createStore, delMany, get, getMany, keys, setMany, type UseStore } from 'idb-keyval';
import { isRecord } from '../state/values.ts';
import {
  applyJournal,
  readSummary,
  readTime,
  readWork,
  summarise,
  writeJournal,
  writeWork,
  type Summary,
  type Work,
} from './format.ts';
import { listKeys, readItem, writeItem } from './web-storage.ts';

const WORK = 'work/';
const SUMMARY = 'summary/';
const JOURNAL = 'refort.journal/';

export interface SavedWork extends Summary {
  readonly id: string;
}

let store: UseStore | undefined;
/** Of the work last read or written: the state known to be stored, then any whose writing is under way. */
let stored: { readonly id: string; readonly states: readonly Work[] } | undefined;

const getStore = (): UseStore => (store ??= createStore('refort', 'work'));
const readJournal = (id: string): unknown => readItem('localStorage', JOURNAL + id);

export async function listSavedWork(): Promise<SavedWork[]> {
  const ids = [...new Set([...findIds(await keys(getStore()), WORK), ...findIds(listKeys('localStorage'), JOURNAL)])];
  const summaryKeys = ids.map((id) => SUMMARY + id);
  const summaries = await getMany<unknown>(summaryKeys, getStore());
  return ids.map((id, index) => {
    const journal = readJournal(id);
    const isJournalLater = isRecord(journal) && readTime(journal) > readTime(summaries[index]);
    return { id, ...readSummary(isJournalLater ? journal.summary : summaries[index]) };
  });
}

function findIds(names: readonly IDBValidKey[], prefix: string): string[] {
  return names.flatMap((name) => (String(name).startsWith(prefix) ? String(name).slice(prefix.length) : []));
}

/** As it is stored, whether this version can read it or not. */
export async function loadRecord(id: string): Promise<unknown> {
  return applyJournal(await get<unknown>(WORK + id, getStore()), readJournal(id));
}

export async function loadWork(id: string): Promise<Work | undefined> {
  const record = await loadRecord(id);
  if (record === undefined) return undefined;
  const work = readWork(record);
  stored = readJournal(id) === undefined ? { id, states: [work] } : undefined;
  return work;
}

export async function storeWork(id: string, work: Work): Promise<void> {
  if (stored?.id === id) stored = { id, states: [...stored.states.slice(0, 1), work] };
  await storeRecord(id, writeWork(work), summarise(work));
  stored = { id, states: [work] };
}

export async function storeRecord(id: string, record: unknown, summary: Summary): Promise<void> {
  await setMany(
    [
      [WORK + id, record],
      [SUMMARY + id, summary],
    ],
    getStore(),
  );
  if (readTime(readJournal(id)) <= readTime(record)) writeItem('localStorage', JOURNAL + id, undefined);
}

/** Tells whether that worked. */
export function storeJournal(id: string, work: Work): boolean {
  return writeItem('localStorage', JOURNAL + id, writeJournal(work, stored?.id === id ? stored.states : []));
}

export async function deleteWork(id: string): Promise<void> {
  await delMany([WORK + id, SUMMARY + id], getStore());
  writeItem('localStorage', JOURNAL + id, undefined);
  if (stored?.id === id) stored = undefined;
}
