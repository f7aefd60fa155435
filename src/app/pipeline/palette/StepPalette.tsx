import { Eye, Search, X } from 'lucide-react';
import { useEffect, useState, type ReactElement, type SyntheticEvent } from 'react';
import {
  Autocomplete,
  Dialog,
  Header,
  Input,
  ListBox,
  ListBoxItem,
  ListBoxSection,
  Modal,
  ModalOverlay,
  TextField,
  Text,
} from 'react-aria-components';
import type { StepDescription } from '../../../engine/results.ts';
import { IconButton } from '../../controls/Button.tsx';
import { QuotedText } from '../../controls/QuotedText.tsx';
import { addStep } from '../../state/pipeline.ts';
import { BehaviourMark } from '../BehaviourWarning.tsx';
import { searchSteps } from '../search-steps.ts';
import './palette.css';
import { StepPreview } from './StepPreview.tsx';

interface PaletteProps {
  readonly catalogue: readonly StepDescription[];
  readonly onClose: () => void;
}

export function StepPalette(props: PaletteProps): ReactElement {
  return (
    <ModalOverlay className="backdrop" isDismissable>
      <Modal className="popover palette">
        <Dialog aria-label="Add a step">
          <PaletteContent {...props} />
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}

function PaletteContent({ catalogue, onClose }: PaletteProps): ReactElement {
  const [query, setQuery] = useState('');
  const [previewedId, setPreviewedId] = useState<string>();
  const groups = searchSteps(catalogue, query);
  const found = groups.flatMap(({ steps }) => steps);
  const previewed = found.find(({ id }) => id === previewedId) ?? found[0];

  function add(id: string): void {
    onClose();
    addStep({ step: id });
  }

  return (
    <>
      <Autocomplete inputValue={query} onInputChange={setQuery}>
        <TextField className="palette-search" aria-label="Search steps" autoFocus>
          <Search aria-hidden />
          <Input role="combobox" aria-expanded placeholder="Search steps by name or purpose" />
        </TextField>
        <ListBox
          className="menu palette-list"
          aria-label="Steps to add"
          onAction={(id) => add(String(id))}
          renderEmptyState={() => <p className="pipeline-hint">No step matches.</p>}
          shouldFocusOnHover
        >
          {groups.map(({ title, steps }) => (
            <ListBoxSection key={title} id={title}>
              <Header className="menu-heading">{title}</Header>
              {steps.map((step) => (
                <ListBoxItem
                  key={step.id}
                  id={step.id}
                  textValue={step.id}
                  className="menu-item stacked"
                  onMouseMove={() => setPreviewedId(step.id)}
                >
                  {({ isFocused }) => <PaletteItem step={step} isFocused={isFocused} onPreview={setPreviewedId} />}
                </ListBoxItem>
              ))}
            </ListBoxSection>
          ))}
        </ListBox>
      </Autocomplete>
      {previewed && <StepPreview step={previewed} onAdd={add} onOpen={onClose} />}
      <span className="palette-close">
        <IconButton icon={X} label="Close" onPress={onClose} />
      </span>
    </>
  );
}

interface ItemProps {
  readonly step: StepDescription;
  readonly isFocused: boolean;
  readonly onPreview: (id: string) => void;
}

function PaletteItem({ step: { id, summary, changesBehaviour }, isFocused, onPreview }: ItemProps): ReactElement {
  useEffect(() => {
    if (isFocused) onPreview(id);
  }, [id, isFocused, onPreview]);

  // A finger can't hover, and a tap on the item itself adds the step.
  function peek(event: SyntheticEvent): void {
    event.stopPropagation();
    if (event.type === 'click') onPreview(id);
  }

  return (
    <>
      <Text slot="label" className="step-name">
        {id}
        {changesBehaviour && <BehaviourMark />}
      </Text>
      <Text slot="description">
        <QuotedText text={summary} />
      </Text>
      <span
        className="palette-peek"
        aria-hidden
        onPointerDown={peek}
        onPointerUp={peek}
        onMouseDown={peek}
        onClick={peek}
      >
        <Eye />
      </span>
    </>
  );
}
