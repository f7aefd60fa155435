// Works out, for each physical line of a chunk, what code stood on it and what code now should.
import { readingsOf } from '../ir/walk.ts';
import { sourceOffset, type LogicalLine } from '../source/logical-line.ts';
import type { Span } from './alignment.ts';
import type { Style } from './margins.ts';
import type { CodeLine } from './statement-doc.ts';
import { wouldMerge, type Token } from './tokens.ts';
import { groupByLine, lineOfSpan, physicalLineOf, traceTokens, type Trace } from './traced-tokens.ts';

export interface Row {
  /** The source offsets of the old code. */
  start: number;
  end: number;
  /** The new code, with the source's own spelling and blanks wherever they can stay. */
  code: string;
  tokens: Token[];
  /** A token runs into or out of this line. */
  isCut: boolean;
  isTouched: boolean;
}

/** By physical line. Nothing, where the statements can't be traced to their lines. */
export function buildRows(statements: readonly CodeLine[], style: Style): Map<number, Row> | undefined {
  const rows = new Map<number, Row>();
  for (const statement of statements) {
    const readings = statement.kind === 'directive' ? [statement] : readingsOf(statement);
    for (const reading of readings) {
      const own = buildOwnRows(reading, style);
      if (!own) return undefined;
      for (const [index, row] of own) {
        const other = rows.get(index);
        if (other && readings.length > 1 && other.code !== row.code) return undefined;
        rows.set(index, other && readings.length === 1 ? joinRows(other, row, reading) : row);
      }
    }
  }
  return rows;
}

/** Two statements on one line, with the `;` and any label between them. */
function joinRows(left: Row, right: Row, { origin }: CodeLine): Row {
  const between = origin?.line.chunk.source.text.slice(left.end, right.start) ?? '; ';
  const [isCut, isTouched] = [left.isCut || right.isCut, left.isTouched || right.isTouched];
  return { start: left.start, end: right.end, code: left.code + between + right.code, tokens: [], isCut, isTouched };
}

function buildOwnRows(statement: CodeLine, style: Style): Map<number, Row> | undefined {
  const { tokens, trace } = traceTokens(statement, style, 'case-and-spacing');
  if (!trace) return undefined;
  const rows = locateOldCode(trace);
  let next = 0;
  // The lines take the tokens in their order, but for a line that comes up twice.
  const indexOf = (token: Token): number => {
    const index = tokens[next] === token ? next : tokens.indexOf(token);
    next = index + 1;
    return index;
  };
  for (const [index, own] of groupByLine(tokens, trace)) {
    const row = rows.get(index);
    if (!row) return undefined;
    row.tokens = own;
    for (const token of own) {
      const [gap, text] = spellAsInSource(tokens, indexOf(token), trace);
      row.code += token === own[0] ? text : gap + text;
    }
  }
  const oldByLine = groupByLine(trace.old, { ...trace, homes: trace.old.map((_, index) => index) });
  for (const [index, row] of rows) row.isTouched = !areSameTokens(row.tokens, oldByLine.get(index) ?? []);
  return rows;
}

const normalise = ({ text, role }: Token): string => (role === 'keyword' ? text.toLowerCase() : text);

const areSameTokens = (first: readonly Token[], second: readonly Token[]): boolean =>
  first.length === second.length &&
  second.every((token, index) => first[index] !== undefined && normalise(first[index]) === normalise(token));

function locateOldCode({ line, spans }: Trace): Map<number, Row> {
  const rows = new Map<number, Row>();
  for (const span of spans) {
    if (span.end === span.start) continue;
    const end = sourceOffset(line, span.end - 1) + 1;
    const first = physicalLineOf(line, span.start);
    const last = physicalLineOf(line, span.end - 1);
    for (let index = first; index <= last; index++) {
      let row = rows.get(index);
      if (!row) {
        row = { start: sourceOffset(line, span.start), end, code: '', tokens: [], isCut: false, isTouched: false };
        rows.set(index, row);
      }
      row.end = end;
      row.isCut ||= last > first;
    }
  }
  return rows;
}

const sourceBetween = (line: LogicalLine, from: number, to: number): string =>
  line.chunk.source.text.slice(sourceOffset(line, from), sourceOffset(line, to - 1) + 1);

function spellAsInSource(tokens: readonly Token[], index: number, trace: Trace): [gap: string, text: string] {
  const { line, old, spans, matches } = trace;
  const token = tokens[index];
  const match = matches[index] ?? -1;
  const span = spans[match];
  if (!token) return ['', ''];
  const isKept = span !== undefined && (token.role !== 'leaf' || token.text === old[match]?.text);
  const keepsNeighbours = matches[index - 1] === match - 1 && (matches[index + 1] ?? old.length) === match + 1;
  if (isKept && span.end === span.start && keepsNeighbours) return ['', ''];
  const text = isKept && span.end > span.start ? sourceBetween(line, span.start, span.end) : token.text;
  const gap = findSourceGap(index, trace);
  const before = tokens[index - 1];
  const stoodTogether = span !== undefined && matches[index - 1] === match - 1;
  if (token.glued && !stoodTogether) return ['', text];
  const runsTogether = gap === '' && !stoodTogether && before !== undefined && wouldMerge(before, token);
  return [gap === undefined || runsTogether ? token.gap : gap, text];
}

function findSourceGap(index: number, { line, spans, gapsFrom, matches }: Trace): string | undefined {
  const from = gapsFrom[index] ?? -1;
  const before: Span | undefined = spans[from - 1];
  const after = spans[from];
  if (!before || !after || after.end === after.start || before.end === 0) return undefined;
  if (physicalLineOf(line, before.end - 1) !== lineOfSpan(line, after)) return undefined;
  const gap = line.chunk.source.text.slice(sourceOffset(line, before.end - 1) + 1, sourceOffset(line, after.start));
  // It may hold an optional comma, which is only sure to be right between the same two tokens.
  return /^\s*$/.test(gap) || (matches[index] === from && matches[index - 1] === from - 1) ? gap : undefined;
}
