import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, makeFragment, readLink, test } from './fixtures.ts';
import { KERNEL, REMOVE_TRACE, RENAME_Z, withKernel } from './workspaces.ts';

const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));

const SWEEP = `subroutine secret_sweep(pressure, tally, n)
  implicit none
  integer :: n, row, col, tally
  real :: pressure(n, n)
  ! Confidential \`\`\` <b>scheme</b>
  tally = 0
  print *, 'patent pending'
  do col = 1, n - 1
    do row = 2, n
      pressure(row, col) = pressure(row - 1, col + 1)
    end do
  end do
end subroutine secret_sweep
`;
const REFUSED = {
  files: [
    { name: 'kernel.f90', text: KERNEL },
    { name: 'secret_sweep.f90', text: SWEEP },
  ],
  pipeline: [REMOVE_TRACE, { step: 'loop-interchange', routines: ['secret_sweep'] }],
};

async function openReport(playground) {
  await playground.button('Report a bug').click();
  await expect(playground.button('Copy report')).toBeEnabled();
  return playground.page.getByRole('dialog', { name: 'Report a bug' });
}

async function copyReport(playground) {
  await playground.button('Copy report').click();
  await expect(playground.page.getByText('Copied.')).toBeVisible();
  const markdown = await playground.readClipboard();
  return { markdown, linked: readLink(/<(http.*?)>/.exec(markdown)[1]) };
}

test('a link holds the view and the release, and another release is announced', async ({ playground, page }) => {
  await playground.open({ ...REFUSED, pipeline: [REMOVE_TRACE, RENAME_Z] });
  await playground.step('rename-variables').click();
  await playground.tab('secret_sweep.f90').click();
  await page.getByRole('tab', { name: /^Problems/ }).click();
  await page.getByTestId('share-button').click();
  await expect(playground.notices).toContainText('Link copied');
  const link = page.url();
  expect(readLink(link)).toMatchObject({
    madeWith: version,
    view: { file: 'secret_sweep.f90', step: 1, inspector: 'problems' },
  });

  await page.goto('about:blank');
  await page.goto(link);
  await expect(playground.source).toContainText('subroutine secret_sweep');
  await expect(playground.step('rename-variables')).toHaveAttribute('aria-selected', 'true');
  await expect(page.getByRole('tab', { name: /^Problems/ })).toHaveAttribute('aria-selected', 'true');
  await expect(playground.notices).toBeEmpty();

  const foreign = { ...withKernel(), madeWith: '9.9.9', view: { file: 'gone.f90', step: 7, pane: 'later' } };
  await page.evaluate((hash) => (location.hash = hash), makeFragment(foreign));
  await expect(playground.notices).toContainText(`Refort 9.9.9 made the link, and this page is Refort ${version}`);
  await expect(playground.source).toContainText('subroutine kernel');

  await page.setViewportSize({ width: 390, height: 780 });
  const plugins = [{ name: 'idle.js', text: "export default { name: 'idle' };" }];
  await page.evaluate(
    (hash) => (location.hash = hash),
    makeFragment({ ...withKernel(), plugins, view: { pane: 'plugins' } }),
  );
  await expect(playground.tab('Source')).toBeVisible();
  await expect(playground.tab('Plugins')).toHaveAttribute('aria-selected', 'true');
});

test('a long link comes with a warning, and with the workspace as a file', async ({ playground, page }) => {
  const noise = createHash('shake256', { outputLength: 60_000 })
    .digest('base64')
    .replace(/.{100}/g, '! $&\n');
  const files = [{ name: 'noise.f90', text: noise }];
  await playground.open({ files });
  await page.getByTestId('share-button').click();
  await expect(playground.notices).toContainText('too long for an issue or a chat');
  const { name, bytes } = await playground.download(() => playground.button('Save as a file').click());
  expect(name).toBe('refort-workspace.json');
  expect(JSON.parse(bytes.toString())).toMatchObject({ files, madeWith: version });
  await expect(await openReport(playground)).toContainText('the report is too long for an issue');
});

test('a report is copied, shrunk and anonymised, and the work stays', async ({ playground, page }) => {
  await playground.open(REFUSED);
  const dialog = await openReport(playground);
  await expect(page.getByTestId('report-symptom')).toContainText('pressure(row - 1, col + 1)');
  await dialog.getByLabel('What you expected').fill('The loops swap.');
  const whole = await copyReport(playground);
  for (const part of [`Refort ${version}`, 'refort transform kernel.f90', 'The loops swap.', 'skipped by loop-inter']) {
    expect(whole.markdown).toContain(part);
  }
  expect(whole.markdown).toContain(`\`\`\`\`fortran\n${SWEEP}\`\`\`\`\n`);
  expect(whole.linked.files).toEqual(REFUSED.files);

  await playground.button('Shrink').click();
  await expect(dialog).toContainText(/Shrunk from \d+ to 9 lines/);
  await expect(page.getByTestId('report-size')).toHaveText('9 lines, 1 file, 1 step');
  await playground.button('Anonymise').click();
  await expect(dialog).toContainText('Anonymised, and it still goes wrong');
  const { markdown, linked } = await copyReport(playground);
  expect(markdown + JSON.stringify(linked)).not.toMatch(/secret|pressure|\brow\b|patent|Confidential/i);
  expect(markdown).toContain('anti dependence');
  await playground.expectAccessible();

  await page.keyboard.press('Escape');
  expect(await playground.readWorkspace()).toEqual({ ...REFUSED, version: 1 });
  await openReport(playground);
  await playground.button('Open in the editor').click();
  await expect(playground.tab(linked.files[0].name)).toBeVisible();
});

test('Anonymise says when the bug is gone, and Undo brings it back', async ({ playground }) => {
  await playground.open(REFUSED);
  const dialog = await openReport(playground);
  await dialog.getByLabel('What goes wrong').selectOption({ label: 'A wrong text in the output…' });
  await dialog.getByLabel('Text in the output').fill('no such text');
  await playground.button('Shrink').click();
  await expect(dialog.getByRole('alert')).toContainText('The output does not hold "no such text"');

  await dialog.getByLabel('Text in the output').fill('patent pending');
  await playground.button('Anonymise').click();
  await expect(dialog).toContainText('it no longer goes wrong');
  expect((await copyReport(playground)).markdown).not.toContain('patent');
  await dialog.getByRole('button', { name: 'Undo' }).click();
  await expect(dialog.getByLabel('Text in the output')).toHaveValue('patent pending');
});

test('Shrink shows progress, and Cancel keeps the smallest so far', async ({ playground, page }) => {
  // The comments go in one trial. Every statement is needed, and each takes a trial of its own to show that.
  const needed = Array.from({ length: 3000 }, (_, index) => `x = ${index} + x`).join('\n');
  await playground.open({ files: [{ name: 'long.f90', text: `${'! spare\n'.repeat(500)}${needed}\nend\n` }] });
  const dialog = await openReport(playground);
  await dialog.getByLabel('What goes wrong').selectOption({ label: 'A wrong text in the output…' });
  await page.evaluate((text) => navigator.clipboard.writeText(text), needed);
  await dialog.getByLabel('Text in the output').press('ControlOrMeta+v');
  await playground.button('Shrink').click();
  await expect(page.getByTestId('shrink-progress')).toContainText(/^3,001 lines after \d+ trial/);
  await playground.button('Cancel').click();
  await expect(dialog).toContainText('The smallest so far is kept: from 3,501 to 3,001 lines');
});
