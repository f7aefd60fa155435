import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { findLineStarts } from '../source-text.ts';
import { preprocess } from './preprocess.ts';

function run(text, { files = {}, defines = {}, form = 'free' } = {}) {
  const findInclude = (name) => (Object.hasOwn(files, name) ? { name, text: files[name] } : undefined);
  return preprocess({ name: 'a.F90', text }, { defines, findInclude, form });
}

const listDiagnostics = ({ diagnostics }) =>
  diagnostics.map(({ file, line, severity, message }) => `${file}:${line} ${severity}: ${message}`);

describe('gives what gfortran gives', () => {
  test.each([
    ['a macro, but not in strings', '#define A 1\nA "A" \'A\' AB 2.A', '1 "A" \'A\' AB 2.1'],
    ['a quote that a line leaves open', "#define A 1\nA ! don't A\nA", "1 ! don't A\n1"],
    ['a quote behind a backslash', "#define A 1\n'\\' A' A", "'\\' A' 1"],
    ['arguments with their blanks', '#define F(x, y) [x|y]\nF( a ,(b,",")) F(,)', '[ a |(b,",")] [|]'],
    ['a call across lines', '#define F(x, y) x+y\nF\n(a,\r\n b) c', 'a+  b c'],
    ['a name without a call', '#define F(x) x\nF + 1\nF\ny', 'F + 1\nF\ny'],
    ['a call within a call', '#define F(x) (x+1)\nF(F(F(2)))', '(((2+1)+1)+1)'],
    ['a call that a replacement starts', '#define F(x) <x>\n#define G F\n#define H F(\nG (1) H 2)', '<1> < 2>'],
    ['pasting, which is read again', '#define C(a,b) a/**/b\n#define xy 9\nC(x,y) x/**/y', '9 xy'],
    ['arguments in strings', '#define S(x) "x" \'x\'\n#define N 5\nS(N) S("a")', '"N" \'N\' "\\"a\\"" \'"a"\''],
    ['backslashes in such arguments', '#define S(x) "x"\nS(a\\b "c\\d")', '"a\\b \\"c\\\\d\\""'],
    ['# and ## as plain text', '#define F(x) #x x##x\n F(a)', ' #a a##a'],
    ['C comments, but not //', 'a /* x\n#error\n*/ // b "/* c */"', 'a  // b "/* c */"'],
    ['backslash continuations', '#define A 1 \\\n + 2\nA \\ \r\nb', '1  + 2 b'],
    ['an indented # as text', ' #define A 1\nA', ' #define A 1\nA'],
    ['#undef', '#define A 1\n#undef A\nA', 'A'],
    ['the place', '\n__FILE__ __LINE__\n#line 40 "b.f"\n__FILE__ __LINE__', '\n"a.F90" 2\n"b.f" 40'],
    ['the first branch that holds', '#if 0\na\n#elif 1\nb\n#elif 1/0\nc\n#else\nd\n#endif', 'b\n'],
    ['nothing from a dead branch', '#ifdef X\n#if ?\n#else\na\n#endif\n#error\n#bad\n#else ! X\nb\n#endif', 'b\n'],
    ['#pragma, but not a lone #', '#\n#pragma ivdep\n', '#pragma ivdep\n'],
  ])('%s', (_, text, expected) => {
    expect(run(text)).toMatchObject({ text: expected, diagnostics: [] });
  });

  test.each([
    '1 + 2 * 3 == 7 && 7 / 2 == 3 && -7 % 2 == -1',
    '(1 << 40) > 0x7fffffff && 010 == 8 && 5L == 5',
    '-1 > 0u && ~0 == -1 && (6 & 3 | 8 ^ 1) == 11',
    '1 || 1 / 0',
    '(0 ? 1 / 0 : 2) == 2',
    "'a' == 97",
    'defined TWO && defined(TWO) && !defined(NONE) && NONE == 0',
    'TWICE(TWO) == 4 /* comment */',
    '__GFORTRAN__ && __GNUC__ >= 5 && __LINE__ == 1',
    '!__has_include("none.h")',
  ])('#if %s', (condition) => {
    const defines = { TWO: '2', 'TWICE(x)': '2*x' };
    expect(run(`#if ${condition}\nyes\n#endif\n`, { defines })).toMatchObject({ text: 'yes\n', diagnostics: [] });
    expect(run(`#if !(${condition})\nno\n#endif\n`, { defines }).text).toBe('');
  });
});

test('keeps the mark, the line ends and the blank lines of the file, and adds none', () => {
  const { text } = run('\uFEFF#define A 1\r\nA  \r\n\r\n/* note */\n  \n\tb\rc');
  expect(text).toBe('\uFEFF1  \r\n\r\n  \n\tb\rc');
});

