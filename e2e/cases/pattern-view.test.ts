import { expect, test } from 'vitest';
import { viewForPatterns } from './pattern-view.ts';

test('joins free-form lines and drops comments, but not what is in strings', () => {
  const text = "A = 1; B = & ! note\r\n! between\n  & 'x!;&\n &y!'\n!$OMP DO &\n!$OMP& PRIVATE(I)\n";
  expect(viewForPatterns({ name: 'a.f90', text })).toBe("a=1\nb='x!;y!'\n!$ompdoprivate(i)");
});

test('joins fixed-form lines and drops the sequence columns', () => {
  const text = `C note\n${'   10 X = 1 +'.padEnd(72)}SEQ00010\n     *    2\n      END\n`;
  expect(viewForPatterns({ name: 'a.F', text })).toBe('10x=1+2\nend');
});
