import { create } from 'zustand';
import type { GraphOptions } from '../../graph/options.ts';
import { useLink } from '../links/link-state.ts';
import { withFields } from '../state/values.ts';
import { updateWorkspace, useWorkspace } from '../state/workspace.ts';

const NO_OPTIONS: GraphOptions = {};

export const useGraphOptions = (): GraphOptions => useWorkspace(({ graph }) => graph ?? NO_OPTIONS);

/** `undefined` removes an option. */
export function updateGraphOptions(fields: Partial<GraphOptions>): void {
  const graph = withFields(useWorkspace.getState().graph ?? {}, fields);
  updateWorkspace({ graph: Object.keys(graph).length > 0 ? graph : undefined });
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
