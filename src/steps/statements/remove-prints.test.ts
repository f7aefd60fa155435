import { expect, test } from 'vitest';
import { runStep } from '../../testing/engine.ts';

test('keeps WRITE, and the label that ends a loop', () => {
  const source = (last) => `      DO 10 I = 1, 2\n      WRITE (*, *) I\n   10 ${last}\n      END\n`;
  expect(runStep({ 'a.f': source('PRINT *, I') }, 'remove-prints').text).toBe(source('CONTINUE'));
});

test('removes a PRINT that preprocessor lines cut', () => {
  const text = 'x = 1\nprint *, x &\n#ifdef MORE\n  , 2 &\n#endif\n  , 3\nend\n';
  expect(runStep(text, 'remove-prints').text).toBe('x = 1\nend\n');
});
