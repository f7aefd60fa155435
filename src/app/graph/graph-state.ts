import { create } from 'zustand';
import type { GraphOptions } from '../../graph/options.ts';
import { useLink } from '../links/link-state.ts';
import { withOptionalFields } from '../state/values.ts';
import { updateWorkspace, useWorkspace } from '../state/workspace.ts';

const NO_OPTIONS: GraphOptions = {};

export const useGraphOptions = (): GraphOptions => useWorkspace(({ graph }) => graph ?? NO_OPTIONS);

/** `undefined` removes an option. */
export function updateGraphOptions(fields: Partial<GraphOptions>): void {
  updateWorkspace({ graph: withOptionalFields(useWorkspace.getState().graph ?? {}, fields) });
}

interface Choice {
  readonly id?: string;
  /** Present where the picture should pan to it. */
  readonly revealToken?: object;
}

export const useChoice = create<Choice>(() => ({}));

// The cursor of another pane takes over.
useLink.subscribe(({ link }) => {
  if (link && link.from !== 'graph' && useChoice.getState().id !== undefined) useChoice.setState({}, true);
});
