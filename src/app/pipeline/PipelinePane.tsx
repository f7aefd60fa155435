import type { ReactElement } from 'react';
import { getStepKey, useChosenStepIndex } from '../state/pipeline.ts';
import { useWorkspace } from '../state/workspace.ts';
import { AddStep } from './AddStep.tsx';
import './pipeline.css';
import { CopyCommandButton, UndoButtons } from './PipelineActions.tsx';
import { OutputSettings, PreprocessorSettings } from './Settings.tsx';
import { StepDetails } from './StepDetails.tsx';
import { StepList } from './StepList.tsx';

export function PipelinePane(): ReactElement {
  const pipeline = useWorkspace((workspace) => workspace.pipeline) ?? [];
  const chosenIndex = useChosenStepIndex();
  const chosen = chosenIndex === undefined ? undefined : pipeline[chosenIndex];
  return (
    <div className="pane pipeline-pane">
      <div className="toolbar">
        <h2>Pipeline</h2>
        <span className="spacer" />
        <UndoButtons />
        <AddStep />
      </div>
      <div className="pane-body scrolls pipeline-body">
        {pipeline.length > 0 && <StepList pipeline={pipeline} />}
        {chosen ? (
          <StepDetails key={getStepKey(chosen)} pipeline={pipeline} entry={chosen} />
        ) : (
          <p className="pipeline-hint">
            {pipeline.length > 0
              ? 'Choose a step to set its options and see its own diff. The keys [ and ] go from step to step.'
              : 'No steps yet. Add one to rewrite the code; steps run from top to bottom.'}
          </p>
        )}
        <PreprocessorSettings />
        <OutputSettings />
      </div>
      <div className="pipeline-footer">
        <CopyCommandButton />
      </div>
    </div>
  );
}
