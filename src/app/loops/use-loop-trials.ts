import { useEffect, useState } from 'react';
import type { LoopInfo, LoopTrial } from '../../engine/loop-info.ts';
import type { StepDescription } from '../../engine/results.ts';
import { describeError } from '../../source/wording.ts';
import { callEngine } from '../../worker/engine-client.ts';
import { useRun } from '../state/run.ts';
import { isRecord } from '../state/values.ts';
import { useWorkspace } from '../state/workspace.ts';

export interface Offer {
  readonly step: StepDescription;
  /** Absent until the step has been tried. */
  readonly trial?: LoopTrial;
  readonly error?: string;
}

const takesTarget = ({ options: { properties } }: StepDescription): boolean =>
  isRecord(properties) && 'target' in properties;

/** Tries each loop step on the loop, one call each, so that answers show as they come and an edit never waits for all. */
export function useLoopTrials({ target }: LoopInfo): readonly Offer[] {
  const [steps] = useState(() => useRun.getState().catalogue?.filter(takesTarget) ?? []);
  const [answers, setAnswers] = useState<Readonly<Record<string, Omit<Offer, 'step'>>>>({});

  useEffect(() => {
    const controller = new AbortController();
    for (const { id } of steps) {
      const note = (answer: Omit<Offer, 'step'>): void => {
        if (!controller.signal.aborted) setAnswers((known) => ({ ...known, [id]: answer }));
      };
      callEngine('tryOnLoop', [useWorkspace.getState(), id, target], controller.signal).then(
        (trial) => note({ trial }),
        (error: unknown) => note({ error: describeError(error) }),
      );
    }
    return () => controller.abort();
  }, [steps, target]);

  return steps.map((step) => ({ step, ...answers[step.id] }));
}
