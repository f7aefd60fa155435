import { useMemo, type ReactElement } from 'react';
import { PaneBoundary } from '../controls/PaneBoundary.tsx';
import { diffLines } from '../diff/line-diff.ts';
import { CodeViewer, DiffViewer } from '../editor/lazy-editors.ts';
import { findOutputForm } from '../state/source-form.ts';
import type { Comparison, FilePair } from './comparison.ts';
import { SideLabels } from './SideLabels.tsx';
import { useOutputLink } from './use-output-link.ts';

interface ComparedFileProps {
  readonly comparison: Comparison;
  readonly pair: FilePair;
  readonly isDiff: boolean;
}

/** One file of the output, as a diff where that is asked for and there is one, and else as code. */
export function ComparedFile({ comparison, pair, isDiff }: ComparedFileProps): ReactElement {
  const { input, before, after, isChanged } = pair;
  const beforeText = isDiff && isChanged ? (before?.text ?? '') : undefined;
  const afterText = after.text;
  const diff = useMemo(
    () => (beforeText === undefined ? undefined : diffLines(beforeText, afterText)),
    [beforeText, afterText],
  );
  const forms = useMemo(
    () => ({ before: findOutputForm(before ?? after, input), after: findOutputForm(after, input) }),
    [input, before, after],
  );
  const link = useOutputLink(comparison, pair, diff !== undefined);
  return (
    <>
      {diff && <SideLabels diff={diff} {...nameSides(comparison)} {...(!before && { before: 'No such file yet' })} />}
      <div className="pane-body" data-testid="output-editor">
        <PaneBoundary>
          {diff ? (
            <DiffViewer diff={diff} forms={forms} subject={`${comparison.stepKey} ${after.name}`} link={link} />
          ) : (
            <CodeViewer key={after.name} code={{ text: after.text, form: forms.after }} link={link} />
          )}
        </PaneBoundary>
      </div>
    </>
  );
}

function nameSides({ workspace: { pipeline = [], preprocess, output }, stepIndex }: Comparison): {
  before: string;
  after: string;
} {
  if (stepIndex === undefined) return { before: 'Source', after: pipeline.length > 1 ? 'After all steps' : 'Output' };
  const earlier = pipeline.slice(0, stepIndex).findLast(({ enabled }) => enabled !== false);
  const start = preprocess ? 'Preprocessed source' : output?.style === 'regenerate' ? 'Regenerated source' : 'Source';
  return { before: earlier ? `After ${earlier.step}` : start, after: `After ${pipeline[stepIndex]?.step}` };
}
