import { expect, it } from 'vitest';
import { runStep } from '../../../testing/engine.ts';

const rename = (sources, map, rest = {}) => runStep(sources, { step: 'rename-variables', options: { map }, ...rest });

it('renames in a bare fragment, but no component, keyword or subroutine', () => {
  expect(rename('a(i) = p%a + f(a=a(1))\ncall b\n', { a: 'x', b: 'y' }).text).toBe('x(i) = p%a + f(a=x(1))\ncall b\n');
});

it('follows capitals only where the map is all in lower case', () => {
  expect(rename('REAL A, B\nEND\n', { a: 'first', B: 'second' }).text).toBe('REAL FIRST, second\nEND\n');
});

it('gives a name of a missing module a local name, in the chosen routine only', () => {
  const routine = (name, item, used) => `subroutine ${name}\nuse m, only: ${item}\nprint *, ${used}\nend\n`;
  const { text } = rename(routine('a', 'g', 'g') + routine('b', 'g', 'g'), { g: 'grav' }, { routines: ['b'] });
  expect(text).toBe(routine('a', 'g', 'g') + routine('b', 'grav => g', 'grav'));
});

it('renames in the body of a macro, and the index of an mnh directive', () => {
  const source = (n, i) =>
    `#define AT(k) p%n + ${n}*k\ninteger ${n}, ${i}\n!$mnh_expand_array(${i}=1:${n})\nx = AT(2)\nend\n`;
  expect(rename(source('n', 'i'), { n: 'rows', i: 'j' }).text).toBe(source('rows', 'j'));
});

it('declines where a missing include may use the name, unless trusted', () => {
  const source = "real x\ninclude 'more.h'\nend\n";
  expect(rename(source, { x: 'y' })).toMatchObject({ text: source, skipped: [{ line: 1, trustWouldHelp: true }] });
  expect(rename(source, { x: 'y' }, { trust: true }).text).toBe("real y\ninclude 'more.h'\nend\n");
});

it('declines a name that was to be given up by a variable that must keep it', () => {
  const { text, skipped } = rename('real a, b, c\nnamelist /g/ b\nend\n', { a: 'b', b: 'z', c: 'd' });
  expect(text).toBe('real a, b, d\nnamelist /g/ b\nend\n');
  expect(skipped.map(({ reason }) => reason)).toEqual([
    expect.stringContaining('already names'),
    expect.stringContaining('namelist'),
  ]);
});

it('warns of a name that it does not find, and refuses one that is no name', () => {
  expect(rename('x = 1\n', { y: 'z' }).diagnostics).toMatchObject([{ message: 'There is no variable `y` to rename.' }]);
  expect(() => rename('x = 1\n', { x: '2x' })).toThrow('A Fortran name is a letter');
});
