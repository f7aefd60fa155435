import type { LessonId } from '../../src/engine/lessons/check-lesson.ts';

export interface Trial {
  readonly lesson: LessonId;
  readonly module: string;
  /** It works on the arrays `a`, `b`, `c` and `d`, whose size is `n`. */
  readonly call: string;
  readonly n: number;
  /** The arrays are `n` by `n`. */
  readonly isSquare?: boolean;
  readonly repeats: number;
}

export const TRIALS: readonly Trial[] = [
  { lesson: 'memory-order', module: 'plate', call: 'cool(n, n, a, b)', n: 3000, isSquare: true, repeats: 2 },
  { lesson: 'memory-order', module: 'plate', call: 'add_rows(n, n, a, b)', n: 3000, isSquare: true, repeats: 3 },
  { lesson: 'fusion-and-fission', module: 'lake', call: 'sink(n, a, b, c, d)', n: 9_000_000, repeats: 3 },
  { lesson: 'fusion-and-fission', module: 'lake', call: 'shade(n - 1, a, b)', n: 2000, repeats: 3000 },
  { lesson: 'array-syntax', module: 'rod', call: 'conduct(n, a)', n: 9_000_000, repeats: 3 },
  { lesson: 'inlining', module: 'wind', call: 'nudge(n, a, b, 1.0_wp)', n: 2000, repeats: 5000 },
  { lesson: 'tiling', module: 'image', call: 'flip(n, n, a, b)', n: 5000, isSquare: true, repeats: 1 },
  { lesson: 'tiling', module: 'image', call: 'flip(n, n, a, b)', n: 500, isSquare: true, repeats: 200 },
];

/** A main program that prints the milliseconds of CPU time that the calls take. */
export function writeDriver({ module, call, n, isSquare, repeats }: Trial): string {
  const arrays = ['a', 'b', 'c', 'd'].filter((name) => new RegExp(`\\b${name}\\b`).test(call));
  return `program driver
  use ${module}
  implicit none
  integer, parameter :: n = ${n}
  real(wp), allocatable, dimension(:) :: ${arrays.join(', ')}
  real(wp) :: started, ended
  integer :: turn

  allocate(${arrays.map((name) => `${name}(${isSquare ? 'n * n' : 'n'})`).join(', ')})
  ${arrays.map((name) => `call random_number(${name})`).join('; ')}
  call cpu_time(started)
  do turn = 1, ${repeats}
    call ${call}
  end do
  call cpu_time(ended)
  print '(f0.3)', 1000 * (ended - started)
end program driver
`;
}
