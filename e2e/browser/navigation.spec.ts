import { expect, test } from './fixtures.ts';

const FILES = [
  {
    name: 'driver.f90',
    text: `program driver
  use smoothing
  real :: u(4)
  call smooth(field=u, n=4)
end program driver
`,
  },
  {
    name: 'smoothing.f90',
    text: `module smoothing
contains
  subroutine smooth(n, field)
    integer, intent(in) :: n
    real, intent(inout) :: field(n)
    field = field / 2
  end subroutine smooth
  subroutine reset(field)
    real :: field(:)
  end subroutine reset
end module smoothing
`,
  },
];

async function moveCursor(playground, line, column) {
  const { keyboard } = playground.page;
  await playground.focusSource();
  await keyboard.press('ControlOrMeta+Home');
  for (let at = 1; at < line; at++) await keyboard.press('ArrowDown');
  for (let at = 1; at < column; at++) await keyboard.press('ArrowRight');
}

test.beforeEach(async ({ playground }) => {
  await playground.open({ version: 1, files: FILES });
  await moveCursor(playground, 4, 17);
});

test('hovering tells of a declaration, F12 goes to it in another file, and Shift+F12 lists its references', async ({
  playground,
  page,
}) => {
  const hover = page.locator('.monaco-hover:visible');
  // The editor draws its cursor a frame after the key, so the first look may find it in its old place.
  await expect(async () => {
    const cursor = await page.getByTestId('source-editor').locator('.cursor').boundingBox();
    await page.mouse.move(0, 0);
    await page.mouse.move(cursor.x + 3, cursor.y + 9, { steps: 3 });
    await expect(hover).toContainText('real, intent(inout) :: field(n)', { timeout: 5000 });
  }).toPass({ timeout: 60_000 });
  await expect(hover).toContainText('dummy argument of subroutine smooth · smoothing.f90, line 5');

  await page.keyboard.press('F12');
  await expect(playground.source).toContainText('module smoothing');
  await expect(playground.cursorLine).toHaveText('5');

  await playground.tab('driver.f90').click();
  await moveCursor(playground, 4, 17);
  await page.keyboard.press('Shift+F12');
  const peek = playground.source.locator('.peekview-widget');
  await expect(peek).toContainText('References (5)');
  await peek.getByRole('treeitem', { name: /smoothing\.f90/ }).click();
  await peek.getByRole('treeitem', { name: /on line 6 at column 13/ }).dblclick();
  await expect(playground.source).toContainText('subroutine reset');
  await expect(page.getByRole('tab', { name: 'smoothing.f90' })).toHaveAttribute('aria-selected', 'true');
});

test('F2 adds a step for the routine that declares a variable, changes it the second time, and refuses a procedure', async ({
  playground,
  page,
}) => {
  for (const name of ['signal', 'series']) {
    await moveCursor(playground, 4, 17);
    await page.keyboard.press('F2');
    await expect(page.locator('.rename-box input')).toBeFocused();
    await page.keyboard.type(`${name}\n`);
    await expect(playground.output).toContainText(`call smooth(${name}=u, n=4)`);
  }
  const { files, pipeline } = await playground.readWorkspace();
  expect(files).toEqual(FILES);
  expect(pipeline).toEqual([{ step: 'rename-variables', options: { map: { field: 'series' } }, routines: ['smooth'] }]);

  await moveCursor(playground, 4, 10);
  await page.keyboard.press('F2');
  await expect(page.locator('.monaco-editor-overlaymessage')).toContainText('Only variables');
});
