import { expect, test } from 'vitest';
import { runStep } from '../../testing/engine.ts';

const remove = (text, names) => runStep(text, { step: 'remove-calls', options: { names } });

test('takes a one-line IF along, and leaves declarations and other calls', () => {
  const text = 'logical on\nif (on) call Tick(h)\ncall tick_all(h)\nend\n';
  expect(remove(text, ['TICK'])).toMatchObject({ text: 'logical on\ncall tick_all(h)\nend\n', applied: 1 });
});

test('keeps a condition that may have a side effect', () => {
  expect(remove('logical f\nif (f(x)) call tick\nend\n', ['tick']).text).toBe('logical f\nif (f(x)) continue\nend\n');
});

test('follows a renaming USE', () => {
  const text = 'use timers, only: t => tick\ncall t()\nend\n';
  expect(remove(text, ['tick']).text).toBe('use timers, only: t => tick\nend\n');
});

test.each([
  ['log%flush', 'call other%flush()\n'],
  ['%flush', ''],
  ['flush', ''],
])('picks type-bound calls by %s', (name, rest) => {
  expect(remove('use m\ncall log(1)%flush()\ncall other%flush()\nend\n', [name]).text).toBe(`use m\n${rest}end\n`);
});

test('does not pass an inlining directive on to the next call', () => {
  expect(remove('x = 1\n!$loki inline\ncall tick\ncall work\nend\n', ['tick']).text).toBe('x = 1\ncall work\nend\n');
});

test('reports a call in a macro, and a name that nothing calls', () => {
  const { skipped, diagnostics } = remove('#define MARK call tick\nx = 1\nMARK\nend\n', ['tick']);
  expect(skipped).toMatchObject([{ line: 3 }]);
  expect(diagnostics.map(({ message }) => message)).toEqual(['remove-calls found no call to `tick`.']);
});
