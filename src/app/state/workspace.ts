import { create } from 'zustand';
import type { Workspace } from '../../engine/workspace.ts';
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
