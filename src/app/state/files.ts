import { create } from 'zustand';
import type { WorkspaceFile } from '../../engine/workspace.ts';
import type { SourceEncoding } from '../../source/encoding.ts';
import { closePlugin, updatePlugin } from '../plugins/plugin-state.ts';
import { showNotice } from './notices.ts';
import { withFields } from './values.ts';
import { openFile, revealSource, useView } from './view.ts';
import { updateWorkspace, useWorkspace } from './workspace.ts';

/** How each opened file was saved, by name, so that it is downloaded the same way. */
export const useEncodings = create<ReadonlyMap<string, SourceEncoding>>(() => new Map());

export function getEncoding(name: string): SourceEncoding {
  return useEncodings.getState().get(name) ?? 'utf-8';
}

export function findFile(name: string): WorkspaceFile | undefined {
  return useWorkspace.getState().files.find((file) => file.name === name);
}

export function updateFile(name: string, fields: Partial<WorkspaceFile>): void {
  const target = findFile(name);
  updateWorkspace({
    files: useWorkspace.getState().files.map((file) => (file === target ? withFields(file, fields) : file)),
  });
}

export function addEmptyFile(): void {
  const name = findFreeName('untitled.F90');
  updateWorkspace({ files: [...useWorkspace.getState().files, { name, text: '' }] });
  revealSource({ file: name, line: 1 });
}

export function renameFile(name: string, newName: string): void {
  useEncodings.setState((encodings) => new Map(encodings).set(newName, getEncoding(name)), true);
  if (findFile(name)) updateFile(name, { name: newName });
  else updatePlugin(name, { name: newName });
  openFile(newName);
}

export function closeFile(name: string): void {
  const { files } = useWorkspace.getState();
  const index = files.findIndex((file) => file.name === name);
  const closed = files[index];
  if (!closed) return closePlugin(name);
  const remaining = files.toSpliced(index, 1);
  if (useView.getState().openFileName === name) {
    useView.setState({ openFileName: (remaining[index] ?? remaining.at(-1))?.name });
  }
  updateWorkspace({ files: remaining });
  if (closed.text === '') return;
  showNotice({
    kind: 'info',
    message: `Closed ${name}.`,
    action: { label: 'Undo', run: () => reopenFile(closed, index) },
  });
}

function reopenFile(file: WorkspaceFile, index: number): void {
  const name = findFreeName(file.name);
  updateWorkspace({ files: useWorkspace.getState().files.toSpliced(index, 0, { ...file, name }) });
  openFile(name);
}

/** The name itself, or else the first of "name-2.f90", "name-3.f90"… that no file has. */
function findFreeName(wanted: string): string {
  const taken = new Set(useWorkspace.getState().files.map((file) => file.name));
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = wanted.replace(/(\.[^./]*)?$/, `-${number}$1`);
  return name;
}
