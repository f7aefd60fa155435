import { expect, test } from './fixtures.ts';

const FILES = [
  {
    name: 'main.f90',
    text: 'program main\n  use solver, only: solve, grid\n  type(grid) :: g\n  call solve(g)\n  call trace\nend\n',
  },
  {
    name: 'solver.f90',
    text: `module solver
  type grid
  end type
contains
  subroutine solve(g)
    type(grid) :: g
    call relax
    call inner
  contains
    subroutine inner
    end subroutine
  end subroutine
  recursive subroutine relax
    call relax
  end subroutine
  subroutine spare
  end subroutine
end module
`,
  },
];
const ALL = ['#main', '#trace', 'solver', 'solver#grid', 'solver#relax', 'solver#solve', 'solver#spare'];

async function openGraph(playground, workspace) {
  const { page } = playground;
  await playground.open(workspace);
  await playground.tab('Graph').click();
  const view = page.getByTestId('graph-view');
  const waitUntilDrawn = () => expect(view.locator('.drawing')).toHaveAttribute('data-state', 'ready');
  await waitUntilDrawn();
  return {
    view,
    details: view.getByRole('region', { name: 'Chosen node' }),
    node: (id) => view.locator('.node').filter({ has: page.locator('title').getByText(id, { exact: true }) }),
    choose: (name) => view.getByRole('radio', { name, exact: true }).click(),
    async expectNodes(ids) {
      await expect.poll(async () => (await view.locator('.node > title').allTextContents()).sort()).toEqual(ids);
      await waitUntilDrawn();
    },
    async find(text) {
      await view.getByRole('combobox', { name: 'Find a node' }).fill(text);
      await expect(page.getByRole('option').first()).toContainText(text);
      await page.keyboard.press('Enter');
    },
  };
}

test('a node leads to its source, its callers and its callees', async ({ playground, page }) => {
  const graph = await openGraph(playground, { files: FILES });
  await graph.expectNodes(ALL);
  await expect(graph.node('solver#relax')).toContainText('recursive');
  await expect(graph.view.locator('.cluster text')).toHaveText(['solver']);

  await graph.node('solver#solve').click();
  await expect(playground.cursorLine).toHaveText('5');
  await expect(graph.details.getByRole('list', { name: 'Callers' }).getByRole('listitem')).toHaveText([/main/]);
  const callees = graph.details.getByRole('list', { name: 'Callees' });
  await expect(callees.getByRole('listitem')).toHaveText([/relax/, /grid/]);
  await playground.expectAccessible();
  await callees.getByRole('button', { name: 'call', exact: true }).click();
  await expect(playground.cursorLine).toHaveText('7');
  await callees.getByRole('button', { name: 'relax' }).click();
  await expect(playground.cursorLine).toHaveText('13');
  await expect(graph.node('solver#relax')).toHaveClass(/chosen/);

  await playground.button('Focus on it').click();
  await graph.expectNodes(['solver#relax', 'solver#solve']);
  await graph.view.getByLabel('Steps from the focus').selectOption('2');
  await graph.expectNodes(['#main', 'solver#relax', 'solver#solve']);
  await graph.find('spare');
  await graph.expectNodes(['solver#spare']);
  await playground.button('Leave the focus').click();
  await graph.expectNodes(ALL);

  await graph.find('main');
  await playground.button('Grow the graph from here').click();
  await graph.expectNodes(['#main', '#trace', 'solver#grid', 'solver#relax', 'solver#solve']);
  await graph.find('solve');
  await playground.button('Block: do not follow it').click();
  await graph.expectNodes(['#main', '#trace', 'solver#grid', 'solver#solve']);
  await playground.button('Ignore: let no step touch it').click();
  await expect(graph.node('solver#solve')).toHaveClass(/ignored/);
  await playground.button('Disable: leave it out').click();
  await graph.expectNodes(['#main', '#trace', 'solver#grid']);
  await expect(graph.details).toBeHidden();

  await playground.button('Legend').click();
  await expect(page.getByRole('dialog', { name: 'Legend' })).toContainText('derived type');
});

