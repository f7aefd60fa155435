import { Plus } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import {
  Autocomplete,
  Dialog,
  DialogTrigger,
  Header,
  Input,
  ListBox,
  ListBoxItem,
  ListBoxSection,
  Popover,
  TextField,
  Text,
} from 'react-aria-components';
import type { StepDescription } from '../../engine/results.ts';
import { Button } from '../controls/Button.tsx';
import { QuotedText } from '../controls/QuotedText.tsx';
import { addStep } from '../state/pipeline.ts';
import { useRun } from '../state/run.ts';
import { BehaviourMark } from './BehaviourWarning.tsx';
import { searchSteps } from './search-steps.ts';

export function AddStep(): ReactElement {
  const catalogue = useRun((run) => run.catalogue);
  const [isOpen, setOpen] = useState(false);
  function add(id: string): void {
    setOpen(false);
    addStep(id);
  }
  return (
    <DialogTrigger isOpen={isOpen} onOpenChange={setOpen}>
      <Button variant="outlined" icon={Plus} isDisabled={!catalogue}>
        Add step
      </Button>
      <Popover className="popover palette" placement="bottom" offset={6} maxHeight={620}>
        <Dialog aria-label="Add a step">
          <StepPalette catalogue={catalogue ?? []} onAdd={add} />
        </Dialog>
      </Popover>
    </DialogTrigger>
  );
}

interface PaletteProps {
  readonly catalogue: readonly StepDescription[];
  readonly onAdd: (id: string) => void;
}

function StepPalette({ catalogue, onAdd }: PaletteProps): ReactElement {
  const [query, setQuery] = useState('');
  return (
    <Autocomplete inputValue={query} onInputChange={setQuery}>
      <TextField className="palette-search" aria-label="Search steps" autoFocus>
        <Input className="input" role="combobox" aria-expanded placeholder="Search steps" />
      </TextField>
      <ListBox
        className="menu"
        aria-label="Steps to add"
        onAction={(id) => onAdd(String(id))}
        renderEmptyState={() => <p className="pipeline-hint">No step matches.</p>}
      >
        {searchSteps(catalogue, query).map(({ title, steps }) => (
          <ListBoxSection key={title} id={title}>
            <Header className="menu-heading">{title}</Header>
            {steps.map((step) => (
              <ListBoxItem key={step.id} id={step.id} textValue={step.id} className="menu-item stacked">
                <Text slot="label" className="step-name">
                  {step.id}
                  {step.changesBehaviour && <BehaviourMark />}
                </Text>
                <Text slot="description">
                  <span className="palette-summary">
                    <QuotedText text={step.summary} />
                  </span>{' '}
                  <span className="palette-why">
                    <QuotedText text={step.why} />
                  </span>
                </Text>
              </ListBoxItem>
            ))}
          </ListBoxSection>
        ))}
      </ListBox>
    </Autocomplete>
  );
}
