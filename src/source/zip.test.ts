import { strFromU8, strToU8, Zip, ZipDeflate, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { isSourcePath } from './file-kinds.ts';
import { isZip, readZip } from './zip.ts';

const MEGABYTE = 2 ** 20;
const read = (archive) => readZip(archive, isSourcePath, MEGABYTE).map(({ name, bytes }) => [name, strFromU8(bytes)]);

test('sources and headers are read, and other files cost nothing', () => {
  const archive = zipSync({
    'src/a.F90': strToU8('end'),
    'src/empty.h': new Uint8Array(),
    'stored.f': [strToU8('      END'), { level: 0 }],
    'data.bin': new Uint8Array(2 * MEGABYTE),
    '__MACOSX/src/._a.F90': strToU8('resource fork'),
  });
  expect(isZip(archive)).toBe(true);
  expect(read(archive)).toEqual([
    ['src/a.F90', 'end'],
    ['src/empty.h', ''],
    ['stored.f', '      END'],
  ]);
});

test('a zip that was written as a stream is read', () => {
  const pieces = [];
  const zip = new Zip((_error, piece) => pieces.push(piece));
  for (const name of ['a.f90', 'b.f90']) {
    const file = new ZipDeflate(name);
    zip.add(file);
    file.push(strToU8(`! ${name}`), true);
  }
  zip.end();
  expect(read(Buffer.concat(pieces))).toEqual([
    ['a.f90', '! a.f90'],
    ['b.f90', '! b.f90'],
  ]);
});

test('a zip that inflates past the limit is refused, also where it lies about its size', () => {
  const archive = Buffer.from(zipSync({ 'a.f90': new Uint8Array(2 * MEGABYTE) }));
  expect(() => read(archive)).toThrow('more than 1 MB');
  archive.writeUInt32LE(10, archive.indexOf('PK\x01\x02') + 24);
  expect(() => read(archive)).toThrow('a.f90 is larger than it says');
});

test('a zip that is cut off says so', () => {
  expect(() => read(zipSync({ 'a.f90': strToU8('end') }).subarray(0, 50))).toThrow('cut off');
});
