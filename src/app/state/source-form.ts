import type { OutputFile } from '../../engine/results.ts';
import type { WorkspaceFile } from '../../engine/workspace.ts';
import { listFormChoices } from '../../source/form-detection.ts';
import type { SourceForm } from '../../source/source-text.ts';

/** This runs on each key, so it reads only the start of a long file. */
const SAMPLE_LENGTH = 20_000;

/** The form to colour a file in. The engine makes its own choice, from the whole text. */
export function findForm({ name, text, form }: WorkspaceFile): SourceForm {
  return form ?? listFormChoices(name, text.slice(0, SAMPLE_LENGTH))[0]?.form ?? 'free';
}

/** The form that the user set for a file holds for its output too, unless that was plainly printed in another. */
export function findOutputForm(output: OutputFile, input: WorkspaceFile | undefined): SourceForm {
  const apparent = findForm({ name: output.name, text: output.text });
  if (!input?.form) return apparent;
  return apparent === findForm({ name: input.name, text: input.text }) ? input.form : apparent;
}
