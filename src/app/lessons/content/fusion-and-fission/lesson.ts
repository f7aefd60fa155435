import type { Lesson } from '../../lesson.ts';
import lake from './lake.f90?raw';
import text from './lesson.md?raw';
import main from './main.f90?raw';

export const lesson: Lesson = {
  text,
  start: {
    files: [
      { name: 'lake.f90', text: lake },
      { name: 'main.f90', text: main },
    ],
    pipeline: [{ step: 'loop-fusion' }],
  },
  line: 17,
  solution: {
    edits: [
      ['do i = 1, n - 1', 'do i = 2, n'],
      ['gain(i) = flux(i) - flux(i + 1)', 'gain(i - 1) = flux(i - 1) - flux(i)'],
    ],
    pipeline: [{ step: 'loop-fusion' }, { step: 'loop-fission', routines: ['shade'] }],
  },
};
