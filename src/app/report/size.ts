import type { Workspace } from '../../engine/workspace.ts';
import { findLineStarts } from '../../source/source-text.ts';
import { formatCount } from '../../source/wording.ts';

export const countAllLines = ({ files }: Workspace): number =>
  files.reduce((sum, { text }) => sum + findLineStarts(text).length - 1, 0);

/** "2,879 lines, 1 file, 3 steps". */
export function describeSize(workspace: Workspace): string {
  const { files, pipeline = [] } = workspace;
  const lines = formatCount(countAllLines(workspace), 'line');
  return [lines, formatCount(files.length, 'file'), formatCount(pipeline.length, 'step')].join(', ');
}
