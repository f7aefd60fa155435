import { describe, expect, test } from 'vitest';
import { runRule } from '../../../testing/lint.ts';

describe('ArgumentMismatchRule', () => {
  const library = `module m
  type t
  contains
    procedure :: act
  end type
  type, extends(t) :: child
  end type
  interface pick
    module procedure shaped
  end interface
contains
  subroutine act(self, n, extra)
    class(t) :: self
    real, optional :: extra
  end subroutine
  subroutine shaped(a)
    real :: a(:)
  end subroutine
  elemental subroutine each(x)
    real, intent(in) :: x
  end subroutine
  subroutine loose(a)
    !gcc$ attributes no_arg_check :: a
    real :: a(*)
  end subroutine
end module
subroutine old(a, n)
  real a(n)
end
subroutine letters(c, f, *)
  character c(3)
  external f
end
double precision function wide(x)
end
#ifdef A
subroutine either(i)
end
#else
subroutine either(x)
end
#endif
`;
  const find = (statement) => {
    const program = `#define BOTH v, 3\nuse m\nuse far, only: r\ntype(child) :: o\nreal :: x, v(3), g(3, 3)\nexternal old\n${statement}\n1 end\n`;
    return runRule({ 'p.F90': program, 'm.F90': library }, 'ArgumentMismatchRule').problems.map(
      ({ message }) => message,
    );
  };

  test.each([
    ['call old(v)', 'The call of `old` gives no value for `n`.'],
    ['call old(v, 3, 4)', '`old` takes 2 arguments, but is given 3.'],
    ['call old(v, 3.0)', '`3.0` is REAL, but the argument `n` of `old` is INTEGER.'],
    ['call old(v, 3_8)', '`3_8` is INTEGER(8), but the argument `n` of `old` is INTEGER.'],
    ['call old(x, 1)', '`x` is a scalar, but the argument `a` of `old` is an array of rank 1.'],
    ['call old(v, [1])', '`[1]` is an array of rank 1, but the argument `n` of `old` is a scalar.'],
    ['call shaped(g)', '`g` is an array of rank 2, but the argument `a` of `shaped` is an array of rank 1.'],
    ['call shaped(v(1))', '`v(1)` is a scalar, but the argument `a` of `shaped` is an array of rank 1.'],
    ['call o%act(1, 2.0, 3)', '`act` takes 2 arguments, but is given 3.'],
    ['call o%act(1, more=2.0)', '`act` has no argument `more`.'],
    ['call o%act(1, n=1)', 'The argument `n` of `act` is given twice.'],
    ['call act(x, 1)', '`x` is REAL, but the argument `self` of `act` is CLASS(t).'],
    ['call pick(1)', 'No specific procedure of `pick` takes these arguments.'],
    ['x = wide(x)', '`wide` is REAL here, but the function returns REAL(8).'],
    ['call wide(x)', '`wide` is a function, but is called as a subroutine.'],
    ["call either('a')", "`'a'` is CHARACTER, but the argument `i` of `either` is INTEGER."],
  ])('finds %s', (statement, message) => expect(find(statement)).toEqual([message]));

  test.each([
    'call old(g, 9); call old(g(1, 2), 3); call old(r, r); call old(BOTH)',
    "call letters('abc', old, *1)",
    'call o%act(extra=1.0, n=1); call act(o, 1); call each(g); call pick(v); call pick(r)',
    'call loose(1); call either(1); call either(1.0); call missing(1); call missing(1.0, 2)',
  ])('allows %s', (statement) => expect(find(statement)).toEqual([]));

  test('does not link two main programs', () => {
    const files = { 'a.f90': 'call s(1, 2)\nend\n', 'b.f90': 'call s(1)\nend\nsubroutine s(i)\nend\n' };
    expect(runRule(files, 'ArgumentMismatchRule').found).toEqual([]);
  });
});

describe('LiteralPrecisionRule', () => {
  const find = (statement) => {
    const source = `use far, only: jprb\ntype t\nreal(8) :: c\nend type\ndouble precision :: d\nreal :: s\nreal(jprb) :: u\ncomplex(8) :: z\n${statement}\nend\n`;
    return runRule(source, 'LiteralPrecisionRule').problems.map(({ message }) => /`(.*?)`/.exec(message)?.[1]);
  };

  test.each([
    ['d = -0.1', '0.1'],
    ['d = 2 * d + 1.1e3 / 7 * d', '1.1e3 / 7'],
    ['d = d**(1.0 / 3.0)', '1.0 / 3.0'],
    ['d = 4 * atan(1.0)', 'atan(1.0)'],
    ['d = i * 0.1', '0.1'],
    ['d = dble(0.3)', '0.3'],
    ['d = max(d, 0.3)', '0.3'],
    ['z = (0.5, 0.7)', '0.7'],
    ['if (d == 0.1) stop', '0.1'],
    ['print *, t(9.81)', '9.81'],
    ['real(8) :: v(2) = [0.5, 0.2]', '0.2'],
    ['parameter (d = 2.7)', '2.7'],
    ['data d /2.7/', '2.7'],
  ])('finds %s', (statement, quoted) => expect(find(statement)).toEqual([quoted]));

  test.each([
    'd = 0.5 * d + 3.0 / 4 + 1e6 + 0.1d0 + 0.1_8 + 0.1_4',
    's = 0.1; u = 0.1; d = s * 0.1; d = 0.1 * s * d; d = 1 / 3 * 2.0; d = 1.0 / 3d0',
    'if (abs(d) < 1e-12) stop',
  ])('allows %s', (statement) => expect(find(statement)).toEqual([]));
});
