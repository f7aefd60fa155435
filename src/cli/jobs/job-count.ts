import { availableParallelism, freemem } from 'node:os';
import { InvalidArgumentError, type Command } from 'commander';
import type { Workspace } from '../../engine/workspace.ts';

export interface JobFlags {
  readonly jobs?: number;
}

const MOST_JOBS = 64;
/** Each job reads all files, so beyond this more jobs gain little. */
const USUAL_MOST_JOBS = 8;
/** Less text than this is done before another thread has warmed up. */
const CHARACTERS_A_JOB = 1_000_000;
/** The collector and the compiler keep a second core busy beside each job. */
const CORES_A_JOB = 2;
const BYTES_A_CHARACTER = 200;

export const addJobsFlag = (command: Command): Command =>
  command.option('-j, --jobs <count>', 'the most threads to work in (default: by the cores and the size)', parseJobs);

function parseJobs(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_JOBS) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from 1 to ${MOST_JOBS}.`);
}

export function countJobs({ files }: Workspace, { jobs }: JobFlags): number {
  const size = files.reduce((sum, { text }) => sum + text.length, 1);
  const fitting = [
    availableParallelism() / CORES_A_JOB,
    size / CHARACTERS_A_JOB,
    freemem() / (size * BYTES_A_CHARACTER),
  ];
  return Math.max(1, Math.floor(Math.min(jobs ?? Math.min(USUAL_MOST_JOBS, ...fitting), files.length)));
}
