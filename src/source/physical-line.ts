import type { Chunk } from './logical-line.ts';
import { lineAt, startOfLine, type SourceText } from './source-text.ts';

/** One line of the file, sorted by what its first columns say. Columns count from 0. */
export interface PhysicalLine {
  readonly kind: 'blank' | 'comment' | 'hash' | 'directive' | 'code';
  readonly index: number;
  readonly offset: number;
  readonly text: string;
  /** Where the statement field, the directive's text or the comment starts. */
  readonly start: number;
  /** Where the statement field ends. In fixed form this may lie past the end of a short line. */
  readonly limit: number;
  /** Code behind `!$`. */
  readonly conditional?: boolean;
  /** Fixed form only: column 6 holds a mark. */
  readonly continues?: boolean;
  /** Fixed form only: the label field, without blanks. */
  readonly labelField?: string;
  readonly sentinel?: string;
}

type Reading = Omit<PhysicalLine, 'index' | 'offset' | 'text' | 'limit'> & { readonly limit?: number };

/** The width of the label field and the continuation column together. */
export const FIXED_MARGIN = 6;

// `!$Id: …$` is version control's, and no directive.
const SENTINEL = /^(?:\$[a-z]\w*(?![\w:$])|(?:dir|dec|gcc|pgi|nec|hpf|ms)\$|ibm\*|ocl(?= )|@cuf(?= ))/i;
// IBM's compiler takes its options from such a line, which stands outside the language as a `#` line does.
const COMPILER_OPTIONS = /^\s*@process\b/i;
const NOT_BLANK = /[^ \t\f\v]/;
// DOS marks the end of a file with Ctrl-Z.
const END_OF_FILE_MARK = '\u001a';

/** Whether a comment's text, from its `!` on, would be live code or a directive on a free-form line of its own. */
export const looksLive = (comment: string): boolean =>
  SENTINEL.test(comment.slice(1)) || /^!\$[ \t&]+[^ \t]/.test(comment);

export function readPhysicalLine(source: SourceText, index: number): PhysicalLine {
  const text = lineAt(source, index);
  const reading = readColumns(text, source);
  return {
    kind: reading.kind,
    index,
    offset: startOfLine(source, index),
    text,
    start: reading.start,
    limit: reading.limit ?? text.length,
    conditional: reading.conditional,
    continues: reading.continues,
    labelField: reading.labelField,
    sentinel: reading.sentinel,
  };
}

export const readPhysicalLines = ({ source, firstLine, endLine }: Chunk): PhysicalLine[] =>
  Array.from({ length: endLine - firstLine }, (_, at) => readPhysicalLine(source, firstLine + at));

function readColumns(text: string, { form, lastColumn }: SourceText): Reading {
  const first = text === END_OF_FILE_MARK ? -1 : text.search(NOT_BLANK);
  if (first < 0) return { kind: 'blank', start: 0 };
  if (text[first] === '@' && COMPILER_OPTIONS.test(text)) return { kind: 'hash', start: first };
  return form === 'free' ? readFree(text, first) : readFixed(text, first, lastColumn);
}

function readFree(text: string, first: number): Reading {
  if (text[first] === '#') return { kind: 'hash', start: first };
  if (text[first] !== '!') return { kind: 'code', start: 0 };
  if (text[first + 1] === ' ') return { kind: 'comment', start: first };
  const rest = text.slice(first + 1);
  const sentinel = SENTINEL.exec(rest)?.[0].toLowerCase();
  if (sentinel) return { kind: 'directive', start: first + 1 + sentinel.length, sentinel };
  if (/^\$(?:[ \t]+[^ \t!]|&)/.test(rest)) return { kind: 'code', start: first + 2, conditional: true };
  return { kind: 'comment', start: first };
}

function readFixed(text: string, first: number, lastColumn: number): Reading {
  const inMarkColumn = first === FIXED_MARGIN - 1 && !text.slice(0, first).includes('\t');
  if (text[first] === '#' && !inMarkColumn) return { kind: 'hash', start: first };
  if (/^[c*!]/i.test(text)) return readFixedRemark(text, lastColumn);
  // D marks a debugging line, which compilers take for a comment unless told otherwise.
  if (/^d(?![a-z])/i.test(text) || (text[first] === '!' && !inMarkColumn)) return { kind: 'comment', start: first };
  return readFixedCode(text, lastColumn);
}

function readFixedRemark(text: string, lastColumn: number): Reading {
  if (/^.\$(?:[ \d]{3}.|[ \d]{0,3}\t)/.test(text)) {
    const code = readFixedCode(`  ${text.slice(2)}`, lastColumn);
    if (code.kind === 'code' && !(code.continues && code.labelField)) return { ...code, conditional: true };
  }
  if (/^.\$(omp|acc|cuf)/i.test(text)) {
    const continues = /[^ \t0]/.test(text[FIXED_MARGIN - 1] ?? ' ');
    return {
      kind: 'directive',
      start: FIXED_MARGIN,
      limit: lastColumn,
      sentinel: text.slice(1, 5).toLowerCase(),
      continues,
    };
  }
  const sentinel = /^.ocl/i.test(text) && text[0] !== '!' ? undefined : SENTINEL.exec(text.slice(1))?.[0].toLowerCase();
  return sentinel ? { kind: 'directive', start: 1 + sentinel.length, sentinel } : { kind: 'comment', start: 0 };
}

function readFixedCode(text: string, lastColumn: number): Reading {
  const tab = text.slice(0, FIXED_MARGIN).indexOf('\t');
  const continues = tab < 0 ? /[^ 0\f]/.test(text[FIXED_MARGIN - 1] ?? ' ') : /[1-9]/.test(text[tab + 1] ?? '');
  const start = tab < 0 ? FIXED_MARGIN : tab + (continues ? 2 : 1);
  const limit = start + lastColumn - FIXED_MARGIN;
  const labelField = text.slice(0, tab < 0 ? FIXED_MARGIN - 1 : tab).replace(/[ \f]/g, '');
  if (!continues && !labelField && !NOT_BLANK.test(text.slice(start, limit))) return { kind: 'blank', start: 0 };
  // gfortran takes an ampersand in column 1 for a continuation mark.
  if (text[0] === '&') return { kind: 'code', start: 1, limit: lastColumn, continues: true, labelField: '' };
  return { kind: 'code', start, limit, continues, labelField };
}

/** A comment line's text from its `!` on, without trailing blanks. */
export function commentText(line: PhysicalLine): string {
  const text = line.text.slice(line.start).trimEnd();
  if (text.startsWith('!')) return text;
  return /^[c*]/i.test(text) ? `!${text.slice(1)}` : `!${text}`;
}
