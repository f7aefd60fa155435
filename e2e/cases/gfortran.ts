import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const GFORTRAN = process.env.GFORTRAN ?? 'gfortran';

/** Bounds are checked and variables start with poison, so that a wrong rewrite can't be right by luck. */
const WATCHFUL_FLAGS = ['-O0', '-fcheck=all', '-finit-real=snan', '-finit-integer=-9999'];

export const isCompiled = (name: string) => /\.(f|for|f77|f90|f95|f03|f08)$/i.test(name);

/**
 * Compiles the files in their order, runs the program and returns what it prints.
 * Rejects with gfortran's or the program's own complaint.
 */
export async function compileAndRun(files: readonly { name: string; text: string }[], flags: readonly string[] = []) {
  const folder = await mkdtemp(join(tmpdir(), 'refort-gfortran-'));
  try {
    for (const { name, text } of files) {
      await mkdir(dirname(join(folder, name)), { recursive: true });
      await writeFile(join(folder, name), text);
    }
    const sources = files.map(({ name }) => name).filter(isCompiled);
    const program = join(folder, 'program.exe');
    await runIn(folder, GFORTRAN, [...WATCHFUL_FLAGS, ...flags, ...sources, '-o', program]);
    return await runIn(folder, program, []);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

function runIn(folder: string, command: string, args: string[]) {
  // Several threads even on one core, so that a race can show.
  const env = { ...process.env, OMP_NUM_THREADS: '4', OMP_WAIT_POLICY: 'passive' };
  return new Promise<string>((resolve, reject) => {
    const child = execFile(
      command,
      args,
      { cwd: folder, env, timeout: 60_000, maxBuffer: 2 ** 24 },
      (error, stdout) => {
        if (error) reject(error);
        else resolve(stdout);
      },
    );
    child.stdin?.on('error', () => undefined).end();
  });
}
