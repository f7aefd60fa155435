import { expect, test } from 'vitest';
import { analyseMarked } from '../testing/analyse.ts';
import { classifyApply, whyUnknown } from './designators.ts';
import { presumedRankOf, rankOf } from './ranks.ts';
import { extentsOf, lengthOf } from './shapes.ts';
import { isSameType, typeOf } from './types.ts';

const DECLARATIONS = `type t
    real(8) :: v(3)
    integer :: n
  end type
  type(t) :: one, many(5)
  real :: a(0:9, 4)
  complex*16 :: z
  integer :: pick(2)
  character(6) :: word, words(2)*3
  twice(x) = 2 * x`;

const ask = async (items, question) =>
  (await analyseMarked(`${DECLARATIONS}\nprint *, ${items} ! here\nend`))().each(question);

test('gives types and kinds', async () => {
  const show = (expression, scope) => `${typeOf(expression, scope)?.base} ${typeOf(expression, scope)?.kind}`;
  expect(await ask('1 + 2_8, a * one%v(1), abs(z), real(z), z%im, int(a, 2), a > 1, size(a), idum', show)).toEqual([
    ...['integer 8', 'real 8', 'real 8', 'real 8', 'real 8', 'integer 2', 'logical 4', 'integer 4', 'integer 4'],
  ]);
});

test('tells what brackets mean', async () => {
  expect(
    await ask('a(1, 2), a(:, 1), a(pick, 1), word(1:2), words(1:2), f(1), sum(a), t(0, 1), twice(1.0)', classifyApply),
  ).toEqual([
    ...['element', 'section', 'section', 'substring', 'section', 'function', 'intrinsic', 'constructor'],
    'statement-function',
  ]);
});

test('gives ranks, extents and lengths', async () => {
  expect(
    await ask('many%n, many(1)%v, sum(a, 1), sum(a, a > 0), maxloc(a), spread(a, 1, 2), words(:)(1:1)', rankOf),
  ).toEqual([1, 1, 1, 0, 1, 3, 1]);
  expect(await ask('a, a(::2, pick), a(k:k + 2, 1), [(i, i = 1, 3), pick], transpose(a), a(:k, 1)', extentsOf)).toEqual(
    [...[[10, 4], [5, 2], [3], [5], [4, 10], [undefined]]],
  );
  expect(await ask("word, words(1), word(2:) // 'ab', trim(word)", lengthOf)).toEqual([6, 3, 7, undefined]);
});

test('refines the selector in SELECT TYPE and SELECT RANK', async () => {
  const at = await analyseMarked(`subroutine s(x, y)
    class(*) :: x
    real :: y(..)
    select type (x)
    type is (integer(8))
      select rank (z => y)
      rank (2)
        print *, x, z, y ! here
      end select
    end select
  end`);
  expect(at().each(typeOf)[0]).toMatchObject({ base: 'integer', kind: 8 });
  expect(at().each(rankOf)).toEqual([0, 2, undefined]);
});

test('uses what the code shows where a module is missing', async () => {
  const at = await analyseMarked(`subroutine s
    use state
    real(wp) :: u, v
    field(1, 2) = 0
    do i = 1, levels
    end do
    print *, field(i, 1), field(:, 1), table(1), row(:) ! brackets
    print *, field, levels, gravity, u * gravity ! ranks
    print *, u, 2.0 * v, 1.0 ! kinds
  end`);
  expect(at('brackets').each(classifyApply)).toEqual(['element', 'section', 'unknown', 'part']);
  expect(at('brackets').each(whyUnknown)[2]).toMatchObject({ kind: 'missing-module', name: 'state' });
  expect(at('ranks').each(rankOf)).toEqual([2, 0, undefined, undefined]);
  expect(at('ranks').each(presumedRankOf)).toEqual([2, 0, 0, 0]);
  const [u, v, plain] = at('kinds').each(typeOf);
  expect([isSameType(u, v), isSameType(u, plain)]).toEqual(['yes', 'unknown']);
});
