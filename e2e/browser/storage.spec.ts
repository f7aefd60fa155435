import { readFileSync } from 'node:fs';
import { expect, makeFragment, Playground, test } from './fixtures.ts';
import { KERNEL, prependToWorker, RENAME_Z, withKernel, withText } from './workspaces.ts';

const SAMPLE = JSON.parse(readFileSync(new URL('../../src/app/storage/format-1.json', import.meta.url), 'utf8'));

const expectSaved = ({ page }) => expect(page.getByTestId('saving')).toHaveAttribute('data-state', 'saved');

async function openRecent(playground) {
  await playground.button('Recent').click();
  return playground.page.getByRole('grid', { name: 'Saved work' }).getByRole('row');
}

/** Writes some records into the page's database, and gives all that it holds. */
function exchangeRecords(page, records = {}) {
  return page.evaluate(async (given) => {
    const settle = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const opening = indexedDB.open('refort');
    opening.onupgradeneeded = () => opening.result.createObjectStore('work');
    const store = (await settle(opening)).transaction('work', 'readwrite').objectStore('work');
    for (const [key, value] of Object.entries(given)) store.put(value, key);
    const [keys, values] = await Promise.all([settle(store.getAllKeys()), settle(store.getAll())]);
    await new Promise((resolve) => (store.transaction.oncomplete = resolve));
    return Object.fromEntries(keys.map((key, index) => [key, values[index]]));
  }, records);
}

test('work outlasts its tab to the last key, and a link or an example leaves it under Recent', async ({
  playground,
  page,
  context,
}) => {
  await playground.open(withKernel());
  await playground.paste('mine = 1');
  await expectSaved(playground);
  // From here on the database never answers, as for a page that closes before it could.
  await page.evaluate(
    () => (IDBDatabase.prototype.transaction = () => ({ objectStore: () => ({ put() {}, transaction: {} }) })),
  );
  await page.keyboard.type('23');
  await page.close();

  const next = new Playground(await context.newPage(), playground.url);
  await next.open();
  await expect(next.source).toContainText('mine = 123');
  await next.open(withText('linked = 1', 'linked.f90'));
  await expect(next.notices).toContainText('Your work is kept under Recent');
  await next.paste('linked = 2');
  await next.button('Examples').click();
  await next.page.getByRole('menuitem', { name: 'Fortran 77' }).click();
  await next.page.reload();
  await expect(next.tab('trapezoid.f')).toBeVisible();

  const rows = await openRecent(next);
  await expect(rows).toHaveText([/linked.f90 linked = 2/, /kernel.f90 mine = 123/]);
  await next.expectAccessible();
  await rows.last().getByRole('button', { name: 'Delete' }).click();
  await next.button('Undo').click();
  await openRecent(next);
  await expect(rows.first()).toBeFocused();
  await next.page.keyboard.press('ArrowDown');
  await next.page.keyboard.press('Enter');
  await expect(next.source).toContainText('mine = 123');
});

test('two tabs do not overwrite each other, and a frame saves nothing', async ({ playground, page, context }) => {
  await playground.open(withKernel());
  await playground.paste('common = 1');
  await expectSaved(playground);
  const other = new Playground(await context.newPage(), playground.url);
  await other.open();
  await expect(other.source).toContainText('common = 1');
  await other.paste('second = 2');
  await expect(other.notices).toContainText('saved as a copy');
  await playground.paste('first = 1');
  await expectSaved(other);
  await expectSaved(playground);
  await Promise.all([page.reload(), other.page.reload()]);
  await expect(playground.source).toContainText('first = 1');
  await expect(other.source).toContainText('second = 2');
  const rows = await openRecent(other);
  await expect(rows).toHaveCount(2);
  await rows.filter({ hasText: 'first' }).getByRole('button', { name: 'Delete' }).click();
  await expect(other.notices).toContainText('open in another tab');

  const before = await exchangeRecords(page);
  await other.page.goto(`${playground.url}?embed=source`);
  await expect(other.source).toContainText('module condensation');
  await other.paste('embedded = 3');
  await expect(other.source).toContainText('embedded = 3');
  await other.page.close();
  expect(await exchangeRecords(page)).toEqual(before);
  expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain('embedded');
});

