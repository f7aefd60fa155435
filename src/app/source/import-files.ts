import type { WorkspaceFile } from '../../engine/workspace.ts';
import { decodeSource, type DecodedSource } from '../../source/encoding.ts';
import { LIMITS } from '../../source/limits.ts';
import { useEncodings } from '../state/files.ts';
import { showNotice } from '../state/notices.ts';
import { describeError, formatCount } from '../state/values.ts';
import { revealSource } from '../state/view.ts';
import { checkTotalSize, updateWorkspace, useWorkspace } from '../state/workspace.ts';

/** Adds files from the user's disk. One with the name of an open file takes its place, which can be undone. */
export async function importFiles(picked: readonly File[]): Promise<void> {
  try {
    checkLimits(picked);
    const decoded = await Promise.all(picked.map(readFile));
    const encodings = decoded.map(({ name, encoding }) => [name, encoding] as const);
    useEncodings.setState((known) => new Map([...known, ...encodings]), true);
    mergeFiles(decoded.map(({ name, text }) => ({ name, text })));
  } catch (error) {
    showNotice({ kind: 'error', message: `Nothing was opened. ${describeError(error)}` });
  }
}

function checkLimits(picked: readonly File[]): void {
  const names = new Set(picked.map(({ name }) => name));
  if (names.size < picked.length) throw new Error('Two of these files have the same name.');
  const kept = useWorkspace.getState().files.filter(({ name }) => !names.has(name));
  if (kept.length + picked.length > LIMITS.fileCount) {
    throw new Error(`A workspace holds at most ${formatCount(LIMITS.fileCount, 'file')}.`);
  }
  checkTotalSize([...kept.map(({ text }) => text.length), ...picked.map(({ size }) => size)]);
}

async function readFile(file: File): Promise<DecodedSource & { name: string }> {
  try {
    return { name: file.name, ...decodeSource(new Uint8Array(await file.arrayBuffer())) };
  } catch (cause) {
    throw new Error(`${file.name} could not be read. If it is a folder, choose the files in it.`, { cause });
  }
}

function mergeFiles(incoming: readonly WorkspaceFile[]): void {
  const incomingByName = new Map(incoming.map((file) => [file.name, file]));
  const { files } = useWorkspace.getState();
  const knownNames = new Set(files.map(({ name }) => name));
  const overwritten = files.filter(({ name, text }) => text !== (incomingByName.get(name)?.text ?? text));
  updateWorkspace({
    files: [
      ...files.map((file) => incomingByName.get(file.name) ?? file),
      ...incoming.filter(({ name }) => !knownNames.has(name)),
    ],
  });
  if (incoming[0]) revealSource({ file: incoming[0].name, line: 1 });
  if (!overwritten[0]) return;
  showNotice({
    kind: 'info',
    message: `Replaced ${overwritten.length === 1 ? overwritten[0].name : formatCount(overwritten.length, 'file')}.`,
    action: { label: 'Undo', run: () => mergeFiles(overwritten) },
  });
}
