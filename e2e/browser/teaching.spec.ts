import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, makeFragment, readLink, test } from './fixtures.ts';

const FILES = [{ name: 'hello.f90', text: 'program hello\n  PRINT *, Greeting\nend\n' }];

async function chooseFromLessons(playground, name) {
  await playground.button('Lessons').click();
  await playground.page.getByRole('menuitem', { name }).click();
}

test('every lesson starts unsolved, is solved by its solution, and leads to the next', async ({ playground, page }) => {
  const scripts = [];
  page.on('request', (request) => scripts.push(request.url()));
  await playground.open();
  expect(scripts.filter((url) => /lesson|guide/i.test(url))).toEqual([]);
  await chooseFromLessons(playground, /Memory order/);

  const goals = page.getByTestId('goals');
  for (let number = 1; number <= 10; number++) {
    await expect(page.getByRole('heading', { name: `Lesson ${number} of 10` })).toBeVisible();
    await expect(page).toHaveURL(/#lesson=[\w-]+$/);
    await expect(goals).toContainText(/\d of \d met/);
    await page.getByTestId('lesson').getByText('Solution', { exact: true }).click();
    await playground.button('Apply the solution').click();
    await expect(goals).toContainText('Task done');
    if (number < 10) await playground.button('Go on').click();
  }
  await expect(playground.source).toContainText('base.writes');
  await playground.expectAccessible();

  await page.reload();
  await playground.button('Lessons').click();
  await expect(page.getByRole('menuitem', { name: /\(done\)/ })).toHaveCount(10);
});

test('a lesson opens at its address, says what is missing, and is done by step and by hand', async ({
  playground,
  page,
}) => {
  await page.goto(`${playground.url}#lesson=memory-order`);
  const goals = page.getByTestId('goals');
  await expect(goals).toContainText('1 of 3 met');
  await playground.addStep('loop-interchange');
  await expect(goals).toContainText('2 of 3 met');
  await expect(page.getByRole('region', { name: 'Pipeline' })).toContainText('not perfectly nested');
  await page.getByText('Hint', { exact: true }).click();
  await expect(page.getByText('It needs a loop of its own')).toBeVisible();

  const { files, lesson } = await playground.readWorkspace();
  expect(lesson).toBe('memory-order');
  await playground.paste(files[0].text.replace('      heat(i) = 0\n', ''));
  await expect(goals).toContainText('heat(i) is read before it has a value');

  await playground.button('Next lesson').click();
  await expect(page.getByRole('region', { name: 'Pipeline' })).toContainText('anti dependence');
  await playground.button('Previous lesson').click();
  await expect(goals).toContainText('heat(i) is read before it has a value');
  await playground.paste(files[0].text.replace('do i = 1, m\n      heat(i) = 0', 'heat = 0\n    do i = 1, m'));
  await expect(goals).toContainText('Task done');

  await page.setViewportSize({ width: 390, height: 760 });
  await playground.button('Start over').click();
  await playground.tab('Source').click();
  await expect(goals).toContainText('1 of 3 met');
  await playground.button('Back to the lesson').click();
  await playground.button('Close the lesson').click();
  await expect(playground.tab('Guide')).toBeHidden();
  await expect(playground.source).toBeVisible();

  await page.evaluate(() => (location.hash = '#lesson=cooking'));
  await expect(playground.notices).toContainText('There is no lesson “cooking”');
});

test('a note travels in the link, and shows no HTML, image or script link', async ({ playground, page }) => {
  const note = [
    '# Week 3',
    'Make it **lower** case. <b id="raw">raw</b> <script>document.title = "ran"</script>',
    `![a plot](${playground.url}plot.png) [script](javascript:void(0)) [relative](other.html)`,
    `[the manual](${playground.url}manual) and [tiling](#lesson=tiling)`,
  ].join('\n\n');
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await playground.open({ files: FILES });
  await chooseFromLessons(playground, 'Write a note');
  await page.getByRole('textbox', { name: 'The note, in Markdown' }).fill(note);
  await playground.button('Done').click();
  const shared = await playground.readWorkspace();
  expect(shared.note).toBe(note);

  await page.reload();
  const shown = page.getByTestId('note').getByRole('article');
  await expect(shown.getByRole('heading')).toHaveText('Week 3');
  await expect(shown.locator('strong')).toHaveText('lower');
  await expect(shown).toContainText('<b id="raw">raw</b>');
  await expect(shown).toContainText('[image: a plot]');
  await expect(shown.locator('img, script, b')).toHaveCount(0);
  await expect(shown.getByRole('link')).toHaveText(['the manual', 'tiling']);
  expect(requests.filter((url) => url.includes('plot.png'))).toEqual([]);
  await playground.expectAccessible();

  await playground.button('Hide the note').click();
  await expect(shown).toBeHidden();
  await chooseFromLessons(playground, 'Show the note');
  await shown.getByRole('link', { name: 'tiling' }).click();
  await expect(page.getByRole('heading', { name: 'Tiling' })).toBeVisible();
});

test('the embed snippet shows the chosen panes in another page, and saves nothing', async ({
  playground,
  page,
  browser,
}) => {
  await playground.open({ files: FILES, pipeline: [{ step: 'lower-case' }], note: 'Try *editing* it.' });
  await chooseFromLessons(playground, /Embed/);
  await page.getByRole('dialog').getByRole('checkbox', { name: 'Pipeline' }).uncheck();
  await page.getByRole('dialog').getByRole('combobox', { name: 'Theme' }).selectOption('dark');
  await playground.expectAccessible();
  await playground.button('Copy HTML').click();
  const snippet = await playground.readClipboard();

  // Another port of the same host is another origin, whose frames still get the site's own storage.
  const host = createServer((_, response) => response.setHeader('Content-Type', 'text/html').end(snippet));
  await once(host.listen(0, '127.0.0.1'), 'listening');
  const visitor = await browser.newContext();
  try {
    const course = await visitor.newPage();
    await course.goto(`http://127.0.0.1:${host.address().port}/`);
    const frame = course.frameLocator('iframe');
    await expect(frame.getByTestId('output-editor')).toContainText('greeting');
    await expect(frame.getByTestId('note').locator('em')).toHaveText('editing');
    await expect(frame.getByRole('button', { name: 'Add step' })).toHaveCount(0);
    await expect(frame.getByTestId('share-button')).toHaveCount(0);
    await expect(frame.locator('html')).toHaveAttribute('data-theme', 'dark');

    const entries = await course.evaluate(() => history.length);
    await frame.getByTestId('source-editor').getByText('program').click();
    await course.keyboard.press('End');
    await course.keyboard.insertText(' ! edited');
    await expect(frame.getByTestId('output-editor')).toContainText('! edited');
    const link = frame.getByRole('link', { name: 'Open in Refort' });
    await link.focus();
    const address = await link.getAttribute('href');
    expect(address.split('#')[0]).toBe(playground.url);
    expect(readLink(address).files[0].text).toContain('! edited');
    expect(await course.evaluate(() => history.length)).toBe(entries);

    await course.goto(`${playground.url}?embed=ir,nonsense${makeFragment({ files: FILES })}`);
    await expect(course.getByTestId('ir-view')).toContainText('hello');
    await expect(course.getByTestId('notices')).toContainText('There is no pane named nonsense');
    const stored = await course.evaluate(async () => [
      ...Object.keys(localStorage),
      ...Object.keys(sessionStorage),
      ...(await indexedDB.databases()),
      ...(await navigator.serviceWorker.getRegistrations()).map(({ scope }) => scope),
    ]);
    expect(stored).toEqual([]);
  } finally {
    await visitor.close();
    host.closeAllConnections();
    host.close();
  }
});
