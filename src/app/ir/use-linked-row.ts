import { useMemo } from 'react';
import type { SourceMap } from '../../engine/source-map.ts';
import type { Outline } from '../../print/outline/outline.ts';
import { useLink } from '../links/link-state.ts';
import { matchLink, type Link, type ResultFile } from '../links/match-link.ts';
import { useSourceMap } from '../links/source-maps.ts';
import { useSettledRun } from '../state/settled-run.ts';
import { describeResult } from './ir-state.ts';

/** Undefined unless another pane leads the link. Its `row` is missing where the IR does not hold what that points at. */
export function useLinkedRow(outline: Outline): { readonly row?: number } | undefined {
  const link = useLink((state) => (state.link?.from === 'ir' ? undefined : state.link));
  const workspace = useSettledRun((run) => run.finished?.workspace);
  const shown = useMemo(() => describeResult(workspace ?? {}, outline), [workspace, outline]);
  const { map } = useSourceMap(workspace, link && shown);
  return useMemo(() => link && map && { row: findLinkedRow(link, map, shown, outline) }, [link, map, shown, outline]);
}

function findLinkedRow(link: Link, map: SourceMap, shown: ResultFile, outline: Outline): number | undefined {
  const { main } = matchLink(link, map, shown);
  for (let index = main[0]; index !== undefined; index = map.statements[index]?.parent) {
    // An END or a blank line has no row, and is stood in for by the construct that holds it.
    const row = findRow(outline, index, link);
    if (row !== undefined) return row;
  }
  return undefined;
}

/** The statement's row; or, where its expressions are shown, the outermost one that starts nearest before the cursor. */
function findRow({ statements, lines, columns }: Outline, statement: number, link: Link): number | undefined {
  let best = statements.indexOf(statement);
  if (best < 0) return undefined;
  for (let row = best + 1; statements[row] === statement; row++) {
    const column = columns[row] ?? 0;
    const isBeforeCursor = lines[row] === link.source.line && column <= (link.column ?? 0);
    if (isBeforeCursor && (lines[best] !== lines[row] || column > (columns[best] ?? 0))) best = row;
  }
  return best;
}
