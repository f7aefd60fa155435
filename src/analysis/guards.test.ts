import { expect, test } from 'vitest';
import { analyseMarked } from '../testing/analyse.ts';
import { unitOf } from './context.ts';
import { findEntanglement, findUnreadable, guardsOf, isBuiltWhenever } from './guards.ts';

const at = await analyseMarked(`subroutine s
#include "abort.intfb.h"
#ifdef DOWN
  do k = 9, 1, -1 ! tangled
#else
  do k = 1, 9
#endif
    x = 1 ! plain
  end do
  do k = 1, 9 ! clean
#ifdef A
#else
    x = 2 ! guarded
#endif
    !$ x = 3 ! parallel
  end do
  include 'gone.inc'
end`);
const { analysis } = at('plain');

test('knows which builds have a statement', () => {
  const commands = (mark) => guardsOf(analysis, at(mark).item).map(({ branch }) => branch.command);
  expect(['tangled', 'plain', 'guarded'].map(commands)).toEqual([['ifdef'], [], ['else']]);
  const isBuilt = (mark, other) => isBuiltWhenever(analysis, at(mark).item, at(other).item);
  expect([isBuilt('plain', 'guarded'), isBuilt('guarded', 'plain'), isBuilt('parallel', 'plain')]).toEqual([
    true,
    false,
    false,
  ]);
});

test('finds loose conditional lines and missing includes', () => {
  expect(['tangled', 'clean'].map((mark) => findEntanglement(analysis, at(mark).item)?.command)).toEqual([
    'else',
    undefined,
  ]);
  expect(findUnreadable(analysis, unitOf(analysis, at('plain').item)).map(({ name }) => name)).toEqual(['gone.inc']);
});
