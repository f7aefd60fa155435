import { expect, test } from 'vitest';
import { analyseMarked } from '../testing/analyse.ts';
import { foldConstant } from './constants.ts';

const fold = async (expression) => {
  const at = await analyseMarked(`module m
    use iso_fortran_env, only: real64
    integer, parameter :: cut = 2.9, primes(0:*) = [2, 3, 5]
    real(real64), parameter :: tenth = 0.1
    character(4), parameter :: padded = 'ab'
    enum, bind(c)
      enumerator :: red, green = 5, blue
    end enum
#ifdef SINGLE
    integer, parameter :: wp = 4, both = 1
#else
    integer, parameter :: wp = 8, both = 1
#endif
  end
  use m
  integer :: initialised = 1, grid(2:4, 5)
  print *, ${expression} ! here
  end`);
  return at().each(foldConstant)[0]?.value;
};

test.each([
  ['-7 / 2', -3n],
  ['mod(-7, 2)', -1n],
  ['modulo(-7, 2)', 1n],
  ['2 ** 3 ** 2', 512n],
  ['2 ** (-1)', 0n],
  ['cut', 2n],
  ['primes(2) + blue + red', 11n],
  ['tenth == 0.1d0', false],
  ['tenth == 0.1', true],
  ['16777217 == 16777216.0', true],
  ['nint(-2.5)', -3n],
  ["'ab' == 'ab  '", true],
  ["padded // 'c'", 'ab  c'],
  ["index('it''s', 's')", 4n],
  ['size(grid) + lbound(grid, 1)', 17n],
  ['selected_real_kind(r=300) + selected_int_kind(10)', 16n],
  ['selected_real_kind(16)', 10n],
  ['huge(1_8)', 2n ** 63n - 1n],
  ['epsilon(1.0)', 2 ** -23],
  ['max(1, 2, both)', 2n],
  ['.true. .neqv. .not. .false.', false],
])('folds %s', async (expression, value) => {
  expect(await fold(expression)).toBe(value);
});

test.each([
  'huge(1) + 1',
  '1 / 0',
  'initialised',
  'wp',
  '1.0_wp',
  'sin(1.0)',
  'primes(3)',
  "len('é')",
  '1e-30 * 1e-30',
])('leaves %s', async (expression) => {
  expect(await fold(expression)).toBeUndefined();
});

test("leaves a constant that hides the host's in some builds only", async () => {
  const at = await analyseMarked(`integer, parameter :: n = 1, m = 1
  contains
    subroutine s
      integer, parameter :: m = 2
#ifdef A
      integer, parameter :: n = 2
#endif
      print *, n, m ! here
    end
  end`);
  expect(
    at()
      .each(foldConstant)
      .map((constant) => constant?.value),
  ).toEqual([undefined, 2n]);
});
