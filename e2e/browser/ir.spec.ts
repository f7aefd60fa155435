import { expect, test } from './fixtures.ts';
import { REMOVE_TRACE, withKernel, withText } from './workspaces.ts';

async function openIr(playground, workspace) {
  await playground.open(workspace);
  await playground.tab('IR').click();
  const view = playground.page.getByTestId('ir-view');
  return {
    view,
    rows: view.getByRole('treeitem'),
    row: (name) => view.getByRole('treeitem', { name }),
    chosen: view.getByRole('treeitem', { selected: true }),
    filter: view.getByRole('searchbox', { name: 'Filter' }),
    path: view.getByRole('navigation').getByRole('button'),
    choose: (name) => view.getByRole('radio', { name, exact: true }).click(),
  };
}

test('the tree folds, filters, shows the path and works by keyboard', async ({ playground, page }) => {
  const ir = await openIr(playground, withKernel());
  await ir.row('z = a(i)').click();
  await expect(playground.cursorLine).toHaveText('7');
  await expect(ir.path).toHaveText(['file', 'Subroutine kernel', 'body', 'Loop i=1:n', 'Assignment']);
  await playground.expectAccessible();

  await page.keyboard.press('ArrowLeft');
  await expect(ir.chosen).toHaveText('<Loop:: i=1:n>');
  await page.keyboard.press('ArrowLeft');
  await expect(ir.row('z = a(i)')).toBeHidden();
  for (const key of ['ArrowRight', 'ArrowRight', 'ArrowDown']) await page.keyboard.press(key);
  await expect(ir.chosen).toHaveText('<Assignment:: total = z>');
  await page.keyboard.press('Enter');
  await expect(playground.source.getByRole('textbox')).toBeFocused();
  await page.keyboard.type('sub');
  await expect(ir.chosen).toHaveText('<Assignment:: subtotal = z>');

  await ir.path.getByText('body').click();
  await ir.chosen.locator('.ir-twisty').click();
  await expect(ir.row('Loop')).toBeHidden();
  await ir.filter.fill('SUBTOTAL');
  await expect(ir.rows).toHaveText([/Sourcefile/, /Subroutine/, /body/, /Loop/, /subtotal = z/]);
  await ir.filter.fill('');
  await expect(ir.row('Loop')).toBeHidden();
  await playground.button('Fold all').click();
  await expect(ir.rows).toHaveCount(2);
  await playground.button('Unfold all').click();
  await expect(ir.row('Loop')).toBeVisible();
});

test('the list, the diagram of a subtree and the symbols, for any stage', async ({ playground }) => {
  const ir = await openIr(playground, withKernel(REMOVE_TRACE));
  await expect(ir.row('Loop')).toBeVisible();
  await expect(ir.row('trace')).toBeHidden();
  await ir.view.getByLabel('Stage of the pipeline').selectOption('Input');
  await expect(ir.row('trace')).toBeVisible();

  await ir.choose('List');
  const loop = ir.view.getByRole('row', { name: 'Loop' });
  await expect(loop.getByRole('gridcell')).toHaveText(['8', '6', '6', '<Loop:: i=1:n>']);
  await loop.click();
  await ir.choose('DOT');
  const nodes = ir.view.locator('.node text');
  await expect(nodes).toHaveText(['<Loop:: i=1:n>', '<Assignment:: z = a(i)>', '<Assignment:: total = z>']);
  expect((await playground.readWorkspace()).ir).toEqual({
    after: 0,
    format: 'dot',
    file: 'kernel.f90',
    root: '/Subroutine kernel/Section body/Loop',
  });
  await nodes.last().click();
  await expect(playground.cursorLine).toHaveText('8');
  await playground.button('Draw from the chosen node').click();
  await expect(nodes).toHaveCount(1);
  await ir.path.getByText('body').click();
  await expect(nodes).toHaveCount(5);

  await ir.choose('Symbols');
  await ir.filter.fill('(n)');
  await expect(ir.view.getByRole('rowheader')).toHaveText(['subroutine kernel', 'a']);
  await expect(ir.view.getByRole('gridcell')).toHaveText(['real', '(n)', '', 'dummy argument']);
  await ir.view.getByRole('gridcell').first().click();
  await expect(playground.cursorLine).toHaveText('4');
  await playground.expectAccessible();
});

test('the options change the tree and its text, and the file can be chosen', async ({ playground, page }) => {
  const files = [
    { name: 'a.f90', text: '! note\nreal :: first, second, third, fourth, fifth\n' },
    { name: 'b.f90', text: 'integer :: n\nn = n + 1\n' },
  ];
  const ir = await openIr(playground, { files });
  await expect(ir.row('note')).toBeVisible();
  await playground.button('IR options').click();
  const options = page.getByRole('dialog', { name: 'IR options' });
  await options.getByLabel('Comments').click();
  await options.getByLabel('Short form').click();
  await options.getByLabel('indent').fill('1');
  await options.getByLabel('line width').fill('40');
  await playground.button('Copy as text').click();
  await expect
    .poll(() => playground.readClipboard())
    .toContain(
      '<Sourcefile:: a.f90>\n <Fragment::>\n  <Section:: specification>\n   <VariableDeclaration:: first, second,\n       third, … 2 more>\n',
    );
  const saved = await playground.download(() => playground.button('Save as JSON').click());
  expect(JSON.parse(saved.bytes)).toMatchObject([{ kind: 'Sourcefile', text: 'a.f90' }]);
  await options.getByLabel('Expressions').click();
  await page.keyboard.press('Escape');
  await expect(ir.row('2 more')).toHaveCSS('height', '40px');
  await expect(ir.row('note')).toBeHidden();

  await ir.view.getByLabel('File', { exact: true }).selectOption('b.f90');
  await ir.filter.fill('sum');
  await expect(ir.rows.last()).toHaveText('<Sum:: n + 1> integer(4)');
});

test('a tree of 100,000 nodes holds only the rows in view', async ({ playground, page }) => {
  const lines = Array.from({ length: 4000 }, (_, index) => `x = ${'y + '.repeat(21)}${index}`);
  const ir = await openIr(playground, {
    ...withText(`subroutine s\n${lines.join('\n')}\nend\n`),
    ir: { expressions: true },
  });
  await expect(ir.view).toContainText('100,003 nodes');
  await ir.rows.first().click();
  await page.keyboard.press('End');
  await expect(ir.chosen).toHaveText('<IntegerLiteral:: 3999> integer(4)');
  await expect(ir.chosen).toBeInViewport();
  expect(await ir.rows.count()).toBeLessThan(60);
  await ir.filter.fill('Literal:: 2345');
  await expect(ir.rows).toHaveCount(6);
});
