import { showNotice } from '../state/notices.ts';
import { addStep } from '../state/pipeline.ts';
import { revealSource, useView } from '../state/view.ts';
import { findPlugin, listPlugins, setPlugins, type PluginFile } from './plugin-state.ts';
import { writeTemplate } from './template.ts';

export const isPluginName = (name: string): boolean => /\.m?js$/i.test(name);

/** One with the name of an open plugin takes its place, which can be undone. */
export function addPlugins(added: readonly PluginFile[]): void {
  const [first] = added;
  if (!first) return;
  const before = listPlugins();
  const overwritten = before.filter(({ name, text }) => added.some((one) => one.name === name && one.text !== text));
  const kept = before.map((plugin) => added.find(({ name }) => name === plugin.name) ?? plugin);
  setPlugins([...kept, ...added.filter(({ name }) => !findPlugin(name))]);
  useView.setState({ inspectorPane: 'plugins' });
  revealSource({ file: first.name, line: 1 });
  if (overwritten.length === 0) return;
  const message = `Replaced ${overwritten.map(({ name }) => name).join(', ')}.`;
  showNotice({ kind: 'info', message, action: { label: 'Undo', run: () => addPlugins(overwritten) } });
}

/** Its step goes into the pipeline, so that there is something to see at once. */
export function addNewPlugin(): void {
  const isTaken = (suffix: string): boolean =>
    listPlugins().some(({ name, text }) => name === `my-plugin${suffix}.js` || text.includes(`'my-step${suffix}'`));
  let suffix = '';
  for (let count = 2; isTaken(suffix); count++) suffix = `-${count}`;
  addPlugins([{ name: `my-plugin${suffix}.js`, text: writeTemplate(suffix) }]);
  addStep({ step: `my-step${suffix}` });
}
