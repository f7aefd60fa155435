import { expect, test } from 'vitest';
import { runStep } from '../../testing/engine.ts';

const setFalse = (text, flags, simplify = false) => runStep(text, { step: 'set-false', options: { flags, simplify } });

test.each([
  ['debug', 'debug .or. cfg%debug', '.false. .or. cfg%debug'],
  ['cfg % Debug', 'debug .or. cfg%debug', 'debug .or. .false.'],
  ['debug', 'present(debug) .and. debug', 'present(debug) .and. .false.'],
  ['debug', 'f(debug=debug)', 'f(debug=.false.)'],
  ['cfg%debug', 'cfg(i)%debug', '.false.'],
])('reads %s as false in %s', (flag, before, after) => {
  const source = (condition) => `use m\nif (${condition}) copy = debug\nend\n`;
  expect(setFalse(source(before), [flag]).text).toBe(source(after));
});

test('leaves an array and a number', () => {
  const text = 'logical on(2)\nif (any(on) .or. n > 0) stop\nend\n';
  const { skipped, applied } = setFalse(text, ['on', 'n']);
  expect(applied).toBe(0);
  expect(skipped.map(({ reason }) => reason)).toEqual([
    "`on` is an array, and a single `.false.` can't stand for it.",
    "`n` is not logical, so it can't be false.",
  ]);
});

test('simplifies only the conditions that it changed', () => {
  const text = 'logical a, b\nif (a .or. b) x = 1\nif (.false.) x = 2\nend\n';
  expect(setFalse(text, ['a'], true).text).toBe('logical b\nif (b) x = 1\nif (.false.) x = 2\nend\n');
});
