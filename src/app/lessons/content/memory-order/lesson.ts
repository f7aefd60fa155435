import type { Lesson } from '../../lesson.ts';
import text from './lesson.md?raw';
import main from './main.f90?raw';
import plate from './plate.f90?raw';

export const lesson: Lesson = {
  text,
  start: {
    files: [
      { name: 'plate.f90', text: plate },
      { name: 'main.f90', text: main },
    ],
    pipeline: [],
  },
  line: 15,
  solution: {
    pipeline: [{ step: 'loop-fission', options: { loop: 'i' } }, { step: 'loop-interchange' }],
  },
};
