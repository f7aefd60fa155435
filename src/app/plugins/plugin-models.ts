import { editor, MarkerSeverity, Uri } from 'monaco-editor/editor';
import type { Workspace } from '../../engine/workspace.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import { createModel, findModelEdits } from '../editor/model-text.ts';
import { useLint } from '../problems/lint-run.ts';
import { useRun } from '../state/run.ts';
import { applyEdits, findEdit, normaliseText } from '../state/text-edits.ts';
import { useWorkspace } from '../state/workspace.ts';
import { PLUGIN_LANGUAGE } from './plugin-language.ts';
import { findPlugin, updatePlugin } from './plugin-state.ts';

const models = new Map<string, editor.ITextModel>();

/** The model of a plugin, made on first use. An edit to either one shows in the other. */
export function getPluginModel(name: string): editor.ITextModel | undefined {
  const plugin = findPlugin(name);
  if (!plugin || models.has(name)) return models.get(name);
  const uri = Uri.from({ scheme: 'plugin', authority: 'plugins', path: `/${name}` });
  const model = createModel(plugin.text, PLUGIN_LANGUAGE, uri);
  model.updateOptions({ tabSize: 2, indentSize: 2 });
  models.set(name, model);
  model.onDidChangeContent(() => {
    // The edit is made again on the plugin's own text, whose line ends count for its hash.
    const text = findPlugin(name)?.text ?? '';
    const shown = normaliseText(text);
    if (shown !== model.getValue()) updatePlugin(name, { text: applyEdits(text, [findEdit(shown, model.getValue())]) });
  });
  markErrors();
  return model;
}

export function followPlugins(): void {
  useWorkspace.subscribe(({ plugins }, previous) => {
    if (plugins === previous.plugins) return;
    for (const [name, model] of models) {
      const plugin = findPlugin(name);
      const edits = plugin ? findModelEdits(model, plugin.text) : [];
      if (edits.length > 0) model.pushEditOperations(null, edits, () => null);
      if (plugin) continue;
      models.delete(name);
      model.dispose();
    }
  });
  useRun.subscribe(({ finished }, previous) => finished !== previous.finished && markErrors());
  useLint.subscribe(({ finished }, previous) => finished !== previous.finished && markErrors());
}

interface Finished {
  readonly workspace: Workspace;
  readonly result: { readonly diagnostics: readonly Diagnostic[] };
}

function markErrors(): void {
  const runs: (Finished | undefined)[] = [useRun.getState().finished, useLint.getState().finished];
  for (const [name, model] of models) {
    const sawText = (run: Finished | undefined): boolean =>
      run?.workspace.plugins?.find((plugin) => plugin.name === name)?.text === findPlugin(name)?.text;
    const found = runs
      .filter(sawText)
      .flatMap((run) => run?.result.diagnostics.filter(({ file }) => file === name) ?? []);
    const distinct = new Map(found.map((diagnostic) => [diagnostic.message, diagnostic]));
    const markers = [...distinct.values()].map((diagnostic) => toMarker(model, diagnostic));
    editor.setModelMarkers(model, 'refort', markers);
  }
}

/** QuickJS's columns are rough, so the mark takes the whole line. */
function toMarker(model: editor.ITextModel, { line, message }: Diagnostic): editor.IMarkerData {
  const { lineNumber } = model.validatePosition({ lineNumber: line, column: 1 });
  return {
    startLineNumber: lineNumber,
    startColumn: model.getLineFirstNonWhitespaceColumn(lineNumber) || 1,
    endLineNumber: lineNumber,
    endColumn: model.getLineMaxColumn(lineNumber),
    severity: MarkerSeverity.Error,
    message,
  };
}
