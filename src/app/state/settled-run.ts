import { create } from 'zustand';
import { waitForTurn } from '../../worker/engine-client.ts';
import { useRun, type FinishedRun } from './run.ts';

/** The latest run once typing rests. What follows this, and not each run, costs a key nothing. */
export const useSettledRun = create<{ readonly finished?: FinishedRun }>(() => ({
  finished: useRun.getState().finished,
}));

let isWaiting = false;

useRun.subscribe(({ finished }, previous) => {
  if (finished === previous.finished) return;
  if (!finished || !previous.finished) return useSettledRun.setState({ finished });
  if (isWaiting) return;
  isWaiting = true;
  void waitForTurn().then(() => {
    isWaiting = false;
    useSettledRun.setState({ finished: useRun.getState().finished });
  });
});
