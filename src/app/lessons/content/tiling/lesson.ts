import type { Lesson } from '../../lesson.ts';
import image from './image.f90?raw';
import text from './lesson.md?raw';
import main from './main.f90?raw';

export const lesson: Lesson = {
  text,
  start: {
    files: [
      { name: 'image.f90', text: image },
      { name: 'main.f90', text: main },
    ],
    pipeline: [],
  },
  line: 16,
  solution: {
    pipeline: [{ step: 'loop-tile', routines: ['flip'] }],
  },
};
