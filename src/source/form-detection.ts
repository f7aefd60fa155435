import { formOfName } from './file-kinds.ts';
import { FIXED_MARGIN } from './physical-line.ts';
import type { SourceForm } from './source-text.ts';

export interface FormChoice {
  readonly form: SourceForm;
  readonly lastColumn: number;
}

export const STANDARD_COLUMNS = 72;
const WIDE_COLUMNS = 132;
const CARD_COLUMNS = 80;
/** How many times the other form's signs must outnumber those of the form that the name promises. */
const PLAIN_MAJORITY = 4;

export const FREE_FORM: FormChoice = { form: 'free', lastColumn: Infinity };

/** The name of a fixed-form file once it is in free form. Included files keep theirs, since other files spell them. */
export function freeFormName(name: string): string {
  if (formOfName(name) !== 'fixed') return name;
  return name.replace(/\.\w+$/, (ending) => (/^\.(F\w*|fpp)$/.test(ending) ? '.F90' : '.f90'));
}

/** The ways to read a file, likeliest first. A later one is only worth a try where the earlier give errors. */
export function listFormChoices(name: string, text: string, given?: SourceForm, columns?: number): FormChoice[] {
  const signs = countSigns(text);
  const widths = columns ? [columns] : listLikelyWidths(signs);
  const fixed = widths.map((lastColumn): FormChoice => ({ form: 'fixed', lastColumn }));
  if (given) return given === 'free' ? [FREE_FORM] : fixed;
  const promised = formOfName(name) ?? 'free';
  const other = promised === 'free' ? 'fixed' : 'free';
  const form = signs[other] > PLAIN_MAJORITY * signs[promised] ? other : promised;
  // Fixed form would read `a b` as a name, and `callf(x)` as a comment, and so hide a slip in a free-form file.
  if (form === 'free') return signs.free > 0 || formOfName(name) ? [FREE_FORM] : [FREE_FORM, ...fixed];
  return signs.fixed > signs.free ? fixed : [...fixed, FREE_FORM];
}

function listLikelyWidths({ long, wide }: Signs): number[] {
  if (wide > 0) return [WIDE_COLUMNS, STANDARD_COLUMNS];
  return long > 0 ? [STANDARD_COLUMNS, WIDE_COLUMNS] : [STANDARD_COLUMNS];
}

interface Signs {
  free: number;
  fixed: number;
  /** Lines of code that pass column 72. */
  long: number;
  /** Lines of code that no punched card could hold. */
  wide: number;
}

const FIXED_COMMENT = /^(?:\*|c(?:$|\s+(?![\s=(%[:])|[-*+$!#.~_]{2}|cc+\b|\$\w))/i;
const PROSE = /^c(?!\w* +default)[a-z]* +[a-z]+ +[a-z][^=(:]*$/i;
const RUN_TOGETHER = /^[ \d]{5} +(?:do\d+,?[a-z]\w*=|goto\d+$)/i;
const FIXED_CONTINUATION = /^(?: {5}[^\sa-z0!]|\t[1-9]| {5}[a-z](?:\s+(?![\s=(%])))/i;
const SEQUENCE_NUMBER = /^[a-z\d ]{0,7}\d{2}\s*$/i;
const CODE_IN_LABEL_FIELD = /^(?: {1,4}[a-z]|[abe-z]|d[a-z]|(?:contains|call |character\b)[^.]*$|\d{1,3} [a-z]{2})/i;

function countSigns(text: string): Signs {
  const signs: Signs = { free: 0, fixed: 0, long: 0, wide: 0 };
  let continued = false;
  for (const line of text.replaceAll('\u00a0', ' ').match(/[^\r\n\ufeff]+/g) ?? []) {
    if (/^\s*(?:!|#|$)/.test(line) && !/^ {5}[!#]/.test(line)) {
      continued ||= line.endsWith('\\');
      continue;
    }
    const isComment = !continued && (FIXED_COMMENT.test(line) || PROSE.test(line));
    const code = maskCode(line);
    const ampersand = !isComment && code.endsWith('&');
    // An ampersand in column 73 is the way to write for both forms at once.
    const hasFreeAmpersand = ampersand && code.length <= STANDARD_COLUMNS && !/^c/i.test(line);
    if (isComment || (!continued && (FIXED_CONTINUATION.test(line) || RUN_TOGETHER.test(line)))) signs.fixed++;
    else if (!continued && (hasFreeAmpersand || CODE_IN_LABEL_FIELD.test(line))) signs.free++;
    if (!/^[c*]/i.test(line)) countLongLine(code, signs);
    continued = ampersand || line.endsWith('\\');
  }
  return signs;
}

/** The line without its comment and trailing blanks, and with quotes in the place of its strings' text. */
function maskCode(line: string): string {
  const hasQuote = line.includes("'") || line.includes('"');
  const masked = hasQuote ? line.replace(/'[^']*'|"[^"]*"/g, (string) => "'".repeat(string.length)) : line;
  const comment = masked.indexOf('!');
  return (comment < 0 ? masked : masked.slice(0, comment)).trimEnd();
}

function countLongLine(code: string, signs: Signs): void {
  const spread = code.includes('\t') ? code.replace(/^[ \d]{0,5}\t/, ' '.repeat(FIXED_MARGIN)) : code;
  if (spread.length <= STANDARD_COLUMNS) return;
  signs.long++;
  if (spread.length > CARD_COLUMNS) signs.wide++;
  const fillsCard = spread.length === CARD_COLUMNS && spread[STANDARD_COLUMNS - 1] === ' ';
  if (fillsCard && SEQUENCE_NUMBER.test(spread.slice(STANDARD_COLUMNS))) signs.fixed++;
}
