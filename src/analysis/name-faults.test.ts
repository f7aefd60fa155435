import { expect, test } from 'vitest';
import { parseProgram } from '../testing/parse.ts';
import { analyse } from './analysis.ts';
import { findNameFaults } from './name-faults.ts';

async function listFaults(sources) {
  const program = await parseProgram(sources);
  const analysis = analyse(program);
  return program.files.flatMap((file) => findNameFaults(analysis, file)).map(({ kind, name }) => `${kind} ${name}`);
}

test('reports undeclared and doubly declared names once', async () => {
  const faults = await listFaults(`subroutine s(dummy)
    use iso_fortran_env, only: int8
    implicit none
    integer :: twice, int8
    real :: twice
    x = x + sin(1.0)
    call external_one
    block
      real :: inner, inner
    end block
  end`);
  expect(faults.sort()).toEqual([
    'duplicate inner',
    'duplicate int8',
    'duplicate twice',
    'undeclared dummy',
    'undeclared x',
  ]);
});

test('spares branches, macros, and what a missing file or a host may declare', async () => {
  const faults = await listFaults({
    'inner.h': 'subroutine inner\nimplicit none\nhosted = 1\nend\n',
    's.F90': `#define N 3
    subroutine s
      implicit none
#ifdef A
      real :: x
#else
      integer :: x
#endif
      x = N + __LINE__
    end
    subroutine t
      use missing
      implicit none
      y = 1
    end`,
  });
  expect(faults).toEqual([]);
});
