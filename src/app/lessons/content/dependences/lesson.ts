import type { Lesson } from '../../lesson.ts';
import text from './lesson.md?raw';
import main from './main.f90?raw';
import river from './river.f90?raw';

export const lesson: Lesson = {
  text,
  start: {
    files: [
      { name: 'river.f90', text: river },
      { name: 'main.f90', text: main },
    ],
    pipeline: [{ step: 'parallelise' }],
  },
  line: 15,
  solution: {
    edits: [
      [
        '    integer :: i\n\n    do i = 1, n - 1',
        '    real(wp) :: old(n)\n    integer :: i\n\n    old = salt\n    do i = 1, n - 1',
      ],
      ['salt(i) + 0.3_wp * salt(i + 1)', 'old(i) + 0.3_wp * old(i + 1)'],
      ['      edge(i + 1) = bed(i) - fall(i) / 2\n    end do', '    end do\n    edge(n + 1) = bed(n) - fall(n) / 2'],
    ],
  },
};
