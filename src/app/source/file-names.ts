import { useMemo } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { useRun } from '../state/run.ts';
import { useWorkspace } from '../state/workspace.ts';

export function useFileNames(): readonly string[] {
  return useWorkspace(useShallow(({ files }) => [...new Set(files.map(({ name }) => name))]));
}

/** The source files that the latest run rewrote or renamed. */
export function useChangedNames(): ReadonlySet<string> {
  const run = useRun(({ finished }) => finished);
  return useMemo(() => {
    const changed = run?.workspace.files.filter(({ name, text }, index) => {
      const output = run.result.files[index];
      return output?.text !== text || output.name !== name;
    });
    return new Set(changed?.map(({ name }) => name));
  }, [run]);
}
