import { Plus } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { DialogTrigger } from 'react-aria-components';
import { Button } from '../controls/Button.tsx';
import { useRun } from '../state/run.ts';
import { StepPalette } from './palette/StepPalette.tsx';

export function AddStep(): ReactElement {
  const catalogue = useRun((run) => run.catalogue);
  const [isOpen, setOpen] = useState(false);
  return (
    <DialogTrigger isOpen={isOpen} onOpenChange={setOpen}>
      <Button variant="outlined" icon={Plus} isDisabled={!catalogue}>
        Add step
      </Button>
      <StepPalette catalogue={catalogue ?? []} onClose={() => setOpen(false)} />
    </DialogTrigger>
  );
}
