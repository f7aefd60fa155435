import { ShieldAlert } from 'lucide-react';
import type { ReactElement } from 'react';
import type { PipelineEntry } from '../../engine/workspace.ts';
import { Button } from '../controls/Button.tsx';
import { getStepKey, updateStep } from '../state/pipeline.ts';

interface TrustOfferProps {
  readonly entry: PipelineEntry;
  /** Starts the sentence: "Here", or "In 3 places". */
  readonly subject: string;
  readonly onDone?: () => void;
}

export function TrustOffer({ entry, subject, onDone }: TrustOfferProps): ReactElement {
  function trust(): void {
    onDone?.();
    updateStep(getStepKey(entry), { trust: true });
  }
  return (
    <div className="trust-offer">
      <p>
        {subject} the step only lacks proof. With trust it takes what it can’t see as harmless, and warns of each
        assumption.
      </p>
      <Button variant="outlined" icon={ShieldAlert} onPress={trust}>
        Trust this step
      </Button>
    </div>
  );
}
