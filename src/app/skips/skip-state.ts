import { create } from 'zustand';
import type { SkippedPlace } from '../../engine/results.ts';
import type { PipelineEntry } from '../../engine/workspace.ts';
import type { FinishedRun } from '../state/run.ts';
import { useWorkspace } from '../state/workspace.ts';

export interface Skip {
  readonly place: SkippedPlace;
  readonly entry: PipelineEntry;
}

interface OpenSkips {
  readonly skips: readonly Skip[];
  /** The lines that the card must not cover, in pixels from the top of the editor. */
  readonly top: number;
  readonly height: number;
  readonly onClose: () => void;
}

export const useOpenSkips = create<{ readonly open?: OpenSkips }>(() => ({}));

/** The skipped places of one file, by their lines. */
export function groupSkips({ workspace, result }: FinishedRun, file: string): Map<number, Skip[]> {
  const lines = new Map<number, Skip[]>();
  workspace.pipeline?.forEach((entry, index) => {
    for (const place of result.steps[index]?.skipped ?? []) {
      if (place.file === file) lines.set(place.line, [...(lines.get(place.line) ?? []), { place, entry }]);
    }
  });
  return lines;
}

export const wouldTrustHelp = ({ place, entry }: Skip): boolean => place.trustWouldHelp === true && !entry.trust;

useWorkspace.subscribe(() => useOpenSkips.getState().open && useOpenSkips.setState({ open: undefined }));
