import { describe, expect, test } from 'vitest';
import { runRule } from '../../../testing/lint.ts';

const wrap = (body) => `module m
  real :: global, own
  !$omp threadprivate(own)
contains
  subroutine s(a, b, c, v, w, map, n, k0)
    use far, only: remote
    real :: a(n, n), b(n, n), c(n, n), v(n), w(n), work(4)
    integer :: map(n)
${body.replaceAll('; ', '\n')}
  end subroutine
  subroutine fill(column, k, last)
    real, intent(out) :: column(*), last
    column(k) = 0
    last = 0
  end subroutine
  subroutine touch
    global = 1
  end subroutine
end module
`;

describe('LoopOrderRule', () => {
  const count = (body) => runRule(wrap(body), 'LoopOrderRule').problems.length;
  const nest = (body) => `do i = 2, n; do j = 2, n; ${body}; end do; end do`;

  test.each([
    nest('a(i, j) = b(i, j) + v(j)'),
    nest('t = t + a(i, j)'),
    nest('a(i, j) = a(i - 1, j) + a(i, j - 1)'),
    nest('do k = 1, n; c(i, j) = c(i, j) + a(i, k) * b(k, j); end do'),
    'do i = 1, n; v(i) = 0; do j = 1, n; v(i) = v(i) + a(i, j); end do; end do',
    'do 1 i = 1, n; do 1 j = 1, n; 1 a(i, j) = 0',
  ])('finds %s', (body) => expect(count(body)).toBe(1));

  test('finds it in a fragment', () => {
    expect(runRule('do i = 1, n\ndo j = 1, m\na(i, j) = 0\nend do\nend do\n', 'LoopOrderRule').found).toEqual([
      '2: The innermost loop runs over `j`, so `a(i, j)` jumps through memory. Make the loop over `i` the innermost.',
    ]);
  });

  test.each([
    nest('a(j, i) = 0'),
    nest('a(i, j) = b(j, i)'),
    nest('a(i, j) = a(i - 1, j + 1)'),
    nest('print *, a(i, j)'),
    nest('if (a(i, j) < 0) exit'),
    nest('t = t + remote(i, j)'),
    `!$acc parallel loop; ${nest('a(i, j) = 0')}`,
    'do i = 1, 3; do j = 1, n; a(i, j) = 0; end do; end do',
  ])('allows %s', (body) => expect(count(body)).toBe(0));
});

