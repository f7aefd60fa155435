import type { Position } from '../diagnostic.ts';
import { findLastAtMost, findLineStarts } from '../source-text.ts';

export interface NamedText {
  readonly name: string;
  readonly text: string;
}

/** A fault after which the rest of the file makes no sense, or a limit that was passed. */
export class Refusal extends Error {
  readonly position: Position;

  constructor(message: string, position: Position) {
    super(message);
    this.position = position;
  }
}

const BACKSLASH_CONTINUATION = /\\[ \t\f\v]*(?:\r\n?|\n)/g;
const LINE_END = /\r\n?|\n|$/g;
/** A backslash hides a quote from the preprocessor, whatever Fortran makes of it. */
const QUOTE_OR_COMMENT = /\\[\\'"]|['"]|\/\*|[\r\n]|$/g;

/** The quote that is open after `token`, given the one that was open before it; '' for none. */
export function followQuote(quote: string, token: string): string {
  if (token === quote) return '';
  return quote === '' && (token === '"' || token === "'") ? token : quote;
}

/** Searches with a global pattern that always matches, if only at the end. */
export function findNext(pattern: RegExp, text: string, from: number): { token: string; start: number; end: number } {
  pattern.lastIndex = from;
  const match = pattern.exec(text);
  const start = match?.index ?? text.length;
  const token = match?.[0] ?? '';
  return { token, start, end: start + token.length };
}

/** A place in a file whose backslash continuations are joined. */
export class Cursor {
  readonly file: string;
  readonly text: string;
  at = 0;
  /** What `#line` makes of `__FILE__` and `__LINE__`. Diagnostics keep the true place. */
  presumedFile: string;
  lineShift = 0;
  /** Where each line of the file starts in `text`. */
  private readonly lineStarts: number[] = [];

  constructor({ name, text }: NamedText, joinsLines = true) {
    this.file = name;
    this.presumedFile = name;
    this.text = '';
    const starts = findLineStarts(text);
    for (let index = 0; index < starts.length - 1; index++) {
      const line = text.slice(starts[index], starts[index + 1]);
      this.lineStarts.push(this.text.length);
      this.text += joinsLines ? line.replace(BACKSLASH_CONTINUATION, '') : line;
    }
  }

  get isAtEnd(): boolean {
    return this.at >= this.text.length;
  }

  positionAt(offset: number): Position {
    const index = findLastAtMost(this.lineStarts, offset);
    return { file: this.file, line: index + 1, column: offset - (this.lineStarts[index] ?? 0) + 1 };
  }

  /** Moves to the start of the next line, and returns the line end that it passed. */
  readLineEnd(): string {
    const { token, end } = findNext(LINE_END, this.text, this.at);
    this.at = end;
    return token;
  }

  readRestOfLine(): string {
    const from = this.at;
    this.at = findNext(LINE_END, this.text, from).start;
    return this.text.slice(from, this.at);
  }

  /** The rest of the line with a `\n` for each C comment: it parts two names, and is easy to take out afterwards. */
  readWithoutComments(): string {
    let line = '';
    let quote = '';
    let from = this.at;
    for (;;) {
      const { token, start, end } = findNext(QUOTE_OR_COMMENT, this.text, this.at);
      if (token === '' || token === '\r' || token === '\n') {
        this.at = start;
        return line + this.text.slice(from, start);
      }
      this.at = end;
      quote = followQuote(quote, token);
      if (token === '/*' && quote === '') {
        line += `${this.text.slice(from, start)}\n`;
        this.at = from = this.findCommentEnd(start);
      }
    }
  }

  /** The offset after the C comment that opens at `start`. */
  findCommentEnd(start: number): number {
    const close = this.text.indexOf('*/', start + 2);
    if (close >= 0) return close + 2;
    throw new Refusal(
      'This `/*` opens a C comment that is never closed. The preprocessor sees it even in a Fortran comment.',
      this.positionAt(start),
    );
  }
}
