import { expect, it } from 'vitest';
import { runStep } from '../../testing/engine.ts';

const split = (source, options) => runStep(source, { step: 'single-variable-declaration', options });

it('keeps the look of the statement, and its comment once', () => {
  expect(split('REAL   ,SAVE :: A, B(2) ! both\nEND\n').text).toBe(
    'REAL   ,SAVE :: A ! both\nREAL   ,SAVE :: B(2)\nEND\n',
  );
});

it('takes out only the variables that are asked for', () => {
  const { text } = split('real a, b, c\nreal d, e\nend\n', { variables: ['B'] });
  expect(text).toBe('real a, c\nreal b\nreal d, e\nend\n');
});

it('declines a declaration that differs between builds', () => {
  const source = 'real a, &\n#ifdef B\n b, &\n#endif\n c\nend\n';
  expect(split(source)).toMatchObject({ text: source, skipped: [{ line: 1 }] });
});

it('leaves a label on the first of the declarations', () => {
  expect(split('10 real a, b\nend\n').text).toMatch(/^10 real a\n *real b\nend\n$/);
});
