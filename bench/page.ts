// Typing in the page: how soon the diff follows, what a key costs each thread, and whether memory levels off.
import type { Page } from '@playwright/test';
import { readMemory } from './page-memory.ts';
import { TYPED_START, waitUntilReady, withSession } from './page-session.ts';
import { traceTasks } from './page-trace.ts';
import type { Part, Row } from './part.ts';
import { findMedian } from './stopwatch.ts';

const WORD_LENGTH = 5;
const KEY_GAP_MS = 120;
/** Long enough for the IR, the marks and the link to catch up, so that their tasks are traced too. */
const WORD_GAP_MS = 700;
const WARM_UP_WORDS = 4;
const LONG_TASK_MS = 50;
/** For each round but the first, which makes 2,000 by default. */
const MEMORY_EDITS = 200;
/** Memory has levelled off if the first half of the edits left it at this share of what all leave. */
const LEVEL_SHARE = 0.95;

/** Digits that no other word has, so that no cache has seen the line. */
const spellWord = (serial: number): string => [...String(10 ** (WORD_LENGTH - 1) + serial)].reverse().join('');

/** From the key's event to the end of the frame that shows `expected` in the output. */
async function timeKey(page: Page, key: string, expected: string): Promise<number> {
  const timing = await page.evaluateHandle((text) => {
    const output = document.querySelector('[data-testid=output-editor]') ?? document.body;
    let start = 0;
    addEventListener('keydown', ({ timeStamp }) => (start = timeStamp), { capture: true, once: true });
    const done = new Promise<number>((resolve, reject) => {
      const limit = setTimeout(() => reject(new Error(`The output did not show ${text} within a minute.`)), 60_000);
      const observer = new MutationObserver(() => {
        if (![...output.querySelectorAll('.view-line')].some((line) => line.textContent.endsWith(text))) return;
        observer.disconnect();
        clearTimeout(limit);
        setTimeout(() => resolve(performance.now() - start));
      });
      observer.observe(output, { childList: true, subtree: true });
    });
    return { done };
  }, expected);
  await page.keyboard.press(key);
  const milliseconds = await timing.evaluate(({ done }) => done);
  await timing.dispose();
  return milliseconds;
}

/** Types a word and deletes it again, key by key. */
async function typeWord(page: Page, serial: number): Promise<number[]> {
  const word = spellWord(serial);
  const times: number[] = [];
  for (let length = 1; length <= 2 * WORD_LENGTH; length++) {
    const shown = word.slice(0, length <= WORD_LENGTH ? length : 2 * WORD_LENGTH - length);
    const time = await timeKey(page, word[length - 1] ?? 'Backspace', TYPED_START + shown);
    times.push(time);
    await page.waitForTimeout(length === WORD_LENGTH ? WORD_GAP_MS : Math.max(0, KEY_GAP_MS - time));
  }
  return times;
}

async function typeWords(page: Page, first: number, count: number): Promise<number[]> {
  const times: number[] = [];
  for (let serial = first; serial < first + count; serial++) times.push(...(await typeWord(page, serial)));
  return times.sort((a, b) => a - b);
}

export const page: Part = {
  name: 'page',
  summary: 'Typing in the built site, in Chromium.',
  isOptional: true,
  run: ({ inputs, stopwatch: { rounds } }) =>
    withSession(inputs.file, async (session): Promise<Row[]> => {
      await typeWords(session.page, 0, WARM_UP_WORDS);
      const times = await typeWords(session.page, WARM_UP_WORDS, rounds);
      // Tracing slows the page, so it gets keys of its own.
      const { main, workers } = await traceTasks(session, () =>
        typeWords(session.page, WARM_UP_WORDS + rounds, rounds),
      );
      const perKey = (tasks: typeof main): number => tasks.reduce((sum, { cpu }) => sum + cpu, 0) / times.length;
      const longest = (clock: 'wall' | 'cpu'): number => main.reduce((most, task) => Math.max(most, task[clock]), 0);
      const limit = { name: 'a long task', value: LONG_TASK_MS };
      return [
        { what: 'key to diff, median', value: findMedian(times) },
        { what: 'key to diff, 95th percentile', value: times[Math.floor(times.length * 0.95)] ?? NaN },
        { what: 'CPU a key, main thread', value: perKey(main) },
        { what: 'CPU a key, workers', value: perKey(workers) },
        { what: 'longest task of the main thread', value: longest('wall'), against: limit, goal: 1 },
        { what: 'longest task of the main thread, CPU', value: longest('cpu'), against: limit, goal: 1 },
      ];
    }),
};

/** Each round of ten edits leaves the text as it was, but passes through lines that are new. */
async function editTenTimes(page: Page, serial: number): Promise<void> {
  const digits = [...spellWord(serial).slice(0, 4)];
  for (const key of [...digits, 'Enter', 'ControlOrMeta+z', ...digits.map(() => 'Backspace')]) {
    await page.keyboard.press(key);
    await waitUntilReady(page);
  }
  if (serial % 5 === 0) await page.waitForTimeout(WORD_GAP_MS);
}

export const pageMemory: Part = {
  name: 'page-memory',
  summary: 'The memory of the page and its workers, over 2,000 edits.',
  isOptional: true,
  run: ({ inputs, stopwatch: { rounds } }) =>
    withSession(inputs.file, async (session): Promise<Row[]> => {
      const edits = MEMORY_EDITS * Math.max(1, rounds - 1);
      let serial = 0;
      async function readAfter(count: number): Promise<Row[]> {
        while (serial * 10 < count) await editTenTimes(session.page, ++serial);
        return readMemory(session);
      }
      const halfway = await readAfter(edits / 2);
      return (await readAfter(edits)).map((row, index) => ({
        ...row,
        what: `${row.what}, ${edits} edits`,
        against: { name: 'halfway', value: halfway[index]?.value },
        goal: LEVEL_SHARE,
      }));
    }),
};
