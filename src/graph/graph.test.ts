import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { engine } from '../testing/engine.ts';
import { toFiles } from '../testing/parse.ts';

const graphOf = (sources, graph = {}, pipeline = []) => engine.graph({ files: toFiles(sources), graph, pipeline });
const edgesOf = (...args) =>
  graphOf(...args)
    .edges.map(({ from, to }) => `${from} > ${to}`)
    .sort();
const idsOf = (...args) =>
  graphOf(...args)
    .nodes.map(({ id }) => id)
    .sort();
const usedBy = (id, ...args) =>
  graphOf(...args)
    .edges.filter(({ from }) => from === id)
    .map(({ to, kind }) => `${kind} ${to}`)
    .sort();
const depthsOf = (...args) => Object.fromEntries(graphOf(...args).nodes.map(({ id, depth }) => [id, depth]));
const calls = (table) =>
  Object.entries(table)
    .map(([name, callees]) => `subroutine ${name}\n${callees.map((callee) => `call ${callee}\n`).join('')}end\n`)
    .join('');

const SHAPES = `module shapes
  type, abstract :: shape
  contains
    procedure(measure), deferred :: area
    procedure :: show => show_shape
    generic :: say => show
  end type
  type, extends(shape) :: square
    type(square), pointer :: next
  contains
    procedure :: area => square_area
    procedure :: show => show_square
    final :: drop
  end type
  abstract interface
    real function measure(s)
      import
      class(shape) :: s
    end function
  end interface
  interface operator(==)
    module procedure same
  end interface
  interface norm
    module procedure norm_real, norm
  end interface
  real :: unit_length
contains
  subroutine show_shape(s)
    class(shape) :: s
    print *, s%area()
  end subroutine
  subroutine show_square(s)
    class(square) :: s
  end subroutine
  real function square_area(s)
    class(square) :: s
  end function
  subroutine drop(s)
    type(square) :: s
  end subroutine
  logical function same(a, b)
    type(square), intent(in) :: a, b
  end function
  real function norm_real(x)
    real :: x
  end function
  real function norm(i)
  end function
end module
`;
const withShapes = (body) => `${SHAPES}subroutine user\n${body}\nend\n`;

