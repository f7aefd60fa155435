import { readFileSync, realpathSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import type { OutputFile } from '../../engine/results.ts';
import { encodeSource } from '../../source/encoding.ts';
import type { DiskFile } from '../input/disk-files.ts';
import { CommandError, describeCause } from '../errors.ts';
import type { Inputs } from '../input/read-inputs.ts';
import { printPatch } from '../output/print-result.ts';
import { writeFiles, type FileToWrite } from '../output/write-files.ts';
import { nameBackup } from './backups.ts';
import type { LintInputs } from './inputs.ts';

export interface Change {
  readonly name: string;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
}

export function listChanges({ workspace, encodingOf }: Inputs, fixed: readonly OutputFile[]): Change[] {
  return workspace.files.flatMap(({ name, text }, index) => {
    const after = fixed[index]?.text ?? text;
    const encoding = encodingOf(name);
    return after === text ? [] : { name, before: encodeSource(text, encoding), after: encodeSource(after, encoding) };
  });
}

export function printChanges(changes: readonly Change[], { pathOf }: Inputs): void {
  const isFromHere = changes.every(({ name }) => !isAbsolute(pathOf(name)));
  printPatch(
    changes.map(({ name, before, after }) => {
      const path = isFromHere ? pathOf(name) : name;
      return { before: { path, bytes: before }, after: { path, bytes: after } };
    }),
  );
}

/** Replaces the file that a symbolic link leads to, and not the link. All are replaced, or none. */
export async function writeChanges(changes: readonly Change[], { diskFiles, backupSuffix }: LintInputs): Promise<void> {
  const files = new Map<string, FileToWrite>();
  for (const { name, before, after } of changes) {
    const file = diskFiles.get(name);
    if (!file) continue;
    const path = findUnchanged(file, before);
    if (backupSuffix) {
      const backup = nameBackup(file.path, backupSuffix);
      files.set(backup, { path: backup, bytes: before });
    }
    files.set(path, { path, bytes: after });
  }
  await writeFiles([...files.values()]);
}

/** The real path of a file that still holds what was read. */
function findUnchanged({ path }: DiskFile, expected: Uint8Array): string {
  let cause = 'it was changed during the run';
  try {
    if (readFileSync(path).equals(expected)) return realpathSync(path);
  } catch (error) {
    cause = describeCause(error);
  }
  throw new CommandError('badInput', `Nothing was written. Cannot fix ${path}: ${cause}.`);
}
