import { expect, test } from 'vitest';
import { engine } from '../../testing/engine.ts';
import { EXAMPLES } from './examples.ts';

test.each(EXAMPLES)('lint finds no problem in "$title"', ({ workspace }) => {
  expect(engine.lint(workspace).problems).toEqual([]);
});
