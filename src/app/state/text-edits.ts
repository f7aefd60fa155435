import { BYTE_ORDER_MARK, findLineStarts } from '../../source/source-text.ts';

/** Replaces a range whose lines and columns count from 1. */
export interface RangeEdit {
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly text: string;
}

const LINE_ENDS = /\r\n?|\n/g;

/** The text as an editor holds it: no byte-order mark, and one kind of line end. Lines and columns stay the same. */
export function normaliseText(text: string): string {
  return (text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text).replace(LINE_ENDS, '\n');
}

/** The one edit that turns a normalised text into another. It spares their common start and end. */
export function findEdit(before: string, after: string): RangeEdit {
  const shared = Math.min(before.length, after.length);
  let head = 0;
  while (head < shared && before[head] === after[head]) head++;
  if (isLowSurrogate(before, head)) head--;
  let tail = 0;
  while (tail < shared - head && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
  if (tail > 0 && isLowSurrogate(before, before.length - tail)) tail--;

  const [line, column] = locate(before, head);
  const [endLine, endColumn] = locate(before, before.length - tail);
  return { line, column, endLine, endColumn, text: after.slice(head, after.length - tail) };
}

/**
 * Applies edits that don't overlap. The rest of the text keeps its byte-order mark and each of its line ends,
 * and new lines end as the first line does.
 */
export function applyEdits(text: string, edits: readonly RangeEdit[]): string {
  const lineStarts = findLineStarts(text);
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const findOffset = (line: number, column: number): number => (lineStarts[line - 1] ?? text.length) + column - 1;

  const pieces: string[] = [];
  let copied = 0;
  for (const edit of edits.toSorted((left, right) => left.line - right.line || left.column - right.column)) {
    pieces.push(text.slice(copied, findOffset(edit.line, edit.column)), edit.text.replace(LINE_ENDS, lineEnd));
    copied = findOffset(edit.endLine, edit.endColumn);
  }
  pieces.push(text.slice(copied));
  return joinPieces(pieces.filter((piece) => piece !== ''));
}

/** Where line ends are mixed, a CR may come to stand before an LF. They must stay two line ends. */
function joinPieces(pieces: readonly string[]): string {
  return pieces
    .map((piece, index) => (piece.startsWith('\n') && pieces[index - 1]?.endsWith('\r') ? `\r${piece}` : piece))
    .join('');
}

function isLowSurrogate(text: string, offset: number): boolean {
  return offset > 0 && (text.codePointAt(offset - 1) ?? 0) > 0xffff;
}

function locate(text: string, offset: number): [line: number, column: number] {
  let line = 1;
  let lineStart = 0;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', lineStart)) {
    line++;
    lineStart = end + 1;
  }
  return [line, offset - lineStart + 1];
}
