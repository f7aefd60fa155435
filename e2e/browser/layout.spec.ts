import { expect, test } from './fixtures.ts';
import { KERNEL, REMOVE_TRACE, RENAME_Z, withKernel, withText } from './workspaces.ts';

const TROUBLED = {
  files: [
    { name: 'kernel.f90', text: KERNEL },
    { name: 'broken.f90', text: 'x = = 1\n' },
  ],
  pipeline: [REMOVE_TRACE, { step: 'rename-variables', options: { map: { z: 'total', i: 'j' } } }],
};

const measureWidth = async (locator) => (await locator.boundingBox()).width;

test('axe finds no serious fault in either theme', async ({ playground, page }) => {
  async function checkThemes() {
    for (const colorScheme of ['dark', 'light']) {
      await page.emulateMedia({ colorScheme });
      await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
      await playground.expectAccessible();
    }
  }
  await playground.open(TROUBLED);
  await playground.step('rename-variables').click();
  await playground.tab('Problems').click();
  await expect(playground.output).toContainText('do j = 1, n');
  await checkThemes();

  await playground.button('Add step').click();
  await expect(page.getByRole('dialog').locator('.line-insert, .line-delete').first()).toBeVisible();
  await checkThemes();
});

test('the theme follows the system until the user picks one, which lasts', async ({ playground, page }) => {
  const editor = playground.source.locator('.monaco-editor');
  await playground.open(withKernel());
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(editor).toHaveCSS('background-color', 'rgb(23, 24, 29)');
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(23, 24, 29)');
  await playground.button('Use the light theme').click();
  await page.reload();
  await expect(editor).toHaveCSS('background-color', 'rgb(255, 255, 255)');
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(255, 255, 255)');
});

test('panes resize, the inspector can be enlarged, and the graph is not loaded until its tab is shown', async ({
  playground,
  page,
}) => {
  const requested = [];
  page.on('request', (request) => requested.push(request.url()));
  await playground.open(withKernel());
  const sourceWidth = await measureWidth(playground.source);
  await page.getByRole('separator', { name: 'Resize the source' }).press('ArrowLeft');
  await expect.poll(() => measureWidth(playground.source)).toBeLessThan(sourceWidth);

  const inspector = page.getByRole('tabpanel', { name: 'IR' });
  const inspectorWidth = await measureWidth(inspector);
  await playground.button('Enlarge this pane').click();
  await expect.poll(() => measureWidth(inspector)).toBeGreaterThan(inspectorWidth + 200);
  await playground.button('Bring back the pipeline and the output').click();
  await expect(playground.output).toContainText('subroutine kernel');
  expect(await measureWidth(inspector)).toBeCloseTo(inspectorWidth, -1);

  await expect(page.getByTestId('ir-view')).toBeVisible();
  expect(requested.filter((url) => /graph/i.test(url))).toEqual([]);
  await playground.tab('Graph').click();
  await expect(page.getByTestId('graph-view')).toBeVisible();
  await expect(page.getByTestId('ir-view')).toHaveCount(0);
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 780 }, hasTouch: true });

  test('panes are tabs, all in view, and a problem leads to the source', async ({ playground, page }) => {
    await playground.open({ ...TROUBLED, pipeline: [RENAME_Z] });
    for (const name of ['Source', 'Pipeline', 'IR', 'Graph', 'Output']) {
      await expect(playground.tab(name)).toBeInViewport({ ratio: 0.99 });
      await playground.tab(name).tap();
    }
    await expect(playground.output).toContainText('depth = a(i)');
    await expect(playground.button('Download the code')).toBeInViewport({ ratio: 0.99 });
    await playground.tab('Problems').tap();
    for (const name of ['Lint rules', 'Recent']) {
      await playground.button(name).tap();
      // A popover is placed only once it has been drawn.
      await expect(async () => {
        const { x, width } = await page.getByRole('dialog').boundingBox();
        expect([x >= 0, x + width <= 390], name).toEqual([true, true]);
      }).toPass({ timeout: 45_000 });
      await page.keyboard.press('Escape');
      await expect(page.getByRole('dialog')).toBeHidden();
    }
    await page.getByRole('button', { name: 'broken.f90:1' }).tap();
    await expect(playground.source).toContainText('x = = 1');
    await playground.expectAccessible();
  });
});

test('the keyboard alone edits, adds a step, and downloads a patch', async ({ playground, page }) => {
  async function tabTo(locator) {
    for (let presses = 0; presses < 60; presses++) {
      if (await locator.evaluate((element) => element.contains(document.activeElement))) return;
      await page.keyboard.press('Tab');
    }
    throw new Error(`Tab does not reach ${locator}.`);
  }
  await playground.open(withText('associate (b => a)\nb = 1\nend associate\nend\n'));
  await tabTo(playground.source);
  await expect(page.getByText('Esc, then Tab, leaves the editor')).toBeVisible();
  await page.keyboard.type('real a\n');
  await page.keyboard.press('Escape');
  await tabTo(playground.button('Add step'));
  await page.keyboard.press('Enter');
  await expect(page.getByRole('combobox', { name: 'Search steps' })).toBeFocused();
  await page.keyboard.type('resolve-assoc');
  await expect(page.getByRole('dialog').getByRole('option').first()).toContainText('resolve-associates');
  await page.keyboard.press('Enter');
  await expect(playground.step('resolve-associates')).toContainText('1 applied');
  await tabTo(playground.button('More downloads'));
  await playground.waitUntilReady();
  await page.keyboard.press('Enter');
  await page.keyboard.press('ArrowDown');
  const { bytes } = await playground.download(() => page.keyboard.press('Enter'));
  expect(String(bytes)).toContain(' real a\n-associate (b => a)\n-b = 1\n-end associate\n+a = 1\n');
  await tabTo(playground.tab('IR'));
});