test('the options shape the graph, and go into the link', async ({ playground, page }) => {
  const graph = await openGraph(playground, { files: FILES });
  await playground.button('Graph options').click();
  const options = page.getByRole('dialog', { name: 'Graph options' });
  await options.getByLabel('Cluster by module').click();
  await expect(graph.view.locator('.cluster')).toHaveCount(0);
  await options.getByLabel('seeds').fill('mian');
  await expect(graph.view).toContainText('Did you mean main?');
  await options.getByLabel('seeds').fill('main');
  await options.getByLabel('disable').fill('tr*');
  await options.getByLabel('type', { exact: true }).uncheck();
  await options.getByLabel('Show contained procedures').click();
  await graph.expectNodes(['#main', 'solver#relax', 'solver#solve', 'solver#solve#inner']);
  await playground.expectAccessible();
  await options.getByLabel('block').fill('relax');
  await expect(graph.node('solver#relax')).toContainText('blocked');
  await options.getByLabel('ignore').fill('solve');
  await options.getByLabel('greatest depth').fill('1');
  await graph.expectNodes(['#main', 'solver#solve']);
  await page.keyboard.press('Escape');
  expect((await playground.readWorkspace()).graph).toEqual({
    clusters: false,
    seeds: ['main'],
    disable: ['tr*'],
    kinds: ['program', 'procedure', 'module', 'binding', 'interface', 'external'],
    contained: true,
    block: ['relax'],
    ignore: ['solve'],
    maxDepth: 1,
  });

  await playground.button('Graph options').click();
  await playground.button('Reset').click();
  await options.getByLabel('Fold each module').click();
  await page.keyboard.press('Escape');
  await graph.expectNodes(['#main', '#trace', 'solver']);
  await graph.node('solver').click();
  await playground.button('Unfold solver').click();
  await graph.expectNodes(ALL);
});

test('the stages, the file level and the compile order', async ({ playground, page }) => {
  const pipeline = [{ step: 'remove-calls', options: { names: ['trace'] } }];
  const graph = await openGraph(playground, { files: FILES, pipeline });
  await graph.expectNodes(ALL.filter((id) => id !== '#trace'));
  await graph.choose('Before');
  await graph.expectNodes(ALL);
  await graph.choose('Changes');
  await expect(graph.view.locator('.edge.removed > title')).toHaveText(['#main->#trace']);
  await expect(graph.view).toContainText('adds 0 edges and removes 1');
  await graph.choose('Files');
  await graph.expectNodes(['main.f90', 'solver.f90']);
  await playground.button('Compile order').click();
  await page.getByRole('dialog').getByRole('button', { name: 'Copy' }).click();
  await expect.poll(() => playground.readClipboard()).toBe('solver.f90\nmain.f90\n');
});

test('the picture pans, zooms, fits and exports, and a file name stays text', async ({ playground, page }) => {
  const name = '<img src=x>&amp;"\\N.f90';
  const graph = await openGraph(playground, { files: [{ ...FILES[0], name }, FILES[1]], graph: { level: 'file' } });
  await expect(graph.view.locator('.node text')).toHaveText([name, 'solver.f90']);
  const measure = () => graph.node('solver.f90').boundingBox();
  const fitted = await measure();
  await playground.button('Zoom in').click();
  await expect.poll(async () => (await measure()).width).toBeGreaterThan(fitted.width);
  await playground.button('Zoom out').click();
  await page.mouse.move(fitted.x, fitted.y - 40);
  await page.mouse.down();
  await page.mouse.move(fitted.x - 50, fitted.y - 40);
  await page.mouse.up();
  await expect.poll(async () => Math.round((await measure()).x - fitted.x)).toBe(-50);
  await page.keyboard.press('ArrowLeft');
  await expect.poll(async () => Math.round((await measure()).x - fitted.x)).toBe(10);
  await page.mouse.wheel(0, 200);
  await expect.poll(async () => (await measure()).width).toBeLessThan(fitted.width * 0.9);
  await playground.button('Fit').click();
  await expect.poll(measure).toEqual(fitted);

  for (const [format, mark] of Object.entries({ dot: 'digraph', svg: '<svg', png: 'PNG', pdf: '%PDF' })) {
    await playground.button('Export the picture').click();
    const file = await playground.download(() => page.getByRole('menuitem', { name: format }).click());
    expect(file.name).toBe(`graph.${format}`);
    expect(file.bytes.subarray(0, 400).toString()).toContain(mark);
    await expect(page.getByRole('menu')).toBeHidden();
  }
});

test('a graph of 1,000 nodes opens on its entry point, and can be searched and drawn whole', async ({ playground }) => {
  const write = (index) =>
    `subroutine s${index}\n${index <= 500 ? `call s${2 * index}\ncall s${2 * index + 1}\n` : ''}end\n`;
  const text = Array.from({ length: 1001 }, (_, index) => write(index + 1)).join('');
  const graph = await openGraph(playground, { files: [{ name: 'tree.f90', text }] });
  await expect(graph.view).toContainText('1,001 nodes in all. Around s1');
  await expect(graph.view.locator('.node')).toHaveCount(31);
  await graph.find('s300');
  await graph.expectNodes(['#s150', '#s300', '#s600', '#s601']);
  await playground.button('Leave the focus').click();
  await playground.button('Draw all').click();
  await expect(graph.view.locator('.node')).toHaveCount(1001);
  await playground.button('Draw less').click();
  await expect(graph.view.locator('.node')).toHaveCount(31);
  await playground.source.click();
  await playground.page.keyboard.press('ControlOrMeta+a');
  await playground.page.keyboard.type('call other');
  await graph.expectNodes(['#other', '#tree.f90']);
});
