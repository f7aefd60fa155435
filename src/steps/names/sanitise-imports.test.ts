import { expect, it } from 'vitest';
import { runStep } from '../../testing/engine.ts';

it('removes unused names and emptied statements, but no USE without a list', () => {
  const { text, applied } = runStep(
    'use a\nuse b, only: x, y\nuse c, only: z\nuse d, only:\nprint *, y\nend\n',
    'sanitise-imports',
  );
  expect(text).toBe('use a\nuse b, only: y\nuse d, only:\nprint *, y\nend\n');
  expect(applied).toBe(2);
});

it('keeps what one of the includers of a header uses', () => {
  const main = "subroutine a\ninclude 'uses.h'\nend\nsubroutine b\ninclude 'uses.h'\nprint *, y\nend\n";
  const { text } = runStep({ 'uses.h': 'use m, only: x, y\n', 'main.f90': main }, 'sanitise-imports');
  expect(text).toBe('use m, only: y\n');
});

it('declines where a missing include may use the name', () => {
  const source = "use m, only: x\ninclude 'more.h'\nend\n";
  expect(runStep(source, 'sanitise-imports')).toMatchObject({
    text: source,
    skipped: [{ line: 1, trustWouldHelp: true }],
  });
});
