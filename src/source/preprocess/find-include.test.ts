import { expect, test } from 'vitest';
import { createIncludeFinder } from './find-include.ts';

const find = createIncludeFinder([
  'top.h',
  'cpu/top.h',
  'cpu/include/kinds.h',
  'gpu/include/kinds.h',
  'common/sys/io.h',
  'windows\\api.h',
]);

test.each([
  ['beside the including file first', 'top.h', 'cpu/a.F90', 'cpu/top.h'],
  ['up from the including file', '../top.h', 'cpu/a.F90', 'top.h'],
  ['by exact name', './top.h', 'gpu/a.F90', 'top.h'],
  ['by the end of a name', 'sys/io.h', 'cpu/a.F90', 'common/sys/io.h'],
  ['the nearer of two', 'kinds.h', 'gpu/src/a.F90', 'gpu/include/kinds.h'],
  ['the first of two as near', 'kinds.h', 'a.F90', 'cpu/include/kinds.h'],
  ['a file given without its folder', '../include/top.h', 'a.F90', 'top.h'],
  ['with either slash', 'windows/api.h', 'a.F90', 'windows\\api.h'],
  ['nothing in another folder', 'net/io.h', 'a.F90', undefined],
  ['nothing by part of a word', 'o.h', 'a.F90', undefined],
  ['nothing for no name', '', 'a.F90', undefined],
])('finds %s', (_, path, from, name) => {
  expect(find(path, from)).toBe(name);
});
