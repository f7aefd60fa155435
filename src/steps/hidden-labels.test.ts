// No step may drop a label that only an included file or a macro refers to, or take one that it bears.
import { expect, test } from 'vitest';
import { runStep } from '../testing/engine.ts';

const wrap = (...lines) => ['subroutine s(a, k)', '  real :: a(3)', ...lines, 'end', ''].join('\n');
const SKIP = '#define SKIP if (a(1) > 0) goto 10\n';
const JUMP = { 'skip.h': 'if (a(1) > 0) goto 10\n' };

test('modernise keeps the label that an included file jumps to on the END DO', () => {
  const text = wrap('  do 10 i = 1, 3', "    include 'skip.h'", '    a(i) = 1', '10 continue');
  expect(runStep({ 's.f90': text, ...JUMP }, 'modernise').text).toMatch(/do i = 1, 3\n[^]*\n10 +end do\n/);
});

test('modernise keeps the label that a macro jumps to, and drops another', () => {
  const loops = ['  do 10 i = 1, 3', '    SKIP', '10 continue', '  do 20 i = 1, 3', '    a(i) = 1', '20 continue'];
  const { text } = runStep({ 's.F90': SKIP + wrap(...loops) }, 'modernise');
  expect(text).toMatch(/\n10 +end do\n/);
  expect(text).not.toContain('20');
});

test('modernise keeps a label that an arithmetic IF no longer needs, but a macro does', () => {
  const text = SKIP + wrap('  SKIP', '  if (k) 20, 10, 10', '10 a(1) = 1', '20 continue');
  expect(runStep({ 's.F90': text }, 'modernise').text).toContain('  if (k < 0) go to 20\n10 a(1) = 1\n');
});

test('a removed statement leaves the label that an included file jumps to', () => {
  const text = wrap("  include 'skip.h'", '  a = 2', '10 print *, a');
  expect(runStep({ 's.f90': text, ...JUMP }, 'remove-prints').text).toContain('  a = 2\n10 continue\n');
});

test('a format that a macro uses outlives its branch', () => {
  const branch = ['  if (.false.) then', '10 format(f8.2)', '20 format(f8.1)', '  end if'];
  const { text } = runStep(
    { 's.F90': `#define SHOW write (*, 10) a\n${wrap(...branch, '  SHOW')}` },
    'remove-dead-code',
  );
  expect(text).toMatch(/\n10 +format\(f8\.2\)\n {2}SHOW\n/);
  expect(text).not.toContain('f8.1');
});

test('new labels keep clear of those in an included file', () => {
  const formats = { 'formats.h': '10 format(f8.1)\n21 format(f8.2)\n' };
  const skipping = ['  if (a(i) > 0) goto 20', '  a(i) = 1', '20 a(i) = 2 * a(i)'];
  const loop = wrap("  include 'formats.h'", '  do i = 1, 2', ...skipping, '  end do');
  expect(runStep({ 's.f90': loop, ...formats }, 'loop-unroll').text).toContain('goto 22');

  const callee = ['contains', 'subroutine t', '  write (*, 10) a', '10 format(f9.3)', 'end subroutine'];
  const host = wrap("  include 'formats.h'", '  call t', ...callee);
  expect(runStep({ 's.f90': host, ...formats }, 'inline-contained').text).toContain('write (*, 11) a');
});
