// The one thing that the source, the output, the IR and the graph all point at.
import { create } from 'zustand';
import type { SourceMap } from '../../engine/source-map.ts';
import type { Workspace } from '../../engine/workspace.ts';
import type { Position } from '../../source/diagnostic.ts';
import { revealSource, showResultFile } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';
import type { Link, ResultFile } from './match-link.ts';
import { loadSourceMap } from './source-maps.ts';

export const useLink = create<{ readonly link?: Link }>(() => ({}));

/** Counts the moves of the cursor, so that a slow answer can't overtake a later move. */
let moveCount = 0;

export function setLink(link: Link | undefined): void {
  moveCount++;
  if (link !== useLink.getState().link) useLink.setState({ link });
}

/** Points at a place of the source from another pane. With `shownFile`, the results stay on that file. */
export function linkToSource(
  from: Link['from'],
  { file, line, column }: Position,
  { takesFocus = false, shownFile }: { takesFocus?: boolean; shownFile?: string } = {},
): void {
  setLink({ from, source: { file, line, endLine: line }, column });
  revealSource({ file, line, column }, { takesFocus });
  if (shownFile !== undefined) showResultFile(shownFile);
}

/** Points at the statement of a result that `pick` finds. */
export async function linkToStatement(
  from: Link['from'],
  workspace: Workspace,
  shown: ResultFile,
  pick: (map: SourceMap) => number,
): Promise<void> {
  const move = ++moveCount;
  const map = await loadSourceMap(workspace, shown);
  if (!map || move !== moveCount) return;
  const index = pick(map);
  const { source, standsFor, borrowsFrom } = map.statements[index] ?? {};
  if (!source) return setLink(undefined);
  setLink({ from, source, standsFor, borrowsFrom, copy: { ...shown, index } });
  // A row of the IR has already shown its own column.
  if (from === 'ir') return;
  revealSource(source, { takesFocus: false });
  showResultFile(shown.file);
}

useWorkspace.subscribe((now, before) => {
  const { link } = useLink.getState();
  const keepsSteps = now.pipeline === before.pipeline && now.preprocess === before.preprocess;
  if (now.files !== before.files) {
    // Typing moves the source's cursor along. After any other change of the files, the lines no longer hold.
    const isLinked = ({ name }: { name: string }): boolean => name === link?.source.file;
    const isTyping = keepsSteps && now.files.every((file, index) => file === before.files[index] || isLinked(file));
    if (link?.from !== 'source' || !isTyping) setLink(undefined);
  } else if (link?.copy && !keepsSteps) {
    setLink({ ...link, copy: undefined });
  }
});
