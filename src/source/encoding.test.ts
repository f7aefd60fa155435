import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeSource, encodeSource } from './encoding.ts';

const TEXT = 'x = 1 ! café\r\ny = 2\rz = 3';
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['utf-8', TEXT, Buffer.from(TEXT)],
  ['utf-8', `\uFEFF${TEXT}`, Buffer.from(`\uFEFF${TEXT}`)],
  ['utf-8', '', Buffer.alloc(0)],
  ['utf-16le', TEXT, utf16(TEXT)],
  ['utf-16le', `\uFEFF${TEXT}`, utf16(`\uFEFF${TEXT}`)],
  ['utf-16le', '! 一个很长的中文注释\nend', utf16('! 一个很长的中文注释\nend')],
  ['utf-16be', TEXT, utf16(TEXT).swap16()],
  ['utf-16be', `\uFEFF${TEXT}`, utf16(`\uFEFF${TEXT}`).swap16()],
  ['latin-1', TEXT, Buffer.from(TEXT, 'latin1')],
  ['latin-1', '\uFEFF! é', Buffer.from([0xef, 0xbb, 0xbf, 0x21, 0x20, 0xe9])],
  ['windows-1252', '! “€” Ÿ', Buffer.from([0x21, 0x20, 0x93, 0x80, 0x94, 0x20, 0x9f])],
])('reads and writes %s: %j', (encoding, text, bytes) => {
  expect(decodeSource(bytes)).toEqual({ text, encoding });
  expect([...encodeSource(text, encoding)]).toEqual([...bytes]);
});

test('writes UTF-8 where Latin-1 would lose a character', () => {
  expect(Buffer.from(encodeSource('! é λ', 'latin-1')).toString()).toBe('! é λ');
});

test('gives any bytes back', () => {
  const mark = fc.constantFrom([], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf]);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0xd8, 0xdc, 0x81));
  const property = fc.property(mark, fc.array(byte, { maxLength: 40 }), (start, rest) => {
    const { text, encoding } = decodeSource(Uint8Array.from([...start, ...rest]));
    expect([...encodeSource(text, encoding)]).toEqual([...start, ...rest]);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
