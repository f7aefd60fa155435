import { expect, it } from 'vitest';
import { isSourcePath } from './file-kinds.ts';

it('opens each file whose ending promises a source form, and headers', () => {
  const paths = ['old/a.f66', 'b.FOR', 'c.f90', 'd.h', 'notes.txt', '.git/e.f90'];
  expect(paths.filter(isSourcePath)).toEqual(['old/a.f66', 'b.FOR', 'c.f90', 'd.h']);
});
