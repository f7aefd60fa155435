import { gzipSync } from 'node:zlib';
import { expect, test } from './fixtures.ts';
import { KERNEL, prependToWorker, RENAME_Z, withKernel } from './workspaces.ts';

test('each example runs without an error, and each of its steps changes something', async ({ playground, page }) => {
  await playground.open();
  await playground.button('Examples').click();
  const titles = await page.getByRole('menuitem').locator('[slot=label]').allTextContents();
  await page.keyboard.press('Escape');
  expect(titles.length).toBeGreaterThan(3);
  for (const title of titles) {
    await playground.button('Examples').click();
    await page.getByRole('menuitem', { name: title }).click();
    await playground.waitUntilReady();
    await expect(page.getByRole('contentinfo'), title).not.toContainText(/error|warning/);
    for (const row of await page.getByRole('grid', { name: 'Steps' }).getByRole('row').all()) {
      await expect(row, title).toContainText(/[1-9]\d* applied/);
    }
  }
});

test('the shell paints before Monaco arrives', async ({ playground, page }) => {
  const held = page.waitForRequest('**/editors-*.js');
  const routes = [];
  await page.route('**/editors-*.js', (route) => routes.push(route));
  await page.goto(playground.url, { waitUntil: 'commit' });
  await held;
  await expect(playground.step('remove-calls')).toContainText('2 applied');
  await expect(playground.status).toHaveAttribute('data-state', 'loading');
  await routes[0].continue();
  await expect(playground.source).toContainText('module condensation');
});

test('the first visit shows a kernel with a pipeline applied, within the size that the build counts', async ({
  playground,
  page,
  context,
  request,
  site,
}) => {
  const fetched = new Set();
  context.on('request', (each) => fetched.add(each.url().slice(site.length) || 'index.html'));
  await playground.open();
  await expect(playground.output.locator('.line-insert').first()).toBeVisible();
  await expect(page.getByTestId('ir-view')).toContainText('condensation');
  const beforeResult = [...fetched];

  const { files } = await (await request.get(`${site}first-visit.json`)).json();
  const counted = files.map(({ name }) => name);
  expect(beforeResult.filter((name) => name.endsWith('.wasm'))).toHaveLength(2);
  expect(beforeResult.filter((name) => !counted.includes(name))).toEqual([]);
  const bodies = await Promise.all(counted.map(async (name) => (await request.get(site + name)).body()));
  expect(bodies.reduce((sum, body) => sum + gzipSync(body).length, 0)).toBeLessThanOrEqual(1_600_000);

  await expect(playground.source).toContainText('module condensation');
  await expect(playground.output).toContainText('real(wp) :: excess');
  await expect(playground.step('resolve-associates')).toContainText('1 applied');
  await expect(playground.step('remove-calls')).toContainText('2 applied');
  await expect(playground.status).toContainText(/\d+ statements · \d+ ms/);

  // For hosts that send no policy.
  await expect(page.locator('meta[http-equiv=Content-Security-Policy]')).toHaveAttribute(
    'content',
    /^default-src 'none'/,
  );
});

test('the site holds the schema of a workspace, and the licences of the page and its workers', async ({
  request,
  site,
}) => {
  expect((await (await request.get(`${site}workspace.schema.json`)).json()).required).toEqual(['files']);
  const licences = await (await request.get(`${site}licenses.md`)).text();
  expect(licences).toContain('## monaco-editor');
  expect(licences).toContain('## web-tree-sitter');
  expect(licences).toContain('## workbox-precaching');
});

test('a parser that cannot be fetched is reported, and can be tried again', async ({ playground, page }) => {
  await page.route('**/engine.worker-*.js', (route) => route.abort());
  await page.goto(playground.url);
  await expect(playground.status).toHaveAttribute('data-state', 'error');
  await expect(playground.output).toContainText('could not be loaded');
  await page.unrouteAll();
  await playground.output.getByRole('button', { name: 'Run again' }).click();
  await playground.waitUntilReady();
  await expect(page.getByTestId('ir-view')).toContainText('condensation');
});

test.describe('a run that never ends', () => {
  test.beforeEach(async ({ playground, page }) => {
    await prependToWorker(page, () => {
      addEventListener('message', ({ data }) => {
        if (!JSON.stringify(data).includes('! hang')) return;
        console.log('hanging');
        for (;;);
      });
    });
    await page.clock.install();
    await playground.open(withKernel(RENAME_Z));
    const hanging = page.waitForEvent('console', (message) => message.text() === 'hanging');
    await playground.paste(`! hang\n${KERNEL}`);
    await hanging;
    await expect(playground.status).toHaveAttribute('data-state', 'running');
  });

  test('is stopped, and the next edit gets a new worker', async ({ playground, page }) => {
    await page.clock.runFor(61_000);
    await expect(playground.status).toHaveAttribute('data-state', 'error');
    await expect(playground.output).toContainText('took more than 60 s and was stopped');
    await playground.paste(KERNEL.replace('a(i)', 'a(i) + 7'));
    await expect(playground.output).toContainText('depth = a(i) + 7');
  });

  test('gives way to a newer edit', async ({ playground, page }) => {
    await playground.paste(KERNEL.replace('a(i)', 'a(i) + 7'));
    await expect(playground.source).toContainText('a(i) + 7');
    await page.clock.runFor(6000);
    await expect(playground.output).toContainText('depth = a(i) + 7');
    await playground.waitUntilReady();
  });
});
