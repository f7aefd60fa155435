import AxeBuilder from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';
import { readFile } from 'node:fs/promises';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { serveSite } from './site-server.ts';

export { expect };

// Links are made and read with zlib, not with the product's code, so the tests hold the format itself.
export const makeFragment = (workspace) => `#v1.${deflateRawSync(JSON.stringify(workspace)).toString('base64url')}`;
export const readLink = (link) =>
  JSON.parse(inflateRawSync(Buffer.from(link.split('#v1.')[1], 'base64url')).toString());

/** The page, as a user handles it. */
export class Playground {
  constructor(page, url) {
    this.page = page;
    this.url = url;
    this.status = page.getByTestId('status');
    this.source = page.getByTestId('source-editor');
    this.output = page.getByTestId('output-editor');
    this.notices = page.getByTestId('notices');
  }

  /** Opens a workspace's link, or without one the first visit's page. */
  async open(workspace) {
    await this.page.goto(this.url + (workspace ? makeFragment(workspace) : ''));
    await this.waitUntilReady();
  }

  async waitUntilReady() {
    await expect(this.status).toHaveAttribute('data-state', 'ready');
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  tab(name) {
    return this.page.getByRole('tab', { name, exact: true });
  }

  step(id) {
    return this.page.getByRole('grid', { name: 'Steps' }).getByRole('row', { name: id });
  }

  async addStep(id) {
    await this.button('Add step').click();
    await this.page
      .getByRole('dialog')
      .getByRole('option', { name: new RegExp(`^${id}\\b`) })
      .click();
  }

  async focusSource() {
    await this.source
      .locator('.monaco-editor')
      .first()
      .click({ position: { x: 76, y: 16 } });
  }

  /** Pastes over the whole of the open file. */
  async paste(text) {
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.focusSource();
    await this.page.keyboard.press('ControlOrMeta+a');
    await this.page.keyboard.press('ControlOrMeta+v');
  }

  /** The number of the source line that holds the cursor. */
  get cursorLine() {
    return this.source.locator('.active-line-number');
  }

  readClipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** The workspace as Share gives it, without the view and the release. */
  async readWorkspace() {
    await this.page.getByTestId('share-button').click();
    const { view, madeWith, ...workspace } = readLink(await this.page.evaluate(() => location.href));
    return workspace;
  }

  async readSteps() {
    return (await this.readWorkspace()).pipeline.map(({ step }) => step);
  }

  /** The name and bytes of the file that an action downloads. */
  async download(act) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), act()]);
    return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
  }

  async expectAccessible() {
    const { violations } = await new AxeBuilder({ page: this.page }).setLegacyMode().analyze();
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(
      serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
    ).toEqual([]);
  }
}

export const test = base.extend({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const site = await serveSite();
      await use(site.url);
      site.close();
    },
    { scope: 'worker' },
  ],

  /** Every test also fails on an uncaught error, a breach of the policy, or a request outside the site. */
  playground: async ({ page, context, site }, use) => {
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.stack ?? error.message));
    context.on('request', (request) => {
      if (!request.url().startsWith(site) && !/^(blob|data):/.test(request.url()))
        faults.push(`requested ${request.url()}`);
    });
    await page.exposeFunction('reportBreach', (breach) => faults.push(breach));
    await page.addInitScript(() => {
      addEventListener('securitypolicyviolation', (event) => {
        globalThis.reportBreach(`${event.violatedDirective} blocked ${event.blockedURI} in ${event.sourceFile}`);
      });
    });
    await use(new Playground(page, site));
    expect(faults).toEqual([]);
  },
});
