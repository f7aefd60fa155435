import type { Lesson } from '../../lesson.ts';
import text from './lesson.md?raw';
import main from './main.f90?raw';
import relaxation from './relaxation.f90?raw';
import wind from './wind.f90?raw';

export const lesson: Lesson = {
  text,
  start: {
    files: [
      { name: 'wind.f90', text: wind },
      { name: 'relaxation.f90', text: relaxation },
      { name: 'main.f90', text: main },
    ],
    pipeline: [{ step: 'inline-calls', options: { names: ['relax'] } }],
  },
  line: 14,
  solution: {
    edits: [['real(wp) :: tau', 'real(wp), public, protected :: tau']],
    pipeline: [{ step: 'inline-calls', options: { names: ['relax'] } }, { step: 'hoist-invariants' }],
  },
};
