import { create } from 'zustand';
import type { LoopInfo } from '../../engine/loop-info.ts';
import type { Span } from '../../engine/results.ts';
import { showPane } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';

interface OpenLoopMenu {
  readonly loop: LoopInfo;
  /** Of the loop's line, from the top of the editor. */
  readonly top: number;
  readonly onClose: () => void;
}

interface LoopState {
  readonly menu?: OpenLoopMenu;
  /** The loop that the graph pane shows in place of the program's graph. */
  readonly graphed?: Pick<LoopInfo, 'heading' | 'target'>;
  /** The places in the source that a chosen reason speaks of. */
  readonly highlighted?: readonly Span[];
}

export const useLoops = create<LoopState>(() => ({}));

export const VERDICT_TITLES: Record<LoopInfo['verdict'], string> = {
  independent: 'Independent',
  reduction: 'A reduction',
  dependent: 'Carries a dependence',
  unknown: 'Unknown',
};

export const STRIDE_TITLES: Record<LoopInfo['hasUnitStride'], string> = {
  yes: 'Unit stride',
  no: 'No unit stride',
  unknown: 'Unknown stride',
};

export function highlightSource(highlighted: readonly Span[] | undefined): void {
  useLoops.setState({ highlighted });
}

export function showLoopGraph(graphed: LoopState['graphed']): void {
  useLoops.setState({ graphed });
  showPane('graph');
}

// After an edit, lines and columns no longer hold.
useWorkspace.subscribe(({ files }, previous) => {
  if (files !== previous.files) useLoops.setState({ highlighted: undefined, menu: undefined });
});
