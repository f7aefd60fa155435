import { expect, test } from 'vitest';
import { runStep } from '../../../testing/engine.ts';

const lines = (...all) => `subroutine s(a)\n${all.join('\n')}\nend\n`;
const simplify = (text, trust = false) => runStep(text, { step: 'remove-prints', options: { simplify: true }, trust });

test('follows a chain from a loop to an import', () => {
  const text = lines(
    'use m, only: n, wp',
    'real(wp) a, w(n)',
    'integer i',
    'do i = 1, 2',
    'if (a > 0) print 1, w(i)',
    'end do',
    '1 format (f9.1)',
  );
  expect(simplify(text).text).toBe(lines('use m, only: wp', 'real(wp) a'));
});

test('leaves what was useless before', () => {
  const useless = ['use m, only: n', 'integer spare', 'if (a > 0) then', 'end if'];
  expect(simplify(lines(...useless, 'print *, a')).text).toBe(lines(...useless));
});

test('never leaves a bare SAVE', () => {
  expect(simplify(lines('real x, y', 'dimension x(2)', 'save x', 'y = 1', 'print *, x')).text).toBe(
    lines('real y', 'y = 1'),
  );
});

test('takes a loop with its directives, and keeps its comments', () => {
  const loop = ['!$omp parallel do', 'do i = 1, 2', '! why', 'print *, i', 'end do', '!$omp end parallel do'];
  expect(simplify(lines('a = 1', ...loop)).text).toBe(lines('a = 1', '! why'));
});

test('keeps the inner loop that COLLAPSE counts on', () => {
  const nest = (...body) =>
    lines(
      '!$omp parallel do collapse(2) lastprivate(i)',
      'do i = 1, 2',
      'do j = 1, 2',
      ...body,
      'end do',
      'end do',
      'a = i',
    );
  expect(simplify(nest('print *, j')).text).toBe(nest());
});

test('drops an emptied ELSE, but not an emptied first branch', () => {
  const before = lines(
    'if (a > 1) then',
    'print *, 1',
    'else if (a > 0) then',
    'a = 0',
    'else',
    'print *, 2',
    'end if',
  );
  expect(simplify(before).text).toBe(lines('if (a > 1) then', 'else if (a > 0) then', 'a = 0', 'end if'));
});

test('fears that a missing include uses a variable, unless trusted', () => {
  const text = lines('real x', '#include "functions.h"', 'print *, x');
  expect(simplify(text).skipped).toMatchObject([{ line: 2, trustWouldHelp: true }]);
  expect(simplify(text, true).text).toBe(lines('#include "functions.h"'));
});

test('declares a dummy procedure whose last call went', () => {
  const source = (line) => `subroutine s(f)\n  implicit none\n  ${line}\nend\n`;
  expect(runStep(source('call f'), { step: 'remove-calls', options: { names: ['f'] } }).text).toBe(
    source('external f'),
  );
});

test('keeps a variable whose type may have a finalizer', () => {
  const declarations = ['use m, only: t', 'type(t) x'];
  expect(simplify(lines(...declarations, 'print *, x'))).toMatchObject({
    text: lines(...declarations),
    skipped: [{ line: 3, trustWouldHelp: true }],
  });
});
