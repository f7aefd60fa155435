import { assert, describe, expect, it } from 'vitest';
import { findAll } from '../../ir/walk.ts';
import { printNode } from '../../print/print-node.ts';
import { parseProgram } from '../../testing/parse.ts';
import { analyse } from '../analysis.ts';
import {
  findCarriedDependences,
  findFusionDependences,
  findStatementDependences,
  type Dependence,
} from './dependences.ts';

const DECLARATIONS = `subroutine s(a, b, c, n, m, map, p, q, cells, text)
type cell
  real, pointer :: to(:)
  real :: own(9)
end type
integer :: n, m, i, j, k, map(n)
real :: a(*), b(n, m), c(n)
real, pointer :: p(:), q(:)
type(cell) :: cells(n)
character(*) :: text
`;

async function read(body: string) {
  const program = await parseProgram(`${DECLARATIONS}${body}\nend\n`);
  const [loop, next] = findAll(program, 'do');
  assert(loop);
  return { loop, next: next ?? loop, scope: analyse(program).scopeOf(loop) };
}

function show({ kind, source, sink, directions, distances, cause, isCertain }: Dependence) {
  const vector = distances.map((distance, level) => distance ?? directions[level]).join();
  const doubt = isCertain ? '' : ` ${cause?.kind ?? 'maybe'}`;
  return `${kind} ${printNode(source.node)} -> ${printNode(sink.node)} (${vector})${doubt}`;
}

async function carried(body: string, depth = 1) {
  const { loop, scope } = await read(body);
  return findCarriedDependences(loop, scope, { depth }).map(show);
}

const inLoop = (statements: string, range = '1, n') => carried(`do i = ${range}\n${statements}\nend do`);

describe('carried dependences', () => {
  it.each([
    ['a(i) = a(i) + 1', '1, n'],
    ['a(2 * i) = a(2 * i + 1)', '1, n'],
    ['a(i) = a(i + n)', '1, n'],
    ['a(i) = a(i + 1)', '1, n, 2'],
    ['a(i) = a(i) + 1', '1, n, m'],
    ['b(i, 1) = b(i - 1, 2)', '2, n'],
    ['b(i, i) = b(i - 1, i)', '2, n'],
    ['a(i:i + m - 1) = 0', '1, n, m'],
    ['b(:, (i - 1) / m + 1) = 0', '1, n, m'],
    ['b(:, i) = 2 * b(:, i)', '1, m'],
    ['a(2 * i:2 * i + 1) = 0', '1, n'],
    ['cells(i)%own(1) = cells(i)%own(2)', '1, n'],
    ['text(i:i) = "x"', '1, n'],
    ['associate (column => b(:, i))\ncolumn(1) = column(2)\nend associate', '1, m'],
    ['block\nreal :: t\nt = c(i)\nc(i) = t * t\nend block', '1, n'],
    ['c(i) = size(c)', '1, n'],
  ])('finds none in %s', async (statements, range) => {
    expect(await inLoop(statements, range)).toEqual([]);
  });

  it.each([
    ['a(i) = a(i - 2)', '1, n', 'flow a(i) -> a(i - 2) (2)'],
    ['a(i) = a(i - 2)', 'n, 1, -2', 'anti a(i - 2) -> a(i) (1)'],
    ['a(m) = i', '1, n', 'output a(m) -> a(m) (<)'],
    ['a(map(i)) = 0', '1, n', 'output a(map(i)) -> a(map(i)) (<) maybe'],
    ['c(i) = sum([(c(k), k = 1, 3)])', '1, n', 'flow c(i) -> c(k) (<) maybe'],
    ['b(i, 2) = b(i + 1, 1)', '1, n', 'anti b(i + 1, 1) -> b(i, 2) (<) maybe'],
    ['a(i:i + m) = 0', '1, n, m', 'output a(i:i + m) -> a(i:i + m) (<)'],
    ['a((i - 2) / m) = 0', '1, n, m', 'output a((i - 2) / m) -> a((i - 2) / m) (<) maybe'],
    ['p(i) = q(i)', '1, n', 'flow p(i) -> q(i) (<) aliasing'],
    ['cells(i)%to(1) = 0', '1, n', 'output cells(i)%to(1) -> cells(i)%to(1) (<) aliasing'],
    ['print *, i', '1, n', 'order print *, i -> print *, i (<)'],
    ['call other(i)', '1, n', 'unknown call other(i) -> call other(i) (<) missing-procedure'],
  ])('finds that of %s over %s', async (statements, range, expected) => {
    expect(await inLoop(statements, range)).toContain(expected);
  });

  it('follows scalars and induction variables into subscripts', async () => {
    const onArray = (found: string[]) => found.filter((text) => text.includes('a('));
    expect(onArray(await inLoop('k = 2 * i\na(k) = a(k + 1)'))).toEqual([]);
    expect(onArray(await inLoop('k = k + 3\na(k) = a(k - 3)'))).toEqual(['flow a(k) -> a(k - 3) (1)']);
    expect(onArray(await inLoop('if (c(i) > 0) k = k + 1\na(k) = 0'))).toEqual(['output a(k) -> a(k) (<) maybe']);
  });

  it('gives a vector for a nest, and takes a linearised subscript apart', async () => {
    const nest = (statement: string) => carried(`do j = 1, m\ndo i = 1, n - 1\n${statement}\nend do\nend do`, 2);
    expect(await nest('b(i, j) = b(i + 1, j - 1)')).toEqual(['flow b(i, j) -> b(i + 1, j - 1) (1,-1)']);
    expect(await nest('a(i + (j - 1) * n) = 0')).toEqual([]);
    expect(await nest('a(i + (j - 1) * m) = 0')).not.toEqual([]);
  });
});

it('finds what fusion would turn around', async () => {
  const { loop, next, scope } = await read(
    'do i = 1, n\na(i) = 0\nend do\ndo j = 1, n\nc(j) = a(j - 1) + a(j + 1)\nend do',
  );
  expect(findFusionDependences(loop, next, scope).map(show)).toEqual(['flow a(i) -> a(j + 1) (-1)']);
});

it('lists the dependences between statements', async () => {
  const { loop, scope } = await read('do i = 1, n\na(i) = c(i - 1)\nc(i) = a(i)\nend do');
  expect([...findStatementDependences(loop, scope)].map(show)).toEqual([
    'flow a(i) -> a(i) (0)',
    'flow c(i) -> c(i - 1) (1)',
  ]);
});

it('takes an argument of a missing function as one element only under trust', async () => {
  const { loop, scope } = await read('do i = 1, n\nc(i) = f(c(i))\nend do');
  const isLeft = (trusts: boolean) => findCarriedDependences(loop, scope, { trusts }).some(({ cause }) => !cause);
  expect([isLeft(false), isLeft(true)]).toEqual([true, false]);
});
