// The words that differ within a changed block.
import { diffArrays } from 'diff';
import type { Block, LineDiff } from './line-diff.ts';

/** Columns count from 1, and the end is exclusive. */
export interface WordMark {
  readonly line: number;
  readonly column: number;
  readonly endColumn: number;
}

export interface WordMarks {
  readonly before: readonly WordMark[];
  readonly after: readonly WordMark[];
}

const NO_MARKS: WordMarks = { before: [], after: [] };
const MOST_LINES = 60;
const MOST_CHARACTERS = 6000;
const MOST_EDITS = 200;
/** Where less of the shorter side stays, marks would only clutter the rewritten lines. */
const LEAST_KEPT_SHARE = 0.5;

interface Word extends WordMark {
  readonly text: string;
}

/** The part of a block that is compared for one of its lines. A long block with even sides is taken line by line. */
export function narrowBlock(block: Block, offset: number): Block | undefined {
  const [removed, added] = [block.beforeEnd - block.before, block.afterEnd - block.after];
  if (removed + added <= MOST_LINES) return block;
  if (removed !== added) return undefined;
  const [before, after] = [block.before + offset, block.after + offset];
  return { kind: 'changed', before, beforeEnd: before + 1, after, afterEnd: after + 1 };
}

export function diffWords(diff: LineDiff, block: Block): WordMarks {
  const before = splitWords(diff.before, block.before, block.beforeEnd);
  const after = splitWords(diff.after, block.after, block.afterEnd);
  if (before.length === 0 || after.length === 0) return NO_MARKS;
  const textsOf = (words: readonly Word[]): string[] => words.map(({ text }) => text);
  const changes = diffArrays(textsOf(before), textsOf(after), { maxEditLength: MOST_EDITS }) ?? [];

  const marks = { before: [] as WordMark[], after: [] as WordMark[] };
  let [left, right, kept] = [0, 0, 0];
  for (const { added, removed, count } of changes) {
    if (removed) marks.before.push(...joinWords(before.slice(left, left + count)));
    else if (added) marks.after.push(...joinWords(after.slice(right, right + count)));
    else kept += count;
    if (!added) left += count;
    if (!removed) right += count;
  }
  return kept >= LEAST_KEPT_SHARE * Math.min(before.length, after.length) ? marks : NO_MARKS;
}

function splitWords(lines: readonly string[], start: number, end: number): Word[] {
  const own = lines.slice(start, end);
  if (own.reduce((sum, { length }) => sum + length, 0) > MOST_CHARACTERS) return [];
  return own.flatMap((line, offset) =>
    [...line.matchAll(/\w+|\S/gu)].map(({ 0: text, index }) => ({
      text,
      line: start + offset,
      column: index + 1,
      endColumn: index + 1 + text.length,
    })),
  );
}

/** One mark a line. */
function joinWords(words: readonly Word[]): WordMark[] {
  const marks = new Map<number, WordMark>();
  for (const { line, column, endColumn } of words) {
    marks.set(line, { line, column: marks.get(line)?.column ?? column, endColumn });
  }
  return [...marks.values()];
}
