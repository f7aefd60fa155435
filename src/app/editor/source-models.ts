import { editor, Uri } from 'monaco-editor/editor';
import type { WorkspaceFile } from '../../engine/workspace.ts';
import { findFile, updateFile } from '../state/files.ts';
import { findForm } from '../state/source-form.ts';
import { applyEdits, findEdit, normaliseText } from '../state/text-edits.ts';
import { useWorkspace } from '../state/workspace.ts';
import { LANGUAGE_IDS } from './fortran-language.ts';
import { createModel, findModelEdits } from './model-text.ts';

const SCHEME = 'workspace';

interface Binding {
  readonly model: editor.ITextModel;
  /** The file as the model last saw it. */
  file: WorkspaceFile;
}

const bindings = new Map<string, Binding>();
let isCopyingFromWorkspace = false;

/** The model of a workspace file, made on first use. An edit to either one shows in the other. */
export function getSourceModel(name: string): editor.ITextModel | undefined {
  const known = bindings.get(name);
  if (known) return known.model;
  const file = findFile(name);
  if (!file) return undefined;

  // Without an authority, a name that starts with a slash would make no valid URI.
  const uri = Uri.from({ scheme: SCHEME, authority: 'files', path: `/${name}` });
  const binding = { model: createModel(file.text, LANGUAGE_IDS[findForm(file)], uri), file };
  bindings.set(name, binding);
  binding.model.onDidChangeContent(() => {
    if (!isCopyingFromWorkspace) copyToWorkspace(binding);
  });
  return binding.model;
}

/** The name of the workspace file that a model shows. Models of the output have none. */
export function getSourceName(model: editor.ITextModel | null): string | undefined {
  return model?.uri.scheme === SCHEME ? model.uri.path.slice(1) : undefined;
}

export function followWorkspace(): void {
  useWorkspace.subscribe(({ files }, previous) => {
    if (files === previous.files) return;
    const filesByName = new Map(files.toReversed().map((file) => [file.name, file]));
    for (const [name, binding] of bindings) {
      const file = filesByName.get(name);
      if (file) {
        copyFromWorkspace(binding, file);
      } else {
        bindings.delete(name);
        binding.model.dispose();
      }
    }
  });
}

/** The edit is made again on the file's own text, since the model's text has lost its mark and line ends. */
function copyToWorkspace(binding: Binding): void {
  const { name, text: before } = binding.file;
  const [normalised, edited] = [normaliseText(before), binding.model.getValue()];
  const text = normalised === before ? edited : applyEdits(before, [findEdit(normalised, edited)]);
  binding.file = { ...binding.file, text };
  updateFile(name, { text });
}

function copyFromWorkspace(binding: Binding, file: WorkspaceFile): void {
  if (file === binding.file) return;
  const { model } = binding;
  const edits = file.text === binding.file.text ? [] : findModelEdits(model, file.text);
  binding.file = file;
  editor.setModelLanguage(model, LANGUAGE_IDS[findForm(file)]);
  if (edits.length === 0) return;
  isCopyingFromWorkspace = true;
  try {
    model.pushStackElement();
    model.pushEditOperations(null, edits, () => null);
    model.pushStackElement();
  } finally {
    isCopyingFromWorkspace = false;
  }
}
