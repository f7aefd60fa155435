import { expect, test } from 'vitest';
import { layOutAsSvg } from '../../graph/render.ts';
import { engine } from '../../testing/engine.ts';
import { toFiles } from '../../testing/parse.ts';
import { followPath, pathOf } from './paths.ts';

const run = (sources, ir = {}, pipeline = []) => engine.ir({ files: toFiles(sources), ir, pipeline });
const print = (...args) => run(...args).text;

const TEXT = `module m
contains
subroutine s(a, n)
  ! Adds one.
  real :: a(n)
  do i=1,n
    a(i)=a(i)+1 ! here
  end do
  if (x>0) then
    call f(a)
  else
10  if (n == 0) return
  end if
  select case (n)
  case (1,2)
  case default
  end select
contains
  subroutine inner
  end subroutine
end subroutine
end module
`;

test('the tree names each node, with the same spacing whatever the source has', () => {
  expect(print(TEXT)).toBe(`<Sourcefile:: test.F90>
  <Module:: m>
    <Section:: members>
      <Subroutine:: s>
        <Section:: docstring>
          <Comment:: ! Adds one.>
        <Section:: specification>
          <VariableDeclaration:: a(n)>
        <Section:: body>
          <Loop:: i=1:n>
            <Assignment:: a(i) = a(i) + 1> ! here
          <Conditional::>
            <If x > 0>
              <Call:: f>
            <Else>
              <Conditional::> label 10
                <If n == 0>
                  <Return::>
          <MultiConditional:: n>
            <Case (1, 2)>
            <Default>
        <Section:: members>
          <Subroutine:: inner>
`);
});

test('a root is a name, an id or a path', () => {
  const loop = '<Loop:: i=1:n>\n    <Assignment:: a(i) = a(i) + 1>\n';
  const options = { indent: 4, comments: false };
  expect(print(TEXT, { ...options, root: 7 })).toBe(loop);
  expect(print(TEXT, { ...options, root: '/Module m/Section members/Subroutine s/Section body/Loop' })).toBe(loop);
  expect(print(TEXT, { root: 'INNER' })).toBe('<Subroutine:: inner>\n');
  expect(run(TEXT, { root: 'outer' }).diagnostics).toMatchObject([
    { severity: 'error', message: 'The IR has no node `outer`.' },
  ]);
});

test('every node is found again by its path', () => {
  const outline = engine.outline({ files: toFiles(TEXT), ir: { expressions: true } }).content;
  const ids = [...outline.labels.keys()];
  expect(ids.map((id) => followPath(outline, pathOf(outline, id)))).toEqual(ids);
});

test('expressions open into subtrees with their types', () => {
  expect(
    print('real(8) :: a(3)\ninteger :: n\na = n*a + gone(1)', {
      expressions: true,
      root: '/Fragment/Section body/Assignment/Sum',
    }),
  ).toBe(`<Sum:: n*a + gone(1)> unknown type, rank 1
  <Product:: n*a> real(8), rank 1
    <Variable:: n> integer(4)
    <Variable:: a> real(8), rank 1
  <ArrayOrCall:: gone(1)> unknown type
    <Name:: gone> unknown type
    <IntegerLiteral:: 1> integer(4)
`);
});

test('long nodes wrap within the width, and lose nothing', () => {
  const text = `x = ${Array.from({ length: 30 }, (_, index) => `f(term${index}, 2)`).join(' + ')}\n! ${'word '.repeat(30)}\ny = 1`;
  const wrapped = print(text, { width: 50 });
  expect(Math.max(...wrapped.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(50);
  expect(wrapped.replace(/\s/g, '')).toBe(print(text).replace(/\s/g, ''));
  expect(print(text, { width: 50, format: 'list' })).toBe(print(text, { format: 'list' }));
});

test('the short form folds long lists and runs of comments', () => {
  const text = print(
    'use m, only: a, b, c, d, e\nreal :: p, q, r, s, t, u\nx = max(1, 2, 3, 4, 5)\n! one\n! two\ny = 1',
    { short: true },
  );
  expect(text).toContain('<Import:: m, only: a, b, c, … 2 more>');
  expect(text).toContain('<VariableDeclaration:: p, q, r, … 3 more>');
  expect(text).toContain('<Assignment:: x = max(1, 2, 3, … 2 more)>');
  expect(text).toContain('<CommentBlock:: ! one … 1 more>');
});

test('the list and JSON give each node its id, parent and line', () => {
  expect(print(TEXT, { format: 'list', root: 9 })).toBe(
    '9\t8\ttest.F90:6\t<Loop:: i=1:n>\n10\t9\ttest.F90:7\t<Assignment:: a(i) = a(i) + 1> ! here\n',
  );
  expect(JSON.parse(print(TEXT, { format: 'json', root: 9 }))).toMatchObject([
    {
      id: 9,
      kind: 'Loop',
      text: 'i=1:n',
      line: 6,
      column: 3,
      children: [{ id: 10, kind: 'Assignment', note: '! here' }],
    },
  ]);
});

test('DOT draws the subtree, and strings in it stay text', async () => {
  const svg = await layOutAsSvg(print(`x = '"\\N<b>&amp;'`, { format: 'dot', root: 2 }));
  expect(svg.match(/class="node/g)).toHaveLength(2);
  expect(svg).toContain('&quot;\\N&lt;b&gt;&amp;amp;');
});

test('the IR can be had after any step', () => {
  const remove = (name) => ({ step: 'remove-calls', options: { names: [name] } });
  const listCalls = (after) =>
    print('call a\ncall b\ncall c', { after }, [remove('a'), remove('b')])
      .match(/(?<=Call:: )\w/g)
      .join('');
  expect([0, 1, 2, undefined].map(listCalls)).toEqual(['abc', 'bc', 'c', 'c']);
});

test("the symbol table gives each scope's names with type, shape, attributes and origin", () => {
  const text = `module m
integer, parameter :: wp = 8
end
subroutine s(a, n)
use m, only: rk => wp
real(rk), intent(in) :: a(0:n, *)
common /c/ y
associate (row => a(:, 1))
z = 1
end associate
end`;
  const tables = engine.symbols({ files: toFiles(text) }).content;
  const describe = ({ name, type, shape, attributes, origin }) => [name, type, shape, attributes, origin].join('|');
  expect(tables.map(({ scope, symbols }) => [scope, ...symbols.map(describe)])).toEqual([
    ['module m', 'wp|integer||parameter|local'],
    [
      'subroutine s',
      'a|real(rk)|(0:n, *)|intent(in)|dummy argument',
      'n|integer(4)|||dummy argument',
      'y|real(4)|||common /c/',
      'rk|integer||parameter|use m (wp)',
      'z|real(4)|||implicit',
    ],
    ['associate', 'row|real(8)|(:)||=> a(:, 1)'],
  ]);
});
