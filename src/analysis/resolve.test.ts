import { expect, test } from 'vitest';
import { analyseMarked } from '../testing/analyse.ts';
import { hasAttribute, intentOf, isSaved } from './attributes.ts';
import { findFreeName, isIntrinsicAvailable, isNameFree } from './fresh-names.ts';
import { outerSymbolOf } from './resolve.ts';
import { typeOfSymbol } from './types.ts';

test('follows renames, privacy and re-export across files', async () => {
  const at = await analyseMarked({
    'a.f90': `module a
      integer :: x, y ! a
      integer, private :: hidden
    end`,
    'b.f90': `module b
      use a, z => x
      private :: y
    end`,
    'p.f90': `program p
      use b
      implicit none
      print *, z ! here
    end`,
  });
  expect(at().symbol('Z')).toBe(at('a').symbol('x'));
  expect(['x', 'y', 'hidden'].map((name) => at().symbol(name).cause?.kind)).toEqual(Array(3).fill('undeclared'));
});

test('an implicit variable belongs to the host only if the host uses it', async () => {
  const at = await analyseMarked(`program p
    shared = 1 ! host
    block
      real :: own
      own = 2
    end block
  contains
    subroutine one
      own = shared ! one
    end
    subroutine two
      own = shared ! two
    end
  end`);
  expect(at('one').symbol('shared')).toBe(at('host').symbol('shared'));
  expect(at('one').symbol('own')).not.toBe(at('two').symbol('own'));
});

test('names what is missing, and keeps intrinsics', async () => {
  const at = await analyseMarked(`subroutine s(n)
    use kinds, only: wp
    use state
    print *, wp, other, max(n, 1) ! here
  end
  subroutine t
    use omp_lib
#include "abort.intfb.h"
    x = omp_get_wtime() ! t
  end`);
  expect(at().symbol('wp').cause).toMatchObject({ kind: 'missing-module', name: 'kinds' });
  expect(at().symbol('other').cause).toMatchObject({ kind: 'missing-module', name: 'state' });
  expect(at().symbol('max').category).toBe('intrinsic');
  expect(['x', 'omp_get_wtime'].map((name) => at('t').symbol(name).category)).toEqual(['variable', 'unknown']);
});

test('an undeclared name in a fragment has no implicit type', async () => {
  const at = await analyseMarked('do i = 1, n\n a(i) = 0 ! here\nend do');
  expect(at().symbol('n').cause?.kind).toBe('fragment');
  expect(typeOfSymbol(at().symbol('n'))).toBeUndefined();
});

test('an interface body sees only what it imports', async () => {
  const at = await analyseMarked(`module m
    integer, parameter :: k = 8, n = 2 ! module
    interface
      subroutine s(x)
        import :: k
        real(k) :: x ! here
      end
    end interface
  end`);
  expect(at().symbol('k')).toBe(at('module').symbol('k'));
  expect(at().symbol('n')).not.toBe(at('module').symbol('n'));
});

test('a separate module procedure takes its arguments from its interface', async () => {
  const at = await analyseMarked(`module m
    integer, private :: count
    interface
      module subroutine s(x)
        real, intent(inout) :: x
      end
    end interface
  end
  submodule (m) inner
  contains
    module procedure s
      x = count ! here
    end
  end`);
  expect(intentOf(at().symbol('x'))).toBe('inout');
  expect(typeOfSymbol(at().symbol('count'))?.base).toBe('integer');
});

test('a concurrent index is its own symbol, typed by the outer one', async () => {
  const at = await analyseMarked(`program p
    integer(8) :: i ! outer
    do concurrent (i = 1:3)
      print *, i ! here
    end do
  end`);
  expect(at().symbol('i').category).toBe('index');
  expect(outerSymbolOf(at().symbol('i'))).toBe(at('outer').symbol('i'));
  expect(typeOfSymbol(at().symbol('i'))?.kind).toBe(8);
});

test('gathers attributes from includes and statements, and doubts rival branches', async () => {
  const at = await analyseMarked({
    'd.h': 'real :: w\ncommon /c/ w\n',
    's.F90': `subroutine s
#include "d.h"
#ifdef A
    real, pointer :: p(:)
#else
    real :: p(3)
#endif
    integer :: calls = 0, plain, f
    target :: plain
    plain = f(1) ! here
  end`,
  });
  const { symbol } = at();
  expect([hasAttribute(symbol('p'), 'pointer'), hasAttribute(symbol('plain'), 'target')]).toEqual(['unknown', 'yes']);
  expect(['w', 'calls', 'plain'].map((name) => isSaved(symbol(name)))).toEqual(['yes', 'yes', 'no']);
  expect(symbol('f').category).toBe('procedure');
});

test('a fresh name avoids hosts, inner scopes, constructs and macros', async () => {
  const at = await analyseMarked(`#define AT(k) (k + rows)
  module m
    integer :: i
  contains
    subroutine s
      size = 1 ! here
      outer: block
        integer :: i1
      end block outer
    end
  end`);
  const { scope } = at();
  expect(['outer', 'rows', 'at', 's', 'k'].map((name) => isNameFree(name, scope))).toEqual([
    false,
    false,
    false,
    false,
    true,
  ]);
  expect(findFreeName('I', scope)).toBe('I2');
  expect(['size', 'lbound'].map((name) => isIntrinsicAvailable(name, scope))).toEqual([false, true]);
});

test('survives definitions that lead back to themselves', async () => {
  const at = await analyseMarked({
    'loop.h': '#include "loop.h"\n',
    'm.F90': `module a
      use b
    end
    module b
      use a
#include "loop.h"
      integer(n), parameter :: n = n
      type, extends(t) :: t
      end type
      type(t) :: v
    contains
      subroutine s
        print *, n, v%x, other ! here
      end
    end`,
  });
  expect(typeOfSymbol(at().symbol('n'))).toMatchObject({ base: 'integer' });
  expect(at().symbol('other').category).toBe('unknown');
});
