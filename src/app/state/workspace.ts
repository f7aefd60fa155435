import { create } from 'zustand';
import type { Workspace } from '../../engine/workspace.ts';
import { LIMITS } from '../../source/limits.ts';
import { formatCount } from '../../source/wording.ts';
import { withFields } from './values.ts';

/** The whole input. Fields that the page does not know stay in it. */
export const useWorkspace = create<Workspace>(() => ({ version: 1, files: [] }));

export function replaceWorkspace(workspace: Workspace): void {
  useWorkspace.setState(workspace, true);
}

/** Sets top-level fields; `undefined` removes one. */
export function updateWorkspace(fields: Partial<Workspace>): void {
  replaceWorkspace(withFields(useWorkspace.getState(), fields));
}

/** The workspace with only its first steps. */
export function cutPipeline(workspace: Workspace, stepCount: number): Workspace {
  return { ...workspace, pipeline: workspace.pipeline?.slice(0, stepCount) ?? [] };
}

/** Throws where files of these sizes are more than the page takes. */
export function checkTotalSize(sizes: readonly number[]): void {
  if (sizes.reduce((sum, size) => sum + size, 0) <= LIMITS.pageWorkspaceSize) return;
  throw new Error(`The page holds at most ${LIMITS.pageWorkspaceSize / 2 ** 20} MB. The refort command takes more.`);
}

export function checkFileCount(count: number): void {
  if (count > LIMITS.fileCount) throw new Error(`A workspace holds at most ${formatCount(LIMITS.fileCount, 'file')}.`);
}
