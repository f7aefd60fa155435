import { expect, onTestFinished, test, vi } from 'vitest';
import { Turns } from './turns.ts';

function record() {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const turns = new Turns();
  const started = [];
  const call = (name, isUrgent) =>
    turns.take(isUrgent, () => {
      started.push(name);
      return new Promise((resolve) => setTimeout(resolve, 10));
    });
  return { turns, started, call };
}

test('urgent calls overtake those that wait, also when one follows another', async () => {
  const { started, call } = record();
  void call('ir', false);
  void call('graph', false);
  void call('run', true).then(() => call('step', true));
  await vi.runAllTimersAsync();
  expect(started).toEqual(['ir', 'run', 'step', 'graph']);
});

test('other calls wait until typing rests', async () => {
  const { turns, started, call } = record();
  for (const key of ['a', 'b']) {
    turns.holdBack(300);
    void call(key, true);
    void call(`ir ${key}`, false);
    await vi.advanceTimersByTimeAsync(200);
  }
  expect(started).toEqual(['a', 'b']);
  await vi.runAllTimersAsync();
  expect(started).toEqual(['a', 'b', 'ir a', 'ir b']);
});

test('a call that fails gives up its turn', async () => {
  const turns = new Turns();
  await expect(turns.take(false, () => Promise.reject(new Error('no')))).rejects.toThrow('no');
  expect(await turns.take(false, async () => 'next')).toBe('next');
});
