// Random pipelines over damaged programs. FUZZ_SEED is the first seed, and FUZZ_RUNS or FUZZ_MINUTES says how far to go.
import { expect, test } from 'vitest';
import { findFaults } from './faults.ts';
import { createRandom } from '../../src/testing/random.ts';
import { makeWorkspace } from './workspaces.ts';

const { FUZZ_SEED = 1, FUZZ_MINUTES, FUZZ_RUNS = FUZZ_MINUTES ? Infinity : 150 } = process.env;

test('no damage makes the engine throw, lose text, or break what it could read', { timeout: 0 }, () => {
  const end = Date.now() + 60_000 * Number(FUZZ_MINUTES ?? Infinity);
  // One seed for each kind of fault. Names and numbers don't make a kind.
  const faults = new Map();
  let runs = 0;
  for (; runs < Number(FUZZ_RUNS) && Date.now() < end; runs++) {
    const seed = Number(FUZZ_SEED) + runs;
    const random = createRandom(seed);
    const workspace = makeWorkspace(random);
    const note = (fault) => faults.set(fault.replace(/`[^`]*`(?! was rolled)|\d+/g, ''), `Seed ${seed}: ${fault}`);
    try {
      for (const fault of findFaults(workspace, random)) note(fault);
    } catch (error) {
      note(error.stack.split('\n', 3).join(' '));
    }
  }
  if (FUZZ_MINUTES) console.log(`${runs} workspaces`);
  expect([...faults.values()]).toEqual([]);
});
