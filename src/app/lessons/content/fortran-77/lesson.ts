import type { Lesson } from '../../lesson.ts';
import text from './lesson.md?raw';
import orbit from './orbit.f?raw';

export const lesson: Lesson = {
  text,
  start: {
    files: [{ name: 'orbit.f', text: orbit }],
    pipeline: [],
  },
  line: 11,
  solution: {
    edits: [
      ['   40 STEP = (E', '      DO\n        STEP = (E'],
      ['     &     / (1', '     &       / (1'],
      ['      E = E - STEP', '        E = E - STEP'],
      ['      IF (ABS(STEP) .GT. 1.0D-12) GO TO 40', '        IF (ABS(STEP) .LE. 1.0D-12) EXIT\n      END DO'],
    ],
    pipeline: [
      { step: 'modernise' },
      { step: 'add-implicit-none' },
      { step: 'lower-case' },
      { step: 'format', options: { keywordCase: 'lower' } },
    ],
  },
};
