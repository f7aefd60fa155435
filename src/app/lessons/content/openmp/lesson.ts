import type { Lesson } from '../../lesson.ts';
import gusts from './gusts.f90?raw';
import text from './lesson.md?raw';
import main from './main.f90?raw';

export const lesson: Lesson = {
  text,
  start: {
    files: [
      { name: 'gusts.f90', text: gusts },
      { name: 'main.f90', text: main },
    ],
    pipeline: [],
  },
  line: 17,
  solution: {
    edits: [
      ['!$omp parallel do', '!$omp parallel do private(speed) &\n    !$omp reduction(max:peak) reduction(+:gales)'],
    ],
  },
};
