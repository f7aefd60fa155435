import { useMemo } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { useRun, type FinishedRun } from '../state/run.ts';
import { useWorkspace } from '../state/workspace.ts';

export function useFileNames(): readonly string[] {
  return useWorkspace(useShallow(({ files }) => [...new Set(files.map(({ name }) => name))]));
}

/** The source files that the latest run rewrote or renamed. */
export function useChangedNames(): ReadonlySet<string> {
  const names = useRun(useShallow(({ finished }) => (finished ? listChangedNames(finished) : [])));
  return useMemo(() => new Set(names), [names]);
}

function listChangedNames({ workspace, result }: FinishedRun): string[] {
  const changed = workspace.files.filter(({ name, text }, index) => {
    const output = result.files[index];
    return output?.text !== text || output.name !== name;
  });
  return changed.map(({ name }) => name);
}
