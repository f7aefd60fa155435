import { CircleSlash, Ellipsis, Network, Plus } from 'lucide-react';
import { useRef, type ReactElement } from 'react';
import { Dialog, Heading, Popover } from 'react-aria-components';
import type { LoopInfo } from '../../engine/loop-info.ts';
import { Button } from '../controls/Button.tsx';
import { placeBeside } from '../controls/placement.ts';
import { QuotedText } from '../controls/QuotedText.tsx';
import { addStep } from '../state/pipeline.ts';
import { highlightSource, showLoopGraph, STRIDE_TITLES, useLoops, VERDICT_TITLES } from './loop-state.ts';
import './loops.css';
import { useLoopTrials, type Offer } from './use-loop-trials.ts';

/** Opens beside a loop: its verdict, and the steps that apply to it. */
export function LoopMenu(): ReactElement | null {
  const menu = useLoops((state) => state.menu);
  const anchor = useRef<HTMLDivElement>(null);
  if (!menu) return null;

  function close(): void {
    useLoops.setState({ menu: undefined, highlighted: undefined });
    menu?.onClose();
  }

  return (
    <>
      <div ref={anchor} className="loop-anchor" style={{ top: menu.top }} />
      <Popover
        className="popover"
        triggerRef={anchor}
        placement={placeBeside('end top')}
        offset={-8}
        isOpen
        onOpenChange={close}
      >
        <Dialog className="loop-menu">
          <LoopDetails loop={menu.loop} onDone={close} />
        </Dialog>
      </Popover>
    </>
  );
}

function LoopDetails({ loop, onDone }: { loop: LoopInfo; onDone: () => void }): ReactElement {
  const offers = useLoopTrials(loop);
  const { heading, target, verdict, hasUnitStride } = loop;
  return (
    <>
      <div className="loop-verdict">
        <Heading slot="title" className="mono truncated">
          {heading}
        </Heading>
        <p>
          <strong className={`loop-${verdict}`}>{VERDICT_TITLES[verdict]}.</strong>{' '}
          <QuotedText text={loop.explanation} />
        </p>
        <p>
          <strong>{STRIDE_TITLES[hasUnitStride]}.</strong> <QuotedText text={loop.strideExplanation} />
        </p>
        <Button
          variant="outlined"
          icon={Network}
          onPress={() => {
            onDone();
            showLoopGraph({ heading, target });
          }}
        >
          Show dependences
        </Button>
      </div>
      <ul className="loop-steps" aria-label="Steps for this loop">
        {offers.map((offer) => (
          <OfferRow key={offer.step.id} offer={offer} onDone={onDone} />
        ))}
      </ul>
    </>
  );
}

function OfferRow({ offer: { step, trial, error }, onDone }: { offer: Offer; onDone: () => void }): ReactElement {
  if (trial && trial.report.applied > 0) {
    const add = (): void => {
      onDone();
      addStep(trial.entry);
    };
    return (
      <li>
        <button type="button" className="loop-step" aria-label={`Add ${step.id}`} onClick={add}>
          <Plus aria-hidden />
          <span className="mono">{step.id}</span>
          <span className="loop-step-note truncated">{step.summary.replaceAll('`', '')}</span>
        </button>
      </li>
    );
  }
  const [refusal] = trial?.report.skipped ?? [];
  const reason = error ?? trial?.report.failure ?? refusal?.reason ?? 'It finds nothing to change in this loop.';
  if (!trial && error === undefined) {
    return (
      <li className="loop-step idle" aria-busy>
        <Ellipsis aria-hidden />
        <span className="mono">{step.id}</span>
      </li>
    );
  }
  return (
    <li>
      <details
        name="loop-refusal"
        onToggle={({ currentTarget }) => currentTarget.open && highlightSource(refusal?.related)}
      >
        <summary className="loop-step idle">
          <CircleSlash aria-hidden />
          <span className="mono">{step.id}</span>
          <span className="loop-step-note">Why not?</span>
        </summary>
        <p className="loop-refusal">
          <QuotedText text={reason} />
        </p>
      </details>
    </li>
  );
}
