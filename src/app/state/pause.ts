import { create } from 'zustand';
import { holdEngine } from '../../worker/engine-client.ts';

/** While paused, no pane's question reaches the engine, so the user can mend what made it hang. */
export const usePaused = create<boolean>(() => false);

export function setPaused(isPaused: boolean): void {
  holdEngine(
    isPaused ? 'Paused, since this workspace’s last run did not finish. Edit it, then run it again.' : undefined,
  );
  usePaused.setState(isPaused, true);
}
