import { editor, Range, type Uri } from 'monaco-editor/editor';
import type { SourceForm } from '../../source/source-text.ts';
import { findEdit, normaliseText, type RangeEdit } from '../state/text-edits.ts';

export interface ShownText {
  readonly text: string;
  readonly form: SourceForm;
}

export function createModel(text: string, language: string, uri?: Uri): editor.ITextModel {
  const model = editor.createModel(normaliseText(text), language, uri);
  // A text of one line would get the system's line end.
  model.setEOL(editor.EndOfLineSequence.LF);
  model.updateOptions({ bracketColorizationOptions: { enabled: false, independentColorPoolPerBracketType: false } });
  return model;
}

/** What gives a model this text while its cursor and scrolling stay. */
export function findModelEdits(model: editor.ITextModel, text: string): editor.IIdentifiedSingleEditOperation[] {
  const before = model.getValue();
  const after = normaliseText(text);
  return before === after ? [] : [convertEdit(findEdit(before, after))];
}

export function toRange({ line, column, endLine, endColumn }: Omit<RangeEdit, 'text'>): Range {
  return new Range(line, column, endLine, endColumn);
}

export function convertEdit(edit: RangeEdit): { range: Range; text: string } {
  return { range: toRange(edit), text: edit.text };
}
