import { create } from 'zustand';
import { useWorkspace } from './workspace.ts';

/** The tabs under the output. */
export const INSPECTOR_PANES = ['ir', 'graph', 'problems', 'plugins'] as const;
export const ALL_PANES = ['guide', 'source', 'pipeline', 'output', ...INSPECTOR_PANES] as const;

type InspectorPane = (typeof INSPECTOR_PANES)[number];
export type Pane = (typeof ALL_PANES)[number];

export interface SourcePlace {
  readonly file: string;
  readonly line: number;
  readonly column?: number;
}

/** What the user is looking at. None of it changes a result. */
interface ViewState {
  readonly openFileName?: string;
  /** The plugin that the source pane shows instead. The results stay on the open file. */
  readonly openPluginName?: string;
  /** The file that the output and the IR stay on, until another is opened. Absent: they follow the open one. */
  readonly resultFileName?: string;
  /** A place that the source editor has yet to show. */
  readonly pendingReveal?: SourcePlace & { readonly takesFocus: boolean };
  /** The key of the pipeline entry whose options and diff are shown. */
  readonly chosenStepKey?: number;
  readonly outputMode: 'diff' | 'code';
  readonly inspectorPane: InspectorPane;
  /** The one pane that a narrow screen shows. */
  readonly narrowPane: Pane;
}

export const useView = create<ViewState>(() => ({ outputMode: 'diff', inspectorPane: 'ir', narrowPane: 'source' }));

const isFile = (name: string): boolean => useWorkspace.getState().files.some((file) => file.name === name);
const isPlugin = (name: string): boolean =>
  !isFile(name) && useWorkspace.getState().plugins?.some((plugin) => plugin.name === name) === true;

export function openFile(name: string): void {
  if (isPlugin(name)) useView.setState({ openPluginName: name });
  else useView.setState({ openFileName: name, openPluginName: undefined, resultFileName: undefined });
}

export function showResultFile(name: string): void {
  useView.setState({ resultFileName: name });
}

useView.subscribe(({ openFileName, resultFileName }, previous) => {
  const isLeftOver = resultFileName !== undefined && resultFileName === previous.resultFileName;
  if (isLeftOver && openFileName !== previous.openFileName) useView.setState({ resultFileName: undefined });
});

/** The name of the file in the source editor: the one last opened, or else the first. */
export function useOpenFileName(): string | undefined {
  const name = useView((view) => view.openFileName);
  return useWorkspace(({ files }) => (files.find((file) => file.name === name) ?? files[0])?.name);
}

/** Shows a line in the source editor. With `takesFocus: false`, the user stays in the pane where they are. */
export function revealSource({ file, line, column }: SourcePlace, { takesFocus = true } = {}): void {
  if (!isFile(file) && !isPlugin(file)) return;
  const opened = isFile(file)
    ? { openFileName: file, ...(takesFocus && { openPluginName: undefined }) }
    : { openPluginName: file };
  useView.setState({ ...opened, pendingReveal: { file, line, column, takesFocus } });
  if (takesFocus) showPane('source');
}

export function showPane(pane: Pane): void {
  const inspectorPane = INSPECTOR_PANES.find((inspector) => inspector === pane);
  useView.setState({ narrowPane: pane, ...(inspectorPane && { inspectorPane }) });
}
