import { unzipSync, zipSync } from 'fflate';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from './fixtures.ts';
import { KERNEL, RENAME_Z, withKernel, withText } from './workspaces.ts';

async function openFiles(playground, files) {
  const choosing = playground.page.waitForEvent('filechooser');
  await playground.button('Open files').click();
  const chooser = await choosing;
  await chooser.setFiles(Object.entries(files).map(([name, buffer]) => ({ name, buffer, mimeType: 'text/plain' })));
}

async function pickFileAction(playground, name) {
  await playground.button('File actions').click();
  await playground.page.getByRole('menuitem', { name }).click();
}

test('files are added, renamed, closed and brought back', async ({ playground, page }) => {
  await playground.open(withKernel());
  await playground.button('New file').click();
  await expect(playground.source.getByRole('textbox')).toBeFocused();
  await page.keyboard.type('x = 1');

  await pickFileAction(playground, 'Rename');
  await page.getByLabel('File name').fill('kernel.f90');
  await expect(page.getByText('There is already a file named kernel.f90.')).toBeVisible();
  await page.getByLabel('File name').fill('/<b>x</b> #1.f90');
  await page.keyboard.press('Enter');
  await expect(playground.tab('/<b>x</b> #1.f90')).toHaveAttribute('aria-selected', 'true');
  await expect(playground.source).toContainText('x = 1');

  await page.getByTitle('Close /<b>x</b> #1.f90').click();
  await expect(playground.source).toContainText('subroutine kernel');
  await playground.button('Undo').click();
  expect((await playground.readWorkspace()).files).toEqual([
    { name: 'kernel.f90', text: KERNEL },
    { name: '/<b>x</b> #1.f90', text: 'x = 1' },
  ]);
});

test('file tabs work by keyboard, down to no file at all', async ({ playground, page }) => {
  await playground.open({ files: [...withKernel().files, { name: 'b.f90', text: 'y = 2' }] });
  await playground.tab('kernel.f90').press('ArrowRight');
  await expect(playground.tab('b.f90')).toBeFocused();
  await page.keyboard.press('Delete');
  await expect(playground.tab('kernel.f90')).toBeFocused();
  await page.keyboard.press('F2');
  await expect(page.getByLabel('File name')).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(playground.tab('kernel.f90')).toBeFocused();
  await page.keyboard.press('Delete');
  await expect(playground.source).toContainText('No file is open');
  await playground.button('Start a file').click();
  await expect(playground.source.getByRole('textbox')).toBeFocused();
  await playground.waitUntilReady();
});

test('opened files are downloaded in their own encoding and line ends', async ({ playground }) => {
  const text = `! température\r\n${KERNEL}`;
  const encoders = {
    'marked.f90': (content) => Buffer.from(`\uFEFF${content}`),
    'latin.f90': (content) => Buffer.from(content, 'latin1'),
    'wide.f90': (content) => Buffer.from(`\uFEFF${content}`, 'utf16le'),
  };
  await playground.open({ files: [], pipeline: [RENAME_Z] });
  for (const [name, encode] of Object.entries(encoders)) {
    await openFiles(playground, { [name]: encode(text) });
    await expect(playground.tab(name)).toHaveAttribute('aria-selected', 'true');
    await expect(playground.source).toContainText('température');
    await playground.waitUntilReady();
    const result = await playground.download(() => playground.button('Download the code').click());
    expect(result).toEqual({ name, bytes: encode(text.replace(/\bz\b/g, 'depth')) });
    expect(await playground.download(() => pickFileAction(playground, 'Download'))).toEqual({
      name,
      bytes: encode(text),
    });
    await pickFileAction(playground, 'Close');
  }
});

test('an edit leaves the mark and the line ends of the other lines alone', async ({ playground, page }) => {
  await playground.open(withText('\uFEFFa = 1\r\nb = 2\nc = 3\rd = 4'));
  await playground.focusSource();
  await page.keyboard.press('ControlOrMeta+End');
  await page.keyboard.type('0\ne = 5');
  expect((await playground.readWorkspace()).files[0].text).toBe('\uFEFFa = 1\r\nb = 2\nc = 3\rd = 40\r\ne = 5');
});

test('a dropped file takes the place of its namesake, which can be undone, and one past the limit is refused', async ({
  playground,
  page,
}) => {
  await playground.open(withKernel());
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['dropped = 1\n'], 'kernel.f90'));
    transfer.items.add(new File(['other = 1\n'], 'other.f90'));
    return transfer;
  });
  const target = playground.source.locator('.view-lines');
  await target.dispatchEvent('dragover', { dataTransfer });
  await expect(page.getByText('Drop Fortran files, a folder, a zip')).toBeVisible();
  await target.dispatchEvent('drop', { dataTransfer });
  await expect(playground.source).toContainText('dropped = 1');
  await playground.button('Undo').click();
  expect((await playground.readWorkspace()).files.map(({ text }) => text)).toEqual([KERNEL, 'other = 1\n']);

  await page.locator('input[type=file]').evaluate((input) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(21 * 2 ** 20)], 'huge.f90'));
    input.files = transfer.files;
    input.dispatchEvent(new Event('change', { bubbles: true }));
  });
  await expect(playground.notices).toContainText('at most 20 MB');
  await expect(playground.tab('huge.f90')).toHaveCount(0);
});

