// The grammar reads a mask of each statement: as long as the statement, so that offsets carry over, but in lower case,
// with the contents of strings blanked and with what a lexer can't tell without looking ahead already told.
import { hollerithLength } from '../source/hollerith.ts';
import { LIMITS } from '../source/limits.ts';
import { SyntaxFault } from './syntax-fault.ts';

const NEEDS_SCAN = /['"]|\dh/i;
const NEEDS_BLANKING = /[^ -~]|['"`^~;]|\d[hH]/;
const DOT_WORD = /\.([a-z]+)\./g;
const DOT_WORD_AMONG_FIELDS = /\.(eq|ne|lt|le|gt|ge|not|and|or|xor|eqv|neqv|true|false|(?<=[ (]\.)[a-z]+)\./g;
const UNNAMED_FIELD = /%(?=fill\b)(?<=^(?:integer|real|complex|logical|character|byte|double)[^=]*)/g;
/** Stands for any character that Fortran lacks, so that none can pass for one of our marks. */
const FOREIGN = '#';

/** `hasRecords`: the file has DEC structures, so `a.b.c` is a field and no operation. */
export function maskStatement(text: string, hasRecords = false): string {
  const lower = (NEEDS_BLANKING.test(text) ? blankStrangeParts(text) : text).toLowerCase();
  // Without the backticks, `1.eq.n` would start with the number `1.`.
  if (!hasRecords) return lower.includes('.') ? lower.replace(DOT_WORD, '`$1`') : lower;
  return lower.replace(DOT_WORD_AMONG_FIELDS, '`$1`').replace(UNNAMED_FIELD, '$');
}

function blankStrangeParts(text: string): string {
  const plain = (NEEDS_SCAN.test(text) ? blankTexts(text) : text).replace(/[\t\f\v]/g, ' ');
  return plain.replace(/[^ -~]|[`^~;]/g, FOREIGN);
}

function blankTexts(text: string): string {
  let masked = '';
  const starts = /['"]|(?<!\d)\d+h/gi;
  for (let match = starts.exec(text); match; match = starts.exec(text)) {
    const end = findTextEnd(text, match.index, starts.lastIndex);
    if (end === undefined) continue;
    masked += `${text.slice(masked.length, match.index)}"${' '.repeat(end - match.index - 2)}"`;
    starts.lastIndex = end;
  }
  return masked + text.slice(masked.length);
}

function findTextEnd(text: string, start: number, after: number): number | undefined {
  const quote = text.charAt(start);
  if (quote !== '"' && quote !== "'") {
    const length = hollerithLength(text.slice(0, after - 1));
    return length > 0 && after + length <= text.length ? after + length : undefined;
  }
  let close = text.indexOf(quote, after);
  while (close >= 0 && text[close + 1] === quote) close = text.indexOf(quote, close + 2);
  if (close < 0) throw new SyntaxFault(`Expected a closing ${quote} for this string, but the statement ends.`, start);
  return close + 1;
}

const isOpening = (char: string | undefined): boolean => char === '(' || char === '[';
const isClosing = (char: string | undefined): boolean => char === ')' || char === ']';

/** The offset after the bracket that closes the one at `open`, or -1. */
export function skipBrackets(masked: string, open: number): number {
  let depth = 0;
  for (let at = open; at < masked.length; at++) {
    if (isOpening(masked[at])) depth++;
    else if (isClosing(masked[at]) && --depth === 0) return at + 1;
  }
  return -1;
}

/** The text with everything inside brackets blanked. */
export function blankBrackets(masked: string): string {
  let depth = 0;
  return masked.replace(/[([]|[)\]]|[^()[\]]+/g, (part) => {
    if (isOpening(part)) return depth++ === 0 ? part : ' ';
    if (isClosing(part)) return --depth === 0 ? part : ' ';
    return depth > 0 ? ' '.repeat(part.length) : part;
  });
}

export function checkBracketDepth(masked: string): void {
  if (masked.length <= LIMITS.nestingDepth) return;
  let depth = 0;
  for (let at = 0; at < masked.length; at++) {
    if (isClosing(masked[at])) depth--;
    else if (isOpening(masked[at]) && ++depth > LIMITS.nestingDepth) {
      throw new SyntaxFault(`Parentheses nest deeper than the limit of ${LIMITS.nestingDepth}.`, at);
    }
  }
}

/** Turns the `::` of `[real :: 1]` and `allocate(real :: x)` into `;;`, to tell it from that of `a(1::2)`. */
export function markTypeEnds(masked: string, isAllocate: boolean): string {
  if (!masked.includes('::')) return masked;
  const open: string[] = [];
  return masked.replace(/\(\/|[()[\]]|::/g, (part, at: number) => {
    if (isClosing(part)) open.pop();
    else if (part !== '::') open.push(part);
    if (part !== '::' || open.length === 0) return part;
    const startsIndex = /^ *[a-z][\w$]* *=[^=]/.test(masked.slice(at + 2, at + 80));
    return open.at(-1) !== '(' || startsIndex || (isAllocate && open.length === 1) ? ';;' : part;
  });
}

/** The brackets that are still open at the end of the text, innermost last. */
export function listOpenBrackets(masked: string): string[] {
  const open: string[] = [];
  for (const [part] of masked.matchAll(/\(\/|<<<|>>>|[()[\]]/g)) {
    if (isClosing(part) || part === '>>>') open.pop();
    else open.push(part);
  }
  return open;
}
