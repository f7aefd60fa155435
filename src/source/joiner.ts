import { isCCommentClosed } from './c-comments.ts';
import { hollerithLength } from './hollerith.ts';
import type { InnerComment } from './logical-line.ts';
import { commentText, type PhysicalLine } from './physical-line.ts';
import { isBlank, type SourceForm, type SourceText } from './source-text.ts';

/** A statement while it is being joined from its lines. */
export interface Draft {
  text: string;
  runStarts: number[];
  runSources: number[];
  comments: InnerComment[];
  label?: number;
  comment?: string;
  /** What is wrong with its source form, and at which offset of the source. */
  fault?: { readonly message: string; readonly offset: number };
}

export const newDraft = (): Draft => ({ text: '', runStarts: [], runSources: [], comments: [] });
const isDigit = (char: string | undefined): boolean => char !== undefined && char >= '0' && char <= '9';

/** An `h` may open Hollerith text after a digit, also one that ended the line before. */
const PLAIN_CODE = /[^&'"!;/hH]*/y;

function skipPlainCode(text: string, from: number): number {
  PLAIN_CODE.lastIndex = from;
  PLAIN_CODE.test(text);
  return PLAIN_CODE.lastIndex;
}

/** Joins physical lines into clean statements: no continuation marks, comments, labels or, in fixed form, blanks. */
export class Joiner {
  /** The last line ended in `&`. */
  awaitsContinuation = false;
  readonly #drafts: Draft[] = [];
  readonly #source: SourceText;
  readonly #form: SourceForm;
  readonly #isDirective: boolean;
  #draft = newDraft();
  #quote = '';
  #hollerithLeft = 0;
  #lastLine = -1;
  #inCComment = false;
  #pendingComment: string | undefined;

  /** A directive keeps its blanks, and has no label, `;` or Hollerith text. */
  constructor(source: SourceText, isDirective = false) {
    this.#source = source;
    this.#form = source.form;
    this.#isDirective = isDirective;
  }

  addRemark(line: PhysicalLine): void {
    if (line.kind === 'blank') return;
    this.#keepPendingComment();
    const text = line.kind === 'comment' ? commentText(line) : `!${line.text.trim().slice(1)}`;
    this.#draft.comments.push({ at: this.#draft.text.length, text, ownLine: true, line: line.index });
  }

  addCode(line: PhysicalLine): void {
    this.#keepPendingComment();
    const isFirst = this.#lastLine < 0;
    this.#lastLine = line.index;
    this.awaitsContinuation = false;
    if (this.#inCComment) this.#scan(line, this.#takeCComment(line.text, 0));
    else this.#scan(line, isFirst ? this.#startFirst(line) : this.#startContinuation(line));
  }

  /** The statements, at least one. */
  finish(): Draft[] {
    const comments = this.#draft.comments;
    this.#endStatement();
    const last = this.#drafts.at(-1) ?? this.#draft;
    if (last.comments !== comments) for (const comment of comments) last.comments.push({ ...comment, at: Infinity });
    last.comment = this.#pendingComment;
    return this.#drafts.length > 0 ? this.#drafts : [last];
  }

  #keepPendingComment(): void {
    if (this.#pendingComment === undefined) return;
    this.#draft.comments.push({
      at: this.#draft.text.length,
      text: this.#pendingComment,
      ownLine: false,
      line: this.#lastLine,
    });
    this.#pendingComment = undefined;
  }

  #startFirst(line: PhysicalLine): number {
    if (!line.labelField) return line.start;
    if (/^\d+$/.test(line.labelField)) {
      this.#draft.label = Number(line.labelField);
      return line.start;
    }
    const message = 'In fixed form, columns 1 to 5 hold only a label; a statement starts in column 7.';
    this.#draft.fault = { message, offset: line.offset + line.text.search(/[^ \d]/) };
    return 0;
  }

  #startContinuation(line: PhysicalLine): number {
    if (this.#form === 'fixed' && !this.#isDirective) return line.start;
    let from = line.start;
    while (isBlank(line.text[from])) from++;
    if (line.text[from] === '&') return from + 1;
    // Without a leading `&` the break separates two tokens, but gfortran still joins the halves of a doubled quote.
    const splitsQuote = /['"]/.test(line.text.charAt(from)) && this.#draft.text.endsWith(line.text.charAt(from));
    if (!this.#inText && !splitsQuote) this.#append(' ', line.offset + from);
    return from;
  }

  get #inText(): boolean {
    return this.#quote !== '' || this.#hollerithLeft > 0;
  }

  #scan(line: PhysicalLine, from: number): void {
    const { text } = line;
    const squeezes = this.#form === 'fixed' && !this.#isDirective;
    let end = Math.min(line.limit, text.length);
    let run = from;
    const flush = (to: number): void => {
      if (to > run) this.#append(text.slice(run, to), line.offset + run);
      run = to;
    };
    for (let at = from; at < end; at++) {
      if (!squeezes && !this.#inText) {
        at = skipPlainCode(text, at);
        if (at >= end) break;
      }
      const char = text[at];
      if (char === '&' && !squeezes && this.#endsLine(text, at + 1, end)) {
        this.awaitsContinuation = true;
        if (!this.#inText) this.#pendingComment = /!.*/s.exec(text.slice(at))?.[0].trimEnd();
        end = at;
      } else if (this.#hollerithLeft > 0) this.#hollerithLeft--;
      else if (this.#quote) this.#quote = char === this.#quote ? '' : this.#quote;
      else if (char === "'" || char === '"') this.#quote = char;
      else if (char === '!') {
        this.#pendingComment = text.slice(at).trimEnd();
        end = at;
      } else if (this.#isDirective) continue;
      else if (char === ';' || (squeezes && isBlank(char))) {
        flush(at);
        run++;
        if (char === ';') this.#endStatement();
      } else if ((char === 'h' || char === 'H') && (at === run || isDigit(text[at - 1]))) {
        flush(at);
        if (isDigit(this.#draft.text.at(-1))) this.#hollerithLeft = hollerithLength(this.#draft.text);
      } else if (char === '/' && text[at + 1] === '*') {
        flush(at);
        if (this.#startsCComment(line, at)) run = this.#takeCComment(text, at + 2);
        at = Math.max(at, run - 1);
      }
    }
    flush(end);
    if (squeezes && this.#inText) this.#padText(line);
    // A comment that starts past the last column is no sequence number.
    else if (squeezes && text.length > line.limit)
      this.#pendingComment ??= /^\s*(!.*)/s.exec(text.slice(end))?.[1]?.trimEnd();
  }

  #endsLine(text: string, from: number, end: number): boolean {
    let at = from;
    while (at < end && isBlank(text[at])) at++;
    return at === end || (text[at] === '!' && !this.#inText);
  }

  /** `/*` is valid Fortran only in a FORMAT. One that is never closed is a slip, and must not swallow the file. */
  #startsCComment(line: PhysicalLine, at: number): boolean {
    return !/^[\s\d]*format\s*\(/i.test(this.#draft.text) && isCCommentClosed(this.#source, line, at + 2);
  }

  /** Returns where the code goes on. */
  #takeCComment(text: string, from: number): number {
    const close = text.indexOf('*/', from);
    const comment = `!${text.slice(from, close < 0 ? undefined : close).trimEnd()}`;
    this.#draft.comments.push({ at: this.#draft.text.length, text: comment, ownLine: false, line: this.#lastLine });
    this.awaitsContinuation = this.#inCComment = close < 0;
    return close < 0 ? text.length : close + 2;
  }

  /** A string that goes on in the next line holds the blanks up to the last column. */
  #padText(line: PhysicalLine): void {
    const missing = Math.min(line.limit - line.text.length, this.#quote ? Infinity : this.#hollerithLeft);
    if (missing <= 0) return;
    this.#append(' '.repeat(missing), line.offset + line.text.length);
    if (!this.#quote) this.#hollerithLeft -= missing;
  }

  #append(piece: string, offset: number): void {
    const draft = this.#draft;
    const skipped = draft.text === '' ? piece.search(/[^ \t\f]|$/) : 0;
    if (skipped === piece.length) return;
    const joins = (draft.runSources.at(-1) ?? NaN) + draft.text.length - (draft.runStarts.at(-1) ?? 0) === offset;
    if (!joins) {
      draft.runStarts.push(draft.text.length);
      draft.runSources.push(offset + skipped);
    }
    draft.text += skipped > 0 ? piece.slice(skipped) : piece;
  }

  #endStatement(): void {
    const draft = this.#draft;
    if (this.#form === 'free' && !this.#isDirective) takeLabel(draft);
    if (draft.text === '' && draft.label === undefined) return;
    this.#drafts.push(draft);
    this.#draft = newDraft();
  }
}

function takeLabel(draft: Draft): void {
  if (!isDigit(draft.text[0])) return;
  const match = /^(\d{1,5})(?:[ \t]+|$)/.exec(draft.text);
  if (!match) return;
  const cut = match[0].length;
  draft.label = Number(match[1]);
  draft.text = draft.text.slice(cut);
  const first = draft.runStarts.findLastIndex((start) => start <= cut);
  draft.runSources = draft.runSources
    .map((source, run) => (run === first ? source + cut - (draft.runStarts[run] ?? 0) : source))
    .slice(first);
  draft.runStarts = draft.runStarts.slice(first).map((start) => Math.max(0, start - cut));
  draft.comments = draft.comments.map((comment) => ({ ...comment, at: Math.max(0, comment.at - cut) }));
}
