import { describe, expect, it } from 'vitest';
import { runStep } from '../../../testing/engine.ts';

const DECLARATIONS = `subroutine s(n, a, b, m, p, q)
  integer, intent(in) :: n
  real :: a(n), b(0:n), m(n, n)
  real, pointer :: p(:)
  real, allocatable :: q(:)
`;

const run = (text: string, options = {}, trust = false) =>
  runStep(text, { step: 'remove-array-syntax', options, trust });
const wrap = (body: string) => `${DECLARATIONS}${body.replace(/^/gm, '  ')}\nend\n`;

/** What follows the given declarations, without its indentation. */
const expand = (body: string, options = {}) =>
  run(wrap(body), options).text.slice(DECLARATIONS.length, -'\nend\n'.length).replace(/^ {2}/gm, '');

describe('assignments', () => {
  it('pairs operands by position, and keeps comments beside their statements', () => {
    expect(expand('! first\na = b(:n - 1) ! shifted\n! second\nm(:, 1) = a')).toBe(`integer :: i
! first
do i = 1, n
  a(i) = b(i - 1) ! shifted
  ! second
  m(i, 1) = a(i)
end do`);
  });

  it('leaves scalars and substrings alone', () => {
    const text = "character(4) :: c\nreal :: x(2)\nc(1:2) = 'ab'\nx(1) = sum(x)\nend\n";
    expect(run(text)).toMatchObject({ text, applied: 0, skipped: [] });
  });

  it('runs backwards only the loop that must', () => {
    expect(expand('m(2:, 2:) = m(:n - 1, :n - 1)')).toContain('do j = n, 2, -1\n  do i = 2, n\n');
  });

  it('starts a reversed stride at the last element', () => {
    expect(expand('a(3:n:2) = a(1:n - 2:2)')).toContain('do i = 2*((n - 1)/2) + 1, 3, -2');
  });

  it('uses a temporary where no direction will do', () => {
    expect(expand('a = a(n:1:-1)')).toBe(`integer :: i
real, allocatable :: tmp(:)
allocate(tmp(n))
do i = 1, n
  tmp(i) = a(n-i+1)
end do
do i = 1, n
  a(i) = tmp(i)
end do
deallocate(tmp)`);
  });

  it('evaluates ahead what the loop would change, and nothing else', () => {
    expect(expand('b(1:) = b(1:) / b(1) + b(0) + sum(a)')).toBe(`real :: b_old, sum_a
integer :: i
b_old = b(1)
sum_a = sum(a)
do i = 1, n
  b(i) = b(i) / b_old + b(0) + sum_a
end do`);
  });

  it('names an array-valued function with ASSOCIATE', () => {
    expect(expand('a = cshift(a, 1) + 1')).toContain('associate (cshift_a => cshift(a, 1))\n  do i = 1, n\n');
  });

  it('computes an implied DO in the loop', () => {
    expect(expand('a = [(2.0 * i, i = 0, n - 1)]')).toContain('a(j+1) = 2.0 * j');
  });

  it('allocates as the assignment would', () => {
    expect(expand('q = b')).toContain(`if (allocated(q)) then
  if (size(q) /= n + 1) deallocate(q)
end if
if (.not. allocated(q)) allocate(q(0:n))
do i = lbound(q, 1), ubound(q, 1)`);
    expect(expand('q = 2 * q')).not.toContain('allocate');
  });

  it.each([
    ['a = [1.0, 2.0]', 'is a list of values'],
    ['a = m', '`m` has rank 2, but the statement has rank 1.'],
    ['forall (i = 1:n) m(:, i) = 0', "A FORALL can't hold a DO loop"],
    ['a = a &\n#ifdef X\n+ 1 &\n#endif\n+ 2', 'Turn on preprocessing'],
  ])('declines %s', (body, reason) => {
    const text = wrap(body).replace(/^ +#/gm, '#');
    expect(run(text)).toMatchObject({ text, skipped: [{ reason: expect.stringContaining(reason) as string }] });
  });
});

describe('WHERE', () => {
  it('becomes an IF in one loop', () => {
    expect(expand('where (a > 0) ! positive\n  a = 1\nelsewhere\n  a = 2\nend where')).toBe(`integer :: i
do i = 1, n
  if (a(i) > 0) then ! positive
    a(i) = 1
  else
    a(i) = 2
  end if
end do`);
  });

  it('keeps its mask where a later statement reads all of an earlier one', () => {
    expect(expand('where (a > 0)\n  a = 1\n  a = sum(a)\nend where')).toContain(`allocate(mask(n))
do i = 1, n
  mask(i) = a(i) > 0
  if (mask(i)) a(i) = 1
end do
sum_a = sum(a)`);
  });
});

describe('indices', () => {
  it('reuses the index that the unit has for that dimension', () => {
    expect(expand('integer :: jl\ndo jl = 1, n\n  a(jl) = 1\nend do\na = 0')).toContain('do jl = 1, n\n  a(jl) = 0');
  });

  it('passes over an index that is read later', () => {
    expect(expand('integer :: i\ndo i = 1, n\nend do\na = 0\nprint *, i')).toContain('a(j) = 0');
  });

  it('takes the kind of a wide bound', () => {
    expect(run('subroutine s(n, a)\n  integer(8) :: n\n  real :: a(n)\n  a = 0\nend\n').text).toContain(
      'integer(8) :: i',
    );
  });

  it('takes `loopVariables` first dimension first', () => {
    expect(expand('m = 0', { loopVariables: ['row', 'column'] })).toContain('do column = 1, n\n  do row = 1, n\n');
  });
});

describe('options', () => {
  it('gives each statement its own loop without `reuseLoop`', () => {
    expect(expand('a = 0\na = a + 1', { reuseLoop: false }).match(/^do/gm)).toHaveLength(2);
  });

  it('marks only independent nests for OpenACC', () => {
    const text = expand('!$acc kernels\nm = 0\na(2:) = a(:n - 1)\n!$acc end kernels', { accCollapse: true });
    expect(text.match(/^!\$acc loop.*\n.*/gm)).toEqual(['!$acc loop independent collapse(2)\ndo j = 1, n']);
  });

  it("keeps a statement's bounds where they may differ from its directive's", () => {
    const block = (bounds: string) =>
      `!$mnh_expand_array(jl=${bounds})\na(:) = 0\n!$mnh_end_expand_array(jl=${bounds})`;
    expect(expand(block('0:n-1'))).toBe('integer :: jl\ndo jl = 0, n-1\n  a(jl+1) = 0\nend do');
    expect(expand(block('2:n'))).toBe('integer :: jl\ndo jl = 1, n\n  a(jl) = 0\nend do');
    expect(expand(block('1:n'), { useMnhExpand: false, everywhere: false })).toBe(block('1:n'));
  });

  it('reports a directive without an end', () => {
    expect(run(wrap('!$mnh_expand_array(jl=1:n)\na = 0')).skipped[0]?.reason).toContain('no matching end');
  });
});

describe('with a module missing', () => {
  const paste = (body: string) =>
    `subroutine s(a, x)\n  use physics, only: g, f, w\n  real :: a(3), x\n  ${body}\nend\n`;

  it('names the file that would tell a scalar from an array', () => {
    expect(run(paste('a = a * g')).skipped).toMatchObject([
      {
        reason: '`g` may be an array: the module `physics` is not in the workspace (add its file).',
        trustWouldHelp: true,
      },
    ]);
  });

  it('uses what the code shows', () => {
    expect(run(paste('x = 2 * g\n  a = a * g')).text).toContain('a(i) = a(i) * g');
  });

  it('presumes under `trust`, and warns', () => {
    const { text, diagnostics } = run(paste('a = f(a) * g'), {}, true);
    expect(text).toContain('a(i) = f(a(i)) * g');
    expect(diagnostics.filter(({ line }) => line === 4)).not.toHaveLength(0);
  });

  it('never takes the target for a scalar', () => {
    expect(run(paste('w = a'), {}, true).text).toContain('w(i) = a(');
    expect(run(paste('w(g) = a'), {}, true).applied).toBe(0);
  });

  it('calls `arrayFunctions` once', () => {
    expect(run(paste('a = f(a) + 1'), { arrayFunctions: ['F'] }).text).toContain('associate (f_a => f(a))');
  });
});
