import { FolderOpen, Plus } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import type { StepDescription } from '../../../engine/results.ts';
import type { Workspace } from '../../../engine/workspace.ts';
import { describeError } from '../../../source/wording.ts';
import { callEngine } from '../../../worker/engine-client.ts';
import { Button } from '../../controls/Button.tsx';
import { EmptyState } from '../../controls/EmptyState.tsx';
import { PaneBoundary } from '../../controls/PaneBoundary.tsx';
import { QuotedText } from '../../controls/QuotedText.tsx';
import { diffLines } from '../../diff/line-diff.ts';
import type { ShownDiff } from '../../editor/diff-view.ts';
import { DiffViewer } from '../../editor/lazy-editors.ts';
import { summariseOptions } from '../../forms/field-text.ts';
import { pairFiles } from '../../output/comparison.ts';
import { SideLabels } from '../../output/SideLabels.tsx';
import { openWorkspace } from '../../state/session.ts';
import { findOutputForm } from '../../state/source-form.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { BehaviourWarning } from '../BehaviourWarning.tsx';

interface PreviewProps {
  readonly step: StepDescription;
  readonly onAdd: (id: string) => void;
  /** Called as the example takes the place of the workspace. */
  readonly onOpen: () => void;
}

export function StepPreview({ step, onAdd, onOpen }: PreviewProps): ReactElement {
  const hasExample = Boolean(step.example?.text);
  function open(): void {
    onOpen();
    openWorkspace(buildExample(step), `the example of ${step.id}`);
  }
  return (
    <section className="palette-preview" aria-label={`About ${step.id}`}>
      <div className="palette-heading">
        <h3>{step.id}</h3>
        {hasExample && (
          <Button variant="outlined" icon={FolderOpen} onPress={open}>
            Open example
          </Button>
        )}
        <Button variant="primary" icon={Plus} aria-label={`Add ${step.id}`} onPress={() => onAdd(step.id)}>
          Add
        </Button>
      </div>
      <div className="palette-why" tabIndex={0}>
        {step.changesBehaviour && <BehaviourWarning />}
        <p>
          <QuotedText text={step.why} />
        </p>
      </div>
      {hasExample ? <ExampleDiff step={step} /> : <EmptyState>This step has no example.</EmptyState>}
    </section>
  );
}

function buildExample({ id, group, example }: StepDescription): Workspace {
  const { name = 'example.f90', text = '', options } = example ?? {};
  const { plugins } = useWorkspace.getState();
  return {
    files: [{ name, text }],
    pipeline: [{ step: id, ...(options && { options }) }],
    ...(group === 'plugins' && { plugins }),
  };
}

interface Example extends ShownDiff {
  readonly afterLabel: string;
}

async function runExample(step: StepDescription, signal: AbortSignal): Promise<Example> {
  const workspace = buildExample(step);
  const { files } = await callEngine('transform', [workspace], signal);
  const pair = pairFiles({ workspace, before: workspace.files, after: files }).find(({ isChanged }) => isChanged);
  if (!pair) throw new Error('The step leaves its example as it is.');
  const { input, before, after } = pair;
  const options = summariseOptions(workspace.pipeline?.[0]?.options ?? {});
  return {
    diff: diffLines(before?.text ?? '', after.text),
    forms: { before: findOutputForm(before ?? after, input), after: findOutputForm(after, input) },
    subject: step.id,
    afterLabel: (before ? 'After' : `The new ${after.name}`) + (options ? `, with ${options}` : ''),
  };
}

/** The last example stays until the next one is there, so that running down the list does not flicker. */
function ExampleDiff({ step }: { step: StepDescription }): ReactElement {
  const [example, setExample] = useState<Example | string>('Running the example…');
  useEffect(() => {
    const controller = new AbortController();
    runExample(step, controller.signal).then(setExample, (error: unknown) => {
      if (!controller.signal.aborted) setExample(describeError(error));
    });
    return () => controller.abort();
  }, [step]);

  if (typeof example === 'string') return <EmptyState>{example}</EmptyState>;
  const { diff, forms, subject, afterLabel } = example;
  return (
    <>
      <SideLabels diff={diff} before="Before" after={afterLabel} />
      <div className="pane-body" aria-busy={subject !== step.id}>
        <PaneBoundary>
          <DiffViewer diff={diff} forms={forms} subject={subject} />
        </PaneBoundary>
      </div>
    </>
  );
}
