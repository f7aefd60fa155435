import { expect, it } from 'vitest';
import { runStep } from '../../testing/engine.ts';

it('lowers names, but not keywords, strings or comments', () => {
  const { text } = runStep(
    "REAL(KIND=8) :: X ! Note\nCALL F(ABS(X), Key='A')\nWRITE (UNIT=6) P%Q\nEND\n",
    'lower-case',
  );
  expect(text).toBe("REAL(KIND=8) :: x ! Note\nCALL f(abs(x), key='A')\nWRITE (UNIT=6) p%q\nEND\n");
});

it('keeps what a missing header may define, unless trusted', () => {
  const source = '#include "sizes.h"\nPROGRAM P\nX = TWICE(1)\nEND\n';
  const { text, skipped } = runStep(source, 'lower-case');
  expect(text).toBe('#include "sizes.h"\nPROGRAM p\nx = TWICE(1)\nEND\n');
  expect(skipped).toMatchObject([{ line: 3, trustWouldHelp: true }]);
  expect(runStep(source, { step: 'lower-case', trust: true }).text).toContain('x = twice(1)');
});

it('leaves other routines alone', () => {
  const { text } = runStep('SUBROUTINE A(X)\nEND\nSUBROUTINE B(X)\nEND\n', { step: 'lower-case', routines: ['b'] });
  expect(text).toBe('SUBROUTINE A(X)\nEND\nSUBROUTINE b(x)\nEND\n');
});
