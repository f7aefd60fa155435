import { describe, expect, it } from 'vitest';
import { childrenOf } from '../ir/children.ts';
import { isLine } from '../ir/kinds.ts';
import { findAll } from '../ir/walk.ts';
import { grammar } from '../testing/parse.ts';
import { parseFile } from './parse-file.ts';

function parse(text, name = 'x.F90') {
  const { file, diagnostics } = parseFile(grammar, { name, text });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return file;
}

function outline(node) {
  if (isLine(node)) return node.kind === 'preprocessor-line' ? `#${node.command}` : node.kind.replace('-heading', ':');
  const inside = childrenOf(node).map(outline).join(' ');
  return node.kind === 'file' || node.kind === 'branch' ? inside : `[${inside}]`;
}
const nest = (...lines) => outline(parse(lines.join('\n')));

describe('nesting', () => {
  it('takes a bare fragment, with the directive that leads up to it', () => {
    expect(nest('!$omp do', 'do i = 1, n', 'a(i) = 0', 'end do')).toBe('[directive [do: assignment end]]');
  });

  it('gives a fragment its directive and its `#if` after several groups have closed', () => {
    const guarded = ['#ifdef A', '#ifdef B', 'subroutine s', 'end', '#endif', '#endif'];
    const before = '[#ifdef [#ifdef [procedure: end] #endif] #endif]';
    expect(nest(...guarded, '!$omp barrier', 'x = 1')).toBe(`${before} [directive assignment]`);
    expect(nest(...guarded, '#ifdef C', 'x = 1', '#endif')).toBe(`${before} [[#ifdef assignment #endif]]`);
  });

  it('ends a fragment at a procedure', () => {
    expect(nest('call s', 'subroutine s', 'end')).toBe('[call] [procedure: end]');
  });

  it('puts a shared last statement in the innermost loop', () => {
    expect(nest('do 1 j = 1, 2', 'do 1 i = 1, 2', '1 x = 0', 'y = 0')).toBe('[[do: [do: assignment]] assignment]');
  });

  it('tells MODULE PROCEDURE in an interface from a body', () => {
    const lines = ['module m', 'interface g', 'module procedure p', 'end interface', 'contains', 'module procedure p'];
    expect(nest(...lines, 'end procedure', 'end')).toBe(
      '[unit: [interface: procedure-list end] contains [procedure: end] end]',
    );
  });

  it('tells the end of a BLOCK named data from END BLOCK DATA', () => {
    expect(nest('data: block', 'end block data')).toBe('[[block: end]]');
    expect(outline(parse('      BLOCKDATAB\n      ENDBLOCKDATAB\n', 'x.f'))).toBe('[unit: end]');
  });

  it('divides declarations from statements', () => {
    const [unit] = parse('subroutine s\nreal x\n#include "a.h"\n! go\n#ifdef A\nx = 1\n#endif\nend').body;
    expect([unit.specification, unit.body].map((part) => part.map(({ kind }) => kind))).toEqual([
      ['declaration', 'preprocessor-line'],
      ['comment', 'preprocessor-if'],
    ]);
  });
});

describe('`f(x) = …` ahead of the executable statements', () => {
  it.each([
    ['real f', true],
    ['', true],
    ['real f(3)', false],
    ['real f\ncommon f(3)', false],
    ['use m', false],
    ['use m, only: g', true],
    ["include 'a.h'", false],
  ])('after %j is a statement function: %s', (declarations, isFunction) => {
    expect(findAll(parse(`subroutine s\n${declarations}\nf(i) = i\nend`), 'statement-function')).toHaveLength(
      isFunction ? 1 : 0,
    );
  });

  it('is an assignment in a fragment, or to an array of the host', () => {
    expect(nest('f(i) = i')).toBe('[assignment]');
    expect(
      findAll(parse('real f(3)\ncontains\nsubroutine s\nf(i) = i\nend subroutine\nend'), 'assignment'),
    ).toHaveLength(1);
  });
});

describe('`#if`', () => {
  it('is a construct where it nests', () => {
    expect(nest('#if A', 'x = 1', '#else', 'x = 2', '#endif')).toBe('[[#if assignment #else assignment #endif]]');
  });

  it('may hold two headings for one body', () => {
    expect(nest('#if A', 'subroutine a', '#else', 'subroutine b', '#endif', 'x = 1', 'end subroutine b')).toBe(
      '#if [procedure: #else procedure: #endif assignment end]',
    );
  });

  it('may hold different constructs, and their ENDs', () => {
    expect(nest('#if A', 'do', '#else', 'if (p) then', '#endif', '#if A', 'end do', '#else', 'end if', '#endif')).toBe(
      '[[#if [do: #else if: #endif #if end] #else end #endif]]',
    );
  });

  it('may open one construct from separate groups', () => {
    expect(nest('#ifdef A', 'do i = 1, 2', '#endif', '#ifndef A', 'do i = 2, 3', '#endif', 'end do')).toBe(
      '[[#ifdef do: #endif] #ifndef [do: #endif end]]',
    );
  });

  it('leaves what is under `#if 0`, and C comments, unread', () => {
    expect(nest('/* a', ' * b */', '#if 0', 'any (text', '#else', 'x = 1 /* c', 'd */', '#endif')).toBe(
      '[#comment [#if #disabled #else assignment #endif]]',
    );
  });

  it("may guard IBM's `@PROCESS` line", () => {
    expect(nest('#ifdef RS6K', '@PROCESS HOT(NOVECTOR)', '#endif')).toBe('[#ifdef # #endif]');
  });

  it('gives a statement that it cuts a reading for each branch', () => {
    const [call] = findAll(
      parse('#ifdef A\ncall a(x, &\n#else\ncall b(x, &\n#endif\n#ifndef B\ny, &\n#endif\nz)'),
      'call',
    );
    expect([call, ...call.variants].map(({ origin }) => origin.line.text.replaceAll(' ', '')).sort()).toEqual(
      expect.arrayContaining(['calla(x,z)', 'callb(x,y,z)']),
    );
  });

  it('marks a statement whose text an include completes', () => {
    expect(findAll(parse('call a(x &\n#include "more.h"\n)'), 'call')[0].isIncomplete).toBe(true);
  });
});
