import { expect, test } from 'vitest';
import { SharedTexts } from './shared-texts.ts';

const holding = (...texts) => ({ files: texts.map((text, index) => ({ name: `${index}.f90`, text })), other: 1 });

/** Makes calls, checks that each side reads what the other meant, and gives the texts that were sent in full. */
function connect() {
  const [page, worker] = [new SharedTexts(), new SharedTexts()];
  return (request, result) => {
    const sent = structuredClone(page.pack(request));
    expect(worker.unpack(sent)).toEqual(request);
    const answer = structuredClone(worker.pack(result));
    worker.endCall();
    expect(page.unpack(answer)).toEqual(result);
    page.endCall();
    const texts = [sent, answer].flatMap((value) => value?.files ?? []).map((file) => file.text);
    return texts.filter((text) => typeof text === 'string');
  };
}

test('only changed files travel, in either direction', () => {
  const call = connect();
  expect(call(holding('a', 'b', 'c', 'c'), holding('A', 'B', 'c', 'c'))).toEqual(['a', 'b', 'c', 'A', 'B']);
  for (let key = 0; key < 20; key++) {
    expect(call(holding(`a${key}`, 'b', 'c'), holding(`A${key}`, 'B', 'c'))).toEqual([`a${key}`, `A${key}`]);
    for (let query = 0; query < 10; query++) expect(call(holding(`a${key}`, 'b', 'c'), undefined)).toEqual([]);
  }
});

test('old texts are forgotten', () => {
  const call = connect();
  for (let key = 0; key < 10; key++) call(holding(`a${key}`), null);
  expect(call(holding('a0', 'a9'), { files: ['names', 'alone'] })).toEqual(['a0']);
});
