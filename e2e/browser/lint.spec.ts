import { expect, test } from './fixtures.ts';

const CLIP = `subroutine clip(x, top)
  implicit none
  real, intent(inout) :: x
  real, intent(in) :: top
  integer :: spare
  if (x .lt. 0.0) x = 0.0
  if (x .gt. top) x = top
end subroutine clip
`;
const files = [{ name: 'clip.F90', text: CLIP }];

test('lint marks the source, explains a rule, and fixes from the editor and from the list', async ({
  playground,
  page,
}) => {
  await playground.open({ files, lint: { rules: { Fortran90OperatorsRule: true } } });
  await playground.tab('Problems').click();
  const rows = page.getByRole('list', { name: 'Problems' }).getByRole('listitem');
  await expect(rows).toContainText(['UnusedVariableRule · clip.F90:5', '.LT.', '.GT.']);
  await expect(playground.source.locator('.squiggly-warning')).toHaveCount(3);
  await playground.button('Explain UnusedVariableRule').click();
  await expect(playground.button('Turn this rule off')).toBeVisible();
  await playground.expectAccessible();

  await rows.nth(1).getByRole('button', { name: 'clip.F90:6' }).click();
  await expect(playground.cursorLine).toHaveText('6');
  await page.keyboard.press('ControlOrMeta+.');
  await expect(page.locator('.action-widget').first()).toContainText('Fix all in this file');
  await page.keyboard.press('Enter');
  await expect(rows).toHaveCount(2);
  await expect(playground.source).toContainText('if (x < 0.0)');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(rows).toHaveCount(3);

  await rows.last().getByRole('button', { name: 'Use the symbols' }).click();
  await expect(rows).toHaveCount(2);
  await playground.button('Fix all').click();
  await expect(page.getByText('No problems.')).toBeVisible();
  const fixed = CLIP.replace('.lt.', '<')
    .replace('.gt.', '>')
    .replace(/.*spare\n/, '');
  await playground.notices.getByRole('button', { name: 'Undo' }).click();
  await expect(rows).toHaveCount(2);
  await playground.button('Fix all').click();
  await expect(rows).toHaveCount(0);
  expect((await playground.readWorkspace()).files[0].text).toBe(fixed);
});

test('the preset and the options of rules are set in the pane, and reports are downloaded', async ({
  playground,
  page,
}) => {
  await playground.open({ files, lint: { rules: { DrHokRule: false } } });
  await playground.tab('Problems').click();
  const list = page.getByRole('list', { name: 'Problems' });
  await expect(list).toContainText('Did you mean DrHookRule?');
  await page.getByRole('radio', { name: 'IFS' }).click();
  await expect(list).toContainText('DrHookRule · clip.F90:1');

  await playground.button('Lint rules').click();
  await playground.button('Remove DrHokRule').click();
  await page.getByRole('checkbox', { name: 'DrHookRule' }).uncheck();
  await playground.button('Details of MaxDummyArgsRule').click();
  await page.getByLabel('max_num_arguments').fill('1');
  await playground.button('Details of ExplicitKindRule').click();
  await expect(page.getByLabel('allowed_type_kinds name 2')).toHaveValue('REAL');
  await playground.expectAccessible();
  await page.getByLabel('max_num_arguments').press('Escape');
  await expect(list).not.toContainText('DrHookRule');
  await page.getByLabel('Filter the problems').fill('dummy');
  await expect(list.getByRole('listitem')).toContainText(['2 dummy arguments, and the limit is 1']);

  const expected = {
    Text: 'MaxDummyArgsRule: clip.F90 (l. 1) in routine "clip" - ',
    'JUnit XML': '<testcase name="MaxDummyArgsRule"',
    SARIF: '"ruleId": "MaxDummyArgsRule"',
    'Violations, by line hashes': '- MaxDummyArgsRule:\n',
    'Violations, by file hash': 'filehash: ',
  };
  for (const [name, text] of Object.entries(expected)) {
    await playground.button('Download a lint report').click();
    const { bytes } = await playground.download(() => page.getByRole('menuitem', { name }).click());
    expect(bytes.toString()).toContain(text);
  }
  expect((await playground.readWorkspace()).lint).toEqual({
    preset: 'ifs',
    rules: { DrHookRule: false, MaxDummyArgsRule: { max_num_arguments: 1 } },
  });
});
