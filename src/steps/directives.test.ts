// All steps read OpenMP in one way.
import { describe, expect, test } from 'vitest';
import { runStep } from '../testing/engine.ts';

describe('a THREADPRIVATE common block', () => {
  const COMMON = 'real :: w\ncommon /b/ w\n!$omp threadprivate(/b/)\n';

  test('keeps a loop serial, also from an included file', () => {
    const text = "subroutine s(a)\nreal :: a(300)\ninclude 'b.h'\ndo i = 1, 300\n  a(i) = w\nend do\nend\n";
    const outcome = runStep({ 's.f90': text, 'b.h': COMMON }, 'parallelise');
    expect(outcome.text).toBe(text);
    expect(outcome.skipped[0].reason).toContain('uses `w`, of which each thread has its own copy');
  });

  test('is not written in the place of an associate name that all threads share', () => {
    const loop = '!$omp parallel do\ndo i = 1, 300\n  a(i) = x\nend do\n';
    const text = `subroutine s(a)\nreal :: a(300)\n${COMMON}associate (x => w)\n${loop}end associate\nend\n`;
    expect(runStep({ 's.f90': text }, 'resolve-associates').text).toContain('a(i) = x');
  });
});

describe('PARALLEL DO written as one word', () => {
  const wrap = (statement, rest = '') => ({
    's.f': `      subroutine s(a)
      real a(300)
c$omp paralleldo
      do i = 1, 300
        ${statement}
      end do
      a = 1
${rest}      end
`,
  });

  test("gives each thread its own copy of an inlined routine's local", () => {
    const callee = ['contains', 'subroutine t(x)', 'real x, y', 'y = x * 2', 'x = y + y', 'end subroutine'];
    const { text } = runStep(
      wrap('call t(a(i))', callee.map((line) => `      ${line}\n`).join('')),
      'inline-contained',
    );
    expect(text).toMatch(/do i = 1, 300\n +block\n +real :: y\n/);
  });

  test('goes with its emptied loop', () => {
    const { text } = runStep(wrap('print *, i'), { step: 'remove-prints', options: { simplify: true } });
    expect(text).toBe('      subroutine s(a)\n      real a(300)\n      a = 1\n      end\n');
  });
});
