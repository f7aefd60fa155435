import { randomBytes } from 'node:crypto';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodePermalink, encodePermalink, isPermalink } from './permalink.ts';
import { WorkspaceError } from './workspace.ts';

const workspace = {
  version: 1,
  files: [{ name: 'kernel.F90', text: '\uFEFFx = 1 ! é 😀 \uD800\r\n' }],
  pipeline: [{ step: 'format' }],
  fromALaterRelease: true,
};
const fragment = encodePermalink(workspace);
const linkTo = (json) => `#v1.${deflateRawSync(json).toString('base64url')}`;

test('is raw-deflated JSON in base64url, both ways', () => {
  expect(fragment).toMatch(/^#v1\.[\w-]+$/);
  expect(JSON.parse(inflateRawSync(Buffer.from(fragment.slice(4), 'base64url')).toString())).toEqual(workspace);
  expect(decodePermalink(linkTo(JSON.stringify(workspace)))).toEqual(workspace);
});

test.each([
  ['a whole link', `https://example.org/refort/?a=b${fragment}`],
  ['a fragment without its #', fragment.slice(1)],
  ['a link wrapped by mail', `${fragment.slice(0, 40)}\r\n ${fragment.slice(40)}\n`],
  ['a link at the end of a sentence', `${fragment}).`],
])('opens %s', (_, link) => {
  expect(decodePermalink(link)).toEqual(workspace);
});

test('opens a link that is inflated in many pieces', () => {
  const large = { version: 1, files: [{ name: 'a.f90', text: randomBytes(100_000).toString('latin1') }] };
  expect(decodePermalink(encodePermalink(large))).toEqual(large);
});

test('says that a link is cut off, wherever the cut is', () => {
  for (let length = 4; length < fragment.length; length++) {
    expect(() => decodePermalink(fragment.slice(0, length)), `at ${length}`).toThrow('cut off');
  }
});

test.each([
  ['#section', 'not a Refort link'],
  ['#v2.abcd', 'format version 2, from a later version'],
  ['#v1.a*b/', 'damaged'],
  [linkTo('{"files": '), 'damaged'],
  [linkTo('{"version": 7, "files": []}'), 'format version 7'],
  [linkTo('{"files": [{"name": "a"}]}'), 'files[0].text'],
])('refuses %s', (link, message) => {
  expect(() => decodePermalink(link)).toThrow(message);
});

test('stops inflating at the limit', () => {
  const link = linkTo(`{"files": []${' '.repeat(21 * 2 ** 20)}}`);
  expect(() => decodePermalink(link)).toThrow('more than 20 MB');
  expect(decodePermalink(link, 22 * 2 ** 20)).toEqual({ files: [] });
});

test('throws nothing but a WorkspaceError at random bytes', () => {
  const property = fc.property(fc.uint8Array({ maxLength: 60 }), (bytes) => {
    expect(() => decodePermalink(`#v1.${Buffer.from(bytes).toString('base64url')}`)).toThrow(WorkspaceError);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('tells links from file names', () => {
  expect(['#v1.x', 'http://localhost/#v9.', 'v1.f90', 'a#b.f90'].map(isPermalink)).toEqual([true, true, false, false]);
});