describe('edges', () => {
  test('come from calls, function references and procedures that are passed, but not arrays or intrinsics', () => {
    const text = `subroutine a(dummy)
      external passed, unused, dummy
      real v(3)
      sf(x) = 2*x
      if (x > 0) call b(f(sin(v(1))), passed, sf(1.))
      call dummy
      call random_number(x)
    end
    subroutine b
    end`;
    expect(usedBy('#a', text)).toEqual(['argument #passed', 'call #b', 'call #f']);
    expect(
      graphOf(text)
        .nodes.filter(({ kind }) => kind === 'external')
        .map(({ id }) => id)
        .sort(),
    ).toEqual(['#f', '#passed']);
  });

  test('lead from bindings and generics to the procedures behind them', () => {
    expect(usedBy('shapes#shape%say', SHAPES)).toEqual(['binding shapes#shape%show']);
    expect(usedBy('shapes#shape%show', SHAPES)).toEqual(['binding shapes#show_shape']);
    expect(usedBy('shapes#shape%area', SHAPES)).toEqual(['binding shapes#square%area']);
    expect(usedBy('shapes#operator(==)', SHAPES)).toEqual(['binding shapes#same']);
    expect(usedBy('shapes#norm', SHAPES)).toEqual(['binding shapes#norm_real']);
    expect(usedBy('shapes#square', SHAPES)).toEqual(['binding shapes#drop', 'type shapes#shape', 'type shapes#square']);
  });

  test('reach an override only from a call that can run it', () => {
    expect(usedBy('#user', withShapes('use shapes, only: shape\nclass(shape), pointer :: s\ncall s%show'))).toEqual([
      'call shapes#shape%show',
      'call shapes#square%show',
      'type shapes#shape',
    ]);
    expect(usedBy('shapes#shape%show', SHAPES)).not.toContain('binding shapes#square%show');
  });

  test('go through the components that hold a binding, and to its procedure in each #if branch', () => {
    const text = `module m
      type inner
      contains
#ifdef FAST
        procedure, nopass :: go => fast
#else
        procedure, nopass :: go => slow
#endif
      end type
      type outer
        type(inner) :: part(2)
      end type
      type(outer) :: x
    contains
      subroutine s
        call x%part(1)%go
      end subroutine
      subroutine fast
      end subroutine
      subroutine slow
      end subroutine
    end`;
    expect(edgesOf(text, { seeds: ['s'] })).toEqual([
      'm#inner%go > m#fast',
      'm#inner%go > m#slow',
      'm#outer%part%go > m#inner%go',
      'm#s > m#outer%part%go',
    ]);
  });

  test('follow operators, generics and renamed imports', () => {
    const body = 'use shapes, box => square\ntype(box) :: a\nif (a .eq. a) x = norm(1.0)';
    expect(usedBy('#user', withShapes(body))).toEqual([
      'call shapes#norm',
      'call shapes#operator(==)',
      'import shapes',
      'type shapes#square',
    ]);
  });

  test.each([
    ['use shapes', ['import shapes']],
    ['use shapes, only: unit_length', ['import shapes']],
    ['use shapes, only: square, same', ['import shapes#same', 'import shapes#square']],
    ['use shapes, only: drop', []],
    ['use iso_c_binding\ntype(c_ptr) :: p\ncall c_f_pointer(p, q)', []],
  ])('of %j', (body, expected) => expect(usedBy('#user', withShapes(body))).toEqual(expected));

  test('name what a missing module would hold', () => {
    const text = 'subroutine s\nuse gone, only: t, here => there, v\ntype(t) :: x\ncall here(v(1))\ncall x%go\nend';
    expect(usedBy('#s', text)).toEqual(['call gone#t%go', 'call gone#there', 'import gone', 'type gone#t']);
  });

  test("pass through a module's interface to the external procedure", () => {
    const text = `module modi_f\ninterface\nsubroutine f\nend\nend interface\nend\n${calls({ f: [] })}subroutine s\nuse modi_f, only: f\ncall f\nend`;
    expect(edgesOf(text, { seeds: ['s'] })).toEqual(['#s > #f', '#s > modi_f#f', 'modi_f#f > #f']);
  });

  test('hold in every #if branch, in included files and through an ENTRY', () => {
    const sources = {
      'a.F90': 'subroutine a\n#ifdef X\ncall b\n#else\n#include "body.h"\n#endif\nend\nsubroutine b\nentry c\nend',
      'body.h': 'call c',
    };
    expect(edgesOf(sources)).toEqual(['#a > #b', '#a > #c', '#c > #b']);
  });

  test('of a contained procedure count for its host, unless it is shown', () => {
    const text = 'subroutine host\ncall inner\ncontains\nsubroutine inner\ncall far\nend subroutine\nend';
    expect(edgesOf(text)).toEqual(['#host > #far']);
    expect(edgesOf(text, { contained: true })).toEqual(['#host > #host#inner', '#host#inner > #far']);
  });

  test("of a submodule's procedure go by its module", () => {
    const sources = {
      'use.f90': 'program p\nuse m\ncall s\nend',
      'impl.f90': 'submodule (m) impl\ncontains\nmodule subroutine s\ncall far\nend subroutine\nend',
      'm.f90': 'module m\ninterface\nmodule subroutine s\nend subroutine\nend interface\nend',
    };
    expect(edgesOf(sources)).toEqual(['#p > m', '#p > m#s', 'impl > m', 'm#s > #far']);
    expect(graphOf(sources, { seeds: ['p'] }).order).toEqual(['m.f90', 'impl.f90', 'use.f90']);
  });

  test('go to the nearest of rival definitions', () => {
    const sources = {
      'src/a.f90': calls({ a: ['b'] }),
      'src/old/b.f90': calls({ b: ['old'] }),
      'src/b.f90': calls({ b: ['new'] }),
    };
    expect(edgesOf(sources, { seeds: ['a'] })).toEqual(['#a > #b', '#b > #new']);
  });

  test('of a bare fragment start at its file', () => {
    expect(edgesOf({ 'Bit.f90': 'call a(x(1))' })).toEqual(['#bit.f90 > #a']);
  });
});

describe('options', () => {
  const TEXT = calls({ top: ['mid', 'leaf', 'log_a'], mid: ['leaf', 'log_b'], leaf: [], other: ['leaf'] });

  test('seeds take names, ids and files in any case, and a wrong one is reported', () => {
    expect(idsOf(TEXT, { seeds: ['MID', '#other'] })).toEqual(['#leaf', '#log_b', '#mid', '#other']);
    expect(idsOf({ 'x/a.f90': calls({ a: [] }), 'b.f90': calls({ b: [] }) }, { seeds: ['a.f90'] })).toEqual(['#a']);
    expect(graphOf(TEXT, { seeds: ['othre'] })).toMatchObject({
      nodes: [],
      diagnostics: [{ message: 'The seed `othre` names nothing that the workspace defines. Did you mean `other`?' }],
    });
  });

  test('disable leaves out, block stops, and ignore only marks', () => {
    expect(idsOf(TEXT, { seeds: ['top'], disable: ['log_[a-c]', 'm?d'] })).toEqual(['#leaf', '#top']);
    expect(edgesOf(TEXT, { seeds: ['top'], block: ['mid'] })).toEqual(['#top > #leaf', '#top > #log_a', '#top > #mid']);
    const { nodes } = graphOf(TEXT, { seeds: ['top'], ignore: ['mid'] });
    expect(nodes.filter(({ isIgnored }) => isIgnored).map(({ id }) => id)).toEqual(['#mid']);
    expect(nodes).toHaveLength(5);
  });

  test('a pattern for a module or type covers its members', () => {
    expect(idsOf(withShapes(''), { disable: ['shapes'] })).toEqual(['#user']);
    expect(idsOf(SHAPES, { disable: ['shape'] }).filter((id) => id.includes('%'))).toEqual([
      'shapes#square%area',
      'shapes#square%show',
    ]);
  });

  test('the greatest depth cuts by generation', () => {
    expect(depthsOf(TEXT, { seeds: ['top'], maxDepth: 1 })).toEqual({ '#top': 0, '#mid': 1, '#log_a': 1 });
  });

  test('keeping procedures keeps what leads to them', () => {
    const text = withShapes('use shapes\ntype(square) :: a\nx = a%area()');
    expect(idsOf(text, { seeds: ['user'], kinds: ['procedure'] })).toEqual([
      '#user',
      'shapes#drop',
      'shapes#square%area',
      'shapes#square_area',
    ]);
  });

  test('keeping modules keeps what their members use of each other', () => {
    const text = `${SHAPES}module m\ncontains\nsubroutine s\nuse shapes, only: square\nend subroutine\nend`;
    expect(edgesOf(text, { kinds: ['module'] })).toEqual(['m > shapes']);
  });

  test('the stages show what the pipeline changed', () => {
    const pipeline = [{ step: 'remove-calls', options: { names: ['log_a'] } }];
    expect(idsOf(TEXT, {}, pipeline)).not.toContain('#log_a');
    expect(idsOf(TEXT, { stage: 'before' }, pipeline)).toContain('#log_a');
    const { edges } = graphOf(TEXT, { stage: 'changes' }, pipeline);
    expect(edges.filter(({ change }) => change)).toMatchObject([{ from: '#top', to: '#log_a', change: 'removed' }]);
  });
});

