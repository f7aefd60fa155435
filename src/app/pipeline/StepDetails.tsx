import { ArrowDown, ArrowUp, Trash2 } from 'lucide-react';
import type { ReactElement } from 'react';
import type { PipelineEntry } from '../../engine/workspace.ts';
import { formatCount } from '../../source/wording.ts';
import { IconButton } from '../controls/Button.tsx';
import { QuotedText } from '../controls/QuotedText.tsx';
import { readMembers, type Field } from '../forms/field-model.ts';
import { FormField, SchemaForm } from '../forms/SchemaForm.tsx';
import { ProblemList } from '../problems/ProblemList.tsx';
import { listSkippedPlaces } from '../problems/problems.ts';
import { getStepKey, moveStep, removeStep, updateStep } from '../state/pipeline.ts';
import { BehaviourWarning } from './BehaviourWarning.tsx';
import { useStepDescription, useStepReport } from './step-lookup.ts';
import { TrustOffer } from './TrustOffer.tsx';

const ROUTINES: Field = { kind: 'list', isRequired: false, description: 'Only these, and what they contain.' };

const REACHED_ONLY: Field = {
  kind: 'boolean',
  isRequired: false,
  defaultValue: false,
  description: 'Only what the seeds of the graph reach.',
};

const TRUST: Field = {
  kind: 'boolean',
  isRequired: false,
  defaultValue: false,
  description: '⚠ Takes missing includes and unknown procedures as harmless, with a warning for each assumption.',
};

interface StepProps {
  readonly pipeline: readonly PipelineEntry[];
  readonly entry: PipelineEntry;
}

export function StepDetails({ pipeline, entry }: StepProps): ReactElement {
  const key = getStepKey(entry);
  const description = useStepDescription(entry);
  const failure = useStepReport(entry, (report) => report.failure);
  return (
    <section className="step-details" aria-label={`Step ${entry.step}`}>
      <StepHeading pipeline={pipeline} entry={entry} />
      <div className="step-section">
        {description && (
          <details className="step-about">
            <summary>
              <QuotedText text={description.summary} />
            </summary>
            <p>
              <QuotedText text={description.why} />
            </p>
          </details>
        )}
        {description?.changesBehaviour && <BehaviourWarning />}
        {description && (
          <SchemaForm
            members={readMembers(description.options)}
            value={entry.options}
            onChange={(options) => updateStep(key, { options })}
          />
        )}
        {failure && (
          <p className="step-failure">
            <QuotedText text={failure} />
          </p>
        )}
      </div>
      <StepOutcome entry={entry} />
      <div className="step-section divided">
        <FormField
          label="routines"
          field={ROUTINES}
          placeholder="all"
          value={entry.routines}
          onChange={(routines) =>
            updateStep(key, { routines: Array.isArray(routines) ? routines.map(String) : undefined })
          }
        />
        <FormField
          label="reachedOnly"
          field={REACHED_ONLY}
          value={entry.reachedOnly}
          onChange={(isOn) => updateStep(key, { reachedOnly: isOn === true || undefined })}
        />
        <FormField
          label="trust"
          field={TRUST}
          value={entry.trust}
          onChange={(trust) => updateStep(key, { trust: trust === true || undefined })}
        />
      </div>
    </section>
  );
}

function StepHeading({ pipeline, entry }: StepProps): ReactElement {
  const key = getStepKey(entry);
  const index = pipeline.indexOf(entry);
  const previous = pipeline[index - 1];
  const next = pipeline[index + 1];
  return (
    <div className="step-heading">
      <h3 className="truncated">{entry.step}</h3>
      <IconButton
        icon={ArrowUp}
        label="Move up"
        isDisabled={!previous}
        onPress={() => previous && moveStep(key, 'before', getStepKey(previous))}
      />
      <IconButton
        icon={ArrowDown}
        label="Move down"
        isDisabled={!next}
        onPress={() => next && moveStep(key, 'after', getStepKey(next))}
      />
      <IconButton icon={Trash2} label="Remove step" onPress={() => removeStep(key)} />
    </div>
  );
}

function StepOutcome({ entry }: { entry: PipelineEntry }): ReactElement | null {
  const report = useStepReport(entry, (whole) => whole);
  if (report?.status !== 'ran') return null;
  const { applied, skipped } = report;
  const doubtCount = skipped.filter(({ trustWouldHelp }) => trustWouldHelp).length;
  return (
    <div className="step-outcome divided">
      <p className="step-tally">
        {formatCount(applied, 'place')} rewritten, {skipped.length === 0 ? 'none' : skipped.length} skipped
      </p>
      {skipped.length > 0 && (
        <ProblemList label="Skipped places" problems={listSkippedPlaces(report).map(({ step, ...place }) => place)} />
      )}
      {doubtCount > 0 && !entry.trust && (
        <TrustOffer entry={entry} subject={`In ${formatCount(doubtCount, 'place')}`} />
      )}
    </div>
  );
}
