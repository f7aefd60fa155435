import { createHash } from 'node:crypto';
import { expect, makeFragment, Playground, readLink, test } from './fixtures.ts';
import { KERNEL, REMOVE_TRACE, RENAME_Z, withKernel, withText } from './workspaces.ts';

test('Share puts a link in the address bar and on the clipboard, which opens in a fresh profile', async ({
  playground,
  page,
  browser,
}) => {
  await playground.open(withKernel(RENAME_Z));
  await playground.paste(KERNEL.replace('a(i)', 'a(i) + 7 ! é ✓'));
  await page.getByTestId('share-button').click();
  await expect(playground.notices).toContainText('Link copied');
  const link = await playground.readClipboard();
  await expect(page).toHaveURL(link);
  expect(readLink(link).pipeline).toEqual([RENAME_Z]);

  const profile = await browser.newContext();
  const other = new Playground(await profile.newPage(), link);
  await other.open();
  await expect(other.output).toContainText('depth = a(i) + 7 ! é ✓');
  await profile.close();
});

test('fields that the page does not know survive its edits', async ({ playground, page }) => {
  const workspace = {
    version: 1,
    files: [{ name: 'kernel.f90', text: KERNEL, form: 'free', later: 1 }],
    pipeline: [{ ...REMOVE_TRACE, later: 2 }],
    preprocess: { defines: { N: 3 }, later: 3 },
    output: { width: 80, later: 4 },
    graph: { seeds: ['kernel'] },
    later: { list: [5] },
  };
  await playground.open(workspace);
  await playground.paste('end\n');
  await playground.step('remove-calls').locator('label').click();
  await page.getByLabel('Line width').fill('90');
  await page.getByLabel('defines value 1').fill('4');
  expect(await playground.readWorkspace()).toEqual({
    ...workspace,
    files: [{ ...workspace.files[0], text: 'end\n' }],
    pipeline: [{ ...workspace.pipeline[0], enabled: false }],
    preprocess: { defines: { N: '4' }, later: 3 },
    output: { width: 90, later: 4 },
  });
});

test('a link pasted into an open page opens, and the work it replaced can be had back', async ({
  playground,
  page,
}) => {
  await playground.open(withText('first = 1'));
  await playground.paste('mine = 1');
  await expect(page, 'an edit takes the stale link out of the address bar').toHaveURL(playground.url);
  await page.evaluate((hash) => (location.hash = hash), makeFragment(withText('second = 2')));
  await expect(playground.source).toContainText('second = 2');
  await playground.button('Undo').click();
  await expect(playground.source).toContainText('mine = 1');
  await page.goBack();
  await expect(playground.source).toContainText('second = 2');
});

test('a link that is damaged, from a later version or of the wrong shape says so, and leaves a page that works', async ({
  playground,
  page,
}) => {
  await page.goto(playground.url + makeFragment(withKernel()).slice(0, -30));
  await expect(playground.notices.getByRole('alert')).toContainText(/cut off|damaged/);
  await playground.waitUntilReady();
  await playground.paste('x = 41\nend\n');
  await expect(playground.output).toContainText('x = 41');

  for (const [fragment, message] of [
    ['#v2.abcd', 'later version'],
    [makeFragment({ files: [{ name: 'a.f90' }] }), 'files[0].text'],
    [makeFragment({ ...withKernel(), version: 2 }), 'later version'],
  ]) {
    await page.evaluate((hash) => (location.hash = hash), fragment);
    await expect(playground.notices.getByRole('alert')).toContainText(message);
    await expect(playground.source).toContainText('x = 41');
  }
});

test('without the clipboard the link is in the address bar, and a workspace too large for one is refused', async ({
  playground,
  page,
}) => {
  await playground.open(withKernel());
  await page.evaluate(() => (navigator.clipboard.writeText = () => Promise.reject(new Error('denied'))));
  expect((await playground.readWorkspace()).files[0].text).toBe(KERNEL);
  await expect(playground.notices).toContainText('The link is in the address bar');

  const noise = createHash('shake256', { outputLength: 1_700_000 })
    .digest('base64')
    .replace(/.{100}/g, '! $&\n');
  await page
    .locator('input[type=file]')
    .setInputFiles({ name: 'noise.f90', mimeType: 'text/plain', buffer: Buffer.from(noise) });
  await expect(playground.tab('noise.f90')).toBeVisible();
  await page.getByTestId('share-button').click();
  await expect(playground.notices).toContainText('over 2 MB');
  await expect(page).toHaveURL(playground.url);
});
