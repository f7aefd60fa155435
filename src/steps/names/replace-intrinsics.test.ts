import { expect, it } from 'vitest';
import { runStep } from '../../testing/engine.ts';

const replace = (source, options) => runStep(source, { step: 'replace-intrinsics', options });

it('replaces nested calls and intrinsic subroutines, but no array', () => {
  const functions = { max: 'min', sum: 'product', random_number: 'fill' };
  const { text, applied } = replace('real sum(2)\nx = MAX(1., max(sum(1), 2.))\ncall random_number(x)\nend\n', {
    functions,
  });
  expect(text).toBe('real sum(2)\nx = MIN(1., min(sum(1), 2.))\ncall fill(x)\nend\n');
  expect(applied).toBe(3);
});

it('minds the case when asked to', () => {
  const { text } = replace('x = ABS(y) + abs(y)\nend\n', { functions: { abs: 'sqrt' }, caseSensitive: true });
  expect(text).toBe('x = ABS(y) + sqrt(y)\nend\n');
});

it('declines a variable where a constant is needed', () => {
  const { text, skipped } = replace('real tol\nreal :: e = epsilon(1.)\nx = epsilon(x)\nend\n', {
    symbols: { epsilon: 'tol' },
  });
  expect(text).toBe('real tol\nreal :: e = epsilon(1.)\nx = tol\nend\n');
  expect(skipped).toMatchObject([{ line: 2, reason: '`epsilon(1.)` must be a constant, and `tol` is none.' }]);
});
