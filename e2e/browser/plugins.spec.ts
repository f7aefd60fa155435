import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, makeFragment, test } from './fixtures.ts';

const timers = { name: 'timers.js', text: /```js\n([^]*?)```/.exec(readFileSync('docs/plugins.md', 'utf8'))[1] };
const files = [
  { name: 'a.f90', text: 'subroutine s(x)\n  if (x > 0) call f(x)\n1 call g\n  call abort\n  goto 1\nend\n' },
];
const stepOf = (code) => `export default { name: 'mine', steps: [{ id: 'mine', run(unit) {\n${code}\n} }] };`;

test('a link runs its plugin as the command does, and lists it', async ({ playground, page }) => {
  const workspace = { files, plugins: [timers], pipeline: [{ step: 'time-calls' }] };
  await playground.open(workspace);
  await playground.button('Copy the code').click();
  const command = ['lib/cli.js', 'transform', '--quiet', makeFragment(workspace)];
  const printed = execFileSync(process.execPath, command, { encoding: 'utf8' });
  expect(printed).toContain('then\n    call tic()\n    call f(x)\n    call toc()\n  end if\n1 call tic()\n');
  expect(await playground.readClipboard()).toBe(printed);

  await playground.tab('Plugins').click();
  const hash = createHash('sha256').update(timers.text).digest('hex').slice(0, 12);
  await expect(page.getByRole('list', { name: 'Loaded plugins' })).toContainText(`timers1.0.0${hash}`);
  await playground.tab('timers.js').click();
  await expect(playground.source).toContainText('export default');
  await playground.expectAccessible();

  await playground.tab('timers.js').press('Delete');
  await expect(playground.tab('Plugins')).toBeHidden();
  await playground.button('Undo').click();
  expect((await playground.readWorkspace()).plugins).toEqual([timers]);
});

test('a new plugin runs as it is typed, with a form, completion, a console and its errors', async ({
  playground,
  page,
  context,
}) => {
  const fetched = [];
  context.on('request', (request) => request.serviceWorker() || fetched.push(request.url()));
  await playground.open({ files: [{ name: 'a.f90', text: 'program p\n  do i = 1, 2\n    x = i\n  end do\nend\n' }] });
  expect(fetched.filter((url) => /emscripten-module|plugin-host/.test(url))).toEqual([]);

  await playground.button('New plugin').click();
  await expect(playground.output).toContainText('! Writes i, x');
  const console = page.getByRole('region', { name: 'Console' });
  await expect(console).toContainText('<program `program p` at a.f90:1> loops: 1');
  await page.getByRole('textbox', { name: /label/i }).fill('Sets');
  await page.keyboard.press('Enter');
  await expect(playground.output).toContainText('! Sets i, x');

  await playground.source.getByText("'loops:'").click();
  await page.keyboard.press('End');
  await page.keyboard.type('\nunit.localA');
  await expect(page.locator('.suggest-widget')).toContainText('localArrays');
  await page.keyboard.press('Tab');
  await page.keyboard.type('[0].name');
  await expect(console).toContainText(/my-plugin\.js:16.*TypeError/);
  await expect(playground.source).toContainText('unit.localArrays[0].name');
  await expect(playground.source.locator('.squiggly-error')).toBeVisible();
});

test('a loop that QuickJS cannot interrupt ends in a diagnostic, and the next run works', async ({
  playground,
  page,
}) => {
  const stuck = { name: 'mine.js', text: stepOf("'a'.repeat(2e7).indexOf('a'.repeat(1e7) + 'b')") };
  await page.goto(playground.url + makeFragment({ files, plugins: [stuck], pipeline: [{ step: 'mine' }] }));
  await playground.tab('Plugins').click();
  await expect(page.getByRole('region', { name: 'Console' })).toContainText('It ran past the limit of 10 s.', {
    timeout: 90_000,
  });

  await playground.tab('mine.js').click();
  await playground.paste(stepOf('const deeper = () => deeper() + 1; deeper()'));
  await expect(page.getByRole('region', { name: 'Console' })).toContainText('nest too deeply');
  await playground.paste(stepOf("unit.append('call done')"));
  await expect(playground.output).toContainText('call done');
});
