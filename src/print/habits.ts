import { measureColumns } from '../source/indentation.ts';
import type { SourceText } from '../source/source-text.ts';

export type LetterCase = 'lower' | 'upper';

/** How a file is written, so that new code can look like the old. */
export interface Habits {
  readonly keywordCase: LetterCase;
  readonly nameCase: LetterCase;
  readonly indent: number;
  readonly usesTabs: boolean;
  /** `a(i, j)` rather than `a(i,j)`. */
  readonly spaceAfterComma: boolean;
  readonly spaceAroundEquals: boolean;
  /** `end do` rather than `enddo`. */
  readonly spaceAfterEnd: boolean;
  /** Continuation lines start with `&`. */
  readonly leadingAmpersand: boolean;
  readonly lineEnd: string;
}

export const DEFAULT_HABITS: Habits = {
  keywordCase: 'lower',
  nameCase: 'lower',
  indent: 2,
  usesTabs: false,
  spaceAfterComma: true,
  spaceAroundEquals: true,
  spaceAfterEnd: true,
  leadingAmpersand: true,
  lineEnd: '\n',
};

const SAMPLE_LINES = 3000;
const KEYWORDS = /\b(?:end|do|if|then|call|real|integer|subroutine|function|use|print|write|program|module)\b/gi;
/** What is assigned to, and what is declared. */
const NAME_SAMPLES = /^[ \t\d]*[a-z]\w*\b(?=[^\n:]*=)|::.*/gim;
const known = new WeakMap<SourceText, Habits>();

export const inCase = (text: string, letterCase: LetterCase): string =>
  letterCase === 'upper' ? text.toUpperCase() : text.toLowerCase();

export function habitsOf(source: SourceText | undefined): Habits {
  if (!source) return DEFAULT_HABITS;
  const habits = known.get(source) ?? observe(source);
  known.set(source, habits);
  return habits;
}

/** The pattern is global, and matches no empty text. */
function count(text: string, pattern: RegExp): number {
  let found = 0;
  while (pattern.test(text)) found++;
  return found;
}

function caseOf(words: string): LetterCase {
  let lead = 0;
  for (let at = 0; at < words.length; at++) {
    const char = words.charAt(at);
    if (char >= 'A' && char <= 'Z') lead++;
    else if (char >= 'a' && char <= 'z') lead--;
  }
  return lead > 0 ? 'upper' : 'lower';
}

function observeLineEnd(text: string): string {
  if (!text.includes('\r')) return '\n';
  const [crlf, lf, cr] = [count(text, /\r\n/g), count(text, /(?<!\r)\n/g), count(text, /\r(?!\n)/g)];
  if (crlf > lf && crlf >= cr) return '\r\n';
  return cr > lf ? '\r' : '\n';
}

function observe({ text, form }: SourceText): Habits {
  const lines = text
    .split(/\r\n?|\n/, SAMPLE_LINES)
    .filter((line) => !/^\s*(?:[!#]|$)/.test(line) && (form === 'free' || !/^[c*]/i.test(line)))
    .map((line) => line.replace(/'[^']*'|"[^"]*"|!.*/g, ''));
  const code = lines.join('\n');
  const prefers = (rare: RegExp, usual: RegExp): boolean => count(code, rare) > count(code, usual);
  return {
    keywordCase: caseOf(code.match(KEYWORDS)?.join('') ?? code),
    nameCase: caseOf(code.match(NAME_SAMPLES)?.join('').replace(KEYWORDS, '') ?? code),
    indent: observeIndent(lines),
    usesTabs: code.includes('\t') && prefers(/^\t/gm, /^ /gm),
    spaceAfterComma: !prefers(/\(\w+,[\w:]/g, /\(\w+, /g),
    spaceAroundEquals: !prefers(/^[ \t]*[\w%]+(?:\([^=\n]*\))?=/gm, /^[ \t]*[\w%]+(?:\([^=\n]*\))? +=/gm),
    spaceAfterEnd: !prefers(/\bend(?:do|if)\b/gi, /\bend +(?:do|if)\b/gi),
    leadingAmpersand: !prefers(/& *\n\s*[^&\s]/g, /& *\n\s*&/g),
    lineEnd: observeLineEnd(text),
  };
}

/** The commonest step from a DO or THEN line to the next; failing those, from a unit's heading. */
function observeIndent(lines: readonly string[]): number {
  const indentOf = (line: string): number => measureColumns(/^[ \t]*(?:\d+[ \t]+)?/.exec(line)?.[0] ?? '');
  for (const opener of [/^[\s\d]*(?:do\s|if\b.*then\s*$)/i, /^\s*(?:program|module|subroutine|function)\s/i]) {
    const votes = new Map<number, number>();
    lines.forEach((line, index) => {
      const next = lines[index + 1];
      if (next === undefined || !opener.test(line) || /&\s*$/.test(line)) return;
      const step = indentOf(next) - indentOf(line);
      if (step > 0 && step <= 8) votes.set(step, (votes.get(step) ?? 0) + 1);
    });
    const [best] = [...votes].sort((a, b) => b[1] - a[1]);
    if (best) return best[0];
  }
  return DEFAULT_HABITS.indent;
}
