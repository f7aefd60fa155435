import type { Position } from './diagnostic.ts';

export type SourceForm = 'free' | 'fixed';

/** Where a line of preprocessed text stood in the user's files. */
export interface LineOrigin {
  readonly file: string;
  readonly line: number;
}

/** A file's text, cut into physical lines. */
export interface SourceText {
  readonly name: string;
  readonly text: string;
  readonly form: SourceForm;
  /** The last column that holds code: 72 or 132 in fixed form, Infinity in free form. */
  readonly lastColumn: number;
  /** The offset of each line, then the text's length. A byte-order mark stands before the first. */
  readonly lineStarts: readonly number[];
  /** One entry a line, where the preprocessor made this text. */
  readonly lineOrigins?: readonly LineOrigin[];
}

export const BYTE_ORDER_MARK = '\uFEFF';

export const byteOrderMarkOf = (text: string): string => (text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '');

export const isBlank = (char: string | undefined): boolean => char === ' ' || char === '\t' || char === '\f';

export const withoutLastLineEnd = (text: string): string => text.replace(/(?:\r\n?|\n)$/, '');

export function findLineStarts(text: string): number[] {
  const starts = [text.startsWith(BYTE_ORDER_MARK) ? 1 : 0];
  const lineEnd = /\r\n?|\n/g;
  while (lineEnd.test(text)) starts.push(lineEnd.lastIndex);
  if (starts.at(-1) !== text.length) starts.push(text.length);
  return starts;
}

export const countLines = (source: SourceText): number => source.lineStarts.length - 1;

/** The offset of a line, counted from 0. */
export const startOfLine = (source: SourceText, index: number): number =>
  source.lineStarts[index] ?? source.text.length;

/** A line, counted from 0, without its line end. */
export function lineAt(source: SourceText, index: number): string {
  const start = startOfLine(source, index);
  let end = startOfLine(source, index + 1);
  if (end > start && source.text[end - 1] === '\n') end--;
  if (end > start && source.text[end - 1] === '\r') end--;
  return source.text.slice(start, end);
}

/** The index of the last of the ascending `values` that is not above `wanted`, or 0. */
export function findLastAtMost(values: readonly number[], wanted: number): number {
  let low = 0;
  let high = values.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((values[middle] ?? Infinity) <= wanted) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The line, counted from 0, that holds an offset. */
export const lineIndexAt = (source: SourceText, offset: number): number =>
  Math.max(0, Math.min(findLastAtMost(source.lineStarts, offset), countLines(source) - 1));

export function positionAt(source: SourceText, offset: number): Position {
  const index = lineIndexAt(source, offset);
  const { file, line } = source.lineOrigins?.[index] ?? { file: source.name, line: index + 1 };
  return { file, line, column: Math.max(0, offset - startOfLine(source, index)) + 1 };
}
