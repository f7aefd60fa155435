import { createPatch, type FileChange } from '../../print/unified-diff.ts';
import { decodeSource } from '../../source/encoding.ts';
import { isSafeName } from '../../source/safe-names.ts';
import { CommandError } from '../errors.ts';
import { showControls } from './messages.ts';

/** Text, in any encoding. A pipe or a file gets the exact bytes, and a terminal none that could steer it. */
export function printResult(content: string | Uint8Array): void {
  if (!process.stdout.isTTY) {
    process.stdout.write(content);
    return;
  }
  const text = typeof content === 'string' ? content : decodeSource(content).text;
  process.stdout.write(showControls(text.replaceAll('\r\n', '\n')));
}

export const formatJson = (value: unknown): string => `${JSON.stringify(value, undefined, 2)}\n`;

/** Refuses a name by which `patch` would write outside the folder that it runs in. */
export function printPatch(changes: readonly FileChange[]): void {
  const unsafe = changes.find(({ after }) => !isSafeName(after.path))?.after.path;
  if (unsafe !== undefined) {
    throw new CommandError('badInput', `A patch cannot change "${unsafe}": it is not below the current folder.`);
  }
  printResult(createPatch(changes));
}
