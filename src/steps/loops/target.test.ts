import { assert, expect, it } from 'vitest';
import { analyse } from '../../analysis/analysis.ts';
import { findAll } from '../../ir/walk.ts';
import { runStep } from '../../testing/engine.ts';
import { parseProgram } from '../../testing/parse.ts';
import { makeLoopTarget } from './target.ts';

const loop = (statement: string) => `do i = 1, 2\n  ${statement}\nend do\n`;
const routine = (...parts: string[]) => `subroutine s(a, b)\ndimension a(2), b(2)\n${parts.join('')}end\n`;

async function targetOf(source: string, position: number) {
  const program = await parseProgram(source);
  const found = findAll(program, 'do')[position];
  assert(found);
  return makeLoopTarget(analyse(program), found);
}

const unroll = (target: unknown) => ({ step: 'loop-unroll', options: { target } });

it('finds its loop after lines and a loop with the same heading are added above', async () => {
  const target = await targetOf(routine(loop('a(i) = 0'), loop('b(i) = 0')), 1);
  const above = ['! new\n', loop('a(i) = 1'), loop('a(i) = 0')];
  expect(runStep(routine(...above, loop('b(i) = 0')), unroll(target)).text).toBe(
    routine(...above, 'b(1) = 0\nb(2) = 0\n'),
  );
});

it('tells equal loops apart', async () => {
  const source = routine(loop('a(i) = 0'), loop('a(i) = 0'));
  expect(runStep(source, unroll(await targetOf(source, 1))).text).toBe(
    routine(loop('a(i) = 0'), 'a(1) = 0\na(2) = 0\n'),
  );
});

it('finds its loop after an earlier step has changed it', async () => {
  const source = routine(loop('a(i) = 0'), loop('b(i) = 0'));
  const rename = { step: 'rename-variables', options: { map: { i: 'k', b: 'c' } } };
  expect(runStep(source, [rename, unroll(await targetOf(source, 1))]).text).toContain('end do\nc(1) = 0\nc(2) = 0\n');
});

it('warns where its loop is gone, and takes no other', async () => {
  const target = await targetOf(routine(loop('b(i) = 0')), 0);
  const { applied, diagnostics } = runStep(routine(loop('a(i) = 1'), loop('a(i) = 2')), unroll(target));
  expect(applied).toBe(0);
  expect(diagnostics).toMatchObject([{ severity: 'warning', message: expect.stringContaining('no longer there') }]);
});
