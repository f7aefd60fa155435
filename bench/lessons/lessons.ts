// Times each lesson's kernel under gfortran, as the lesson gives it and as its solution leaves it.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadLesson } from '../../src/app/lessons/contents.ts';
import { applyChange } from '../../src/app/lessons/lesson.ts';
import { createEngine, type WorkspaceFile } from '../../src/index.ts';
import type { Part, Row } from '../part.ts';
import { findMedian } from '../stopwatch.ts';
import { TRIALS, writeDriver, type Trial } from './trials.ts';

const GFORTRAN = process.env.GFORTRAN ?? 'gfortran';
const LEVELS = ['-O2', '-O3'];

/** Each file is compiled on its own, so the compiler sees neither the sizes nor the values. */
function compile(folder: string, name: string, files: readonly WorkspaceFile[], trial: Trial, level: string): string {
  // A lesson lists a module after those that use it.
  const modules = files.filter((file) => file.name !== 'main.f90').toReversed();
  const sources = [...modules, { name: 'driver.f90', text: writeDriver(trial) }];
  for (const source of sources) writeFileSync(join(folder, source.name), source.text);
  execFileSync(GFORTRAN, [level, ...sources.map((source) => source.name), '-o', name], { cwd: folder });
  return join(folder, name);
}

const timeProgram = (path: string): number => Number(execFileSync(path, { encoding: 'utf8' }));

export const lessons: Part = {
  name: 'lessons',
  summary: "The lessons' kernels under gfortran, before and after, in CPU time.",
  isOptional: true,
  async run({ stopwatch }) {
    const engine = await createEngine();
    const folder = mkdtempSync(join(tmpdir(), 'refort-lessons-'));
    const rows: Row[] = [];
    try {
      for (const trial of TRIALS) {
        const { start, solution } = await loadLesson(trial.lesson);
        const solved = engine.transform(applyChange(start, solution)).files;
        for (const level of LEVELS) {
          const before = compile(folder, 'before', start.files, trial, level);
          const after = compile(folder, 'after', solved, trial, level);
          // The two take turns, so that a busy spell slows both.
          const times = Array.from(
            { length: stopwatch.rounds },
            () => [timeProgram(before), timeProgram(after)] as const,
          );
          rows.push({
            what: `${trial.lesson}, ${trial.call.split('(')[0]}, ${trial.n} ${level}`,
            value: findMedian(times.map(([, time]) => time)),
            against: { name: 'before', value: findMedian(times.map(([time]) => time)) },
          });
        }
      }
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
    return rows;
  },
};
