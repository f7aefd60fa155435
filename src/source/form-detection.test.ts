import { expect, it } from 'vitest';
import { findAll } from '../ir/walk.ts';
import { parseFile } from '../syntax/parse-file.ts';
import { grammar } from '../testing/parse.ts';
import { freeFormName } from './form-detection.ts';

const read = (name, text, rest) => parseFile(grammar, { name, text, ...rest }).file;

it.each([
  ['x.f90', 'C     A COMMENT\n      X = 1\n', 'fixed'],
  ['x.f90', '      X = 1 +\n     $ 2\n', 'fixed'],
  ['x.f90', '      DO10I=1,5\n   10 CONTINUE\n', 'fixed'],
  ['x.f90', '\tx = 1 +\n\t1 2\n', 'fixed'],
  ['x.f90', 'c = 1\n', 'free'],
  ['x.f90', 'call f\n', 'free'],
  ['x.f90', 'call f(\n', 'free'],
  ['x.f90', '      x = a &\n     * b\n', 'free'],
  ['x.f', 'program p\n  c = 1\nend\n', 'free'],
  ['x.F', '      x = a + &\n        b\n', 'free'],
  ['x.f', '      x = 1\ncall it a day\n', 'fixed'],
  ['x.FOR', `${'      x = 1 +'.padEnd(72)}&\n     & 2\n`, 'fixed'],
  ['pasted', '      x = 1\n', 'free'],
])('reads %s with %j in %s form', (name, text, form) => expect(read(name, text).form).toBe(form));

it('obeys a form that is given', () => {
  expect(read('x.f90', 'c = 1\n', { form: 'fixed' }).body[0].kind).toBe('comment');
});

it.each([
  ['a sequence number', `${'      X = A'.padEnd(72)}SEQ00010`, undefined, 'X A'],
  ['code far past it', `${'      X = A'.padEnd(72)}+ B + C + D`, undefined, 'X A B C D'],
  ['code that would not parse without it', `${'      X = A +'.padEnd(72)}B`, undefined, 'X A B'],
  ['what `columns` says', `${'      X = A'.padEnd(72)}+ B`, 80, 'X A B'],
])('past column 72 takes %s', (_, text, columns, names) => {
  expect(
    findAll(read('x.f', text, { columns }), 'name')
      .map(({ name }) => name)
      .join(' '),
  ).toBe(names);
});

it('renames only what the name calls fixed form, and keeps it preprocessed', () => {
  expect(['a.f', 'a.F', 'a.FOR', 'a.for', 'a.inc', 'a.f90'].map(freeFormName)).toEqual([
    'a.f90',
    'a.F90',
    'a.F90',
    'a.f90',
    'a.inc',
    'a.f90',
  ]);
});