describe('includes', () => {
  test('map each line back', () => {
    const files = { 'b.h': '\uFEFF#pragma once\n#define B 2\nb' };
    expect(run('a\n#include "b.h"\n#include <b.h>\nB', { files })).toEqual({
      text: 'a\nb\n2',
      lineOrigins: [
        { file: 'a.F90', line: 1 },
        { file: 'b.h', line: 3 },
        { file: 'a.F90', line: 4 },
      ],
      diagnostics: [],
    });
  });

  test('stay where the file is missing', () => {
    const result = run('#include  "b.h"\n#define C "c.h"\n#include C\n include "d.h"\n');
    expect(result.text).toBe('#include  "b.h"\n#include "c.h"\n include "d.h"\n');
    expect(listDiagnostics(result)).toEqual([
      'a.F90:1 warning: The included file `b.h` is not in the workspace.',
      'a.F90:3 warning: The included file `c.h` is not in the workspace.',
      'a.F90:4 warning: The included file `d.h` is not in the workspace.',
    ]);
  });

  test("of Fortran's own are not preprocessed", () => {
    const files = { 'b.h': "A /* x */\n#undef A\nINCLUDE 'c.h'\n", 'c.h': 'c\n' };
    const result = run("#define A 1\n  include 'b.h' ! why\nA", { files });
    expect(result.text).toBe('! why\nA /* x */\nc\n1');
    expect(listDiagnostics(result)).toEqual([expect.stringContaining('b.h:2 warning: This directive is ignored')]);
  });

  test('in fixed form may have blanks and a sequence number', () => {
    const text = `${"      INC LUDE 'b.h'".padEnd(72)}SEQ00010\nC     INCLUDE 'b.h'\n`;
    expect(run(text, { files: { 'b.h': 'b\n' }, form: 'fixed' }).text).toBe("b\nC     INCLUDE 'b.h'\n");
  });
});

test.each(
  [
    ['#error no  MPI', 'a.F90:1 error: #error no  MPI'],
    ['#warning old', 'a.F90:1 warning: #warning old'],
    ['#define A 1\n#define A  1\n#define A 2', 'a.F90:3 warning: Macro `A` is defined again'],
    ['#define A A+1\nA', 'a.F90:2 error: Macro `A` refers to itself'],
    ['#define F(x) x\nF(1,2)', 'a.F90:2 error: Macro `F` takes 1 argument, but is given 2'],
    ['#define F(x) x\nF(1\n', 'a.F90:2 error: The arguments of macro `F` lack their `)`'],
    ['#define F(...) x', 'has `...`'],
    ['\n! see src/*.f90', 'a.F90:2 error: This `/*` opens a C comment'],
    ['#if A .and. B\n#endif', '`.and.` stands where an operator should (conditions are written as in C'],
    ['#if 1 / 0\n#endif', 'it divides by zero'],
    ['#if\n#endif', 'it ends where an integer or a name should come'],
    ['\n#ifdef A', 'a.F90:2 error: This `#ifdef` has no `#endif`'],
    ['#endif', 'This `#endif` has no `#if`'],
    ['#if 1\n#else\n#else\n#endif', 'a.F90:3 error: This `#else` comes after `#else`'],
    ['#:for k in KINDS', '`#:for` is not a directive'],
    [`#if ${'('.repeat(100_000)}\n#endif`, 'more than 200 deep'],
  ].map(([text, message]) => [message, text]),
)('reports: %s', (message, text) => {
  expect(listDiagnostics(run(text))).toEqual([expect.stringContaining(message)]);
});

describe('refuses, and leaves the file as it was', () => {
  const double = (define) => Array.from({ length: 60 }, (_, level) => define(level, level + 1));
  const headers = Object.fromEntries(double((a, b) => [`${a}.h`, `#include "${b}.h"\n`.repeat(2)]));

  test.each([
    ['a macro that calls itself', '#define F(x) x F(x)\nF(1)', 'more than 200 deep'],
    ['a file that includes itself', '#include "self.h"', 'more than 200 deep'],
    ['a file that INCLUDEs itself', 'include "self.inc"', 'more than 200 deep'],
    ['macros that double', `${double((a, b) => `#define M${a} M${b} M${b}\n`).join('')}M0`, 'past 20 MB'],
    ['empty macros that double', `${double((a, b) => `#define M${a}() M${b}()M${b}()\n`).join('')}M0()`, 'past 20 MB'],
    ['an argument that doubles', '#define F(x) F(x x)\nF(1)', 'past 20 MB'],
    ['includes that double', '#include "0.h"', 'past 20 MB'],
  ])('%s', (_, text, message) => {
    const files = { ...headers, 'self.h': '#include "self.h"\n'.repeat(2), 'self.inc': 'include "self.inc"' };
    const result = run(text, { files });
    expect(result.text).toBe(text);
    expect(listDiagnostics(result)).toEqual([expect.stringContaining(message)]);
  });
});

test('never throws, and has an origin for each line', () => {
  const directives = ['define A ', 'define F(x) ', 'if ', 'ifdef A', 'else', 'endif', 'include "b.h"', 'line '];
  const words = ['A', 'F', 'x', '1', '(', ')', ',', '"', "'", '/*', '*/', '\\', ' ', '\n', '\r', '\ninclude "b.h"\n'];
  const piece = fc.constantFrom(...words, ...directives.map((directive) => `\n#${directive}`));
  const property = fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), (pieces) => {
    const { text, lineOrigins } = run(pieces.join(''), { files: { 'b.h': '\nA\r\rb' } });
    expect(lineOrigins).toHaveLength(findLineStarts(text).length - 1);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
