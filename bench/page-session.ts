// The built site in Chromium, with the job open and the cursor at the end of an assignment.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { chromium, type Browser, type Page } from '@playwright/test';
import sirv from 'sirv';
import config from '../playwright.config.ts';
import { encodePermalink, type WorkspaceFile } from '../src/index.ts';
import { PIPELINE } from './job.ts';

const SITE = 'dist';
const ASSIGNMENT = /^\s*\w+\([^=]*\)\s*=[^!&'"]*$/;
/** Starts the number that is typed, so that it is found nowhere else. */
export const TYPED_START = '+0.73';

/** Runs ahead of the worker's own script. The heap's size leaves out WebAssembly's memories, and no protocol lists them. */
const NOTE_MEMORIES = `globalThis.notedMemories = [];
WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
  construct: (Memory, args) => notedMemories[notedMemories.push(new Memory(...args)) - 1],
});
`;

export interface Session {
  readonly browser: Browser;
  readonly page: Page;
}

export async function withSession<Result>(
  file: WorkspaceFile,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  if (!existsSync(SITE)) throw new Error('There is no dist/. Run `npm run build:site` first.');
  const server = createServer(sirv(SITE)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const browser = await chromium.launch(config.use?.launchOptions);
  try {
    const page = await browser.newPage({ viewport: config.use?.viewport, serviceWorkers: 'block' });
    await page.route('**/engine.worker-*.js', async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: NOTE_MEMORIES + (await response.text()) });
    });
    const { port } = server.address() as AddressInfo;
    await page.goto(`http://127.0.0.1:${port}/${encodePermalink({ files: [file], pipeline: PIPELINE })}`);
    await waitUntilReady(page);
    await placeCursor(page, file.text);
    const crash = new Promise<never>((_resolve, reject) =>
      page.on('crash', () => reject(new Error('The page crashed.'))),
    );
    return await Promise.race([work({ browser, page }), crash]);
  } finally {
    await browser.close();
    server.close();
  }
}

export async function waitUntilReady(page: Page): Promise<void> {
  await page.waitForFunction(() => document.querySelector('[data-testid=status][data-state=ready]'), undefined, {
    timeout: 120_000,
  });
}

async function placeCursor(page: Page, text: string): Promise<void> {
  const lines = text.split(/\r?\n/);
  const isAlone = (line: string): boolean => text.toLowerCase().split(line.trim().toLowerCase()).length === 2;
  const line = lines.slice(lines.length >> 1).find((one) => ASSIGNMENT.test(one) && one.length < 60 && isAlone(one));
  if (!line) throw new Error('The second half of the file has no short assignment to an element, to type at.');
  await page.getByTestId('source-editor').locator('.view-line').first().click();
  await page.keyboard.press('ControlOrMeta+f');
  await page.keyboard.insertText(line.trim());
  await page.getByTestId('source-editor').getByText('1 of 1').waitFor();
  await page.keyboard.press('Escape');
  await page.keyboard.press('End');
  await page.keyboard.type(TYPED_START);
  await page.getByTestId('output-editor').getByText(TYPED_START).first().waitFor();
}
