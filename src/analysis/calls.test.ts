import { expect, test } from 'vitest';
import { analyseMarked, textOf } from '../testing/analyse.ts';
import { isDeclaredPure, isElemental, resolveCall, soleCalleeOf } from './calls.ts';
import { resolveAssignment, resolveOperation } from './operators.ts';
import { rankOf } from './ranks.ts';

const at = await analyseMarked(`module m
  type base
  contains
    procedure, pass(self) :: scale => scale_base
    procedure :: add
    generic :: operator(+) => add
  end type
  type, extends(base) :: child
  end type
  interface abs
    module procedure of_vector, of_each
  end interface
  interface child
    module procedure make
  end interface
  interface assignment(=)
    module procedure set
  end interface
contains
  subroutine scale_base(factor, self, extra)
    class(base) :: self
    optional :: extra
  end
  function add(a, b)
    class(base), intent(in) :: a, b
    real :: add(2)
  end
  real function of_vector(x)
    logical :: x(:)
  end
  elemental real function of_each(x)
    logical, intent(in) :: x
  end
  type(child) function make(n)
  end
  subroutine set(a, n)
    type(base), intent(out) :: a
    intent(in) :: n
  end
  subroutine use_them(any, exact, plain, flags, grid)
    class(child) :: any
    type(child) :: exact
    type(base) :: plain
    logical :: flags(3), grid(2, 2)
    call any%scale(extra=1.0, factor=2.0) ! dynamic
    call exact%scale(2.0) ! static
    print *, abs(flags), abs(grid), abs(-1), child(1), child() ! generics
    print *, any + exact, 1 + 2 ! operators
    plain = 1 ! defined
    plain = plain ! intrinsic
  end
end`);

test('picks a specific by type and rank, or else the intrinsic or the constructor', () => {
  const calls = at('generics').each(resolveCall);
  const names = calls.map((call) => soleCalleeOf(call)?.symbol.key ?? call.intrinsic?.name ?? call.constructs?.key);
  expect(names).toEqual(['of_vector', 'of_each', 'abs', 'make', 'child']);
  expect(at('generics').each(rankOf)).toEqual([0, 2, 0, 0, 0]);
  expect(calls.map(isDeclaredPure)).toEqual(['no', 'yes', 'yes', 'no', 'yes']);
  expect(calls.map(isElemental)).toEqual(['no', 'yes', 'yes', 'no', 'no']);
});

test('matches the passed object and keywords', () => {
  const [dynamic, fixed] = ['dynamic', 'static'].map((mark) =>
    soleCalleeOf(resolveCall(at(mark).item, at(mark).scope)),
  );
  const pairs = dynamic.associations.map(({ actual, dummy }) => `${dummy.key}=${textOf(actual.expression)}`);
  expect(pairs).toEqual(['self=any', 'extra=1.0', 'factor=2.0']);
  expect([dynamic.isIndirect, fixed.isIndirect]).toEqual([true, false]);
});

test('finds defined operators and assignments', () => {
  const [defined, intrinsic] = at('operators').each(resolveOperation);
  expect([defined.rank, defined.invocations[0].callees[0].symbol.key, intrinsic.invocations]).toEqual([1, 'add', []]);
  expect(resolveAssignment(at('defined').item, at('defined').scope).callees[0].symbol.key).toBe('set');
  expect(resolveAssignment(at('intrinsic').item, at('intrinsic').scope)).toBeUndefined();
});
