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

test('a dropped file takes the place of its namesake, which can be undone', async ({ playground, page }) => {
  await playground.open(withKernel());
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['dropped = 1\n'], 'kernel.f90'));
    transfer.items.add(new File(['other = 1\n'], 'other.f90'));
    return transfer;
  });
  const target = playground.source.locator('.view-lines');
  await target.dispatchEvent('dragover', { dataTransfer });
  await expect(page.getByText('Drop Fortran files to open them')).toBeVisible();
  await target.dispatchEvent('drop', { dataTransfer });
  await expect(playground.source).toContainText('dropped = 1');
  await playground.button('Undo').click();
  expect((await playground.readWorkspace()).files.map(({ text }) => text)).toEqual([KERNEL, 'other = 1\n']);
});

test('files past the limit are refused, and the limit is named', async ({ playground, page }) => {
  await playground.open(withKernel());
  await page.locator('input[type=file]').evaluate((input) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(21 * 2 ** 20)], 'huge.f90'));
    input.files = transfer.files;
    input.dispatchEvent(new Event('change', { bubbles: true }));
  });
  await expect(playground.notices).toContainText('at most 20 MB');
  await expect(playground.tab('huge.f90')).toHaveCount(0);
});
