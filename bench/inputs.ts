import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import type { WorkspaceFile } from '../src/index.ts';
import { writeKernel, writeModel } from './kernel.ts';

export interface Inputs {
  /** What the job runs on. */
  readonly file: WorkspaceFile;
  /** A code base. */
  readonly files: readonly WorkspaceFile[];
  /** Where the peers find the two. */
  readonly filePath: string;
  readonly folderPath: string;
}

const KERNEL_PROCESSES = 60;
const MODEL_FILES = 300;

/** Of the paths, one may be a file and one a folder. What is not given is written to `scratch`. */
export function readInputs(paths: readonly string[], scratch: string): Inputs {
  const folders = paths.filter((path) => statSync(path).isDirectory());
  const sources = paths.filter((path) => !folders.includes(path));
  if (folders.length > 1 || sources.length > 1) throw new Error('Give at most one file and one folder.');
  const filePath = resolve(sources[0] ?? saveKernel(scratch));
  const folderPath = resolve(folders[0] ?? saveModel(scratch));
  const names = globSync('**/*.{f,for,f90,f95,f03,f08,h,inc}', { cwd: folderPath, caseSensitiveMatch: false });
  if (names.length === 0) throw new Error(`${folderPath} holds no Fortran.`);
  return {
    file: { name: basename(filePath), text: readFileSync(filePath, 'utf8') },
    files: names.sort().map((name) => ({ name, text: readFileSync(join(folderPath, name), 'utf8') })),
    filePath,
    folderPath,
  };
}

function saveKernel(scratch: string): string {
  const path = join(scratch, 'column.F90');
  writeFileSync(path, writeKernel('COLUMN', KERNEL_PROCESSES));
  return path;
}

function saveModel(scratch: string): string {
  const folder = join(scratch, 'model');
  mkdirSync(folder);
  for (const { name, text } of writeModel(MODEL_FILES)) writeFileSync(join(folder, name), text);
  return folder;
}
