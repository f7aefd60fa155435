import type { Workspace } from '../../engine/workspace.ts';
import { showError, showNotice } from '../state/notices.ts';
import { useView } from '../state/view.ts';
import { updateWorkspace, useWorkspace } from '../state/workspace.ts';

export type PluginFile = NonNullable<Workspace['plugins']>[number];

export const listPlugins = (): PluginFile[] => useWorkspace.getState().plugins ?? [];

export const findPlugin = (name: string): PluginFile | undefined => listPlugins().find((one) => one.name === name);

export function setPlugins(plugins: readonly PluginFile[]): void {
  updateWorkspace({ plugins: plugins.length > 0 ? [...plugins] : undefined });
}

/** The plugin that the source pane shows in the place of the open file. */
export function useOpenPluginName(): string | undefined {
  const name = useView((view) => view.openPluginName);
  return useWorkspace(({ plugins }) => plugins?.find((plugin) => plugin.name === name)?.name);
}

export function updatePlugin(name: string, fields: Partial<PluginFile>): void {
  const target = findPlugin(name);
  setPlugins(listPlugins().map((plugin) => (plugin === target ? { ...plugin, ...fields } : plugin)));
}

/** Its steps stay in the pipeline, where they show that they are missing. */
export function closePlugin(name: string): void {
  const closed = findPlugin(name);
  if (!closed) return;
  const index = listPlugins().indexOf(closed);
  setPlugins(listPlugins().toSpliced(index, 1));
  function reopen(plugin: PluginFile): void {
    const free = findPlugin(name) ? `closed-${name}` : name;
    setPlugins(listPlugins().toSpliced(index, 0, { ...plugin, name: free }));
    useView.setState({ openPluginName: free });
  }
  showNotice({ kind: 'info', message: `Closed ${name}.`, action: { label: 'Undo', run: () => reopen(closed) } });
}

export function startPlugin(): void {
  import('./add-plugins.ts').then(({ addNewPlugin }) => addNewPlugin(), showError);
}
