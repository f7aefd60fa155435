import type { editor } from 'monaco-editor/editor';

/** Cursor and scrolling of each file or plugin, kept while something else is shown. */
const viewStates = new WeakMap<editor.ITextModel, editor.ICodeEditorViewState | null>();

export function saveViewState(instance: editor.ICodeEditor): void {
  const model = instance.getModel();
  if (model) viewStates.set(model, instance.saveViewState());
}

export function restoreViewState(instance: editor.ICodeEditor): void {
  const model = instance.getModel();
  if (model) instance.restoreViewState(viewStates.get(model) ?? null);
}
