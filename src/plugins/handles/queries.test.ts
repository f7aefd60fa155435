import { describe, expect, test } from 'vitest';
import { engine } from '../../testing/engine.ts';
import { toFiles } from '../../testing/parse.ts';

const PHYSICS = `module Physics
  implicit none
  integer, parameter :: wp = 8, levels = 4
  type State
    real(wp) :: t(levels)
    integer :: count
  end type
  real(wp) :: total
contains
  !> Not this one.
  pure real(wp) function Twice(x) result(y) bind(c, name='c_twice')
    ! Doubles a number.
    ! Twice over.
    real(wp), intent(in), value :: x
    y = 2 * x
  end function
  !> Warms a column.
  subroutine Warm(n, t)
    use other, only: fudge
    integer, intent(in) :: n
    real(wp), intent(inout) :: t(0:n, levels)
    real(wp) :: work(n), s
    integer :: i, k
    do k = 2, levels
      !$omp simd private(s, i)
      do i = 1, n
        s = twice(t(i, k - 1))
        t(i, k) = s
      end do
    end do
    work = t(1:n, 1) + 1
    call add
  contains
    subroutine add
      total = total + work(1)
    end subroutine
  end subroutine
end module
`;
const MAIN = `program main
  use physics, only: heat => warm
  real(8) :: t(0:3, 4, 2)
  do ib = 1, 2
    call heat(3, t=t(:, :, ib))
  end do
  do j = 1, 2
    call missing(j)
  end do
end
`;
const parse = () => engine.parse({ files: toFiles({ 'physics.f90': PHYSICS, 'main.f90': MAIN }) });
const names = (handles) => handles.map(({ name }) => name);
const texts = (handles) => handles.map(({ text }) => text);

test('a file has its definitions, by name in any letter case', () => {
  const [file] = parse().files;
  expect(names(file.modules)).toEqual(['Physics']);
  expect(names(file.routines)).toEqual(['Twice', 'Warm', 'add']);
  expect(names(file.types)).toEqual(['State']);
  expect(names(file.definitions)).toEqual(['Physics', 'State', 'Twice', 'Warm', 'add']);
  expect(file.get('WARM')).toBe(file.routines[1]);
  expect(file.get('main')).toBeUndefined();
  expect(names(file.get('state').symbols)).toEqual(['t', 'count']);
});

test('a file prints itself conservatively or afresh', () => {
  const [file] = engine.parse({ files: toFiles('program p\nx=1\nend\n') }).files;
  expect(file.print()).toBe('program p\nx=1\nend\n');
  expect(file.print('regenerate')).toBe('program p\n  x = 1\nend\n');
  expect(() => file.print('fresh')).toThrow("'regenerate'");
});

test('parse gives the code after the pipeline, and its diagnostics', () => {
  const workspace = engine.parse({
    files: toFiles('print *, 1\nx = = 1\nend\n'),
    pipeline: [{ step: 'remove-prints' }],
  });
  expect(workspace.find('io')).toEqual([]);
  expect(workspace.diagnostics).toMatchObject([{ line: 2, severity: 'error' }]);
});

describe('a routine', () => {
  test('has its parts', () => {
    const warm = parse().get('warm');
    expect(warm.kind).toBe('subroutine');
    expect(names(warm.arguments)).toEqual(['n', 't']);
    expect(names(warm.variables)).toEqual(['n', 't', 'work', 's', 'i', 'k']);
    expect(names(warm.localArrays)).toEqual(['work']);
    expect(warm.imports.map((use) => [use.name, names(use.symbols)])).toEqual([['other', ['fudge']]]);
    expect(warm.docstring).toBe('Warms a column.');
    expect(warm.specification).toHaveLength(5);
    expect(warm.body.map(({ kind }) => kind)).toEqual(['do', 'assignment', 'call']);
    expect(names(warm.members)).toEqual(['add']);
    expect([warm.prefix, warm.bindName, warm.result]).toEqual([[], undefined, undefined]);
  });

  test('has its prefix, bind name and result', () => {
    const twice = parse().get('twice');
    expect([twice.prefix, twice.bindName, twice.result.name]).toEqual([['pure', 'real(wp)'], 'c_twice', 'y']);
    expect(twice.docstring).toBe('Doubles a number.\nTwice over.');
  });

  test('has a clone that answers for itself', () => {
    const twice = parse().get('twice');
    const copy = twice.clone('thrice');
    expect([copy.name, copy.parent, copy.result.name, copy.arguments[0].type.kind]).toEqual([
      'thrice',
      undefined,
      'y',
      8,
    ]);
    copy.arguments[0].declaration.replace('integer :: x');
    expect([copy.arguments[0].type.base, twice.arguments[0].type.base]).toEqual(['integer', 'real']);
    twice.insertAfter(copy);
    expect(twice.parent.get('thrice')).toBe(copy);
  });

  test('gives its interface', () => {
    const workspace = engine.parse({ files: toFiles('subroutine s(n, a)\nreal a(n), b\nb = 1\nend\nmodule m\nend\n') });
    expect(workspace.get('s').interface).toBe(
      'interface\n  subroutine s(n, a)\n    real a(n)\n  end subroutine s\nend interface',
    );
    expect(() => workspace.get('m').interface).toThrow('A module has no interface');
  });

  test('has the variables that are typed implicitly, and its driver loops', () => {
    const main = parse().get('main');
    expect(names(main.variables)).toEqual(['t', 'ib', 'j']);
    expect(main.driverLoops.map(({ line }) => line)).toEqual([4]);
    main.find('do')[1].insertBefore('!$loki driver-loop');
    expect(main.driverLoops.map(({ line }) => line)).toEqual([7]);
  });
});

