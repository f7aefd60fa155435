import { randomUUID } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { isSourcePath } from '../../source/file-kinds.ts';
import { isSafeName } from '../../source/safe-names.ts';

import { CommandError, describeCause } from '../errors.ts';
import type { Inputs } from '../input/read-inputs.ts';
import { isInside } from '../paths.ts';

export interface FileToWrite {
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** The path of a file below a folder. Refuses a name, or a symbolic link on the way, that leads out of it. */
export function placeInFolder(folder: string, name: string): string {
  const path = resolve(folder, name.replaceAll('\\', '/'));
  if (isSafeName(name) && isInside(followLinks(resolve(folder)), followLinks(dirname(path)))) return path;
  throw new CommandError('badInput', `Nothing was written: "${name}" is not the name of a file inside ${folder}.`);
}

/** As far as the path exists. */
function followLinks(path: string): string {
  let existing = path;
  while (!existsSync(existing) && existing !== dirname(existing)) existing = dirname(existing);
  return join(realpathSync(existing), path.slice(existing.length));
}

export function requireNoInput(paths: readonly string[], { readPaths }: Inputs): void {
  const inputs = new Set(readPaths.map(followLinks));
  const clash = paths.find((path) => inputs.has(followLinks(resolve(path))));
  if (clash !== undefined) throw new CommandError('wrongCall', `Nothing was written: ${clash} is an input.`);
}

/** A flag that lacks its value takes the next PATH for it, and a report or a picture would then replace a source. */
export function requireSpareFiles(paths: readonly string[], inputs: Inputs): void {
  const source = paths.find((path) => isSourcePath(basename(path)) && existsSync(path));
  if (source !== undefined) throw new CommandError('wrongCall', `Nothing was written: ${source} is a source file.`);
  requireNoInput(paths, inputs);
}

/** For paths that the user spelled out. A symbolic link is followed, and a pipe or a device is written to, not replaced. */
export async function writeNamedFiles(files: readonly FileToWrite[]): Promise<void> {
  const isStream = (path: string): boolean => {
    const stats = existsSync(path) ? statSync(path) : undefined;
    return stats !== undefined && !stats.isFile() && !stats.isDirectory();
  };
  const plain = files.filter(({ path }) => !isStream(path));
  await writeFiles(plain.map(({ path, bytes }) => ({ path: followLinks(resolve(path)), bytes })));
  for (const { path, bytes } of files.filter((file) => !plain.includes(file))) {
    explainFailure(path, () => writeFileSync(path, bytes));
  }
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Writes every file beside its place before it moves any into place, so a full disk leaves all as they were. */
export async function writeFiles(files: readonly FileToWrite[]): Promise<void> {
  // A listener waits for the writing to end, whereas the default would end the process halfway.
  const exit = (signal: NodeJS.Signals): void => process.exit(128 + constants.signals[signal]);
  for (const signal of SIGNALS) process.on(signal, exit);
  try {
    replaceFiles(files);
  } finally {
    // Signals are heard once in each turn of the event loop, and this may be the end of a turn.
    await setImmediate();
    await setImmediate();
    for (const signal of SIGNALS) process.off(signal, exit);
  }
}

function replaceFiles(files: readonly FileToWrite[]): void {
  // All folders first, so that a clash of `a` with `a/b` shows before any file is moved.
  for (const { path } of files) explainFailure(path, () => mkdirSync(dirname(path), { recursive: true }));
  const drafts = new Map<string, string>();
  try {
    for (const { path, bytes } of files) {
      if (drafts.has(path)) throw new CommandError('badInput', `Nothing was written: two files would be ${path}.`);
      const draft = join(dirname(path), `.refort-${randomUUID()}`);
      drafts.set(path, draft);
      explainFailure(path, () => writeDraft(draft, bytes, path));
    }
    for (const [path, draft] of drafts) explainFailure(path, () => renameSync(draft, path));
  } finally {
    for (const draft of drafts.values()) rmSync(draft, { force: true });
  }
}

function writeDraft(draft: string, bytes: Uint8Array, path: string): void {
  const replaced = statSync(path, { throwIfNoEntry: false });
  if (replaced?.isDirectory()) throw new Error('it is a folder');
  writeFileSync(draft, bytes, { flag: 'wx' });
  if (replaced) chmodSync(draft, replaced.mode);
}

function explainFailure(path: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    throw new CommandError('badInput', `Cannot write ${path}: ${describeCause(error)}.`);
  }
}