async function downloadMore(playground, name) {
  await playground.waitUntilReady();
  await playground.button('More downloads').click();
  return playground.download(() => playground.page.getByRole('menuitem', { name }).click());
}

test('a dropped folder of hundreds is searched and marked, and comes back as a zip and a patch', async ({
  playground,
  page,
}, testInfo) => {
  const folder = testInfo.outputPath('model');
  const sources = {
    'physics/kernel.f90': Buffer.from(`! température\r\n${KERNEL.replaceAll('\n', '\r\n')}`, 'latin1'),
    'sizes.def': Buffer.from('integer, parameter :: n = 3\n'),
    'sizes.f90': Buffer.from("module sizes\ninclude 'sizes.def'\nend\n"),
  };
  for (let i = 100; i < 400; i++) sources[`lib/r${i}.f90`] = Buffer.from(`subroutine r${i}\nend\n`);
  for (const [name, bytes] of Object.entries({ ...sources, 'README.md': 'x', '.old/a.f90': 'end' })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  await playground.open({ ...withText('mine = 1'), pipeline: [RENAME_Z] });
  const devTools = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    const data = { items: [], files: [folder], dragOperationsMask: 1 };
    await devTools.send('Input.dispatchDragEvent', { type, x: 700, y: 400, data });
  }
  await expect(playground.notices).toContainText('Opened 303 files');

  const rows = page.getByRole('listbox', { name: 'All files' }).getByRole('option');
  await expect(rows.first()).toHaveText('lib/r100.f90');
  expect(await rows.count()).toBeLessThan(40);
  const search = page.getByRole('searchbox', { name: 'Search the files' });
  await search.fill('LIB 39');
  await expect(rows).toHaveCount(13);
  await search.press('ArrowDown');
  await search.press('ArrowDown');
  await expect(playground.source).toContainText('subroutine r239');
  await search.fill('');
  await page.getByLabel('Only the 1 changed').check();
  await expect(rows).toHaveText(['physics/kernel.f90changed']);
  await rows.click();
  await expect(playground.output).toContainText('depth = a(i)');
  await playground.expectAccessible();

  const rewritten = Buffer.from(sources['physics/kernel.f90'].toString('latin1').replace(/\bz\b/g, 'depth'), 'latin1');
  const zip = unzipSync((await downloadMore(playground, 'All files as a zip')).bytes);
  const unzipped = Object.fromEntries(Object.entries(zip).map(([name, bytes]) => [name, Buffer.from(bytes)]));
  expect(unzipped).toEqual({ ...sources, 'physics/kernel.f90': rewritten });
  execFileSync('git', ['init', '--quiet'], { cwd: folder });
  execFileSync('git', ['apply'], {
    cwd: folder,
    input: (await downloadMore(playground, 'A patch')).bytes,
    stdio: 'pipe',
  });
  expect(readFileSync(join(folder, 'physics/kernel.f90'))).toEqual(rewritten);

  const choosing = page.waitForEvent('filechooser');
  await playground.button('Open a folder').click();
  await (await choosing).setFiles(join(folder, 'physics'));
  await expect(playground.tab('kernel.f90')).toBeVisible();
  await expect(search).toHaveCount(0);
});

test('a zip and a saved workspace open, and bad ones are refused by name', async ({ playground }) => {
  await playground.open(withKernel(RENAME_Z));
  const archive = Buffer.from(zipSync({ '../src/b.f90': Buffer.from('b = 2\n'), '__MACOSX/._b.f90': Buffer.alloc(9) }));
  for (const [name, bytes, message] of [
    ['cut.zip', archive.subarray(0, 60), 'cut.zip: The zip is damaged'],
    ['docs.zip', Buffer.from(zipSync({ 'a.txt': Buffer.from('a') })), 'There is no Fortran file in docs.zip'],
    ['bad.json', Buffer.from('{ "files": 3 }'), 'bad.json: The workspace is not valid. files'],
    ['code.tar.gz', Buffer.from([31, 139, 8, 0, 1]), 'code.tar.gz is not text'],
  ]) {
    await openFiles(playground, { [name]: bytes });
    await expect(playground.notices.getByRole('alert')).toContainText(message);
  }
  const saved = await downloadMore(playground, 'The workspace');

  await openFiles(playground, { 'code.zip': archive });
  await expect(playground.tab('src/b.f90')).toBeVisible();
  await expect(playground.tab('kernel.f90')).toHaveCount(0);
  await playground.button('Add to the last one').click();
  await expect(playground.tab('kernel.f90')).toBeVisible();
  await expect(playground.source).toContainText('b = 2');

  await openFiles(playground, { [saved.name]: saved.bytes });
  await expect(playground.tab('src/b.f90')).toHaveCount(0);
  await expect(playground.output).toContainText('depth = a(i)');
});
