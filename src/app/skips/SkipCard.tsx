import { CircleSlash } from 'lucide-react';
import { useRef, type ReactElement } from 'react';
import { Dialog, Popover } from 'react-aria-components';
import { Button } from '../controls/Button.tsx';
import { QuotedText } from '../controls/QuotedText.tsx';
import { highlightSource } from '../loops/loop-state.ts';
import { TrustOffer } from '../pipeline/TrustOffer.tsx';
import { chooseStep, getStepKey } from '../state/pipeline.ts';
import { showPane } from '../state/view.ts';
import { useOpenSkips, wouldTrustHelp, type Skip } from './skip-state.ts';
import './skips.css';

/** Opens under a marked line: why each step left it alone, and the ways on. */
export function SkipCard(): ReactElement | null {
  const open = useOpenSkips((state) => state.open);
  const anchor = useRef<HTMLDivElement>(null);
  if (!open) return null;

  function close(): void {
    useOpenSkips.setState({ open: undefined });
    highlightSource(undefined);
    open?.onClose();
  }

  return (
    <>
      <div ref={anchor} className="skip-anchor" style={{ top: open.top, height: open.height }} />
      <Popover className="popover" triggerRef={anchor} placement="bottom start" offset={2} isOpen onOpenChange={close}>
        <Dialog className="skip-card" aria-label="Why this place was skipped">
          {open.skips.map((skip, index) => (
            <SkipReason key={index} skip={skip} onDone={close} />
          ))}
        </Dialog>
      </Popover>
    </>
  );
}

function SkipReason({ skip, onDone }: { skip: Skip; onDone: () => void }): ReactElement {
  const { entry, place } = skip;
  function showStep(): void {
    onDone();
    chooseStep(getStepKey(entry));
    showPane('pipeline');
  }
  return (
    <div className="skip-reason">
      <div className="skip-heading">
        <CircleSlash aria-hidden />
        <h3 className="truncated">Skipped by {entry.step}</h3>
        <Button onPress={showStep}>Show step</Button>
      </div>
      <p>
        <QuotedText text={place.reason} />
      </p>
      {wouldTrustHelp(skip) && <TrustOffer entry={entry} subject="Here" onDone={onDone} />}
    </div>
  );
}
