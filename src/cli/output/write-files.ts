import { randomUUID } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { isSafeName } from '../../source/safe-names.ts';
import { isInside } from '../input/disk-files.ts';
import { CommandError, describeCause } from '../errors.ts';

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

/** Writes every file beside its place before it moves any into place, so a full disk leaves all as they were. */
export function writeFiles(files: readonly FileToWrite[]): void {
  // A listener runs only once this function has returned, whereas the default would end the process halfway.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => process.exit(128 + constants.signals[signal]));
  }
  const drafts = new Map<string, string>();
  try {
    for (const { path, bytes } of files) {
      if (drafts.has(path)) throw new CommandError('badInput', `Nothing was written: two files would be ${path}.`);
      explainFailure(path, () => {
        mkdirSync(dirname(path), { recursive: true });
        const draft = join(dirname(path), `.refort-${randomUUID()}`);
        drafts.set(path, draft);
        writeDraft(draft, bytes, path);
      });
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
