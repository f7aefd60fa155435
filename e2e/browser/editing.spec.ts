import { expect, test } from './fixtures.ts';
import { KERNEL, RENAME_Z, withKernel, withText } from './workspaces.ts';

const readColour = (playground, text) =>
  playground.source
    .locator('.view-line span span', { hasText: text })
    .first()
    .evaluate((span) => getComputedStyle(span).color);

const PLAIN = 'rgb(30, 32, 41)';
const KEYWORD = 'rgb(83, 64, 207)';
const COMMENT = 'rgb(95, 101, 117)';
const DIRECTIVE = 'rgb(155, 38, 121)';
const STRING = 'rgb(26, 107, 52)';
const MARGIN = 'rgb(122, 82, 0)';

async function expectColours(playground, colours) {
  for (const [text, colour] of Object.entries(colours)) {
    await expect.poll(() => readColour(playground, text), { message: text }).toBe(colour);
  }
}

test('the output follows each key, and ends on the newest text', async ({ playground, page }) => {
  await playground.open(withKernel(RENAME_Z));
  await playground.focusSource();
  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.press('ArrowUp');
  await page.keyboard.type('z = 12345 * z\n');
  await expect(playground.output).toContainText('depth = 12345 * depth');
  await playground.waitUntilReady();
});

test('free form is coloured, and pasted fixed form is told from its text until the user says otherwise', async ({
  playground,
  page,
}) => {
  const lines = ['#define N 3', '!$omp parallel', '! note', 'value = 1', "print *, 'one &", "  &two!', tail", 'enddo'];
  await playground.open(withText(lines.join('\n'), 'kernel.F90'));
  await expectColours(playground, {
    '#define': MARGIN,
    $omp: DIRECTIVE,
    note: COMMENT,
    value: PLAIN,
    print: KEYWORD,
    'two!': STRING,
    tail: PLAIN,
    enddo: KEYWORD,
  });

  await playground.paste(
    ['C     NOTE', 'C$OMP BARRIER', '      X = 1 +', '     &    2', '   10 CONTINUE', '      END', ''].join('\n'),
  );
  await expectColours(playground, { NOTE: COMMENT, BARRIER: DIRECTIVE, '&': MARGIN, CONTINUE: KEYWORD });
  await playground.waitUntilReady();
  await expect(page.getByRole('contentinfo')).not.toContainText('error');

  await playground.button('File actions').click();
  await expect(page.getByRole('menuitemradio', { name: 'Automatic (fixed)' })).toBeChecked();
  await page.getByRole('menuitemradio', { name: 'Free form' }).click();
  await expect(page.getByRole('contentinfo')).toContainText('error');
  expect((await playground.readWorkspace()).files[0].form).toBe('free');
});

test('an error is marked and listed, and leads to its line in its file', async ({ playground, page }) => {
  const broken = KERNEL.replace('z = a(i)', 'z = a(i) +* 2').replaceAll('kernel', 'other');
  await playground.open({ files: [...withKernel().files, { name: 'other.f90', text: broken }] });
  await playground.button('1 error').click();
  await page.getByRole('list', { name: 'Problems' }).getByRole('button', { name: 'other.f90:7' }).click();
  await expect(playground.tab('other.f90')).toHaveAttribute('aria-selected', 'true');
  await expect(playground.cursorLine).toHaveText('7');
  await expect(playground.source.locator('.squiggly-error')).toHaveCount(1);

  await playground.paste(KERNEL.replaceAll('kernel', 'other'));
  await expect(page.getByRole('list', { name: 'Problems' }).getByRole('img', { name: 'error' })).toHaveCount(0);
  await expect(playground.source.locator('.squiggly-error')).toHaveCount(0);
});

test('curly quotes are mended by one click in Problems, which can be undone, and by a quick fix', async ({
  playground,
  page,
}) => {
  const curly = 'program p\r\n  print *, “hi”\r\nend\r\n';
  const straight = curly.replace(/[“”]/g, '"');
  const readText = async () => (await playground.readWorkspace()).files[0].text;
  const fixes = page.locator('.problem-fix').getByRole('button');
  await playground.open(withText(curly));
  await playground.tab('Problems').click();
  await fixes.first().click();
  await expect(fixes).toHaveCount(0);
  expect(await readText()).toBe(straight);

  await playground.focusSource();
  await page.keyboard.press('ControlOrMeta+z');
  expect(await readText()).toBe(curly);

  await expect(fixes.first()).toBeVisible();
  await page.getByRole('button', { name: 'a.f90:2' }).first().click();
  await page.keyboard.press('ControlOrMeta+.');
  await expect(page.getByText('Quick Fix', { exact: true })).toBeVisible();
  await page.keyboard.press('Enter');
  await expect(fixes).toHaveCount(0);
  expect(await readText()).toBe(straight);
});
