import { expect, it } from 'vitest';
import { engine, runStep } from '../testing/engine.ts';
import { toFiles } from '../testing/parse.ts';

const SOURCES = {
  'a.f90': `module m
  type point
    real :: x(3)
  end type
  integer :: n
contains
  subroutine s(n, v)
    integer, intent(in) :: n
    real, dimension(0:n), intent(inout) :: v
    call outside(v)
  end subroutine
end module
`,
  'b.f90': `use m
type(point) :: p
call s(n, v=p%x)
k = 1
call outside(k)
end
subroutine outside(a)
end
`,
};

const lookUp = (file, line, column) => engine.lookUp({ files: toFiles(SOURCES) }, { file, line, column });
const places = (spans) => spans.map(({ file, line, column }) => `${file}:${line}:${column}`);

it('describes a dummy argument at its keyword in another file', () => {
  const info = lookUp('b.f90', 3, 11);
  expect(info).toMatchObject({
    declaration: 'real, intent(inout) :: v(0:n)',
    role: 'dummy argument of subroutine s',
    renaming: { routines: ['s'], contained: true },
  });
  expect(places(info.definitions)).toEqual(['a.f90:9:44']);
  expect(places(info.references)).toEqual(['a.f90:7:19', 'a.f90:9:44', 'a.f90:10:18', 'b.f90:3:11']);
});

it('finds components, which are not for renaming', () => {
  const info = lookUp('b.f90', 3, 15);
  expect(info).toMatchObject({ declaration: 'real :: x(3)', role: 'component of type point', renaming: undefined });
  expect(places(info.references)).toEqual(['a.f90:3:13', 'b.f90:3:15']);
});

it('joins the callers of an external procedure', () => {
  const info = lookUp('a.f90', 10, 10);
  expect(info).toMatchObject({ declaration: 'subroutine outside(a)', role: 'external subroutine' });
  expect(places(info.definitions)).toEqual(['b.f90:7:12']);
  expect(places(info.references)).toEqual(['a.f90:10:10', 'b.f90:5:6', 'b.f90:7:12']);
});

it('tells an implicit type, and finds nothing on a keyword', () => {
  expect(lookUp('b.f90', 5, 14)).toMatchObject({
    declaration: 'integer(4) :: k',
    role: 'implicitly typed variable of program',
  });
  expect(lookUp('b.f90', 3, 2)).toBeUndefined();
});

it("limits a renaming to a module's variable, without its namesake in a procedure", () => {
  const { routines, contained } = lookUp('b.f90', 3, 8).renaming;
  const { files } = runStep(SOURCES, {
    step: 'rename-variables',
    routines,
    options: { map: { n: 'count' }, contained },
  });
  expect(files[0].text).toBe(SOURCES['a.f90'].replace('integer :: n', 'integer :: count'));
  expect(files[1].text).toContain('call s(count, v=p%x)');
});
