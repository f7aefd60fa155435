import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyEdits, findEdit, normaliseText } from './text-edits.ts';

const edit = (line, column, endLine, endColumn, text) => ({ line, column, endLine, endColumn, text });

test('keeps the byte-order mark and mixed line ends', () => {
  expect(applyEdits('\uFEFFa\r\nb\nc\rd', [edit(3, 1, 3, 2, 'C'), edit(1, 1, 1, 1, '!')])).toBe('\uFEFF!a\r\nb\nC\rd');
});

test('ends new lines as the first line ends', () => {
  expect(applyEdits('a\rb\r', [edit(3, 1, 3, 1, 'c\nd\r\n')])).toBe('a\rb\rc\rd\r');
});

test('finds the smallest edit that cuts no character in two', () => {
  expect(findEdit('a\nbc\nd', 'a\nbxc\nd')).toEqual(edit(2, 2, 2, 2, 'x'));
  expect(findEdit('! 😀', '! 😁')).toEqual(edit(1, 3, 1, 5, '😁'));
});

test('an edit found on normalised text gives the same lines on the file', () => {
  const texts = fc.string({ unit: fc.constantFrom('a', '😀', '😁', '\r', '\n', '\r\n') });
  const property = fc.property(texts, texts.map(normaliseText), (file, edited) => {
    expect(normaliseText(applyEdits(file, [findEdit(normaliseText(file), edited)]))).toBe(edited);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
