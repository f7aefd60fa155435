// Seeing what each step did, and working with the pipeline as a whole.
import { expect, test } from './fixtures.ts';
import { KERNEL, REMOVE_TRACE, RENAME_Z, withKernel } from './workspaces.ts';

const IDLE = { step: 'resolve-associates' };
const sides = (page) => page.getByRole('group', { name: 'Sides of the diff' }).locator('p');

test('keys lead from step to step, with both sides named and idle steps dimmed', async ({ playground, page }) => {
  await playground.open(withKernel(REMOVE_TRACE, IDLE, RENAME_Z));
  await expect(sides(page)).toHaveText(['−4 Source', '+3 After all steps']);
  const colourOf = (id) =>
    playground
      .step(id)
      .locator('.step-name')
      .evaluate((name) => getComputedStyle(name).color);
  expect(await colourOf('resolve-associates')).not.toBe(await colourOf('remove-calls'));

  await page.keyboard.press(']');
  await expect(sides(page)).toHaveText(['−1 Source', '+0 After remove-calls']);
  await playground.output.locator('.view-line', { hasText: 'trace' }).click();
  await page.keyboard.press(']');
  await expect(page.getByText('No change.')).toBeVisible();
  await playground.step('resolve-associates').focus();
  await page.keyboard.press('ArrowDown');
  await expect(sides(page)).toHaveText(['−3 After resolve-associates', '+3 After rename-variables']);
  await expect(playground.output.locator('.word-insert')).toHaveCount(3);
  await playground.button('Next step').click();
  await expect(page.getByText('All 3 steps')).toBeVisible();

  await playground.focusSource();
  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.type('! ]');
  await expect(playground.output).toContainText('! ]');
  await expect(page.getByText('All 3 steps')).toBeVisible();
});

test('a diff unfolds, is copied as code, and splits where there is room', async ({ playground, page }) => {
  const text = `${Array.from({ length: 12 }, (_, index) => `! remark ${index}\n`).join('')}${KERNEL}`;
  await playground.open({ files: [{ name: 'kernel.f90', text }], pipeline: [REMOVE_TRACE] });
  await playground.output.locator('.view-line', { hasText: 'trace' }).click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.press('ControlOrMeta+c');
  expect(await playground.readClipboard()).toBe(text.replace("  call trace('start')\n", ''));

  await expect(playground.output).toContainText('13 unchanged lines');
  await page.keyboard.press('ControlOrMeta+Home');
  await page.keyboard.press('Enter');
  await expect(playground.output).toContainText('remark 0');

  await page.setViewportSize({ width: 2400, height: 1200 });
  await expect(playground.output.locator('.diff-sheet.before')).toContainText('trace');
  await expect(playground.output.locator('.diff-sheet.after')).toContainText('do i = 1, n');
  await expect(playground.output.locator('.diff-sheet.after')).not.toContainText('trace');
});

test('a skipped place is marked in the source, with its reason and an offer of trust', async ({ playground, page }) => {
  const loops = ['a(i) = guess(i)', 'b(i) = guess(i)'].map((body) => `  do i = 1, 9\n    ${body}\n  end do\n`);
  const text = `subroutine s(a, b)\n  integer :: i\n  real :: a(9), b(9)\n${loops.join('')}end\n`;
  const clash = { step: 'rename-variables', options: { map: { a: 'b' } } };
  await playground.open({ files: [{ name: 'a.f90', text }], pipeline: [{ step: 'loop-fusion' }, clash] });
  const marks = playground.source.locator('.skip-mark');
  const card = page.getByRole('dialog', { name: 'Why this place was skipped' });
  await expect(marks).toHaveCount(2);

  await playground.focusSource();
  await page.keyboard.press('Alt+Shift+Enter');
  await expect(card).toContainText('Skipped by rename-variables');
  await expect(card).not.toContainText('Trust this step');
  await card.getByRole('button', { name: 'Show step' }).click();
  await expect(page.getByText('Step 2 alone')).toBeVisible();

  await marks.filter({ hasText: /[47]/ }).click();
  await expect(card).toContainText('guess');
  await playground.expectAccessible();
  await card.getByRole('button', { name: 'Trust this step' }).click();
  await expect(playground.step('loop-fusion')).toContainText('1 applied');
  await expect(marks).toHaveCount(1);
  expect((await playground.readWorkspace()).pipeline[0]).toEqual({ step: 'loop-fusion', trust: true });
});

test('the palette gives the why and the example of each step, and opens the example', async ({ playground, page }) => {
  await playground.open(withKernel());
  await playground.button('Add step').click();
  await page.keyboard.type('remove prints');
  const about = page.getByRole('region', { name: 'About remove-prints' });
  await expect(about).toContainText('Changes what the program does');
  await page.getByRole('combobox', { name: 'Search steps' }).fill('loop-');
  await page.getByRole('option', { name: /^loop-fusion/ }).hover();
  const fusion = page.getByRole('region', { name: 'About loop-fusion' });
  await expect(fusion).toContainText('still in the cache');
  await expect(fusion).toContainText('program passes');
  await expect(fusion.locator('.line-delete').first()).toBeVisible();
  await playground.expectAccessible();

  await page.keyboard.press('Tab');
  await expect(playground.button('Open example')).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(playground.source).toContainText('program passes');
  await expect(playground.step('loop-fusion')).toContainText('1 applied');
});

test('the pipeline has undo and redo, feeds the source, and is copied as a command', async ({ playground, page }) => {
  await playground.open(withKernel(REMOVE_TRACE, RENAME_Z));
  await expect(playground.button('Undo in the pipeline')).toBeDisabled();
  await playground.button('Copy as command').click();
  expect((await playground.readClipboard()).replace(/\\\n +/g, '')).toBe(
    'refort transform kernel.f90 --step remove-calls --option names=trace --step rename-variables --option map.z=depth',
  );

  await playground.step('remove-calls').click();
  await page.getByLabel('routines', { exact: true }).pressSequentially('kernel');
  await playground.button('Remove step').click();
  await page.keyboard.press('ControlOrMeta+z');
  await expect(page.getByLabel('routines', { exact: true })).toHaveValue('kernel');
  await playground.button('Undo in the pipeline').click();
  await expect(page.getByLabel('routines', { exact: true })).toHaveValue('');
  await expect(playground.button('Undo in the pipeline')).toBeDisabled();
  await page.keyboard.press('ControlOrMeta+Shift+z');
  await expect(page.getByLabel('routines', { exact: true })).toHaveValue('kernel');

  await playground.waitUntilReady();
  await playground.button('Use as input').click();
  await expect(playground.source).not.toContainText('trace');
  await expect(playground.source).toContainText('z = a(i)');
  expect(await playground.readSteps()).toEqual(['rename-variables']);
  await playground.notices.getByRole('button', { name: 'Undo' }).click();
  await expect(playground.source).toContainText('trace');
  expect(await playground.readSteps()).toEqual(['remove-calls', 'rename-variables']);
});
