// Random loop nests under random pipelines must print the same. RANDOM_NESTS sets how many, and RANDOM_SEED the first.
import { afterAll, expect, it } from 'vitest';
import { engine } from '../../src/testing/engine.ts';
import { createRandom } from '../../src/testing/random.ts';
import { compileAndRun } from './gfortran.ts';
import { choosePipeline, SUPPORT, writeDriver, writeNest } from './random-nest.ts';

const NESTS = Number(process.env.RANDOM_NESTS ?? 60);
const FIRST_SEED = Number(process.env.RANDOM_SEED ?? 1);
const NESTS_IN_PROGRAM = 100;

const applied = new Map<string, number>();
let rewrittenCount = 0;

function rewriteNest(seed: number) {
  const random = createRandom(seed);
  const name = `nest${seed}`;
  const pipeline = choosePipeline(random).map((entry) => ({ ...entry, routines: [name] }));
  const before = writeNest(random, name, pipeline);
  const files = [
    { name: 'nest.f90', text: before },
    { name: 'support.f90', text: SUPPORT },
  ];
  const { files: rewritten, steps, diagnostics } = engine.transform({ files, pipeline });
  expect(
    diagnostics.filter(({ severity }) => severity === 'error'),
    `${JSON.stringify(pipeline)}\n${before}`,
  ).toEqual([]);
  for (const { step, applied: count } of steps) applied.set(step, (applied.get(step) ?? 0) + count);
  return { name, before, after: rewritten[0]?.text ?? '', pipeline };
}

async function run(nests: readonly { name: string }[], texts: readonly string[], flags: readonly string[]) {
  const main = writeDriver(nests.map(({ name }) => name));
  const output = await compileAndRun(
    [{ name: 'nests.f90', text: [SUPPORT, ...texts, main].join('') }],
    ['-w', ...flags],
  );
  return output.trimEnd().split('\n');
}

const starts = Array.from(
  { length: Math.ceil(NESTS / NESTS_IN_PROGRAM) },
  (_, batch) => FIRST_SEED + batch * NESTS_IN_PROGRAM,
);

it.concurrent.each(starts)('keeps what random nests print, from seed %i', async (start) => {
  const count = Math.min(NESTS_IN_PROGRAM, FIRST_SEED + NESTS - start);
  const nests = Array.from({ length: count }, (_, offset) => rewriteNest(start + offset)).filter(
    ({ before, after }) => before !== after,
  );
  rewrittenCount += nests.length;
  expect(nests.length).toBeGreaterThanOrEqual(Math.floor(count / 3));

  // The checks double the time to compile, and are needed only for what the steps wrote.
  const expected = await run(
    nests,
    nests.map(({ before }) => before),
    ['-fcheck=no-all'],
  );
  const printed = await run(
    nests,
    nests.map(({ after }) => after),
    ['-fopenmp'],
  );
  expect(expected).toHaveLength(nests.length);
  const wrong = nests.filter((_, position) => printed[position] !== expected[position]);
  expect(
    wrong.map(({ pipeline, before, after }) => `${JSON.stringify(pipeline)}\n${before}\n${after}`).join('\n'),
  ).toBe('');
});

afterAll(() => {
  if (process.env.RANDOM_NESTS)
    console.log(`${rewrittenCount} of ${NESTS} nests were rewritten. Places:`, Object.fromEntries(applied));
});
