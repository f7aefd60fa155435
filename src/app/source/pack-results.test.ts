import { unzipSync } from 'fflate';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { expect, onTestFinished, test } from 'vitest';
import { packPatch, packZip } from './pack-results.ts';

const LONG = Array.from({ length: 2500 }, (_, index) => `x = ${index}`).join('\r\n');
const NODE_ENCODINGS = { 'utf-8': 'utf8', 'latin-1': 'latin1', 'utf-16le': 'utf16le' };

/** The name, the text before and after, the encoding, and a new name. */
const CASES = [
  ['crlf.f90', 'a = 1\r\nb = 2\r\n', 'a = 1\r\nb = 3\r\n'],
  ['mixed.f90', 'a = 1\r\nb = 2\nc = 3\rd = 4\n', 'a = 5\r\nb = 2\nc = 3\rd = 6\n'],
  ['no-end.f90', 'a = 1\nb = 2', 'a = 1\nb = 3'],
  ['gains-end.f90', 'a = 1', 'a = 1\n'],
  ['emptied.f90', 'a = 1\n', ''],
  ['filled.f90', '', 'a = 1\n'],
  ['marked.f90', '\uFEFFa = 1 ! ✓\n', '\uFEFFa = 2 ! ✓\n'],
  ['latin.f90', '! é\na = 1\n', '! é\na = 2\n', 'latin-1'],
  ['wide.f90', '\uFEFFa = 1\r\nb = 2\r\n', '\uFEFFa = 1\r\nb = 3\r\n', 'utf-16le'],
  ['old/fixed.f', 'C é\n      END\n', '! é\nend\n', 'latin-1', 'old/fixed.f90'],
  ['my code/énergie ✓.f90', '-- a\n++ b\n', '-- c\n++ b\n'],
  ['two words.f90', 'a = 1\n', 'a = 2\n'],
  ['all-lines.f90', LONG, LONG.replaceAll('x', 'y')],
  ['same.f90', 'a = 1\n', 'a = 1\n'],
];

const encode = (text, encoding = 'utf-8') => Buffer.from(text, NODE_ENCODINGS[encoding]);
const RESULTS = {
  inputs: CASES.map(([name, text]) => ({ name, text })),
  outputs: [
    ...CASES.map(([name, , text, , newName]) => ({ name: newName ?? name, text })),
    { name: 'made/new.f90', text: 'end' },
  ],
  encodings: new Map(CASES.map(([name, , , encoding]) => [name, encoding])),
};
const EXPECTED = Object.fromEntries([
  ...CASES.map(([name, , text, encoding, newName]) => [newName ?? name, encode(text, encoding)]),
  ['made/new.f90', encode('end')],
]);

async function unzip(results) {
  const entries = Object.entries(unzipSync(new Uint8Array(await packZip(results).arrayBuffer())));
  return Object.fromEntries(entries.map(([name, bytes]) => [name, Buffer.from(bytes)]));
}

test('git apply turns the inputs into the outputs, byte for byte', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'refort-patch-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const [name, text, , encoding] of CASES) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), encode(text, encoding));
  }
  execFileSync('git', ['apply'], { cwd, input: packPatch(RESULTS), stdio: 'pipe' });
  const files = globSync('**', { cwd }).map((name) => [name, readFileSync(join(cwd, name))]);
  expect(Object.fromEntries(files)).toEqual(EXPECTED);
});

test('a zip holds each output in its encoding', async () => {
  expect(await unzip(RESULTS)).toEqual(EXPECTED);
});

test('a name that leads out of the folder is mended in a zip, and refused in a patch', async () => {
  const results = { inputs: [], outputs: [{ name: '../../.git/x.f90', text: 'end\n' }], encodings: new Map() };
  expect(Object.keys(await unzip(results))).toEqual(['_git/x.f90']);
  expect(() => packPatch(results)).toThrow('“../../.git/x.f90”');
});
