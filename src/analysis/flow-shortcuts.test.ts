import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyseMarked } from '../testing/analyse.ts';
import { isAlwaysWritten, isReadAfter, isReadBeforeWritten } from './liveness.ts';

const STATEMENTS = ['k = 1', 'print *, k', 'm = 2', 'm = 3', 'm = 4', 'if (m > 0) k = 2', 'call other(m)'];
const JUMPS = ['if (m > 1) return', 'if (m > 2) goto 10', 'if (m > 3) goto 20', 'if (m > 4) stop', 'goto 20'];

const { block } = fc.letrec((tie) => ({
  block: fc.array(tie('item'), { maxLength: 4 }).map((items) => items.join('\n')),
  item: fc.oneof(
    { maxDepth: 3, depthIdentifier: 'item' },
    { weight: 5, arbitrary: fc.constantFrom(...STATEMENTS) },
    fc.constantFrom(...JUMPS),
    tie('block').map((body) => `do while (m > 5)\n${body}\nend do`),
    fc.tuple(tie('block'), tie('block')).map(([yes, no]) => `if (m > 6) then\n${yes}\nelse\n${no}\nend if`),
    fc.tuple(tie('block'), tie('block')).map(([yes, no]) => `#ifdef A\n${yes}\n#else\n${no}\n#endif`),
  ),
}));

async function ask([dummy, before, inside, after], { lead = '', padding = '' }) {
  const text = `subroutine s(${dummy})\n${lead}10 continue\n${before}\nblock ! here\n${padding}${inside}\nend block\n${after}\n20 end`;
  const { analysis, item, symbol } = (await analyseMarked(text))();
  return [isReadAfter, isReadBeforeWritten, isAlwaysWritten].map((question) => {
    const result = question(analysis, item, symbol('k'));
    return result.answer ?? result;
  });
}

// Many mentions turn the shortcuts off for what follows a region, and a long region turns them on within it.
test('searches that pass over code answer as those that visit every node', async () => {
  const programs = fc.tuple(fc.constantFrom('k', ''), block, block, block);
  const property = fc.asyncProperty(programs, async (program) => {
    const withShortcuts = await ask(program, { padding: 'm = 0\n'.repeat(140) });
    expect(withShortcuts).toEqual(await ask(program, { lead: 'k = 0\n'.repeat(70) }));
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
