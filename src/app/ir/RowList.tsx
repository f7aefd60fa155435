import { defaultRangeExtractor, useVirtualizer, type Range, type VirtualItem } from '@tanstack/react-virtual';
import {
  useCallback,
  useEffect,
  useId,
  useRef,
  type HTMLAttributes,
  type KeyboardEvent,
  type ReactElement,
  type ReactNode,
} from 'react';

const LINE_HEIGHT = 20;

interface RowListProps<Row> {
  readonly role: 'tree' | 'grid';
  readonly label: string;
  readonly className: string;
  readonly rows: readonly Row[];
  /** The index of the chosen row, or -1. */
  readonly chosen: number;
  /** The names of a grid's columns. */
  readonly columns?: readonly string[];
  readonly countLines?: (row: Row) => number;
  /** The attributes and children of a row's element. */
  readonly describeRow: (row: Row) => HTMLAttributes<HTMLDivElement>;
  /** `isOpened` for Enter and a double click. */
  readonly onChoose: (row: Row, isOpened: boolean) => void;
  readonly onKeyDown?: (event: KeyboardEvent) => void;
}

/** Holds only the rows in view. The focus stays on the list, and the keys move the choice. */
export function RowList<Row>(props: RowListProps<Row>): ReactElement {
  const { role, label, className, rows, chosen, columns, countLines, describeRow, onChoose, onKeyDown } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const listId = useId();
  const headHeight = columns ? LINE_HEIGHT + 4 : 0;
  // eslint-disable-next-line react-hooks/incompatible-library -- It matters only to the React Compiler, which the build does not use.
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: (index) => LINE_HEIGHT * (countLines?.(rows[index] as Row) ?? 1),
    // A new function makes it work out the heights again, as other rows call for.
    getItemKey: useCallback((index: number) => (index < rows.length ? index : -1), [rows]),
    // Assistive technology needs the chosen row even when it is out of view.
    rangeExtractor: useCallback(
      (range: Range) =>
        [...new Set([...defaultRangeExtractor(range), ...(chosen >= 0 ? [chosen] : [])])].sort((a, b) => a - b),
      [chosen],
    ),
    overscan: 12,
    scrollMargin: headHeight,
    scrollPaddingStart: headHeight + 2 * LINE_HEIGHT,
    scrollPaddingEnd: 2 * LINE_HEIGHT,
  });

  useEffect(() => {
    if (chosen >= 0) virtualizer.scrollToIndex(chosen);
  }, [chosen, virtualizer]);

  function handleKey(event: KeyboardEvent): void {
    const page = Math.max(1, Math.floor(event.currentTarget.clientHeight / LINE_HEIGHT) - 2);
    const moves: Record<string, number> = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      Home: -Infinity,
      End: Infinity,
      Enter: 0,
    };
    const move = moves[event.key];
    if (move === undefined) return onKeyDown?.(event);
    event.preventDefault();
    const row = rows[Math.max(0, Math.min(rows.length - 1, chosen + move))];
    if (row !== undefined) onChoose(row, event.key === 'Enter');
  }

  function renderRow({ index, start, size }: VirtualItem): ReactNode {
    const row = rows[index] as Row;
    const { style, className: rowClass = '', ...attributes } = describeRow(row);
    return (
      <div
        key={index}
        id={`${listId}-${index}`}
        role={role === 'tree' ? 'treeitem' : 'row'}
        className={`ir-row ${rowClass}`}
        aria-selected={index === chosen}
        aria-rowindex={columns && index + 2}
        style={{ ...style, top: start - headHeight, height: size }}
        onClick={({ detail }) => onChoose(row, detail > 1)}
        {...attributes}
      />
    );
  }

  return (
    <div
      ref={scroller}
      className={`ir-rows ${className}`}
      role={role}
      aria-label={label}
      aria-rowcount={columns && rows.length + 1}
      aria-activedescendant={chosen >= 0 ? `${listId}-${chosen}` : undefined}
      tabIndex={0}
      onKeyDown={handleKey}
    >
      {columns && (
        <div role="row" className="ir-head" aria-rowindex={1} style={{ height: headHeight }}>
          {columns.map((column) => (
            <span key={column} role="columnheader">
              {column}
            </span>
          ))}
        </div>
      )}
      <div
        role={columns ? 'rowgroup' : 'presentation'}
        className="ir-track"
        style={{ height: virtualizer.getTotalSize() }}
      >
        {virtualizer.getVirtualItems().map(renderRow)}
      </div>
    </div>
  );
}
