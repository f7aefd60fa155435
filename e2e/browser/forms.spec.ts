import { z } from 'zod';
import { expect, test } from './fixtures.ts';
import { prependToWorker, withKernel } from './workspaces.ts';

const OPTIONS = z.object({
  reuse: z.boolean().default(true).describe('Lets statements share a loop.'),
  size: z.int().min(2).default(32),
  statement: z.string(),
  position: z.enum(['first', 'last']).default('first'),
  names: z.array(z.string()).default([]),
  map: z.record(z.string(), z.string()).default({}),
  indents: z.partialRecord(z.enum(['do', 'if']), z.int()).default({}),
  horizontal: z.object({ index: z.string(), bounds: z.tuple([z.string(), z.string()]) }),
  extra: z.array(z.object({ at: z.int() })).optional(),
});

const FILLED = {
  reuse: false,
  size: 8,
  statement: 'call tic(1, 2)',
  position: 'last',
  names: ['a', 'cfg%b'],
  map: { old: 'new' },
  indents: { do: 4 },
  horizontal: { index: 'jl', bounds: ['kidia', 'kfdia'] },
  extra: [{ at: 1 }],
};

const TYPED = {
  size: '8',
  statement: 'call tic(1, 2)',
  names: 'a, cfg%b',
  'map name 1': 'old',
  'map value 1': 'new',
  'indents name 1': 'do',
  'indents value 1': '4',
  index: 'jl',
  'bounds 1': 'kidia',
  'bounds 2': 'kfdia',
  extra: '[{"at":1}]',
};

// No real step has every kind of option, so the worker's catalogue gets one that does.
test.beforeEach(async ({ page }) => {
  const options = z.toJSONSchema(OPTIONS, { io: 'input' });
  const step = { id: 'every-option', group: 'loops', summary: 'Has them all.', why: 'To test.', options };
  await prependToWorker(
    page,
    (added) => {
      const post = globalThis.postMessage.bind(globalThis);
      globalThis.postMessage = (message, ...rest) => {
        const result = message.value?.result;
        if (result?.[0]?.why !== undefined) result.push(added);
        post(message, ...rest);
      };
    },
    step,
  );
});

test('each kind of option can be set', async ({ playground, page }) => {
  await playground.open(withKernel());
  await playground.addStep('every-option');
  await expect(page.getByLabel('reuse')).toHaveAccessibleDescription('Lets statements share a loop.');
  await page.getByLabel('reuse').uncheck();
  await page.getByLabel('position').selectOption('last');
  for (const [label, text] of Object.entries(TYPED)) {
    const field = page.getByLabel(label, { exact: true });
    // Half typed, a text with marks in it differs from the value that it stands for.
    if (/\W/.test(text)) await field.pressSequentially(text);
    else await field.fill(text);
  }
  expect((await playground.readWorkspace()).pipeline[0].options).toEqual(FILLED);
  await playground.expectAccessible();
});

test('options from a link are shown, and emptied ones fall back to their defaults', async ({ playground, page }) => {
  await playground.open(withKernel({ step: 'every-option', options: { ...FILLED, later: 1 } }));
  await playground.step('every-option').click();
  await page.getByLabel('reuse').check();
  await page.getByLabel('position').selectOption('first');
  for (const [label, text] of Object.entries(TYPED)) {
    await expect(page.getByLabel(label, { exact: true })).toHaveValue(text);
    await page.getByLabel(label, { exact: true }).clear();
  }
  expect((await playground.readWorkspace()).pipeline[0].options).toEqual({ later: 1 });
  await playground.button('Remove later').click();
  expect((await playground.readWorkspace()).pipeline).toEqual([{ step: 'every-option' }]);
});