describe('ParallelRaceRule', () => {
  const find = (mark, body) => {
    const heading = mark.startsWith('do') ? mark : `${mark}; do i = 2, n`;
    return runRule(wrap(`${heading}; ${body}; end do`), 'ParallelRaceRule').problems.map(({ message }) => message);
  };
  const OMP = '!$omp parallel do';
  const CONCURRENT = 'do concurrent (i = 2:n)';

  test.each([
    [OMP, 'v(i) = v(i - 1)', 'flow dependence, distance 1'],
    [OMP, 'v(i - 1) = v(i)', 'anti dependence'],
    [OMP, 't = v(i); w(i) = t', 'share `t`, and each writes it. Make it PRIVATE.'],
    [OMP, 'work = v(i); w(i) = work(2)', 'share `work`'],
    [OMP, 'if (v(i) > 0) last = i', 'share `last`'],
    [OMP, 'call fill(v, i, t)', 'share `t`'],
    [OMP, 'v(i) = v(3)', 'flow dependence'],
    [OMP, 'call touch', 'share `global`'],
    [OMP, 'if (v(i) > 0) k = k + 1', 'Add `reduction(+:k)`.'],
    [OMP, 'if (v(i) > t) t = v(i)', 'Add `reduction(max:t)`.'],
    [`${OMP} private(t)`, 't = t + v(i); w(i) = t', '`t` is PRIVATE'],
    [`${OMP} collapse(2)`, 'do j = 2, n; a(j, i) = a(j - 1, i); end do', 'distance (0, 1)'],
    ['!$omp simd', 'v(i) = v(i - 1)', 'flow dependence'],
    ['!$omp do', 'v(i) = v(i - 1)', 'flow dependence'],
    ['!$acc parallel loop', 't = t + v(i)', 'reduction(+:t)'],
    ['!$acc parallel loop', 'work = v(i); w(i) = work(2)', 'share `work`'],
    ['!$acc kernels loop independent', 'v(i) = v(i - 1)', 'flow dependence'],
    [CONCURRENT, 'v(i) = v(i - 1)', 'flow dependence'],
    [CONCURRENT, 't = t + v(i)', 'Add `reduce(+:t)`.'],
    [`${CONCURRENT} shared(t)`, 't = v(i); w(i) = t', 'Make it LOCAL.'],
  ])('finds %s: %s', (mark, body, message) => expect(find(mark, body)).toEqual([expect.stringContaining(message)]));

  test.each([
    [OMP, 'do j = 2, n; a(j, i) = a(j - 1, i); end do'],
    [`${OMP} private(t) lastprivate(k) reduction(+:r)`, 't = v(i); k = i; r = r + t'],
    [`${OMP} default(private) shared(v)`, 't = v(i); v(i) = t'],
    [OMP, 'block; real :: t; t = v(i); w(i) = t; end block'],
    [OMP, 'own = v(i); remote = own'],
    [OMP, '!$omp atomic; t = t + v(i)'],
    [OMP, '!$omp atomic capture; k = k + 1; k0 = k; !$omp end atomic'],
    [OMP, '!$omp critical; t = t + v(i); !$omp end critical'],
    [`${OMP} ordered`, '!$omp ordered; v(i) = v(i - 1); !$omp end ordered'],
    [OMP, 'call omp_set_lock(l); t = t + 1; call omp_unset_lock(l)'],
    [OMP, 'v(map(i)) = 0; w(i + k0) = w(i); call unknown(t, a)'],
    [OMP, 'do j = map(i), map(i + 1) - 1; v(j) = 0; end do'],
    [OMP, 'do j = (i - 1) * k0 + 1, i * k0; v(j) = 0; end do'],
    [OMP, 'do j = 1, k0; v(j + i * k0) = 0; end do'],
    [OMP, 'v(omp_get_thread_num() + 1) = i'],
    [`${OMP} private(k)`, 'k = omp_get_thread_num() + 1; v(k) = v(k) + 1'],
    [OMP, 'call fill(v, i, w(i))'],
    [`${OMP} collapse(2)`, 'do j = k0, n; a(j, i) = a(1, i); end do'],
    [`${OMP} collapse(2)`, 'do j = 1, n; a(j, i) = 0; end do; do k = 1, 2; a(1, i) = a(1, i) + 1; end do'],
    [OMP, 'if (mod(i, 2) == 0) v(i) = v(i - 1)'],
    [OMP, 'if (i == n) t = v(i)'],
    [OMP, 'if (v(i) > 0) print *, (a(j, i), j = 1, n)'],
    ['!$omp do', 't = v(i); w(i) = t'],
    ['!$omp simd safelen(4)', 'v(i) = v(i - 4); w(i) = w(i + 1)'],
    ['!$acc parallel loop', 't = v(i); w(i) = t'],
    ['!$acc parallel loop', 'if (v(i) > 0) t = v(i); if (v(i) > 1) w(i) = t'],
    [CONCURRENT, 'if (v(i) > 0) t = v(i); if (v(i) > 1) w(i) = t'],
    ['!$acc parallel loop seq', 'v(i) = v(i - 1)'],
    ['!$acc kernels loop', 'v(i) = v(i - 1)'],
    [CONCURRENT, 't = v(i); work = t; w(i) = work(2)'],
    [`${CONCURRENT} reduce(+:t)`, 't = t + v(i)'],
  ])('allows %s: %s', (mark, body) => expect(find(mark, body)).toEqual([]));

  test('reads the clauses of the region, and COMMON blocks in them', () => {
    const source = `subroutine s(v, n)
real :: v(n)
common /scratch/ u
!$omp parallel private(t, /scratch/)
!$omp do
do i = 1, n
t = v(i)
u = t
r = u
v(i) = r
end do
!$omp end parallel
end
`;
    expect(runRule(source, 'ParallelRaceRule').found).toEqual([
      '6: The turns of this parallel loop share `r`, and each writes it. Make it PRIVATE.',
    ]);
  });

  test('allows blocks of a length that is not known, and slots that each thread picks before the loop', () => {
    const blocks = '!$omp parallel do; do i = 1, n, k0; do j = i, i + k0 - 1; v(j) = 0; end do; end do';
    const slots =
      '!$omp parallel private(me); me = omp_get_thread_num() + 1; !$omp do; do i = 1, n; w(me) = w(me) + v(i); end do; !$omp end parallel';
    expect(runRule(wrap(`${blocks}; ${slots}`), 'ParallelRaceRule').found).toEqual([]);
  });

  test('finds a dependence under a loop that all threads run alike', () => {
    const body = '!$omp parallel private(j); do j = 1, n; !$omp do; do i = 2, n; a(i, j) = a(i - 1, j); end do; end do';
    expect(runRule(wrap(`${body}; !$omp end parallel`), 'ParallelRaceRule').found).toHaveLength(1);
  });

  test('finds a shared scalar in a fragment', () => {
    const source = '!$omp parallel do\ndo i = 1, n\nt = 2 * v(i)\nv(i) = t\nend do\n';
    expect(runRule(source, 'ParallelRaceRule').found).toEqual([expect.stringContaining('share `t`')]);
  });
});
