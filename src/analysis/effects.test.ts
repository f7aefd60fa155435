import { expect, test } from 'vitest';
import { analyseMarked } from '../testing/analyse.ts';
import { isTrustable } from './answer.ts';
import { effectsOf, hasSideEffects, mayBoundBeStale, mayChange, mayConflict } from './effects.ts';
import { shapeOf } from './shapes.ts';

const show = (verdict) => (verdict.answer === 'unknown' && isTrustable(verdict.cause) ? 'trust' : verdict.answer);

async function changes(statement, expressions) {
  const at = await analyseMarked(
    `module m
    integer :: counter, quiet
    type t
      real :: x, y
      real, pointer :: link
    end type
  contains
    subroutine bump(read_only, written)
      counter = counter + read_only
      written = 1
    end
    subroutine set_x(object)
      type(t) :: object
      object%x = 0
    end
    recursive subroutine swap(a, b, depth)
      if (depth > 0) call swap(b, a, depth - 1)
      a = 0
    end
    subroutine s(given)
      use missing, only: outside
      real, intent(in) :: given
      real, target :: aim
      real, pointer :: p
      integer, pointer :: q
      real, allocatable :: grown(:)
      real :: a(3), b, c, tied, knot
      character(9) :: text
      type(t) :: object
      equivalence (tied, knot)
      namelist /group/ b
      ${statement}
      print *, ${expressions} ! ask
    contains
      subroutine inner
        c = 1
      end
    end
  end`.replace(statement, statement.replace(/$/m, ' ! here')),
  );
  const effects = effectsOf(at().item, at().scope);
  return at('ask')
    .each((expression, scope) => show(mayChange(expression, scope, effects)))
    .join(' ');
}

test.each([
  ['a(i) = b', 'a(1), b, i, size(a)', 'yes no no no'],
  ['p = 1', 'aim, b, q, object%link, object%x', 'unknown no no unknown no'],
  ['p => aim', 'aim, p, associated(p)', 'no yes yes'],
  ['tied = 1', 'knot, b', 'unknown no'],
  ['grown = a', 'size(grown)', 'yes'],
  ['grown(:) = a', 'size(grown), grown', 'no yes'],
  ['associate (alias => object%x)\nalias = 1\nend associate', 'object%x, object%y, object', 'yes no yes'],
  ['call bump(b, c)', 'b, c, counter, quiet', 'no yes yes no'],
  ['call set_x(object)', 'object%x, object%y', 'yes no'],
  ['call swap(b, c, 1.0)', 'b, c, counter', 'yes yes no'],
  ['call inner', 'b, c', 'no yes'],
  ['call elsewhere(b, given)', 'b, c, given, counter, aim', 'yes no no trust trust'],
  ['call elsewhere(inner)', 'c', 'yes'],
  ['c = outside(b)', 'b, counter, text', 'trust trust no'],
  ['read (*, nml=group, iostat=i)', 'b, i, c', 'yes yes no'],
  ['write (text, *) (a(i), i = 1, 3)', 'text, i, a', 'yes yes no'],
  ['a = [(i, i = 1, 3)]', 'i', 'no'],
  ['call random_number(b)', 'b, c, rand()', 'yes no yes'],
  ['b ? c', 'text', 'unknown'],
])('%s', async (statement, expressions, expected) => {
  expect(await changes(statement, expressions)).toBe(expected);
});

test('sees side effects through calls, and the order of output', async () => {
  const at = await analyseMarked(`program p
    print *, square(x), noisy(x), counted(x), sqrt(x), absent(1.0) ! here
    y = noisy(x) ! first
    print *, 1 ! second
    z = x ! third
  contains
    function square(v)
      local = 1
      square = v * v
    end
    function noisy(v)
      print *, v
    end
    function counted(v)
      integer :: calls = 0
      calls = calls + 1
    end
  end`);
  expect(at().each((one, scope) => show(hasSideEffects(effectsOf(one, scope))))).toEqual([
    'no',
    'yes',
    'yes',
    'no',
    'trust',
  ]);
  const [first, second, third] = ['first', 'second', 'third'].map((mark) => effectsOf(at(mark).item, at(mark).scope));
  expect([mayConflict(first, second).answer, mayConflict(first, third).answer]).toEqual(['yes', 'no']);
});

test('a macro reads what its body mentions', async () => {
  const at = await analyseMarked(`#define AT(i) ((i) + rows)
    integer :: rows, other
    rows = 1 ! rows
    other = 1 ! other
    print *, AT(1) ! here
  end`);
  const ask = (mark) => at().each((one, scope) => mayChange(one, scope, effectsOf(at(mark).item, scope)).answer);
  expect([...ask('rows'), ...ask('other')]).toEqual(['yes', 'no']);
});

test('a declared bound goes stale when its variable is changed or hidden', async () => {
  const at = await analyseMarked(`subroutine s(kept, changed, hidden)
    integer :: kept, changed, hidden
    real :: a(kept, changed, hidden)
    changed = 0
    block
      integer :: hidden
      a = 0 ! here
    end block
  end`);
  const { dimensions, scope } = shapeOf(at().symbol('a'));
  expect(dimensions.map(({ upper }) => mayBoundBeStale(upper, scope, at().scope).answer)).toEqual(['no', 'yes', 'yes']);
});

test('a procedure that writes very many shared variables is feared for all of them', async () => {
  const names = Array.from({ length: 600 }, (_, index) => `g${index}`);
  const at = await analyseMarked(`module m
    ${names.map((name) => `integer :: ${name}`).join('\n')}
  contains
    subroutine many
      ${names.map((name) => `${name} = 0`).join('\n')}
    end
    subroutine s
      call many ! call
      print *, g599, local ! here
    end
  end`);
  const effects = effectsOf(at('call').item, at().scope);
  expect(at().each((one, scope) => mayChange(one, scope, effects).answer)).toEqual(['unknown', 'no']);
});
