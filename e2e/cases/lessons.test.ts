// Each lesson's program, before and after its solution, as gfortran runs it and as the lessons' own check does.
import { test } from 'vitest';
import { LESSONS, loadLesson } from '../../src/app/lessons/contents.ts';
import { applyChange } from '../../src/app/lessons/lesson.ts';
import { runProgram } from '../../src/engine/lessons/run/run-program.ts';
import { createRunner } from '../../src/engine/runner.ts';
import { createEngine } from '../../src/index.ts';
import { grammar } from '../../src/testing/parse.ts';
import { compileAndRun } from './gfortran.ts';

const engine = await createEngine();
const read = createRunner(grammar, []);

/** A lesson lists a module after those that use it, and the main program last. */
const inCompileOrder = (files) => [...files.slice(0, -1).toReversed(), files.at(-1)];

for (const { id } of LESSONS) {
  test.concurrent(`the lesson ${id}`, async ({ expect }) => {
    const { start, solution } = await loadLesson(id);
    const solved = engine.transform(applyChange(start, solution));
    expect(solved.diagnostics).toEqual([]);

    // The start is built without threads, since one lesson starts with races.
    const [before, after] = await Promise.all([
      compileAndRun(inCompileOrder(start.files), ['-std=legacy']),
      compileAndRun(inCompileOrder(solved.files), ['-std=f2018', '-fopenmp', '-fopenacc']),
    ]);
    expect(after).toBe(before);

    const numerals = before.match(/-?\d+(\.\d+)?/g);
    const { printed, failure } = runProgram(read({ files: start.files }).analysis);
    expect(failure).toBeUndefined();
    const numbers = printed.filter((value) => typeof value !== 'string').map(Number);
    expect(numbers).toEqual(
      numerals.map((text) => expect.closeTo(Number(text), (text.split('.')[1]?.length ?? 1) - 0.01)),
    );
  });
}
