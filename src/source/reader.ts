import { findCCommentEnd } from './c-comments.ts';
import { conditionalRole, findBranchEnd, isNeverTrue, readHashLine } from './hash-lines.ts';
import { Joiner, newDraft, type Draft } from './joiner.ts';
import type { Chunk, LogicalLine } from './logical-line.ts';
import { commentText, readPhysicalLine, type PhysicalLine } from './physical-line.ts';
import type { Piece, SplitPiece, StatementPiece } from './pieces.ts';
import { countLines, startOfLine, type SourceText } from './source-text.ts';
import { continuesAt, listReadings, measureSplitStatement } from './split-statement.ts';

interface Reader {
  readonly source: SourceText;
  readonly lines: readonly PhysicalLine[];
  readonly pieces: Piece[];
}

const NO_COMMENTS: LogicalLine['comments'] = [];
const AT_START = [0];

/** Cuts a file into clean statements, directives, comments and `#` lines. */
export function readPieces(source: SourceText): Piece[] {
  const lines: PhysicalLine[] = [];
  for (let index = 0; index < countLines(source); index++) lines.push(readPhysicalLine(source, index));
  const reader: Reader = { source, lines, pieces: [] };
  let next = 0;
  for (let line = lines[next]; line; line = lines[next]) next = readFrom(reader, line);
  return reader.pieces;
}

/** Lines that are taken as they stand. */
export function plainLine(source: SourceText, firstLine: number, endLine: number, text = '', column = 0): LogicalLine {
  const chunk = { source, firstLine, endLine, count: 1 };
  const runSources = [startOfLine(source, firstLine) + column];
  return { chunk, index: 0, text, runStarts: AT_START, runSources, comments: NO_COMMENTS };
}

/** Each of the `read…` functions returns the first line that it did not take. */
function readFrom(reader: Reader, line: PhysicalLine): number {
  const { source, pieces } = reader;
  switch (line.kind) {
    case 'blank':
    case 'comment': {
      const text = line.kind === 'comment' ? commentText(line) : '';
      pieces.push({ kind: line.kind, line: plainLine(source, line.index, line.index + 1, text, line.start) });
      return line.index + 1;
    }
    case 'hash':
      return readHash(reader, line);
    case 'directive':
      return readDirective(reader, line);
    case 'code': {
      const commentEnd = findCCommentEnd(source, line);
      return commentEnd ? readRaw(reader, 'comment', line.index, commentEnd) : readStatements(reader, line);
    }
  }
}

function readRaw(
  { source, pieces }: Reader,
  command: string,
  firstLine: number,
  endLine: number,
  argument = '',
): number {
  if (endLine > firstLine)
    pieces.push({ kind: 'hash', line: plainLine(source, firstLine, endLine), command, argument });
  return endLine;
}

function readHash(reader: Reader, line: PhysicalLine): number {
  const hash = readHashLine(reader.lines, line.index);
  const next = readRaw(reader, hash.command, line.index, hash.endLine, hash.argument);
  return isNeverTrue(hash) ? readRaw(reader, 'disabled', next, findBranchEnd(reader.lines, next)) : next;
}

function toLogicalLine(draft: Draft, chunk: Chunk, index: number): LogicalLine {
  const { text, runStarts, runSources, comments } = draft;
  if (runStarts.length === 0)
    return { ...plainLine(chunk.source, chunk.firstLine, chunk.endLine), chunk, index, comments };
  // The draft's lists have room to spare, and these are kept as long as the statement.
  return {
    chunk,
    index,
    text,
    runStarts: runStarts.length === 1 && runStarts[0] === 0 ? AT_START : runStarts.slice(),
    runSources: runSources.slice(),
    comments: comments.length > 0 ? comments.slice() : NO_COMMENTS,
  };
}

function readDirective({ source, lines, pieces }: Reader, first: PhysicalLine): number {
  const joiner = new Joiner(source, true);
  joiner.addCode(first);
  let endLine = first.index + 1;
  for (;;) {
    const next = findNext(lines, endLine, (line) => line.kind !== 'comment' && line.kind !== 'blank');
    if (!next || next.sentinel !== first.sentinel || !(joiner.awaitsContinuation || next.continues)) break;
    for (const remark of lines.slice(endLine, next.index)) joiner.addRemark(remark);
    joiner.addCode(next);
    endLine = next.index + 1;
  }
  for (const draft of joiner.finish()) {
    // A `#` line cuts the directive. Its parts stand alone, and the `&` stays as a word.
    if (joiner.awaitsContinuation) draft.text += '&';
    const line = toLogicalLine(draft, { source, firstLine: first.index, endLine, count: 1 }, 0);
    pieces.push({ kind: 'directive', line, sentinel: first.sentinel ?? '', comment: draft.comment });
  }
  return endLine;
}

