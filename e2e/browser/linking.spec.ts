// A cursor in the source, the output, the IR or the graph shows the same thing in the others.
import { expect, test } from './fixtures.ts';

const MAIN = `subroutine step(a, b, x, y)
  use helpers
  real :: a(9), b(9), x, y
  integer :: i
  call reset(x)
  call reset(y)
  do i = 1, 9
    a(i) = 1
  end do
  do i = 1, 9
    b(i) = 2
  end do
  call finish()
end subroutine step
`;
const HELPERS = `module helpers
contains
  subroutine reset(v)
    real :: v
    v = 7.5
  end subroutine reset
end module helpers
`;
const WORKSPACE = {
  files: [
    { name: 'main.f90', text: MAIN },
    { name: 'helpers.f90', text: HELPERS },
  ],
  pipeline: [{ step: 'inline-calls', options: { names: ['reset'] } }, { step: 'loop-fusion' }],
};

const lineOf = (pane, text) => pane.locator('.view-line', { hasText: text });
const chosenRow = (page) => page.getByTestId('ir-view').getByRole('treeitem', { selected: true });

/** The texts of the lines that an editor marks as linked, from the top. Monaco draws marks and text in two layers. */
async function expectLinked(pane, texts) {
  const read = () =>
    pane.evaluate((root) => {
      const tops = [...root.querySelectorAll('.linked-line')].map((mark) => mark.parentElement.style.top);
      return [...root.querySelectorAll('.view-line')]
        .filter((line) => tops.includes(line.style.top))
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => line.textContent.replace(/\s/g, ' ').trim());
    });
  await expect.poll(read).toEqual(texts);
}

test('source, output and IR are linked through inlining and fusion', async ({ playground, page }) => {
  const { source, output } = playground;
  await playground.open(WORKSPACE);
  await lineOf(source, 'call reset(y)').click();
  await expectLinked(output, ['call reset(y)', 'y = 7.5']);
  await expect(chosenRow(page)).toContainText('y = 7.5');

  await page.getByRole('radio', { name: 'Code' }).click();
  await lineOf(source, 'b(i) = 2').click();
  await page.keyboard.press('ArrowUp');
  await expectLinked(output, ['do i = 1, 9']);
  await expect(chosenRow(page)).toContainText('Loop');
  await lineOf(output, 'do i').click();
  await expectLinked(source, ['do i = 1, 9', 'do i = 1, 9']);

  // An inlined line leads to the other file, while the results stay where they are.
  await lineOf(output, 'x = 7.5').click();
  await expectLinked(source, ['v = 7.5']);
  await expect(chosenRow(page)).toContainText('x = 7.5');
  await page.keyboard.press('ArrowDown');
  await expect(chosenRow(page)).toContainText('y = 7.5');
  await lineOf(source, 'v = 7.5').click();
  await expectLinked(output, ['x = 7.5', 'y = 7.5']);

  await page.getByRole('treeitem', { name: /y = 7.5/ }).click();
  await expectLinked(output, ['y = 7.5']);
  await page.getByRole('treeitem', { name: /b\(i\) = 2/ }).click();
  await expectLinked(source, ['b(i) = 2']);

  // The two sides of one step's diff have their own lines.
  await page.getByRole('radio', { name: 'Diff' }).click();
  await playground.step('loop-fusion').click();
  await expect(output).not.toContainText('reset');
  await lineOf(output, 'end do').first().click();
  await expect(playground.cursorLine).toHaveText('9');
});

test('the graph follows the cursor, and leads it', async ({ playground, page }) => {
  const { source, output } = playground;
  await playground.open(WORKSPACE);
  await playground.tab('Graph').click();
  const graph = page.getByTestId('graph-view');
  await lineOf(source, 'call finish').click();
  await expect(graph.locator('.node.chosen')).toContainText('step');
  await expect(graph.locator('.edge.related')).toHaveCount(1);

  await graph.locator('.node', { hasText: 'reset' }).click();
  await expectLinked(source, ['subroutine reset(v)']);
  await expectLinked(output, ['subroutine reset(v)']);
  await lineOf(output, 'end module').click();
  await expect(graph.locator('.node.chosen')).not.toContainText('reset');
  await expect(graph.locator('.node.chosen')).toContainText('helpers');
  await playground.tab('IR').click();
  await expect(chosenRow(page)).toContainText('Module');
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 800 }, hasTouch: true });

  test('the link outlasts a change of tab, and the palette previews without adding', async ({ playground, page }) => {
    await playground.open(WORKSPACE);
    await lineOf(playground.source, 'call reset(x)').tap();
    await playground.tab('Output').tap();
    await expectLinked(playground.output, ['call reset(x)', 'x = 7.5']);
    await lineOf(playground.output, 'y = 7.5').tap();
    await expectLinked(playground.output, ['call reset(y)', 'y = 7.5']);
    await playground.button('Previous step').tap();
    await expect(page.getByText('Step 2 alone')).toBeInViewport();

    await playground.tab('Pipeline').tap();
    await playground.button('Add step').tap();
    await page
      .getByRole('option', { name: /^loop-unroll/ })
      .locator('.palette-peek')
      .tap();
    await expect(playground.button('Add loop-unroll')).toBeInViewport({ ratio: 1 });
    await playground.button('Add loop-unroll').tap();
    await expect(playground.step('loop-unroll')).toHaveCount(1);
  });
});
