import { ChevronDown, ChevronRight } from 'lucide-react';
import { useMemo, useState, type KeyboardEvent, type MouseEvent, type ReactElement } from 'react';
import { DEFAULT_INDENT } from '../../print/outline/options.ts';
import type { Outline } from '../../print/outline/outline.ts';
import { followPath, listAncestry, pathOf } from '../../print/outline/paths.ts';
import { EmptyState } from '../controls/EmptyState.tsx';
import { chooseRow, UNFOLDED, updateFileState, useFileState, useIrOptions, type Folding } from './ir-state.ts';
import { RowLabel } from './RowLabel.tsx';
import { RowList } from './RowList.tsx';
import { countSiblings, listVisibleRows, matchRows, ROW_MATCH } from './visible-rows.ts';

export interface OutlineViewProps {
  readonly outline: Outline;
  readonly chosen: number | undefined;
  readonly filter: string;
}

/** A filter starts with all its matches in view, and leaves the folds of the whole tree as they were. */
function useFolding(outline: Outline, filter: string): [Folding, (folding: Folding) => void] {
  const { folding } = useFileState(outline);
  const [filtered, setFiltered] = useState({ filter, folding: UNFOLDED });
  if (filter.trim() === '') return [folding, (next) => updateFileState(outline, { folding: next })];
  return [filtered.filter === filter ? filtered.folding : UNFOLDED, (next) => setFiltered({ filter, folding: next })];
}

export function IrTree({ outline, chosen, filter }: OutlineViewProps): ReactElement {
  const { labels, notes, depths, parents, ends, lines } = outline;
  const { indent = DEFAULT_INDENT } = useIrOptions();
  const [folding, setFolding] = useFolding(outline, filter);
  const matches = useMemo(() => matchRows(outline, filter), [outline, filter]);
  const { positions, childCounts } = useMemo(() => countSiblings(outline), [outline]);
  const isFolded = useMemo(() => {
    const exceptions = new Set(folding.exceptions.map((path) => followPath(outline, path)));
    return (id: number): boolean => (folding.isAllFolded && id > 0) !== exceptions.has(id);
  }, [outline, folding]);
  const rows = useMemo(() => listVisibleRows(outline, isFolded, matches), [outline, isFolded, matches]);
  // A node that a fold hides is stood in for by the fold.
  const current = chosen === undefined ? undefined : (listAncestry(outline, chosen).find(isFolded) ?? chosen);

  const hasChildren = (id: number): boolean =>
    matches ? matches.subarray(id + 1, ends[id]).some((match) => match !== ROW_MATCH.none) : ends[id] !== id + 1;

  function toggle(id: number): void {
    const path = pathOf(outline, id);
    const others = folding.exceptions.filter((other) => other !== path);
    setFolding({ ...folding, exceptions: others.length < folding.exceptions.length ? others : [...others, path] });
  }

  function handleKey(event: KeyboardEvent): void {
    if (current === undefined || !['ArrowLeft', 'ArrowRight', ' '].includes(event.key)) return;
    event.preventDefault();
    const isOpen = hasChildren(current) && !isFolded(current);
    if (event.key === 'ArrowLeft' && !isOpen) chooseRow(outline, Math.max(0, parents[current] ?? 0));
    else if (event.key === 'ArrowRight' && isOpen) chooseRow(outline, rows[rows.indexOf(current) + 1] ?? current);
    else if (hasChildren(current)) toggle(current);
  }

  function renderTwisty(id: number): ReactElement {
    if (!hasChildren(id)) return <span className="ir-twisty" />;
    const Icon = isFolded(id) ? ChevronRight : ChevronDown;
    const handleClick = (event: MouseEvent): void => {
      event.stopPropagation();
      toggle(id);
    };
    return (
      <span className="ir-twisty" aria-hidden onClick={handleClick}>
        <Icon />
      </span>
    );
  }

  if (rows.length === 0) return <EmptyState>No node holds that text.</EmptyState>;
  return (
    <RowList
      role="tree"
      label="IR tree"
      className="ir-tree"
      rows={rows}
      chosen={current === undefined ? -1 : rows.indexOf(current)}
      countLines={(id) => (labels[id]?.includes('\n') ? labels[id].split('\n').length : 1)}
      onChoose={(id, isOpened) => chooseRow(outline, id, isOpened)}
      onKeyDown={handleKey}
      describeRow={(id) => ({
        'aria-level': (depths[id] ?? 0) + 1,
        'aria-posinset': positions[id],
        'aria-setsize': childCounts[parents[id] ?? -1] ?? 1,
        'aria-expanded': hasChildren(id) ? !isFolded(id) : undefined,
        children: (
          <>
            <span className="ir-line" aria-hidden data-line={lines[id]} />
            <span
              className="ir-guides"
              style={{ width: `${(depths[id] ?? 0) * indent}ch`, backgroundSize: `${indent}ch` }}
            />
            {renderTwisty(id)}
            <RowLabel label={labels[id] ?? ''} note={notes[id]} filter={filter} />
          </>
        ),
      })}
    />
  );
}