test('work in format 1 opens, and what a later version saved is kept', async ({ playground, page }) => {
  const later = { 'work/9': { format: 2, changedAt: 4e12, parts: ['precious'] }, 'summary/9': { changedAt: 4e12 } };
  await page.goto(`${playground.url}icon.svg`);
  await exchangeRecords(page, { ...SAMPLE.database, ...later });
  await page.evaluate((items) => {
    for (const [key, value] of Object.entries(items)) localStorage.setItem(key, JSON.stringify(value));
  }, SAMPLE.localStorage);
  await playground.open();
  await expect(playground.notices).toContainText('A later version of Refort saved it');
  await playground.paste('fresh = 1');
  await expectSaved(playground);

  await (await openRecent(playground)).filter({ hasText: 'PROGRAM OLD' }).click();
  await expect(playground.source).toContainText('stored = 12');
  await playground.tab('old.f').click();
  await expect(playground.output).toContainText('Y = 1');
  const { bytes } = await playground.download(() => playground.button('Download the code').click());
  expect(bytes.toString('latin1')).toMatch(/^C {5}température\r\n/);
  expect(await exchangeRecords(page)).toMatchObject(later);
});

test('full or blocked storage gives a message, and the work stays within reach', async ({ playground, page }) => {
  await playground.open(withKernel());
  await page.evaluate(() => {
    globalThis.put = IDBObjectStore.prototype.put;
    IDBObjectStore.prototype.put = () => {
      throw new DOMException('', 'QuotaExceededError');
    };
  });
  await playground.paste('mine = 1');
  await expect(playground.notices.getByRole('alert')).toContainText('storage is full');
  await expect(page.getByTestId('saving')).toHaveText('Not saved');
  await page.evaluate(() => (IDBObjectStore.prototype.put = globalThis.put));
  await playground.paste('mine = 2');
  await expectSaved(playground);
  await expect(playground.notices).toBeEmpty();

  await page.addInitScript(() => {
    for (const name of ['indexedDB', 'localStorage', 'sessionStorage']) {
      Object.defineProperty(globalThis, name, {
        get() {
          throw new DOMException('', 'SecurityError');
        },
      });
    }
  });
  await page.reload();
  await playground.waitUntilReady();
  await playground.paste('mine = 3');
  await expect(playground.notices.getByRole('alert')).toContainText('blocks this page’s storage');
  const { bytes } = await playground.download(() => playground.button('Download').click());
  expect(JSON.parse(bytes).files[0].text).toBe('mine = 3');
  await page.evaluate((hash) => (location.hash = hash), makeFragment(withText('linked = 1')));
  await expect(playground.source).toContainText('linked = 1');
  await (await openRecent(playground)).click();
  await expect(playground.source).toContainText('mine = 3');
});

test('a workspace that hung reopens paused, until the user runs it', async ({ playground, page }) => {
  await prependToWorker(page, () => {
    addEventListener('message', ({ data }) => {
      if (JSON.stringify(data).includes('! hang')) for (;;);
    });
  });
  await playground.open(withKernel(RENAME_Z));
  await playground.paste(`! hang\n${KERNEL}`);
  await page.waitForFunction(() => localStorage.getItem('refort.hangs')?.length > 2);
  await page.reload();
  await expect(playground.status).toContainText('Paused');
  await expect(playground.output).toContainText('last run did not finish');

  await playground.paste(KERNEL);
  await expect(playground.source).not.toContainText('! hang');
  await expect(playground.status).toContainText('Paused');
  await playground.button('Run').click();
  await expect(playground.output).toContainText('depth = a(i)');
  await expect(page.getByTestId('ir-view')).toContainText('kernel');
  await page.reload();
  await playground.waitUntilReady();
});
