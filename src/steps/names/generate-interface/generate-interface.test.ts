import { expect, it } from 'vitest';
import { runStep } from '../../../testing/engine.ts';

it('writes the needed declarations beside the source, and leaves the source alone', () => {
  const source =
    'SUBROUTINE Step(X)\nUSE M, ONLY: WP, G\n#ifdef BIG\nREAL(WP) :: W, X(9) ! in\n#else\nREAL :: X(3)\n#endif\nEND\n';
  const { files } = runStep({ 'src/step.F90': source }, 'generate-interface');
  const block = [
    '      interface',
    '        subroutine step(x)',
    '          use m, only: wp',
    '#ifdef BIG',
    '          real(wp) :: x(9)',
    '#else',
    '          real :: x(3)',
    '#endif',
    '        end subroutine step',
    '      end interface',
  ];
  expect(files).toEqual([
    { name: 'src/step.F90', text: source },
    { name: 'src/step.intfb.h', text: `${block.join('\n')}\n` },
  ]);
});

it('copies the macros that the block needs', () => {
  const { files } = runStep('#define N 3\nsubroutine s(x)\nreal x(N)\nend\n', 'generate-interface');
  expect(files[1].text).toMatch(/^#define N 3\n[^]*real x\(N\)/);
});

it('keeps the missing headers that may define its types', () => {
  const { files } = runStep(
    '#include "a.h"\nsubroutine s(x)\n#include "b.h"\nREAL_B :: x\nend\n',
    'generate-interface',
  );
  expect(files[1].text).toMatch(/^#include "a.h"\n[^]*#include "b.h"\n *REAL_B :: x/);
});

it('overwrites no file, and passes over module procedures', () => {
  const sources = {
    'a.f90': 'module m\ncontains\nsubroutine t\nend subroutine\nend\nsubroutine s\nend\n',
    's.intfb.h': '! mine\n',
  };
  const { files, skipped } = runStep(sources, 'generate-interface');
  expect(files.map(({ text }) => text)).toEqual(Object.values(sources));
  expect(skipped).toMatchObject([{ line: 6 }]);
});
