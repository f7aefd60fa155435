// Picks the line breaks of a flattened document. Each gap is weighed once against a bounded look ahead, so the time
// grows in step with the statement.
import { measureColumns } from '../source/indentation.ts';
import type { InnerComment } from '../source/logical-line.ts';
import { PLAIN_BLANK, type Token } from './tokens.ts';

/** What stands around the code on each line. */
export interface Margins {
  readonly width: number;
  readonly first: string;
  /** The start of a continuation line, given how deep in brackets it starts. */
  readonly next: (nesting: number) => string;
  /** Ends a line that is continued. */
  readonly tail: string;
  /** Ends a line, and starts the next, where the break falls inside a token. */
  readonly cut: readonly [tail: string, next: string];
  readonly comment: (text: string) => string;
  /** Columns to keep free at the end of the last line. */
  readonly reserve?: number;
}

/** gfortran's limit on a free-form line counts bytes. */
export const measureBytes = (text: string): number =>
  /^[ -~]*$/.test(text) ? text.length : new TextEncoder().encode(text).length;

/** Fixed form, whose lines have no tail, is cut by column. */
const measure = (text: string, { tail }: Margins): number => (tail === '' ? text.length : measureBytes(text));

const SHORTEST_PIECE = 8;

const isJoined = (token: Token): boolean => token.glued || token.solid === 'rest';

export function layOut(tokens: readonly Token[], margins: Margins): string[] {
  const lines: string[] = [];
  const widths = tokens.map(({ text }) => measure(text, margins));
  let text = margins.first;
  let column = measureColumns(text);
  let isEmpty = true;

  const startLine = (ending: string, start: string, comments: readonly InnerComment[] = []): void => {
    const [first] = comments;
    const trailing = first && !first.ownLine ? first : undefined;
    lines.push(text + ending + (trailing ? ` ${trailing.text}` : ''));
    for (const comment of comments) if (comment !== trailing) lines.push(margins.comment(comment.text));
    [text, column, isEmpty] = [start, measureColumns(start), true];
  };

  /** Whether the tokens from `index` up to the next gap that breaks as readily as `level` fit from `start` on. */
  const fits = (index: number, level: number, start: number): boolean => {
    let end = start;
    for (let at = index; at < tokens.length; at++) {
      const token = tokens[at];
      if (!token) break;
      if (at > index && !isJoined(token) && (token.level <= level || token.comments))
        return end + margins.tail.length <= margins.width;
      end += (at > index ? token.gap.length : 0) + (widths[at] ?? 0);
      if (end > margins.width) return false;
    }
    return end + (margins.reserve ?? 0) <= margins.width;
  };

  const shouldBreak = (token: Token, index: number): boolean => {
    if (isEmpty || isJoined(token)) return false;
    const here = column + token.gap.length;
    if (fits(index, token.level, here)) return false;
    const fresh = measureColumns(margins.next(token.nesting));
    if (!fits(index, Infinity, here))
      return fits(index, Infinity, fresh) || token.solid !== undefined || here + SHORTEST_PIECE > margins.width;
    return token.level === PLAIN_BLANK ? fits(index, PLAIN_BLANK, fresh) : fresh < here;
  };

  tokens.forEach((token, index) => {
    if ((token.comments && !isEmpty) || shouldBreak(token, index))
      startLine(margins.tail, margins.next(token.nesting), token.comments);
    const gap = isEmpty ? '' : token.gap;
    [text, column, isEmpty] = [text + gap, column + gap.length, false];
    const after = index === tokens.length - 1 ? (margins.reserve ?? 0) : margins.tail.length;
    let rest = token.text;
    for (let width = widths[index] ?? 0; column + width + after > margins.width && rest.length > 1 && !token.solid;) {
      const piece = takePiece(rest, margins.width - column - margins.cut[0].length, margins);
      [rest, width, text] = [rest.slice(piece.length), width - measure(piece, margins), text + piece];
      startLine(margins.cut[0], margins.cut[1]);
      isEmpty = false;
    }
    [text, column] = [text + rest, column + measure(rest, margins)];
  });
  return [...lines, text];
}

/** As much of a token as `room` holds, but never all, and never half a character or half a doubled quote. */
function takePiece(text: string, room: number, margins: Margins): string {
  let piece = '';
  let width = 0;
  for (const char of text) {
    width += measure(char, margins);
    if ((width > room && (piece !== '' || margins.tail === '')) || piece.length + char.length === text.length) break;
    piece += char;
  }
  const splitsQuotes = margins.tail !== '' && /['"]$/.test(piece) && text[piece.length] === piece.at(-1);
  return splitsQuotes && piece.length > 1 ? piece.slice(0, -1) : piece;
}
