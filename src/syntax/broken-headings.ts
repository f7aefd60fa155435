import { isStatement } from '../ir/kinds.ts';
import type { Line } from '../ir/nodes.ts';
import { measureIndent } from '../source/indentation.ts';

const LONGEST_GUESS = 2000;

const SURE_SIGNS: readonly (readonly [RegExp, string])[] = [
  [/^if\s*\(.*(?:\)\s*(?:the|then\w|thn|than)?|then)\s*$/i, 'if'],
  [/^do(?:\s+(?![\d\s])|while|[a-z]\w*=)/i, 'do'],
  [/^select/i, 'select'],
  [/^associate/i, 'associate'],
  [/^(?!end|call)[^'"=]*?subroutine/i, 'subroutine'],
  [/^(?!end|call)[^'":]*?\bfunction\b/i, 'function'],
  [/^module\b(?!\s*procedure)/i, 'module'],
  [/^type\s*(?:,|::|\s[a-z])/i, 'type'],
  [/^interface/i, 'interface'],
];

/** These also start statements that open nothing, so the indentation of the next line decides. */
const WEAK_SIGNS = /^(if|where|forall)\b/i;

/** What each statement that did not parse seems to open, so that its END raises no second error. */
export function guessBrokenHeadings(lines: readonly Line[]): Map<Line, string> {
  const guesses = new Map<Line, string>();
  const statements = lines.filter(isStatement);
  statements.forEach((statement, index) => {
    const line = statement.origin?.line;
    if (statement.kind !== 'unparsed' || !line) return;
    const text = line.text.slice(0, LONGEST_GUESS).replace(/^\w+\s*:(?!:)\s*/, '');
    const next = statements[index + 1]?.origin?.line;
    const weak =
      next && measureIndent(next) > measureIndent(line) ? WEAK_SIGNS.exec(text)?.[0].toLowerCase() : undefined;
    const word = SURE_SIGNS.find(([pattern]) => pattern.test(text))?.[1] ?? weak;
    if (word) guesses.set(statement, word);
  });
  return guesses;
}
