import { isStandardDirective } from '../ir/kinds.ts';
import type { Clause, Directive } from '../ir/nodes.ts';
import { wholeOrigin } from '../ir/origin.ts';
import type { LogicalLine } from '../source/logical-line.ts';
import type { DirectivePiece } from '../source/pieces.ts';
import type { Grammar } from './grammar.ts';
import { blankBrackets, maskStatement, skipBrackets } from './mask.ts';
import { readLooseArguments, readVerbatim } from './read-verbatim.ts';
import { catchFault, SyntaxFault } from './syntax-fault.ts';

/** Clauses whose brackets hold no variable. */
const KEYWORD_CLAUSES =
  /^(default|defaultmap|proc_bind|critical|order|bind|device_type|dtype|at|severity|atomic_default_mem_order|name|group)$/;
/** Clauses in which a colon follows variables or bounds rather than keywords. */
const LIST_FIRST_CLAUSES = /^(linear|aligned|allocate|num_teams)$/;

export function readDirective(grammar: Grammar, { line, sentinel, comment }: DirectivePiece): Directive {
  const origin = wholeOrigin(line);
  const masked = catchFault(() => maskStatement(line.text));
  // Where a `#` line cut the directive inside a list, what looks like a clause is a name.
  const inList = /^[^(]*\)|^&[^(]*$/.test(line.text);
  const clauses =
    masked instanceof SyntaxFault || inList
      ? [readRest(line, '', 0)]
      : readClauses(grammar, line, masked.slice(0, origin.end), isStandardDirective({ sentinel }));
  return { kind: 'directive', sentinel, clauses, comment, origin };
}

const readRest = (line: LogicalLine, name: string, from: number): Clause => ({
  kind: 'clause',
  name,
  bare: true,
  args: [readVerbatim(line, from, line.text.trimEnd().length)],
});

/** In a standard directive, commas between clauses mean nothing, and keywords come before a colon. */
function readClauses(grammar: Grammar, line: LogicalLine, masked: string, standard: boolean): Clause[] {
  const clauses: Clause[] = [];
  const words = /,|::|&|(?:"[^"]*"|[^ (,&:]|:(?!:))+|(?=\()/g;
  for (let match = words.exec(masked); match; match = words.exec(masked)) {
    const [start, nameEnd] = [match.index, words.lastIndex];
    const name = line.text.slice(start, nameEnd);
    if (name === ',' && standard) continue;
    const open = nameEnd + masked.slice(nameEnd).search(/[^ ]|$/);
    const end = masked[open] === '(' ? skipBrackets(masked, open) : nameEnd;
    if (name === '::' || end < 0) return [...clauses, readRest(line, name, open)];
    const clause: Clause = { kind: 'clause', name, origin: { line, start, end } };
    words.lastIndex = end;
    if (end === nameEnd) {
      clauses.push(clause);
      continue;
    }
    const first = open + 1 + measureModifier(name.toLowerCase(), masked.slice(open + 1, end - 1), standard);
    const modifier = line.text.slice(open + 1, first).trim() || undefined;
    clauses.push({ ...clause, modifier, args: readLooseArguments(grammar, line, masked, first, end - 1) });
  }
  return clauses;
}

function measureModifier(name: string, inside: string, standard: boolean): number {
  if (KEYWORD_CLAUSES.test(name)) return inside.length;
  if (!standard || LIST_FIRST_CLAUSES.test(name)) return 0;
  const outline = blankBrackets(inside);
  if (name.endsWith('schedule')) return /^(?:[^:]*:)?[^,]*,?/.exec(outline)?.[0].length ?? 0;
  return /^[^(:]*:/.exec(outline)?.[0].length ?? 0;
}
