// Past each limit comes a refusal that names it, with a heap of 1 GB.
import { deflateRawSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { CLI, makeProject, runIn } from './support.ts';

const MEGABYTE = 2 ** 20;
const repeat = (count, write) => Array.from({ length: count }, (_, at) => write(at)).join('\n');
const program = (body) => `program p\n${body}\nend program p\n`;
const nest = (count, open, inner, close) => `${repeat(count, open)}\n${inner}\n${repeat(count, () => close)}`;

/** Deflate's blocks can be strung together, so gigabytes take no time to pack. */
function deflateBlanks(megabytes) {
  const block = deflateRawSync(Buffer.alloc(MEGABYTE, ' '), { finishFlush: 2 });
  return Buffer.concat([...Array(megabytes).fill(block), deflateRawSync('')]);
}

/** A zip whose one entry inflates to 3 GB, and states the given size. */
function makeZipBomb(statedSize) {
  const archive = Buffer.from(zipSync({ 'a.f90': [deflateBlanks(3000), { level: 0 }] }));
  const directory = archive.lastIndexOf('PK\x01\x02');
  for (const at of [8, directory + 10]) archive.writeUInt16LE(8, at);
  for (const at of [22, directory + 24]) archive.writeUInt32LE(statedSize, at);
  return archive;
}

const doubling = (write) =>
  Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`h${at}.h`, write(`h${at + 1}.h`).repeat(2)]));
const CPP = ['--preprocess'];
const TOO_DEEP = /200/;
const TOO_LONG = /20 MB/;

const CASES = {
  'a link that inflates to gigabytes': [
    () => ({ input: `#v1.${deflateBlanks(3000).toString('base64url')}` }),
    [],
    /200 MB/,
  ],
  'a zip that inflates to gigabytes': [() => ({ input: makeZipBomb(3000 * MEGABYTE) }), [], /200 MB/],
  'a zip that hides its size': [() => ({ input: makeZipBomb(100) }), [], /larger than it says/],
  'too many files': [
    () => ({
      input: JSON.stringify({ files: Array.from({ length: 20_001 }, (_, at) => ({ name: `${at}.f90`, text: '' })) }),
    }),
    [],
    /20000 files/,
  ],
  '100,000 open parentheses': [() => ({ input: program(`x = ${'('.repeat(100_000)}`) }), [], TOO_DEEP],
  'as many in a directive, a FORMAT and an #if': [
    () => ({
      input: program(['!$omp parallel if', '10 format', '#if '].map((start) => start + '('.repeat(100_000)).join('\n')),
    }),
    CPP,
    TOO_DEEP,
  ],
  'nested constructs': [
    () => ({ input: program(nest(5000, () => 'if (x > 0) then', 'x = 1', 'end if')) }),
    [],
    TOO_DEEP,
  ],
  'a macro that names itself': [() => ({ input: `#define F(x) F(F(x))\n${program('x = F(1)')}` }), CPP, /\bF\b/],
  'macros that double': [
    () => ({ input: `${repeat(60, (at) => `#define M${at} M${at + 1}+M${at + 1}`)}\n${program('x = M0')}` }),
    CPP,
    TOO_LONG,
  ],
  'an #include of itself': [() => ({ input: '#include "input"\n#include "input"\n' }), CPP, TOO_DEEP],
  'includes that double': [
    () => ({
      input: program('#include "h0.h"'),
      ...doubling((next) => `#include "${next}"\n`),
      'h40.h': 'x = x + 1\n',
    }),
    CPP,
    TOO_LONG,
  ],
  'INCLUDE lines that double': [
    () => ({
      input: program("real :: a(3)\ninclude 'h0.h'\na = 0"),
      ...doubling((next) => `include '${next}'\n`),
      'h40.h': 'x = 1',
    }),
    ['--step', 'remove-array-syntax'],
    /`h0.h` brings in files more than 10000 times/,
  ],
  'nested unrolling': [
    () => ({ input: program(nest(30, (at) => `do i${at} = 1, 8`, 'x = x + 1', 'end do')) }),
    ['--step', 'loop-unroll'],
    /4000 lines/,
  ],
  'unrolling again and again': [
    () => ({ input: program(`do i = 1, n\nprint *, '${'-'.repeat(1000)}'\nend do`) }),
    Array(3).fill(['--step', 'loop-unroll', '--option', 'factor=256']).flat(),
    TOO_LONG,
  ],
  'unrolling by a huge factor': [
    () => ({ input: program('read *, n\ndo i = 1, n\nx = x + i\nend do') }),
    ['--step', 'loop-unroll', '--option', 'factor=100000000'],
    /20 MB|factor/,
  ],
  'inlining that doubles': [
    () => ({
      input: program(
        `call s0\ncontains\n${repeat(40, (at) => `subroutine s${at}\ncall s${at + 1}\ncall s${at + 1}\nend subroutine`)}\nsubroutine s40\nprint *, 1\nend subroutine`,
      ),
    }),
    ['--step', 'inline-contained'],
    TOO_LONG,
  ],
};

async function transform(files, flags) {
  const { folder } = makeProject(files);
  return runIn(folder, process.execPath, ['--max-old-space-size=1024', CLI, 'transform', 'input', ...flags]);
}

describe('a refusal names the limit for', () => {
  test.each(Object.entries(CASES))('%s', async (_name, [makeFiles, flags, refusal]) => {
    const { status, stderr } = await transform(makeFiles(), flags);
    expect(stderr.slice(0, 20_000)).toMatch(refusal);
    expect(stderr).not.toMatch(/call stack|bug in Refort|\n\s+at /);
    expect([0, 1, 2]).toContain(status);
  });
});

test('long chains that are no nesting are read', async () => {
  const input = program(
    `x = ${'x + '.repeat(20_000)}1\nx = ${'x**'.repeat(1000)}2\n${nest(1000, () => '#if A', 'x = 1', '#endif')}`,
  );
  expect(await transform({ input }, [])).toMatchObject({ status: 0, stdout: input });
});