describe('depth and order', () => {
  test('recursion is marked, and cut where it leads back', () => {
    const text = calls({ b: ['a', 'leaf'], a: ['b'], top: ['a', 'self'], self: ['self'] });
    const { nodes, edges } = graphOf(text);
    expect(depthsOf(text)).toEqual({ '#top': 0, '#a': 1, '#self': 1, '#b': 2, '#leaf': 3 });
    expect(
      nodes
        .filter(({ isRecursive }) => isRecursive)
        .map(({ id }) => id)
        .sort(),
    ).toEqual(['#a', '#b', '#self']);
    expect(edges.filter(({ isRecursive }) => isRecursive)).toHaveLength(3);
  });

  test('a finalizer is no recursion, but a linked type is', () => {
    expect(
      graphOf(SHAPES)
        .nodes.filter(({ isRecursive }) => isRecursive)
        .map(({ id }) => id),
    ).toEqual(['shapes#square']);
  });

  test('a chain of 12,000 calls has its depths', () => {
    const chain = Object.fromEntries(Array.from({ length: 12_000 }, (_, index) => [`s${index}`, [`s${index + 1}`]]));
    expect(graphOf(calls(chain), { seeds: ['s0'] }).nodes.at(-1)).toMatchObject({ id: '#s12000', depth: 12_000 });
  });

  test('files include the modules that they need but the seeds do not reach', () => {
    const sources = {
      'a.f90': 'module a\nuse b\ncontains\nsubroutine s\nend subroutine\nend',
      'b.f90': 'module b\nuse c\nend',
      'c.f90': 'module c\nend',
      'd.f90': 'module d\nend',
    };
    expect(depthsOf(sources, { seeds: ['s'], level: 'file' })).toEqual({ 'a.f90': 0, 'b.f90': 1, 'c.f90': 2 });
    expect(idsOf(sources, { seeds: ['s'], level: 'file', block: ['b'] })).toEqual(['a.f90', 'b.f90']);
    expect(idsOf(sources, { seeds: ['s'], level: 'file', disable: ['b.f90'] })).toEqual(['a.f90']);
    expect(idsOf(sources, { seeds: ['s'], level: 'file', kinds: ['procedure'] })).toEqual(['a.f90']);
  });

  test('whatever the cycles of calls, a file follows the modules that it uses, and other edges lead deeper', () => {
    const pairs = fc.array(fc.tuple(fc.nat(6), fc.nat(6)), { maxLength: 12 });
    const property = fc.property(pairs, pairs, (uses, called) => {
      const imports = uses.filter(([user, used]) => (user * 3) % 7 > (used * 3) % 7);
      const list = (edges, index, write) =>
        edges
          .filter(([from]) => from === index)
          .map(([, to]) => write(to))
          .join('');
      const write = (index) =>
        `module m${index}\n${list(imports, index, (to) => `use m${to}\n`)}end\nsubroutine s${index}\n${list(called, index, (to) => `call s${to}\n`)}end`;
      const sources = Object.fromEntries([0, 1, 2, 3, 4, 5, 6].map((index) => [`${index}.f90`, write(index)]));
      const { order } = graphOf(sources, { level: 'file' });
      const fileDepths = depthsOf(sources, { level: 'file' });
      for (const [user, used] of imports) {
        expect(order.indexOf(`${used}.f90`)).toBeLessThan(order.indexOf(`${user}.f90`));
        expect(fileDepths[`${used}.f90`]).toBeGreaterThan(fileDepths[`${user}.f90`]);
      }
      const depths = depthsOf(sources);
      for (const { from, to, isRecursive } of graphOf(sources).edges) {
        if (!isRecursive) expect(depths[to]).toBeGreaterThan(depths[from]);
      }
    });
    fc.assert(property, { seed: 8, numRuns: 60 });
  });
});
