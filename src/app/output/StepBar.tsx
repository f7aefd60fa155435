import { ChevronLeft, ChevronRight, CornerUpLeft, X } from 'lucide-react';
import { memo, type ReactElement } from 'react';
import { formatCount } from '../../source/wording.ts';
import { Button, IconButton } from '../controls/Button.tsx';
import { chooseNeighbour, chooseStep, useChosenStepIndex } from '../state/pipeline.ts';
import { useWorkspace } from '../state/workspace.ts';

/** Says which steps the output is about, and leads through them. Without `onUseAsInput`, there is nothing to use. */
export const StepBar = memo(function StepBar({ onUseAsInput }: { onUseAsInput?: () => void }): ReactElement | null {
  const index = useChosenStepIndex();
  const pipeline = useWorkspace((workspace) => workspace.pipeline) ?? [];
  const chosen = pipeline[index ?? -1];
  const hasSteps = pipeline.length > 0;
  if (!hasSteps && !onUseAsInput) return null;
  return (
    <div className={chosen ? 'output-bar step-bar chosen-step' : 'output-bar step-bar'}>
      <IconButton
        icon={ChevronLeft}
        label="Previous step"
        shortcut="["
        isDisabled={!hasSteps}
        onPress={() => chooseNeighbour(-1)}
      />
      <IconButton
        icon={ChevronRight}
        label="Next step"
        shortcut="]"
        isDisabled={!hasSteps}
        onPress={() => chooseNeighbour(1)}
      />
      <p className="truncated" aria-live="polite">
        {chosen ? (
          <>
            Step {(index ?? 0) + 1} alone: <strong>{chosen.step}</strong>
          </>
        ) : (
          describeAll(pipeline.length)
        )}
      </p>
      {chosen && <IconButton icon={X} label="Show all steps" onPress={() => chooseStep(undefined)} />}
      <span className="spacer" />
      <Button icon={CornerUpLeft} isDisabled={!onUseAsInput} onPress={onUseAsInput}>
        <span className="use-as-input">Use as input</span>
      </Button>
    </div>
  );
});

const describeAll = (count: number): string =>
  count === 0 ? 'No steps' : count === 1 ? 'The whole pipeline' : `All ${formatCount(count, 'step')}`;
