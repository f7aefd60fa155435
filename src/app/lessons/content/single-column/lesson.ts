import type { Lesson } from '../../lesson.ts';
import cloud from './cloud.f90?raw';
import text from './lesson.md?raw';
import main from './main.f90?raw';

export const lesson: Lesson = {
  text,
  start: {
    files: [
      { name: 'cloud.f90', text: cloud },
      { name: 'main.f90', text: main },
    ],
    pipeline: [],
  },
  line: 19,
  solution: {
    pipeline: [
      { step: 'single-column', options: { horizontal: { index: 'i', size: 'ncol', bounds: ['first', 'last'] } } },
    ],
  },
};
