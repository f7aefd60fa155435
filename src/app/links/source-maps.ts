// The source maps of the latest run. They are asked for only once a cursor needs them, and the panes share them.
import { useEffect, useState } from 'react';
import type { SourceMap } from '../../engine/source-map.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { callEngine } from '../../worker/engine-client.ts';
import { useRun } from '../state/run.ts';
import { cutPipeline } from '../state/workspace.ts';
import type { ResultFile } from './match-link.ts';

let requests = new WeakMap<Workspace, Map<string, Promise<SourceMap | undefined>>>();
let controller = new AbortController();

useRun.subscribe(({ finished }, previous) => {
  if (finished === previous.finished) return;
  controller.abort();
  controller = new AbortController();
  requests = new WeakMap();
});

/** Undefined also where the engine gives no answer, for which the status bar has the reason. */
export function loadSourceMap(workspace: Workspace, { file, stage }: ResultFile): Promise<SourceMap | undefined> {
  const known = requests.get(workspace) ?? new Map<string, Promise<SourceMap | undefined>>();
  const key = `${stage} ${file}`;
  const request =
    known.get(key) ??
    callEngine('sourceMap', [cutPipeline(workspace, stage), file], controller.signal).catch(() => undefined);
  requests.set(workspace, known.set(key, request));
  return request;
}

interface LoadedMap extends ResultFile {
  readonly workspace: Workspace;
  readonly map: SourceMap;
}

/** While the user types, the last map of the same file and stage stands in. Without `shown`, nothing is asked for. */
export function useSourceMap(
  workspace: Workspace | undefined,
  shown: ResultFile | undefined,
): { map?: SourceMap; isCurrent: boolean } {
  const [loaded, setLoaded] = useState<LoadedMap>();
  const { file, stage } = shown ?? {};

  useEffect(() => {
    if (!workspace || file === undefined || stage === undefined) return undefined;
    let isWanted = true;
    void loadSourceMap(workspace, { file, stage }).then((map) => {
      if (isWanted && map) setLoaded({ workspace, file, stage, map });
    });
    return () => void (isWanted = false);
  }, [workspace, file, stage]);

  if (!loaded || loaded.file !== file || loaded.stage !== stage) return { isCurrent: false };
  return { map: loaded.map, isCurrent: loaded.workspace === workspace };
}
