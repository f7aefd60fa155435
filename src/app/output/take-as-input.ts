import type { WorkspaceFile } from '../../engine/workspace.ts';
import { formatCount } from '../../source/wording.ts';
import { getEncoding, useEncodings } from '../state/files.ts';
import { showNotice } from '../state/notices.ts';
import { changeWithSource, undoThrough } from '../state/pipeline-history.ts';
import { findOutputForm } from '../state/source-form.ts';
import { withFields } from '../state/values.ts';
import { openFile } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';
import { pairFiles, type Comparison, type FilePair } from './comparison.ts';

/** The shown output becomes the source. The steps that made it leave the pipeline, so the end result stays the same. */
export function takeAsInput(shown: FilePair, comparison: Comparison): void {
  const { workspace, stepIndex } = comparison;
  const { files, pipeline = [], preprocess } = workspace;
  const now = useWorkspace.getState();
  if (now.files !== files || now.pipeline !== workspace.pipeline || now.preprocess !== preprocess) {
    return showNotice({ kind: 'info', message: 'The output is still being worked out. Try again once it is ready.' });
  }
  const pairs = pairFiles(comparison);
  const encodings = pairs.flatMap(({ input, after }) =>
    input ? [[after.name, getEncoding(input.name)] as const] : [],
  );
  useEncodings.setState((known) => new Map([...known, ...encodings]), true);

  const done = pipeline.slice(0, stepIndex === undefined ? undefined : stepIndex + 1);
  // Its macros are expanded, and must not be expanded again.
  const change = changeWithSource({
    files: pairs.map(convertFile),
    pipeline: pipeline.slice(done.length),
    preprocess: undefined,
  });
  openFile(shown.after.name);
  const steps = done.length > 0 ? ` ${formatCount(done.length, 'step')} left the pipeline.` : '';
  showNotice({
    kind: 'info',
    message: `The output is now the source.${steps}${preprocess ? ' The preprocessor is off.' : ''}`,
    action: { label: 'Undo', run: () => undoThrough(change) },
  });
}

function convertFile({ input, after }: FilePair): WorkspaceFile {
  if (!input) return { name: after.name, text: after.text };
  return withFields(input, { name: after.name, text: after.text, form: input.form && findOutputForm(after, input) });
}
