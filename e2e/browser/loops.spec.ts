import { expect, test } from './fixtures.ts';

const TEXT = `subroutine sweep(n, a, b, map, total)
  integer :: n, i, j, map(n)
  real :: a(n, n), b(n), total
  do i = 1, n
    a(1, i) = b(i)
  end do
  do i = 1, n
    total = total + b(i)
  end do
  do j = 2, n
    do i = 1, n - 1
      a(i, j) = a(i + 1, j - 1)
    end do
  end do
  do i = 1, n
    b(map(i)) = 0
  end do
end subroutine sweep
`;

const workspaceOf = (text, pipeline = []) => ({ version: 1, files: [{ name: 'sweep.f90', text }], pipeline });

test('each loop has a mark that explains itself, and follows an edit', async ({ playground, page }) => {
  await playground.open(workspaceOf(TEXT));
  const marks = (kind) => playground.source.locator(`.loop-mark${kind}`);
  await expect(marks('')).toHaveCount(5);
  for (const kind of ['.loop-independent.stride-no', '.loop-reduction', '.loop-unknown', '.loop-dependent'])
    await expect(marks(kind)).toHaveCount(1);
  await marks('.loop-dependent').hover();
  await expect(page.locator('.monaco-hover:visible')).toContainText(
    'a(i + 1, j - 1) on line 12 reads what a(i, j) on line 12 wrote in an earlier turn',
  );
  await playground.paste(TEXT.replace('j - 1)', 'j)'));
  await expect(marks('.loop-independent')).toHaveCount(2);
});

test('a loop far down a file gets its mark when it comes into sight', async ({ playground, page }) => {
  await playground.open(workspaceOf('! notes\n'.repeat(400) + TEXT));
  await playground.focusSource();
  await page.keyboard.press('ControlOrMeta+End');
  await expect(playground.source.locator('.loop-mark')).toHaveCount(5);
});

test('a refusal highlights its two accesses, as does an edge in the graph of the loop at the cursor', async ({
  playground,
  page,
}) => {
  await playground.open(workspaceOf(TEXT, [{ step: 'loop-interchange' }]));
  await page.getByRole('tab', { name: /^Problems/ }).click();
  await page.getByRole('button', { name: /distance \(1, -1\)/ }).click();
  await expect(playground.source.locator('.related-access')).toHaveCount(2);
  await page.keyboard.press('Escape');
  await expect(playground.source.locator('.related-access')).toHaveCount(0);

  await playground.focusSource();
  await page.keyboard.press('ControlOrMeta+Home');
  for (let line = 1; line < 14; line++) await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Alt+Enter');
  await playground.button('Show dependences').click();
  const graph = page.getByTestId('graph-view');
  await expect(graph).toContainText('Dependences in do j = 2, n');
  await graph.getByText('a: flow (1, -1)').click();
  await expect(playground.source.locator('.related-access')).toHaveCount(2);
  await playground.button("Back to the program's graph").click();
  await expect(graph.locator('.node')).toContainText('sweep');
});

test('a step added beside a loop takes just that loop, also after an edit above', async ({ playground, page }) => {
  await playground.open(workspaceOf(TEXT));
  await playground.source.locator('.loop-mark.loop-independent.stride-no').click();
  const menu = page.getByRole('dialog', { name: 'do i = 1, n' });
  await menu.locator('summary', { hasText: 'loop-interchange' }).click();
  await expect(menu).toContainText('has no loop as a statement of its own body');
  await expect(menu.locator('[aria-busy]')).toHaveCount(0);
  await playground.expectAccessible();
  await playground.button('Add parallelise').click();
  await expect(playground.step('parallelise')).toBeVisible();

  await playground.paste(TEXT.replace('  do i = 1, n\n', '  do i = 1, n\n    b(i) = 9\n  end do\n$&'));
  await expect(playground.output).toContainText('b(i) = 9');
  await playground.waitUntilReady();
  const { bytes } = await playground.download(() => page.getByRole('button', { name: /^Download/ }).click());
  expect(bytes.toString().match(/!\$omp parallel do\n.*\n.*/g)).toEqual([
    '!$omp parallel do\n  do i = 1, n\n    a(1, i) = b(i)',
  ]);
});
