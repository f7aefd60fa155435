import { GripVertical } from 'lucide-react';
import type { KeyboardEvent, ReactElement } from 'react';
import { Button, Checkbox, GridList, GridListItem, useDragAndDrop, type Selection } from 'react-aria-components';
import type { StepReport } from '../../engine/results.ts';
import type { PipelineEntry } from '../../engine/workspace.ts';
import { summariseOptions } from '../forms/field-text.ts';
import { chooseStep, getStepKey, moveStep, removeStep, updateStep } from '../state/pipeline.ts';
import { withFields } from '../state/values.ts';
import { useView } from '../state/view.ts';
import { BehaviourMark } from './BehaviourWarning.tsx';
import { useStepDescription, useStepReport } from './step-lookup.ts';

export function StepList({ pipeline }: { pipeline: readonly PipelineEntry[] }): ReactElement {
  const chosenKey = useView((view) => view.chosenStepKey);
  const { dragAndDropHooks } = useDragAndDrop({
    getItems: (keys) => [...keys].map((key) => ({ 'application/x-refort-step': String(key) })),
    onReorder({ keys, target }) {
      moveStep(Number([...keys][0]), target.dropPosition === 'before' ? 'before' : 'after', Number(target.key));
    },
  });

  function choose(selection: Selection): void {
    const [key] = selection === 'all' ? [] : selection;
    chooseStep(key === undefined ? undefined : Number(key));
  }

  return (
    <div onKeyUp={followKeys}>
      <GridList
        className="step-list"
        aria-label="Steps"
        selectionMode="single"
        selectedKeys={chosenKey === undefined ? [] : [chosenKey]}
        onSelectionChange={choose}
        dragAndDropHooks={dragAndDropHooks}
      >
        {pipeline.map((entry) => (
          <GridListItem key={getStepKey(entry)} id={getStepKey(entry)} textValue={entry.step} className="step-row">
            <StepRow entry={entry} />
          </GridListItem>
        ))}
      </GridList>
    </div>
  );
}

/** The choice follows the arrow keys. The list's own way to do so would also choose a step as Tab passes by. */
function followKeys({ key, target }: KeyboardEvent): void {
  const row = target instanceof HTMLElement && target.matches('.step-row') ? target : undefined;
  if (!row) return;
  if (/^(ArrowUp|ArrowDown|Home|End)$/.test(key)) chooseStep(Number(row.dataset.key));
  if (key === 'Delete') removeStep(Number(row.dataset.key));
}

function StepRow({ entry }: { entry: PipelineEntry }): ReactElement {
  const { step, options, routines, reachedOnly, trust, enabled = true } = entry;
  const description = useStepDescription(entry);
  const report = useStepReport(entry, ({ status, applied, skipped }) => ({
    status,
    applied,
    skipCount: skipped.length,
  }));
  const summary = summariseOptions(withFields(options ?? {}, { routines, reachedOnly, trust }));
  const isIdle = !enabled || (report?.status === 'ran' && report.applied === 0);
  return (
    <>
      <Button slot="drag" className="step-grip">
        <GripVertical aria-hidden />
      </Button>
      <Checkbox
        slot={null}
        className="step-switch"
        aria-label={`Run ${step}`}
        isSelected={enabled}
        onChange={(isOn) => updateStep(getStepKey(entry), { enabled: isOn ? undefined : false })}
      />
      <span className={isIdle ? 'step-name idle' : 'step-name'}>
        <span className="truncated" title={step}>
          {step}
        </span>
        {description?.changesBehaviour && <BehaviourMark />}
      </span>
      <span className="step-counts">{report && <StepCounts {...report} />}</span>
      {summary && <span className="step-summary truncated">{summary}</span>}
    </>
  );
}

function StepCounts({
  status,
  applied,
  skipCount,
}: Pick<StepReport, 'status' | 'applied'> & { skipCount: number }): ReactElement {
  if (status === 'disabled') return <span className="badge">off</span>;
  if (status === 'failed') return <span className="badge danger">failed</span>;
  return (
    <>
      {skipCount > 0 && <span className="badge warning">{skipCount} skipped</span>}
      <span className={applied > 0 ? 'badge success' : 'badge'} title="Places rewritten">
        {applied}
        <span className="visually-hidden"> applied</span>
      </span>
    </>
  );
}
