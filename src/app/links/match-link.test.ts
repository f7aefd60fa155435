import { expect, test } from 'vitest';
import { engine } from '../../testing/engine.ts';
import { listHolders, matchLink } from './match-link.ts';

const TEXT = `program p
  real :: x, y
  call reset(x)
  call trace()
  call reset(y)
contains
  subroutine reset(v)
    real :: v
    v = 7.5
  end subroutine
end program
`;
const pipeline = [{ step: 'inline-contained' }, { step: 'remove-calls', options: { names: ['trace'] } }];
const shownAt = (stage) => ({ file: 'a.f90', stage });
const mapAt = (stage) =>
  engine.sourceMap({ files: [{ name: 'a.f90', text: TEXT }], pipeline: pipeline.slice(0, stage) }, 'a.f90');
const fromSource = (line) => ({ from: 'source', source: { file: 'a.f90', line, endLine: line } });
const findLines = (link, stage) =>
  matchLink(link, mapAt(stage), shownAt(stage)).main.map((index) => mapAt(stage).statements[index].line);

test('a copy is told from its twin at another stage too', () => {
  expect(findLines(fromSource(9), 2)).toEqual([3, 4]);
  const link = { from: 'output', ...mapAt(2).statements[3], copy: { ...shownAt(2), index: 3 } };
  expect([findLines(link, 2), findLines(link, 1), findLines(link, 0)]).toEqual([[4], [5], [9]]);
});

test('a removed statement matches nothing, but still has its unit', () => {
  expect(findLines(fromSource(4), 2)).toEqual([]);
  expect(listHolders(fromSource(4), mapAt(2), shownAt(2)).at(-1).line).toBe(1);
});
