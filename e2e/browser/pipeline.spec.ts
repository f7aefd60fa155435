import { expect, test } from './fixtures.ts';
import { KERNEL, REMOVE_TRACE, RENAME_Z, withKernel, withText } from './workspaces.ts';

async function copyOutput(playground) {
  await playground.waitUntilReady();
  await playground.button('Copy the code').click();
  return playground.readClipboard();
}

test('a step is found, added, configured, switched off and removed', async ({ playground, page }) => {
  await playground.open(withKernel());
  await playground.button('Add step').click();
  await expect(page.getByRole('group', { name: 'Statements' })).toContainText('resolve-associates');
  await page.keyboard.type('remove calls');
  const first = page.getByRole('dialog').getByRole('option').first();
  await expect(first).toHaveAttribute('data-focused');
  await expect(first.getByRole('img', { name: 'Changes what the program does' })).toBeVisible();
  await page.keyboard.press('Enter');

  await page.getByLabel('names', { exact: true }).pressSequentially('other, trace');
  await expect(playground.step('remove-calls')).toContainText('1 applied');
  expect(await copyOutput(playground)).toBe(KERNEL.replace("  call trace('start')\n", ''));

  await playground.step('remove-calls').locator('label').click();
  await expect(playground.output.locator('.line-delete')).toHaveCount(0);
  expect((await playground.readWorkspace()).pipeline).toEqual([
    { step: 'remove-calls', options: { names: ['other', 'trace'] }, enabled: false },
  ]);

  await playground.button('Remove step').click();
  await expect(page.getByText('No steps yet.')).toBeVisible();
});

test('a chosen step shows its diff alone, and steps are reordered by keyboard, by button and by dragging', async ({
  playground,
  page,
}) => {
  await playground.open(withKernel(REMOVE_TRACE, RENAME_Z));
  await playground.step('remove-calls').click();
  await expect(playground.output).toContainText("call trace('start')");
  await expect(playground.output).not.toContainText('depth');

  await playground.step('rename-variables').click();
  await expect(playground.output).toContainText('depth = a(i)');
  await expect(playground.output).not.toContainText('trace');

  await playground.button('Show all steps').click();
  await expect(playground.output).toContainText('trace');
  await page.getByRole('radio', { name: 'Code' }).click();
  await expect(playground.output).not.toContainText('trace');
  await expect(playground.output).toContainText('depth = a(i)');

  await playground.step('remove-calls').click();
  await page.keyboard.press('Escape');
  await expect(page.getByText('All 2 steps')).toBeVisible();
  await page.keyboard.press('ArrowRight');
  await expect(playground.button('Drag remove-calls')).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('button', { name: /^Insert/ }).and(page.locator(':focus'))).toBeAttached();
  await page.keyboard.press('ArrowDown');
  await expect(playground.button('Insert after rename-variables')).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('grid', { name: 'Steps' })).toContainText(/rename-variables.*remove-calls/);

  await playground.step('remove-calls').click();
  await playground.button('Move up').click();
  expect(await playground.readSteps()).toEqual(['remove-calls', 'rename-variables']);
  await expect(page.getByText('Step 1 alone: remove-calls')).toBeVisible();

  await playground
    .step('rename-variables')
    .dragTo(playground.step('remove-calls'), { targetPosition: { x: 100, y: 4 }, steps: 5 });
  expect(await playground.readSteps()).toEqual(['rename-variables', 'remove-calls']);
});

test('a skipped place gives its reason and leads to its line', async ({ playground, page }) => {
  await playground.open(withKernel({ step: 'rename-variables', options: { map: { z: 'total' } } }));
  await expect(playground.step('rename-variables')).toContainText('1 skipped');
  await expect(playground.source.locator('.squiggly-info')).toHaveCount(1);
  await playground.step('rename-variables').click();
  const place = page.getByRole('list', { name: 'Skipped places' }).getByRole('button');
  await expect(place).toContainText('total');
  await place.click();
  await expect(playground.cursorLine).toHaveText('4');
  await playground.tab('Problems').click();
  await expect(page.getByRole('list', { name: 'Problems' })).toContainText('rename-variables · kernel.f90:4');
});

test('routines, reachedOnly and trust are set on a step', async ({ playground, page }) => {
  await playground.open(withKernel(REMOVE_TRACE));
  await playground.step('remove-calls').click();
  await page.getByLabel('routines', { exact: true }).fill('elsewhere');
  await expect(playground.step('remove-calls')).not.toContainText('1 applied');
  await page.getByLabel('routines', { exact: true }).fill('kernel');
  await expect(playground.step('remove-calls')).toContainText('1 applied');
  await page.getByLabel('reachedOnly').check();
  await page.getByLabel('trust', { exact: true }).check();
  expect((await playground.readWorkspace()).pipeline).toEqual([
    { ...REMOVE_TRACE, routines: ['kernel'], reachedOnly: true, trust: true },
  ]);
});

test('an unknown step fails alone, and says why', async ({ playground, page }) => {
  await playground.open(withKernel({ step: 'make-it-fast' }, RENAME_Z));
  await expect(playground.step('make-it-fast')).toContainText('failed');
  await expect(playground.output).toContainText('depth = a(i)');
  await playground.step('make-it-fast').click();
  await expect(page.locator('.step-failure')).toContainText('make-it-fast');
});

test('the output follows the open file, and points to a changed one', async ({ playground, page }) => {
  await playground.open({ files: [{ name: 'a.f90', text: 'end\n' }, ...withKernel().files], pipeline: [REMOVE_TRACE] });
  await expect(page.getByText('No change in this file.')).toBeVisible();
  await playground.button('Show kernel.f90').click();
  await expect(playground.source).toContainText('subroutine kernel');
  await page.getByLabel('Output file').selectOption('a.f90');
  await expect(playground.tab('a.f90')).toHaveAttribute('aria-selected', 'true');
});

test('the preprocessor has a switch and defines', async ({ playground, page }) => {
  const text = '#ifdef FAST\nx = SIZE\n#else\nx = 0\n#endif\nend\n';
  await playground.open(withText(text, 'a.F90'));
  expect(await copyOutput(playground)).toBe(text);
  const toggle = page.getByRole('switch', { name: 'Run the preprocessor' });
  await toggle.check();
  await page.getByLabel('defines name 1').fill('FAST');
  await playground.button('Add to defines').click();
  await page.keyboard.type('SIZE');
  await page.getByLabel('defines value 2').fill('64');
  expect((await copyOutput(playground)).trim().split(/\n+/)).toEqual(['x = 64', 'end']);

  await toggle.uncheck();
  expect(await copyOutput(playground)).toBe(text);
  await toggle.check();
  expect((await playground.readWorkspace()).preprocess).toEqual({ defines: { FAST: '1', SIZE: '64' } });
});

test('the output is regenerated to a width', async ({ playground, page }) => {
  await playground.open(withText(`x=${Array(20).fill('alpha').join('+')}\nend\n`));
  await page.getByLabel('Output style').selectOption('regenerate');
  await page.getByLabel('Line width').fill('4');
  await expect(page.getByText('Give 30 or more.')).toBeVisible();
  await page.getByLabel('Line width').fill('40');
  const lines = (await copyOutput(playground)).split('\n');
  expect(lines[0]).toMatch(/x = alpha \+ alpha.*&$/);
  expect(lines.filter((line) => line.length > 40)).toEqual([]);
});