function findNext(
  lines: readonly PhysicalLine[],
  from: number,
  test: (line: PhysicalLine) => boolean,
): PhysicalLine | undefined {
  for (let line = lines[from]; line; line = lines[line.index + 1]) if (test(line)) return line;
  return undefined;
}

function readStatements(reader: Reader, first: PhysicalLine): number {
  const { source, lines, pieces } = reader;
  const joiner = new Joiner(source);
  joiner.addCode(first);
  let endLine = first.index + 1;
  while (source.form === 'free' ? joiner.awaitsContinuation : continuesAt(lines, endLine)) {
    const next = findNext(lines, endLine, (line) => line.kind === 'code' || line.kind === 'hash');
    if (!next) break;
    if (next.kind === 'hash' || next.conditional !== first.conditional) return readSplit(reader, first);
    for (const remark of lines.slice(endLine, next.index)) joiner.addRemark(remark);
    joiner.addCode(next);
    endLine = next.index + 1;
  }
  const drafts = joiner.finish();
  const chunk = { source, firstLine: first.index, endLine, count: drafts.length };
  drafts.forEach((draft, index) => {
    if (first.continues)
      draft.fault ??= { message: 'This continuation line follows no statement.', offset: first.offset };
    pieces.push(toStatementPiece(draft, chunk, index, first.conditional));
  });
  return endLine;
}

function toStatementPiece(draft: Draft, chunk: Chunk, index: number, conditional?: boolean): StatementPiece {
  const { label, comment, fault } = draft;
  return { kind: 'statement', line: toLogicalLine(draft, chunk, index), label, comment, conditional, fault };
}

function readSplit({ source, lines, pieces }: Reader, first: PhysicalLine): number {
  const { endLine, outerGroups } = measureSplitStatement(lines, first.index, source);
  const firstLine = takeBackOpenings(pieces, outerGroups) ?? first.index;
  const chunk = { source, firstLine, endLine, count: 1 };
  const isCode = (line: PhysicalLine): boolean => line.kind === 'code';
  const readings: SplitPiece['readings'][number][] = [];
  for (const reading of listReadings(lines, firstLine, endLine)) {
    const code = reading.filter(isCode);
    const draft = joinOneStatement(code, source);
    const conditional = code.every((line) => line.conditional) || undefined;
    const codeLines = code.map((line) => line.index);
    if (draft) readings.push({ statement: toStatementPiece(draft, chunk, 0, conditional), codeLines });
  }
  const code = lines.slice(firstLine, endLine).filter(isCode);
  const holdsInclude = lines
    .slice(firstLine, endLine)
    .some(({ kind, text }) => kind === 'hash' && /^\s*#\s*include/.test(text));
  pieces.push({
    kind: 'split',
    line: joinAll(code, chunk),
    readings,
    holdsInclude,
    codeLines: code.map((line) => line.index),
  });
  return endLine;
}

/** Removes the pieces back to the `#if` lines that a statement starts under, and returns the line of the outermost. */
function takeBackOpenings(pieces: Piece[], groups: number): number | undefined {
  let needed = groups;
  for (let index = pieces.length - 1; index >= 0 && needed > 0; index--) {
    const piece = pieces[index];
    const role = piece?.kind === 'hash' ? conditionalRole(piece.command) : undefined;
    if (role === 'closes') needed++;
    if (role === 'opens' && --needed === 0) return pieces.splice(index)[0]?.line.chunk.firstLine;
  }
  return undefined;
}

function joinOneStatement(code: readonly PhysicalLine[], source: SourceText): Draft | undefined {
  const joiner = new Joiner(source);
  for (const [index, line] of code.entries()) {
    const continues = source.form === 'free' ? joiner.awaitsContinuation : line.continues === true;
    if (continues !== index > 0) return undefined;
    joiner.addCode(line);
  }
  const drafts = joiner.finish();
  return drafts.length === 1 && code.length > 0 && !joiner.awaitsContinuation ? drafts[0] : undefined;
}

function joinAll(code: readonly PhysicalLine[], chunk: Chunk): LogicalLine {
  const all = newDraft();
  for (const line of code) {
    const joiner = new Joiner(chunk.source, true);
    joiner.addCode(line);
    for (const draft of joiner.finish()) {
      for (const start of draft.runStarts) all.runStarts.push(start + all.text.length);
      for (const source of draft.runSources) all.runSources.push(source);
      all.text += `${draft.text} `;
    }
  }
  return toLogicalLine(all, chunk, 0);
}
