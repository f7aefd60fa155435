import { describe, expect, it } from 'vitest';
import { runStep } from '../../../testing/engine.ts';

const modernise = (body) =>
  runStep(`subroutine s\n${body}end\n`, 'modernise').text.slice('subroutine s\n'.length, -'end\n'.length);
const targets = '1 a = 1\n2 a = 2\n3 a = 3\n';

describe('modernise', () => {
  it('keeps the line breaks, comments and labels of fixed form', () => {
    const text = 'C     SUM\n    5 X = A +  ! first\n*     more\n     1    B\n      END\n';
    expect(runStep({ 'x.F': text }, 'modernise').files).toEqual([
      { name: 'x.F90', text: '!     SUM\n5 X = A + & ! first\n!     more\n  & B\nEND\n' },
    ]);
  });

  it('leaves modern code byte for byte', () => {
    const text = "do  i=1,2 ! .lt.\n  if (a<b) print *, '.GT.'\nenddo\n";
    expect(runStep(text, 'modernise')).toMatchObject({ text, applied: 0 });
  });

  it('writes comparisons as symbols, in generic names too', () => {
    expect(modernise('use m, only: operator(.EQ.)\np = a .le. b .or. a.NE.b\n')).toBe(
      'use m, only: operator(==)\np = a <= b .or. a/=b\n',
    );
  });

  it('turns a jump to the end of its own loop into CYCLE, and keeps one from an inner loop', () => {
    expect(
      modernise('do 1 j = 1, 2\n  if (p) go to 1\n  do 2 i = 1, 2\n    if (q) go to 1\n2 continue\n1 continue\n'),
    ).toBe('do j = 1, 2\n  if (p) cycle\n  do i = 1, 2\n    if (q) go to 1\n  end do\n1 end do\n');
  });

  it.each([
    ['if (n) 1, 1, 3\n', 'if (n > 0) go to 3\na = 1\n'],
    ['if (x) 3, 1, 1\n', 'if (x < 0) go to 3\na = 1\n'],
    ['if (x) 3, 1, 3\n', 'if (x /= 0) go to 3\na = 1\n'],
  ])('needs one test for %j, and inverts it only where a NaN would not mind', (jump, expected) => {
    expect(modernise(jump + targets)).toBe(`${expected}2 a = 2\n3 a = 3\n`);
  });

  it('makes an IF construct of the statements that a jump passes over', () => {
    expect(modernise('9 if (x) 1, 1, 3 ! low\n1 a = 1\ndo i = 1, 2\n  b = i\nend do\n! on\n3 go to 9\n')).toBe(
      '9 if (x <= 0) then ! low\n  a = 1\n  do i = 1, 2\n    b = i\n  end do\nend if\n! on\ngo to 9\n',
    );
  });

  it('keeps the jumps where another one leads among those statements', () => {
    expect(modernise(`if (p) go to 2\nif (x) 1, 1, 3\n${targets}`)).toBe(
      `if (p) go to 2\nif (x <= 0) go to 1\ngo to 3\n${targets}`,
    );
  });

  it('evaluates the expression of a three-way jump once', () => {
    expect(modernise(`if (next()) 1, 2, 3\n${targets}`)).toContain(
      'select case (next())\ncase (:-1)\n  go to 1\ncase (0)\n  go to 2\ncase (1:)',
    );
    expect(modernise(`if (f()) 3, 2, 1\n${targets}`)).toContain(
      'associate (test => f())\n  if (test < 0) go to 3\n  if (test == 0) go to 2\nend associate\na = 1\n',
    );
  });

  it('says why it leaves a loop that the preprocessor opens in two ways', () => {
    const text = '#ifdef A\ndo 1 i = 1, 2\n#else\ndo 1 i = 2, 3\n#endif\n1 continue\n';
    expect(runStep(text, 'modernise')).toMatchObject({
      text,
      skipped: [{ line: 2, reason: expect.stringContaining('differs between builds') }],
    });
  });
});