test('a call leads to its callee, across files and renamings', () => {
  const workspace = parse();
  const [heat, missing] = workspace.get('main').find('call');
  expect(heat.callee).toBe(workspace.get('warm'));
  expect(heat.callee.file.name).toBe('physics.f90');
  expect(missing.callee).toBeUndefined();
  expect(missing.unknowns).toEqual(['the body of `missing` is not in the workspace (add its file)']);
  expect(workspace.find('apply').flatMap(({ callee }) => callee?.name ?? [])).toEqual(['Twice']);
  expect(heat.arguments.map(({ name, rank }) => [name, rank])).toEqual([
    ['', 0],
    ['t', 2],
  ]);
});

test('a node knows itself and its surroundings', () => {
  const workspace = parse();
  const warm = workspace.get('warm');
  const [first] = warm.find('assignment');
  expect([first.kind, first.text, first.line]).toEqual(['assignment', 's = twice(t(i, k - 1))', 27]);
  expect(first.describe()).toBe('assignment `s = twice(t(i, k - 1))` at physics.f90:27');
  expect(first.ancestors.map(({ kind }) => kind)).toEqual(['do', 'do', 'subroutine', 'module', 'file', 'workspace']);
  expect(first.children).toEqual([first.target, first.value]);
  expect(first.closest('routine')).toBe(warm);
  expect(first.closest(['if', 'select'])).toBeUndefined();
  expect(first.lookUp('TOTAL').unit.name).toBe('Physics');
  expect(first.lookUp('nothing')).toBeUndefined();
  const all = workspace.find(['statement', 'expression']);
  expect(new Set([...all, first.clone()].map(({ id }) => id)).size).toBe(all.length + 1);
});

test('find stays in the own statements of a unit, and names a wrong kind', () => {
  const workspace = parse();
  expect(workspace.get('warm').find('assignment')).toHaveLength(3);
  expect(workspace.files[0].find('assignment')).toHaveLength(5);
  expect(() => workspace.find('asignment')).toThrow('Did you mean `assignment`?');
  expect(() => workspace.find('print')).toThrow('Did you mean `io`?');
  expect(() => workspace.find()).toThrow('Give a kind of node');
});

test('types, shapes and constants', () => {
  const warm = parse().get('warm');
  const t = warm.lookUp('t');
  expect([t.type, t.rank, t.shape, t.intent]).toEqual([{ base: 'real', kind: 8 }, 2, ['0:n', 'levels'], 'inout']);
  expect([t.isArgument, t.attributes, t.declaration.line]).toEqual([true, ['intent'], 21]);
  expect(warm.lookUp('levels').constant).toBe(4);
  const { target, value } = warm.find('assignment')[2];
  expect([target.shape, value.shape, value.type.kind, value.operators]).toEqual([['n'], ['n'], 8, ['+']]);
  expect(value.operands[0].symbol).toBe(t);
  expect(warm.lookUp('fudge').type).toBeUndefined();
});

test('reads and writes follow calls', () => {
  const [call] = parse().get('warm').find('call');
  expect([names(call.reads), names(call.writes), call.unknowns]).toEqual([['total', 'work'], ['total'], []]);
});

test('loops have bounds, pragmas and dependences', () => {
  const [outer, inner] = parse().get('warm').find('loop');
  expect(texts([outer.index, outer.start, outer.stop])).toEqual(['k', '2', 'levels']);
  expect([outer.step, outer.tripCount, inner.tripCount]).toEqual([undefined, 3, undefined]);
  expect(inner.pragmas).toMatchObject([{ sentinel: 'omp', name: 'simd', clauses: { private: ['s', 'i'] } }]);
  expect([outer.verdict, inner.verdict]).toEqual(['dependent', 'independent']);
  const flow = outer.dependences.find(({ kind, variable }) => kind === 'flow' && variable.name === 't');
  expect(flow).toMatchObject({ distance: 1, isCertain: true, description: expect.stringContaining('`t(i, k - 1)`') });
});

test('answers follow the edits', () => {
  const warm = parse().get('warm');
  const s = warm.lookUp('s');
  const [first] = warm.find('assignment');
  s.declaration.find('type-spec')[0].replace('integer');
  expect([s.type.base, first.target.type.base, warm.lookUp('s')]).toEqual(['integer', 'integer', s]);
  warm.declare('logical :: flag(3)');
  const [added] = first.insertAfter('flag = .true.');
  expect([added.target.shape, names(added.writes), added.line]).toEqual([['3'], ['flag'], 27]);
  first.value.replace('1');
  expect(warm.find('do')[0].verdict).toBe('independent');
});

test('the text of fixed form is free form', () => {
  const source = '      DO10I=1,2\nC a note\n      X=1 0.5\n     1 +Y\n   10 CONTINUE\n      END\n';
  const [loop] = engine.parse({ files: toFiles({ 'a.f': source }) }).find('do');
  expect(loop.text).toBe('DO 10 I=1,2\n  ! a note\n  X=10.5 +Y\n  10 CONTINUE');
});
