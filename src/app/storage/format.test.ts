import { expect, test } from 'vitest';
import sample from './format-1.json';
import { applyJournal, readSummary, readWork, writeJournal, writeWork } from './format.ts';

const record = sample.database['work/1-2-3'];
const journal = sample.localStorage['refort.journal/1-2-3'];
const edit = (work, files) => ({ ...work, workspace: { ...work.workspace, files }, changedAt: work.changedAt + 200 });
const replay = (stored, written) => readWork(applyJournal(stored, JSON.parse(JSON.stringify(written))));

test('the sample of format 1 is read, and is what this version writes', () => {
  const work = readWork(record);
  expect(work.encodings.get('old.f')).toBe('latin-1');
  expect(writeWork(work)).toEqual(record);
  const edited = edit(work, [work.workspace.files[0], { name: 'new.f90', text: 'stored = 12\n' }]);
  expect(writeJournal(edited, [work])).toEqual(journal);
  expect(replay(record, journal)).toEqual(edited);
});

test('a journal fits whether or not the write under way came through, and a stale one is ignored', () => {
  const stored = readWork(record);
  const [old, fresh] = stored.workspace.files;
  const writing = edit(stored, [fresh, old]);
  const last = edit(writing, [old, fresh, { name: 'c.f90', text: '' }]);
  const written = writeJournal(last, [stored, writing]);
  expect(replay(record, written)).toEqual(last);
  expect(replay(writeWork(writing), written)).toEqual(last);
  expect(replay(undefined, writeJournal(last, []))).toEqual(last);
  expect(replay(writeWork(last), journal)).toEqual(last);
});

test('a record that cannot be read says why, and still has a summary', () => {
  expect(() => readWork({ ...record, format: 2 })).toThrow('later version');
  expect(() => readWork({ ...record, workspace: { version: 2 } })).toThrow('later version');
  expect(() => readWork('noise')).toThrow('damaged');
  expect(() => readWork(applyJournal(undefined, journal))).toThrow('files[0]');
  expect(readSummary({ fileName: 3, changedAt: 'x' })).toMatchObject({ fileName: '', changedAt: 0, fileCount: 0 });
});
