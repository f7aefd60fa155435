import type { Position } from './diagnostic.ts';
import { findLastAtMost, lineAt, positionAt, startOfLine, type SourceText } from './source-text.ts';

/** Whole physical lines that belong together: a continued statement, or statements joined by `;`. */
export interface Chunk {
  readonly source: SourceText;
  /** Counted from 0; `endLine` is the first line after the chunk. */
  readonly firstLine: number;
  readonly endLine: number;
  /** How many statements share these lines. */
  readonly count: number;
}

/** A comment on or between the lines of a continued statement. */
export interface InnerComment {
  /** The offset in the clean text that it stands before. */
  readonly at: number;
  /** From the `!` on. */
  readonly text: string;
  readonly ownLine: boolean;
  /** Its physical line, counted from 0. */
  readonly line: number;
}

/** One statement or directive, clean of continuations, comments and its label, with the map back to the source. */
export interface LogicalLine {
  readonly chunk: Chunk;
  /** Its place among the statements of the chunk. */
  readonly index: number;
  readonly text: string;
  /** Runs of characters copied from the source: where each starts in `text`, and where in the source. */
  readonly runStarts: readonly number[];
  readonly runSources: readonly number[];
  readonly comments: readonly InnerComment[];
}

/** With its line ends. */
export const textOfChunk = ({ source, firstLine, endLine }: Chunk): string =>
  source.text.slice(startOfLine(source, firstLine), startOfLine(source, endLine));

/** Without their line ends. */
export const linesOfChunk = ({ source, firstLine, endLine }: Chunk): string[] =>
  Array.from({ length: endLine - firstLine }, (_, at) => lineAt(source, firstLine + at));

/** The source offset of a character of the clean text. */
export function sourceOffset(line: LogicalLine, at: number): number {
  const run = findLastAtMost(line.runStarts, at);
  return (line.runSources[run] ?? 0) + at - (line.runStarts[run] ?? 0);
}

export const positionInLine = (line: LogicalLine, at: number): Position =>
  positionAt(line.chunk.source, sourceOffset(line, at));

/** Whether a blank or a line break stood before a character. Fixed form's clean text no longer shows it. */
export const hasGapBefore = (line: LogicalLine, at: number): boolean =>
  sourceOffset(line, at) > sourceOffset(line, at - 1) + 1;
