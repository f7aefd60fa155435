import fc from 'fast-check';
import { expect, test } from 'vitest';
import { listRows, moveSpans } from './diff-rows.ts';
import { countChanges, diffLines } from './line-diff.ts';
import { diffWords } from './word-diff.ts';

const SIGNS = { same: ' ', shifted: '>', removed: '-', added: '+', fold: '…', filler: '/' };
const draw = (diff, opened = [], side = undefined) =>
  listRows(diff, opened, side).map(({ kind, text }) => SIGNS[kind] + text);
const numbered = (count) => Array.from({ length: count }, (_, index) => `x${index}`);

test('lines that only moved sideways are shown once, unless nothing else changed', () => {
  const diff = diffLines('associate\r\n  do\r\n    x\r\n  end\r\nend\r\n', 'do\n  x\nend\n');
  expect(draw(diff)).toEqual(['-associate', '>do', '>  x', '-  end', ' end']);
  expect(countChanges(diff)).toEqual({ removed: 2, added: 0, shifted: 2 });
  expect(draw(diffLines('a\nb\n', 'a\n  b\n'))).toEqual([' a', '-b', '+  b']);
});

test('lines far from a change are folded, but for those that were opened', () => {
  const lines = numbered(30);
  const diff = diffLines(lines.join('\n'), lines.toSpliced(2, 1, 'y', 'z').join('\n'));
  const start = [' x0', ' x1', '-x2', '+y', '+z', ' x3', ' x4', ' x5'];
  expect(draw(diff)).toEqual([...start, '…24 unchanged lines']);
  expect(draw(diff, [{ start: 30, end: 31 }])).toEqual([
    ...start,
    '…20 unchanged lines',
    ' x26',
    ' x27',
    ' x28',
    ' x29',
  ]);
  expect(draw(diff, [], 'before').slice(2, 5)).toEqual(['-x2', '/', ' x3']);
  expect(moveSpans([{ start: 1, end: 9 }], diff.before, diff.after)).toEqual([{ start: 1, end: 10 }]);
});

test('a long text with scattered changes gets no more than those', () => {
  const lines = numbered(3000).flatMap((line) => [line, 'end do']);
  const changed = lines.map((line, index) => (index % 6 === 0 ? `${line} + 1` : line));
  expect(countChanges(diffLines(lines.join('\n'), changed.join('\n')))).toEqual({
    removed: 1000,
    added: 1000,
    shifted: 0,
  });
});

test('the words that changed are marked', () => {
  const diff = diffLines('t(i) = t(i) + z\n', 'air%t(i) = t(i) + excess\n');
  expect(diffWords(diff, diff.blocks[0])).toEqual({
    before: [{ line: 0, column: 15, endColumn: 16 }],
    after: [
      { line: 0, column: 1, endColumn: 5 },
      { line: 0, column: 19, endColumn: 25 },
    ],
  });
});

test('each side of any diff reads as its text', () => {
  const line = fc.tuple(fc.constantFrom('', '  '), fc.oneof(fc.nat(3), fc.nat(200))).map((parts) => parts.join(''));
  const text = fc.array(line, { maxLength: 200, size: 'max' });
  const property = fc.property(text, text, (before, after) => {
    const diff = diffLines(before.join('\n'), after.join('\n'));
    const read = (side) => listRows(diff, [{ start: 0, end: 200 }], side);
    const textsOf = (rows) => rows.filter(({ kind }) => kind !== 'filler').map((row) => row.text);
    const [left, right] = [read('before'), read('after')];
    expect([textsOf(left), textsOf(right), left.length]).toEqual([before, after, right.length]);
    expect(left.filter(({ kind, text }, at) => kind === 'same' && text !== right[at].text)).toEqual([]);
    expect(left.filter(({ kind, text }, at) => kind === 'shifted' && text.trim() !== right[at].text.trim())).toEqual(
      [],
    );
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
