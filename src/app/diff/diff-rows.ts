// The rows that show a diff, with the unchanged lines far from any change folded away.
import { formatCount } from '../../source/wording.ts';
import type { Block, LineDiff } from './line-diff.ts';

export type Side = 'before' | 'after';

/** Lines count from 0, and the end is exclusive. */
export interface LineSpan {
  readonly start: number;
  readonly end: number;
}

export interface Row {
  /** A `filler` keeps the two sides of a split diff level. */
  readonly kind: 'same' | 'shifted' | 'removed' | 'added' | 'fold' | 'filler';
  readonly text: string;
  /** Its line on each side, from 0. */
  readonly before?: number;
  readonly after?: number;
  /** For a removed or added row. */
  readonly block?: Block;
  /** For a fold, the lines that it hides, on the side after. */
  readonly hidden?: LineSpan;
}

const CONTEXT_LINES = 3;
/** A fold takes a row itself. */
const SHORTEST_FOLD = 4;
const FILLER: Row = { kind: 'filler', text: '' };

/** `opened` lines, on the side after, are shown with their context. With a `side`, the rows are one half of a split diff. */
export function listRows(diff: LineDiff, opened: readonly LineSpan[], side?: Side): Row[] {
  const rows: Row[] = [];
  const shown = markShown(diff, opened);
  for (const block of diff.blocks) {
    if (block.kind === 'changed') addChanged(rows, diff, block, side);
    else addPaired(rows, diff, block, shown, side);
  }
  return rows;
}

function markShown({ after, blocks }: LineDiff, opened: readonly LineSpan[]): Uint8Array {
  const shown = new Uint8Array(after.length);
  const changes = blocks
    .filter(({ kind }) => kind !== 'same')
    .map(({ after, afterEnd }) => ({ start: after, end: afterEnd }));
  for (const { start, end } of [...changes, ...opened]) {
    shown.fill(1, Math.max(0, start - CONTEXT_LINES), end + CONTEXT_LINES);
  }
  return shown;
}

function addChanged(rows: Row[], diff: LineDiff, block: Block, side: Side | undefined): void {
  const start = rows.length;
  for (let { before } = block; before < block.beforeEnd && side !== 'after'; before++) {
    rows.push({ kind: 'removed', text: diff.before[before] ?? '', before, block });
  }
  for (let { after } = block; after < block.afterEnd && side !== 'before'; after++) {
    rows.push({ kind: 'added', text: diff.after[after] ?? '', after, block });
  }
  const height = Math.max(block.beforeEnd - block.before, block.afterEnd - block.after);
  while (rows.length < start + height) rows.push(FILLER);
}

function addPaired(rows: Row[], diff: LineDiff, block: Block, shown: Uint8Array, side: Side | undefined): void {
  const kind = block.kind === 'same' ? 'same' : 'shifted';
  for (let { after } = block; after < block.afterEnd; after++) {
    let end = after;
    while (end < block.afterEnd && !shown[end]) end++;
    if (end - after >= SHORTEST_FOLD) {
      rows.push({ kind: 'fold', text: formatCount(end - after, 'unchanged line'), hidden: { start: after, end } });
      after = end - 1;
      continue;
    }
    const before = block.before + after - block.after;
    rows.push({ kind, text: (side === 'before' ? diff.before[before] : diff.after[after]) ?? '', before, after });
  }
}

/** Keeps spans on their lines when lines come or go above them. */
export function moveSpans(spans: readonly LineSpan[], from: readonly string[], to: readonly string[]): LineSpan[] {
  const firstChanged = from.findIndex((line, index) => line !== to[index]);
  const move = (line: number): number =>
    firstChanged >= 0 && line > firstChanged ? Math.max(firstChanged, line + to.length - from.length) : line;
  return spans.map(({ start, end }) => ({ start: move(start), end: move(end) }));
}
