import { create } from 'zustand';
import type { Workspace } from '../../engine/workspace.ts';
import type { IrOptions } from '../../print/outline/options.ts';
import type { Outline } from '../../print/outline/outline.ts';
import { pathOf } from '../../print/outline/paths.ts';
import type { Position } from '../../source/diagnostic.ts';
import { linkToSource, linkToStatement } from '../links/link-state.ts';
import type { ResultFile } from '../links/match-link.ts';
import { useSettledRun } from '../state/settled-run.ts';
import { withOptionalFields } from '../state/values.ts';
import { updateWorkspace, useWorkspace } from '../state/workspace.ts';

const NO_OPTIONS: IrOptions = {};

export const useIrOptions = (): IrOptions => useWorkspace(({ ir }) => ir ?? NO_OPTIONS);

/** `undefined` removes an option. */
export function updateIrOptions(fields: Partial<IrOptions>): void {
  updateWorkspace({ ir: withOptionalFields(useWorkspace.getState().ir ?? {}, fields) });
}

export interface Folding {
  readonly isAllFolded: boolean;
  /** The paths of the nodes that differ from the rest. */
  readonly exceptions: readonly string[];
}

/** Nodes go by their paths, so that they stay chosen and folded while the user types. */
interface FileState {
  readonly chosen?: string;
  readonly folding: Folding;
}

export const UNFOLDED: Folding = { isAllFolded: false, exceptions: [] };
const UNTOUCHED: FileState = { folding: UNFOLDED };

const useFileStates = create<ReadonlyMap<string, FileState>>(() => new Map());

const fileOf = (outline: Outline): string => outline.fileNames[0] ?? '';

export const useFileState = (outline: Outline): FileState =>
  useFileStates((states) => states.get(fileOf(outline)) ?? UNTOUCHED);

export function updateFileState(outline: Outline, fields: Partial<FileState>): void {
  const file = fileOf(outline);
  useFileStates.setState(
    (states) => new Map(states).set(file, { ...(states.get(file) ?? UNTOUCHED), ...fields }),
    true,
  );
}

/** Shows a place in the source editor, while the pane stays with the file that it shows. */
export function revealFrom(shownFile: string, position: Position, takesFocus: boolean): void {
  const { file, root } = useWorkspace.getState().ir ?? {};
  linkToSource('ir', position, { takesFocus, shownFile });
  // Opening another file has made the pane forget these.
  if (position.file !== shownFile && (file ?? root) !== undefined) updateIrOptions({ file: shownFile, root });
}

export function describeResult({ pipeline = [], ir }: Partial<Workspace>, outline: Outline): ResultFile {
  return { file: fileOf(outline), stage: Math.min(ir?.after ?? Infinity, pipeline.length) };
}

export function chooseRow(outline: Outline, id: number, takesFocus = false): void {
  updateFileState(outline, { chosen: pathOf(outline, id) });
  const { fileNames, files, lines, columns } = outline;
  const position = { file: fileNames[files[id] ?? 0] ?? '', line: lines[id] ?? 1, column: columns[id] ?? 1 };
  revealFrom(fileOf(outline), position, takesFocus);
  const workspace = useSettledRun.getState().finished?.workspace;
  const statement = outline.statements[id] ?? -1;
  if (workspace && statement >= 0)
    void linkToStatement('ir', workspace, describeResult(workspace, outline), () => statement);
}

export const findChosenPath = (file: string | undefined): string | undefined =>
  useFileStates.getState().get(file ?? '')?.chosen;
