import type { Lesson } from '../../lesson.ts';
import text from './lesson.md?raw';
import main from './main.f90?raw';
import rod from './rod.f90?raw';

export const lesson: Lesson = {
  text,
  start: {
    files: [
      { name: 'rod.f90', text: rod },
      { name: 'main.f90', text: main },
    ],
    pipeline: [],
  },
  line: 11,
  solution: {
    edits: [
      [
        '\n    t(2:n-1) = (t(1:n-2) + 2 * t(2:n-1) + t(3:n)) / 4',
        `    real(wp) :: left, here
    integer :: i

    left = t(1)
    do i = 2, n - 1
      here = t(i)
      t(i) = (left + 2 * here + t(i + 1)) / 4
      left = here
    end do`,
      ],
    ],
    pipeline: [{ step: 'remove-array-syntax' }],
  },
};
