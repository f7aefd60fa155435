import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, Playground, test } from './fixtures.ts';
import { serveSite, SITE } from './site-server.ts';
import { withKernel } from './workspaces.ts';

/** Turns a copy of the site into another release: a new title, and new names for all its scripts. */
function release(folder) {
  const rename = (text) => text.replace(/-([\w-]{8})\.js\b/g, '-$1.next.js');
  const assets = readdirSync(join(folder, 'assets')).filter((name) => name.endsWith('.js'));
  for (const name of ['index.html', 'service-worker.js', ...assets.map((asset) => `assets/${asset}`)]) {
    const path = join(folder, name);
    const text = rename(readFileSync(path, 'utf8'));
    writeFileSync(path, text.replace('<title>', '<title>Next ').replace(/(revision"?:["`])\w/g, '$1next'));
    renameSync(path, join(folder, rename(name)));
  }
}

test.describe(() => {
  test.use({ serviceWorkers: 'allow' });

  test('a new version is taken up with no work lost, and then works offline', async ({ page, context }, testInfo) => {
    const folder = testInfo.outputPath('site');
    cpSync(SITE, folder, { recursive: true });
    const site = await serveSite(folder);
    const playground = new Playground(page, site.url);
    try {
      await playground.open();
      await page.waitForFunction(() => navigator.serviceWorker.controller);
      release(folder);
      const second = new Playground(await context.newPage(), site.url);
      await second.open();
      await expect(second.page).toHaveTitle(/^Refort/);
      await expect(second.notices).toContainText('A new version of Refort is ready');
      await second.paste('subroutine mine\nend');
      await second.button('Reload').click();
      await expect(second.page).toHaveTitle(/^Next/);
      await expect(second.source).toContainText('subroutine mine');
      await expect(playground.notices).toContainText('Another tab has taken up a new version');
      await second.page.close();
    } finally {
      site.close();
    }

    await page.goto(site.url);
    await expect(page).toHaveTitle(/^Next/);
    await expect(playground.output).toContainText('subroutine mine');
    await playground.tab('Graph').click();
    await expect(page.getByTestId('graph-view').locator('.node').first()).toContainText('mine');
  });
});

test('a script that is gone gives an offer to reload, which keeps the work', async ({ playground, page }) => {
  await playground.open(withKernel());
  await playground.paste('subroutine mine\nend');
  await page.route(/\/(GraphPane|EmbedDialog)-.*\.js$/, (route) => route.fulfill({ status: 404 }));
  await playground.button('Lessons').click();
  await page.getByRole('menuitem', { name: 'Embed' }).click();
  await expect(playground.notices).toContainText('could not be fetched');
  await playground.tab('Graph').click();
  await expect(playground.button('Reload the page')).toBeVisible();
  await page.unrouteAll();
  await Promise.all([page.waitForEvent('load'), playground.button('Reload the page').click()]);
  await expect(playground.source).toContainText('subroutine mine');
  await playground.tab('Graph').click();
  await expect(page.getByTestId('graph-view')).toContainText('mine');
});
