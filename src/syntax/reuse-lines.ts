// After an edit, the lines around it keep their nodes, and so all that is remembered about them.
import type { Line } from '../ir/nodes.ts';
import { textOfChunk, type LogicalLine } from '../source/logical-line.ts';
import type { Piece } from '../source/pieces.ts';
import type { SourceText } from '../source/source-text.ts';
import type { Dialect } from './read-lines.ts';

/** What a file's next version can take over. */
export interface Reading {
  readonly source: SourceText;
  readonly dialect: Dialect;
  readonly pieces: readonly Piece[];
  /** For each piece, its line, if that was read without a remark and by the piece's own text alone. */
  readonly reusable: readonly (Line | undefined)[];
}

/**
 * For each piece, the earlier line that it reads as, if any. Those lines are moved to the new text, so the positions
 * in the earlier tree no longer hold.
 */
export function takeOverLines(earlier: Reading, next: Omit<Reading, 'reusable'>): (Line | undefined)[] {
  const { pieces } = next;
  const lines = new Array<Line | undefined>(pieces.length).fill(undefined);
  if (!readsAlike(earlier, next)) return lines;

  const takeOver = (from: number, to: number): boolean => {
    const old = earlier.pieces[from];
    const piece = pieces[to];
    if (!old || !piece || !isSamePiece(old, piece)) return false;
    const line = earlier.reusable[from];
    lines[to] = line && moveLine(line, piece.line);
    return true;
  };

  let start = 0;
  while (takeOver(start, start)) start++;
  const shift = pieces.length - earlier.pieces.length;
  let end = earlier.pieces.length - 1;
  while (end >= start && end + shift >= start && takeOver(end, end + shift)) end--;
  return lines;
}

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** All its nodes share one logical line, so that one write moves them all. It gets its place once it is nested. */
function moveLine(line: Writable<Line>, { chunk, runSources, comments }: LogicalLine): Line | undefined {
  if (!line.origin) return undefined;
  const logical: Writable<LogicalLine> = line.origin.line;
  logical.chunk = chunk;
  logical.runSources = runSources;
  logical.comments = comments;
  line.place = undefined;
  return line;
}

function readsAlike(earlier: Reading, { source, dialect }: Omit<Reading, 'reusable'>): boolean {
  const describe = ({ macros, hasRecords }: Dialect): string =>
    [hasRecords, macros.mayBeDefined, ...macros.defined].join();
  return (
    earlier.source.form === source.form &&
    earlier.source.lastColumn === source.lastColumn &&
    describe(earlier.dialect) === describe(dialect)
  );
}

/** Where a C comment ends depends on the rest of the file, so the same lines may yet give another statement. */
function isSamePiece(old: Piece, piece: Piece): boolean {
  return (
    old.kind === piece.kind &&
    old.line.index === piece.line.index &&
    old.line.text === piece.line.text &&
    (old.kind !== 'hash' || (piece.kind === 'hash' && old.command === piece.command)) &&
    textOfChunk(old.line.chunk) === textOfChunk(piece.line.chunk)
  );
}
