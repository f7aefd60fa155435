// Puts tokens on the lines where they stood, and continues a line that has grown too long.
import { FIXED_MARGIN, readPhysicalLine, type PhysicalLine } from '../../source/physical-line.ts';
import { lineIndexAt, type SourceText } from '../../source/source-text.ts';
import type { Token } from './tokens.ts';

const FREE_WIDTH = 132;

/** A token with the blanks before it. */
interface Word {
  readonly text: string;
  /** By how much it grows when the preprocessor expands it. */
  readonly growth: number;
}

/** By the index of the physical line on which they start. Of tokens that overlap, the first counts. */
export function groupIntoRows(source: SourceText, tokens: readonly Token[]): Map<number, Token[]> {
  const rows = new Map<number, Token[]>();
  let row: Token[] = [];
  for (const token of tokens.toSorted((a, b) => a.start - b.start)) {
    const previous = row.at(-1);
    if (previous && token.start < previous.end) continue;
    const index = lineIndexAt(source, token.start);
    // A token that is split over lines takes the rest of its last line along.
    if (!previous || lineIndexAt(source, previous.end - 1) !== index) {
      row = [];
      rows.set(index, row);
    }
    row.push(token);
  }
  return rows;
}

/** `growths` is by the new names of macros. */
export function printRow(
  source: SourceText,
  index: number,
  row: readonly Token[],
  growths: ReadonlyMap<string, number>,
): string[] {
  const line = readPhysicalLine(source, index);
  const isFree = source.form === 'free';
  const { start = 0 } = row[0] ?? {};
  const { end = 0 } = row.at(-1) ?? {};
  const rest = source.text.slice(end, source.lineStarts[lineIndexAt(source, end - 1) + 1]);
  const tail = isFree ? (/^[ \t;]*&/.exec(rest)?.[0].replace(/[ \t]+/g, ' ') ?? '') : '';
  const words = row.map(({ text, start: from }, at): Word => ({
    text: keepMarks(source.text.slice(row[at - 1]?.end ?? from, from)) + text,
    growth: growths.get(text) ?? 0,
  }));
  return wrap(copyMargin(line, start - line.offset), words, tail, line, source);
}

/** Between tokens stand blanks, `;`, `&` and labels, and perhaps a C comment. */
const keepMarks = (gap: string): string => gap.replace(/(?:\/\*|^(?!.*\/\*)).*?\*\//g, ' ').replace(/[^ \t;&\d]/g, '');

function copyMargin({ text, start, labelField = '' }: PhysicalLine, column: number): string {
  const margin = text.slice(0, Math.min(start, column));
  const cleaned = /\D/.test(labelField) ? margin.replace(/^.{1,5}/, (field) => field.replace(/[^\s\d]/g, ' ')) : margin;
  return cleaned + keepMarks(text.slice(margin.length, column));
}

function wrap(margin: string, words: readonly Word[], tail: string, line: PhysicalLine, source: SourceText): string[] {
  const whole = margin + words.map(({ text }) => text).join('') + tail;
  const expanded = words.reduce((length, { growth }) => length + growth, whole.length);
  const isFree = source.form === 'free';
  const limit = isFree ? Math.max(FREE_WIDTH, line.text.replace(/\s*![^'"]*$/, '').length) : line.limit;
  const sentinel = line.sentinel ?? (line.conditional ? '$' : undefined);
  const canContinue = line.sentinel === undefined || /^\$(omp|acc|cuf)/.test(line.sentinel);
  if (expanded <= limit || !canContinue) return [whole];

  const opening = `${(sentinel ? `!${sentinel}` : '').padEnd(FIXED_MARGIN - 1)}&`;
  const mark = isFree ? '&' : '';
  const lines: string[] = [];
  let room = isFree ? limit - ' &'.length : limit;
  let current = margin;
  let grown = 0;
  const breakLine = (next: string): void => {
    lines.push(current + mark);
    current = next;
    grown = 0;
    if (!isFree) room = source.lastColumn;
  };
  for (const [at, { text, growth }] of words.entries()) {
    if (at > 0 && current.length + grown + text.length + growth > room) breakLine(opening);
    current += text;
    grown += growth;
    // Both forms allow a break inside a token, in fixed form if the line is full.
    while (current.length > room) {
      const overflow = current.slice(room);
      current = current.slice(0, room);
      breakLine(opening + overflow);
    }
  }
  return [...lines, current + tail];
}
