import type { Workspace } from '../workspace.ts';

/** The keys that lead from the workspace to one of its values. */
type Path = readonly (string | number)[];

/** How deep the paths go: a setting, a step, its `options`, one option, one item of that. */
export const SETTING_DEPTHS = [1, 2, 3, 4, 5];

const ESSENTIAL = /^(version|files|files\.\d+(\.(name|text))?|pipeline\.\d+\.step|plugins\.\d+\..*)$/;

/** The values at one depth that a workspace can do without. */
export function listSettings(workspace: Workspace, depth: number): Path[] {
  const visit = (value: unknown, path: Path): Path[] => {
    if (path.length === depth) return ESSENTIAL.test(path.join('.')) ? [] : [path];
    if (typeof value !== 'object' || value === null) return [];
    return Object.entries(value).flatMap(([key, child]) => visit(child, [...path, key]));
  };
  return visit(workspace, []);
}

export function dropSettings(workspace: Workspace, paths: readonly Path[]): Workspace {
  const dropped = new Set(paths.map((path) => JSON.stringify(path)));
  const depth = paths[0]?.length ?? 0;
  const visit = (value: unknown, path: Path): unknown => {
    if (path.length === depth || typeof value !== 'object' || value === null) return value;
    const entries = Object.entries(value)
      .filter(([key]) => !dropped.has(JSON.stringify([...path, key])))
      .map(([key, child]) => [key, visit(child, [...path, key])] as const);
    return Array.isArray(value) ? entries.map(([, child]) => child) : Object.fromEntries(entries);
  };
  return visit(workspace, []) as Workspace;
}
