import { expect, test } from 'vitest';
import { labelReferencesIn } from '../ir/labels.ts';
import { analyseMarked, textOf } from '../testing/analyse.ts';
import { unitOf } from './context.ts';
import { constructReferencesIn, findJumpsOut, findReferencesInto } from './jumps.ts';

const at = await analyseMarked(`subroutine s
  outer: do i = 1, 2
    do j = 1, 2 ! here
      if (i > j) exit
      if (i < j) cycle outer
      if (i == j) goto 10
      write (*, 30, err=20) i
10    continue
30    format (i2)
    end do
  end do outer
20 print 30, j
end`);
const { analysis, item } = at();
const unit = unitOf(analysis, item);

test('finds the jumps that leave a loop, and those that leave its body', () => {
  expect(findJumpsOut([item]).map(textOf)).toEqual(['cycle outer', 'write (*, 30, err=20) i']);
  expect(findJumpsOut(item.body).map(({ kind }) => kind)).toEqual(['exit', 'cycle', 'io']);
});

test('knows who refers to labels and construct names', () => {
  expect([10, 20, 30].map((label) => labelReferencesIn(unit).get(label)[0].use)).toEqual(['jump', 'jump', 'format']);
  expect(findReferencesInto([item], unit).map(({ statement }) => textOf(statement))).toEqual(['print 30, j']);
  expect([...constructReferencesIn(unit).keys()]).toEqual(['outer']);
});
