import { useMemo } from 'react';
import type { SourceMap } from '../../engine/source-map.ts';
import type { LineSpan, Side } from '../diff/diff-rows.ts';
import type { LinkedLines, ViewerLink } from '../editor/viewer-link.ts';
import { linkToSource, linkToStatement, setLink, useLink } from '../links/link-state.ts';
import { matchLink, overlaps, type Link, type ResultFile } from '../links/match-link.ts';
import { useSourceMap } from '../links/source-maps.ts';
import type { Comparison, FilePair } from './comparison.ts';

/** The lines of the output that the link is about, and the way to lead it from there. */
export function useOutputLink({ workspace, stepIndex }: Comparison, pair: FilePair, isDiff: boolean): ViewerLink {
  const link = useLink((state) => state.link);
  const file = (pair.input ?? pair.after).name;
  const stage = stepIndex === undefined ? (workspace.pipeline?.length ?? 0) : stepIndex + 1;
  const after = useSourceMap(workspace, link && { file, stage });
  // With all steps shown, the side before is the source itself, and needs no map.
  const needsBefore = link && isDiff && stepIndex !== undefined;
  const before = useSourceMap(workspace, needsBefore ? { file, stage: stepIndex } : undefined);

  const lines = useMemo((): LinkedLines | undefined => {
    if (!link || !after.map) return undefined;
    const { main, related } = matchLink(link, after.map, { file, stage });
    const earlier = before.map && locateEarlier(link, before.map, { file, stage: stage - 1 });
    return {
      after: locate(after.map, main),
      related: locate(after.map, related),
      before: stepIndex === undefined ? locateInSource(link, after.map, main, file) : (earlier ?? []),
    };
  }, [link, after.map, before.map, file, stage, stepIndex]);

  function lead(side: Side, index: number): void {
    const line = index + 1;
    if (side === 'before' && stepIndex === undefined) {
      return linkToSource('output', { file, line, column: 1 }, { shownFile: file });
    }
    const pick = ({ statements }: SourceMap): number => statements.findIndex(({ endLine }) => line <= endLine);
    void linkToStatement('output', workspace, { file, stage: side === 'after' ? stage : stage - 1 }, pick);
  }

  return {
    lines,
    move: link?.from === 'output' ? undefined : link,
    isSettled: after.isCurrent && (!needsBefore || before.isCurrent || !pair.before),
    onLead: lead,
    onDismiss: () => setLink(undefined),
  };
}

function locate({ statements }: SourceMap, indices: readonly number[]): LineSpan[] {
  return indices
    .flatMap((index) => statements[index] ?? [])
    .map(({ line, endLine }) => ({ start: line - 1, end: endLine }));
}

/** Before a step, the calls and loops that a statement stands for may still be there. */
function locateEarlier(link: Link, map: SourceMap, shown: ResultFile): LineSpan[] {
  const isReplaced = (index: number): boolean =>
    link.standsFor?.some((range) => overlaps(range, map.statements[index]?.source)) ?? false;
  return locate(map, [...matchLink(link, map, shown).main, ...[...map.statements.keys()].filter(isReplaced)]);
}

function locateInSource(link: Link, { statements }: SourceMap, indices: readonly number[], file: string): LineSpan[] {
  const whole = indices.map((index) => statements[index]?.source).find((source) => overlaps(link.source, source));
  return [whole ?? link.source, ...(link.standsFor ?? [])]
    .filter((range) => range.file === file)
    .map(({ line, endLine }) => ({ start: line - 1, end: endLine }));
}
