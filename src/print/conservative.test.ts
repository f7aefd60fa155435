import { describe, expect, it } from 'vitest';
import * as build from '../ir/build.ts';
import { rewrite } from '../ir/rewrite.ts';
import { findAll } from '../ir/walk.ts';
import { parseProgram } from '../testing/parse.ts';
import { printFile } from './print-file.ts';

async function change(text, replace, name = 'x.F90', width) {
  const [file] = (await parseProgram({ [name]: text })).files;
  return printFile(rewrite(file, replace), { width }).text;
}

const rename = (from, to) => (node) => (node.kind === 'name' && node.name === from ? { ...node, name: to } : undefined);
const drop = (name) => (node) => (node.kind === 'entity' && node.name.name === name ? [] : undefined);
const expression = async (text) => findAll(await parseProgram(`q = ${text}`), 'assignment')[0].value;

describe('a touched statement', () => {
  it('keeps its blanks, letter case, line breaks, comments and line ends', async () => {
    const text = 'IF(a  .Lt.b)Call f( a ,   & ! one\r\n\r\n  ! two\r\n   &  k = a )  ! three\r\n';
    expect(await change(text, rename('a', 'zz'))).toBe(text.replace(/\ba\b/g, 'zz'));
  });

  it('gives new subscripts no blank, and keeps those around an operator whose operands both changed', async () => {
    const edit = (node) => {
      if (node.kind === 'name' && node.name === 'a') return build.apply(node, [build.name('i')]);
      return node.kind === 'apply' && node.target.name === 'f' ? build.name('t') : undefined;
    };
    expect(await change('x = a / f(1)\na = f(2)\n', edit)).toBe('x = a(i) / t\na(i) = t\n');
  });

  it('spaces a new operator alike on both sides', async () => {
    const product = await expression('f() * f()');
    const isPower = (node) => node.kind === 'operation' && node.operators[0] === '**';
    const replace = (node) => (isPower(node) ? product : undefined);
    expect(await change('x = f()**2 / r\n', replace)).toBe('x = f() * f() / r\n');
    const square = (node) => (isPower(node) ? build.binary(node.operands[0], '*', build.name('g')) : undefined);
    expect(await change('x = f() ** 2\n', square)).toBe('x = f()*g\n');
  });

  it('keeps the statements that share its line', async () => {
    expect(await change('a=1 ;  10 b = a;\n', rename('a', 'zz'))).toBe('zz=1 ;  10 b = zz;\n');
  });

  it('keeps commas that the IR does not record', async () => {
    const text = 'write(*,*), a\ndata a/1/ b/2/\ngoto (1,2) a\n';
    expect(await change(text, rename('a', 'zz'))).toBe('write(*,*), zz\ndata zz/1/ b/2/\ngoto (1,2) zz\n');
  });

  it.each([
    ['a', 'real ::  b, &\n   c\n'],
    ['b', 'real ::  a, &\n   c\n'],
    ['c', 'real ::  a, b\n'],
  ])('loses the list item %s, with its comma and any emptied line', async (name, expected) => {
    expect(await change('real ::  a, b, &\n   c\n', drop(name))).toBe(expected);
  });

  it('keeps the comment of a line that it empties', async () => {
    expect(await change('real a, & ! A\n  b, & ! B\n  c ! C\n', drop('b'))).toBe('real a, & ! A\n  ! B\n  c ! C\n');
  });

  it('gains list items in the habit of the file', async () => {
    const add = (node) =>
      node.kind === 'apply' ? { ...node, args: [build.name('h'), ...node.args, build.name('k')] } : undefined;
    expect(await change('x = f(i,j)\n', add)).toBe('x = f(h,i,j,k)\n');
    expect(await change('x = f(i, j)\n', add)).toBe('x = f(h, i, j, k)\n');
  });

  it('keeps the blanks around an operator whose operands both change', async () => {
    const subscript = (node) =>
      node.name === 'a' ? build.apply(node, [build.name('i')]) : node.kind === 'apply' ? build.name('top') : undefined;
    expect(await change('x = a / f(b)\n', subscript)).toBe('x = a(i) / top\n');
  });

  it('is continued where it grows too long, on the line that grew', async () => {
    expect(await change('x = a + b + &\n  & c\n', rename('a', 'a'.repeat(24)), 'x.f90', 32)).toBe(
      `x = ${'a'.repeat(24)} &\n  & + b + &\n  & c\n`,
    );
  });

  it('keeps a sequence number in its columns', async () => {
    const card = (code) => `${code.padEnd(72)}CARD0010\n`;
    expect(await change(card('      X = A'), rename('A', 'LONGER'), 'x.f')).toBe(card('      X = LONGER'));
  });

  it('changes in every branch of the `#if` that cuts it', async () => {
    const text = 'call f(a, &\n#ifdef B\n  a + 1, &\n#else\n  a - 1, &\n#endif\n!$ a, &\n  2)\n';
    expect(await change(text, rename('a', 'zz'))).toBe(text.replace(/\ba\b/g, 'zz'));
  });

  it('continues a directive with its sentinel', async () => {
    expect(await change('!$OMP PARALLEL PRIVATE(a) SHARED(b)\n', rename('a', 'aaaaaaaa'), 'x.f90', 36)).toBe(
      '!$OMP PARALLEL PRIVATE(aaaaaaaa) &\n!$OMP& SHARED(b)\n',
    );
  });
});

describe('a substituted expression', () => {
  it.each([
    ['a * b', 'c+d', '(c+d) * b'],
    ['b - a', 'c - d', 'b - (c - d)'],
    ['a - b', 'c - d', 'c - d - b'],
    ['b / a', 'c*d', 'b / (c*d)'],
    ['a**b', 'c**d', '(c**d)**b'],
    ['b**a', 'c**d', 'b**c**d'],
    ['a**2', '-1', '(-1)**2'],
    ['b + a', '-1', 'b + (-1)'],
    ['-a', '-1', '-(-1)'],
    ['b * -a', 'c', 'b * -c'],
    ['b / -a', 'c*d', 'b / (-c*d)'],
    ['.not. a', 'c .OR. d', '.not. (c .OR. d)'],
  ])('in %s, %s gets just the parentheses that it needs', async (outer, inner, expected) => {
    const value = await expression(inner);
    expect(await change(`x = ${outer}\n`, (node) => (node.name === 'a' ? value : undefined))).toBe(`x = ${expected}\n`);
  });
});
