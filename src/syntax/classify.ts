// Fortran has no reserved words, so the shape of a statement decides what it is before any keyword is tried.
import { hasGapBefore, type LogicalLine } from '../source/logical-line.ts';
import { blankBrackets, markTypeEnds, skipBrackets } from './mask.ts';

/** What the grammar is given, and the offset in the statement's text that its first character stands for. */
export interface GrammarInput {
  readonly text: string;
  readonly base: number;
}

export interface StatementPlan {
  readonly masked: string;
  /** The length of the construct name that it starts with. */
  readonly nameLength?: number;
  /** The bracket of a one-line IF; `main` is then its action. */
  readonly condition?: GrammarInput;
  readonly main: GrammarInput;
}

const CONSTRUCT_NAME = /^([a-z_$][\w$]*) *:(?!:) */;
const NAME = /[a-z_$][\w$]* */y;
const PREFIX_WORD =
  '(?:elemental|impure|module|non_recursive|pure|recursive|simple|(?:attributes|launch_bounds|cluster_dims) *\\( *\\))';
const TYPE =
  '(?:integer|real|complex|logical|character|byte|unsigned|double *precision|double *complex|type|class)' +
  '(?: *\\* *\\d+|(?: *\\*)? *\\( *\\))?';
const MACRO = '(?:[A-Z][A-Z\\d_]*(?![A-Z\\d_])(?: *\\( *\\))?)';
const PREFIXES = `^(?:(?:${PREFIX_WORD}|${TYPE}|${MACRO}) *)*`;
const FREE_HEADING = new RegExp(`${PREFIXES}(?<![a-z_])(?:subroutine|function) +[a-z_$]`);
const FIXED_HEADING = new RegExp(`${PREFIXES}(?:subroutine(?=[a-z])|function(?=[a-z][\\w$]*(?:\\*\\d+)?\\())`);
const TYPED = new RegExp(`^${TYPE}function`);
const PRECEDES_HEADING =
  /^(?:|end|contains|(?:abstract)?interface.*|(?:module)?procedure[\w,:]*|end(?:subroutine|function|program|(?:sub)?module|blockdata|procedure)[\w$]*)$/;

export function markedInput(mark: string, masked: string, from: number, to?: number): GrammarInput {
  const text = markTypeEnds(masked.slice(from, to), mark === '' && masked.startsWith('allocate', from)).trimEnd();
  // A stray character at the start must not pass for a mark.
  return {
    text: mark + (text.startsWith('=') || text.startsWith('?') ? `#${text.slice(1)}` : text),
    base: from - mark.length,
  };
}

/** `previous` is the mask of the statement before, which fixed form needs to tell a function from a declaration. */
export function planStatement(line: LogicalLine, masked: string, previous: string): StatementPlan {
  const named = CONSTRUCT_NAME.exec(masked);
  if (named) return { masked, nameLength: named[1]?.length, main: markedInput('', masked, named[0].length) };
  if (isAssignment(line, masked, 0)) return { masked, main: markedInput('=', masked, 0) };
  const open = /^if *\(/.exec(masked)?.[0].length;
  const close = open ? skipBrackets(masked, open - 1) : -1;
  if (open && close > 0 && !/^ *(?:then *$|\d|$)/.test(masked.slice(close))) {
    const action = close + masked.slice(close).search(/[^ ]/);
    const main = markedInput(isAssignment(line, masked, action) ? '=' : '', masked, action);
    return { masked, condition: markedInput('?', masked, open - 1, close), main };
  }
  if (isProcedureHeading(line, masked, previous)) return { masked, main: markedInput('^', masked, 0) };
  return { masked, main: markedInput(isProcedureList(line, masked, previous) ? '~' : '', masked, 0) };
}

const isFixed = (line: LogicalLine): boolean => line.chunk.source.form === 'fixed';

/** Whether the statement before it may decide how it is read. */
export const mindsPrevious = (line: LogicalLine): boolean => isFixed(line) && /function|procedure/i.test(line.text);

function isAssignment(line: LogicalLine, masked: string, from: number): boolean {
  let at = from;
  for (let needsName = true; ;) {
    if (needsName) {
      NAME.lastIndex = at;
      if (!NAME.test(masked)) return false;
      at = NAME.lastIndex;
    }
    const char = masked[at];
    needsName = char === '%' || char === '.';
    if (needsName) at++;
    else if (char === '(' || char === '[') at = skipBrackets(masked, at);
    else break;
    if (at < 0) return false;
    while (masked[at] === ' ') at++;
  }
  if (masked[at] !== '=') return false;
  // `do10i=1,5` is a loop, and `do10i=1.5` is not.
  const mayBeList = isFixed(line) && /^(do|parameter)/.test(masked.slice(from, at));
  return !(mayBeList && blankBrackets(masked.slice(at)).includes(','));
}

function isProcedureHeading(line: LogicalLine, masked: string, previous: string): boolean {
  if (!masked.includes('subroutine') && !masked.includes('function')) return false;
  const outline = blankBrackets(masked);
  if (!isFixed(line)) return FREE_HEADING.test(outline);
  const match = FIXED_HEADING.exec(outline);
  if (!match) return false;
  const isSpaced = hasGapBefore(line, match[0].length);
  if (/^module(?:subroutine|function)/.test(outline)) return isSpaced || outline.includes('(');
  // `real functions(10)` declares an array, unless it stands where a procedure can start.
  return !TYPED.test(outline) || isSpaced || PRECEDES_HEADING.test(previous);
}

function isProcedureList(line: LogicalLine, masked: string, previous: string): boolean {
  if (!isFixed(line)) return /^module +procedure(?: +[a-z_$]| *::)/.test(masked);
  if (!masked.startsWith('moduleprocedure')) return false;
  if (/^(?:contains$|interface|moduleprocedure|endprocedure)/.test(previous)) return true;
  if (/^(?:end(?:sub)?module|endprogram)/.test(previous)) return false;
  // Where the statement before does not tell it from `module procedures`, the blanks must.
  const isModuleName = hasGapBefore(line, 'module'.length) && !hasGapBefore(line, 'moduleprocedure'.length);
  return !(isModuleName && /^\w+$/.test(masked));
}
