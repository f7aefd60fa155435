import { sourceOffset, type LogicalLine } from '../source/logical-line.ts';
import { lineIndexAt } from '../source/source-text.ts';
import { alignTokens, blankBetween, borrowSpelling, matchTokens, OPERATOR, type Span } from './alignment.ts';
import type { Habits } from './habits.ts';
import type { Style } from './margins.ts';
import { isCodeLine, statementDoc, type CodeLine } from './statement-doc.ts';
import { flatten, markMacroCalls, wouldMerge, type Token } from './tokens.ts';

/** How much of the source's look the tokens take over. */
export type Fidelity = 'nothing' | 'case' | 'case-and-spacing';

export interface Trace {
  readonly line: LogicalLine;
  /** The statement's tokens as it was read, and where each stood. */
  readonly old: readonly Token[];
  readonly spans: readonly Span[];
  /** For each new token: the old token that it is, or -1. */
  readonly matches: readonly number[];
  /** For each new token: the old token whose place it takes, or beside which it goes. */
  readonly homes: readonly number[];
  /** For each new token: the old token whose leading blanks it takes, or -1. */
  readonly gapsFrom: readonly number[];
}

export interface TracedTokens {
  readonly tokens: Token[];
  /** Absent for a new statement. */
  readonly trace?: Trace;
}

export function traceTokens(
  node: CodeLine,
  { habits, macros }: Pick<Style, 'habits' | 'macros'>,
  fidelity: Fidelity,
): TracedTokens {
  const tokens = flatten(statementDoc(node), habits);
  const action = node.kind === 'if-statement' ? node.action : node;
  const ownMacro = action.kind === 'macro' ? action.name.name : undefined;
  if (ownMacro ?? macros?.size) markMacroCalls(tokens, (name) => name === ownMacro || macros?.has(name) === true);
  const trace = traceToOriginal(node, tokens, habits);
  if (fidelity === 'case-and-spacing') borrowSpelling(tokens);
  // A keyword may have been redefined as a macro, and macros mind their letter case.
  const mindsCase =
    macros?.size &&
    tokens.some(
      ({ role, text }) => role === 'keyword' && (macros.has(text.toLowerCase()) || macros.has(text.toUpperCase())),
    );
  if (trace && (fidelity !== 'nothing' || mindsCase)) copySpelling(tokens, trace, fidelity);
  // Fixed form needs no blanks between words, and a neighbour may have changed.
  tokens.forEach((token, index) => {
    const before = tokens[index - 1];
    const mayJoin =
      token.role === 'keyword' && /^(end|else)$/i.test(before?.text ?? '') && /^(if|do)$/i.test(token.text);
    if (before && token.gap === '' && !mayJoin && wouldMerge(before, token)) token.gap = ' ';
  });
  return { tokens, trace };
}

function traceToOriginal(node: CodeLine, tokens: readonly Token[], habits: Habits): Trace | undefined {
  const original = node.origin?.original;
  if (!node.origin || !original || !isCodeLine(original)) return undefined;
  const { line } = node.origin;
  const old = original === node ? tokens.map((token) => ({ ...token })) : flatten(statementDoc(original), habits);
  const spans = alignTokens(old, line);
  if (!spans) return undefined;
  const matches = original === node ? tokens.map((_, index) => index) : matchTokens(old, tokens, line);
  return { line, old, spans, matches, ...findHomes(tokens, matches, old) };
}

const closes = (token: Token | undefined): boolean =>
  token === undefined || (token.role === 'mark' && /^(?:[,)\]]|\/\))$/.test(token.text));

const endsOperand = (token: Token | undefined): boolean => token?.role === 'leaf' || token?.text === ')';

/** Punctuation that belongs to what precedes it, and so takes no blanks from what it replaces. */
const clings = (token: Token | undefined, before: Token | undefined): boolean =>
  closes(token) || (token?.role === 'mark' && /^[(%]$/.test(token.text) && endsOperand(before));

const isBinaryOperator = (token: Token | undefined, before: Token | undefined): boolean =>
  token !== undefined && token.role !== 'leaf' && OPERATOR.test(token.text) && endsOperand(before);

function findHomes(
  tokens: readonly Token[],
  matches: readonly number[],
  old: readonly Token[],
): Pick<Trace, 'homes' | 'gapsFrom'> {
  const homes = [...matches];
  const gapsFrom = [...matches];
  let nextOld = 0;
  let firstNew = 0;
  for (let index = 0; index <= tokens.length; index++) {
    const match = matches[index] ?? old.length;
    if (match < 0) continue;
    const removes = match > nextOld;
    const inserts = index > firstNew;
    const leadsOn =
      inserts && index < tokens.length && (firstNew === 0 || /^[,(]$/.test(tokens[index - 1]?.text ?? ''));
    if (inserts) homes.fill(removes || leadsOn ? nextOld : Math.max(0, nextOld - 1), firstNew, index);
    if (inserts && (removes || leadsOn) && !clings(tokens[firstNew], tokens[firstNew - 1]))
      gapsFrom[firstNew] = nextOld;
    // An old operand behind a new operator or bracket is spaced as that is.
    const followsNewMark =
      inserts && tokens[index]?.role === 'leaf' && /^[-+*/(,]+$/.test(tokens[index - 1]?.text ?? '');
    if (inserts && ((!removes && leadsOn) || followsNewMark)) gapsFrom[index] = -1;
    // A new operator takes the old blanks on both its sides, or on neither.
    const keepsGapAfter = index === firstNew + 1 && gapsFrom[index] !== -1;
    if (inserts && !keepsGapAfter && isBinaryOperator(tokens[firstNew], tokens[firstNew - 1])) gapsFrom[firstNew] = -1;
    // What follows a removed list item moves up into its place, but what follows removed subscripts keeps its blanks.
    if (removes && !inserts && !closes(tokens[index]) && !clings(old[nextOld], old[nextOld - 1]))
      gapsFrom[index] = nextOld;
    nextOld = match + 1;
    firstNew = index + 1;
  }
  return { homes, gapsFrom };
}

/** New subscripts stay close to their name, and a new bracket, keyword or factor keeps its own spacing. */
function keepsOwnGap(tokens: readonly Token[], matches: readonly number[], index: number): boolean {
  if ((matches[index] ?? 0) >= 0 && (index === 0 || (matches[index - 1] ?? 0) >= 0)) return false;
  const isNew = (at: number, marks: RegExp): boolean => (matches[at] ?? 0) < 0 && marks.test(tokens[at]?.text ?? '');
  const followsName = tokens[index - 1]?.role === 'leaf' && tokens[index]?.gap === '';
  return isNew(index - 1, /^[(=*]$/) || (isNew(index, /^\($/) && followsName);
}

function copySpelling(tokens: readonly Token[], { line, spans, matches, gapsFrom }: Trace, fidelity: Fidelity): void {
  tokens.forEach((token, index) => {
    const span = token.role === 'keyword' ? spans[matches[index] ?? -1] : undefined;
    if (span) token.text = line.text.slice(span.start, span.end).replace(/\s+/g, '');
    const from = gapsFrom[index] ?? -1;
    const before = from > 0 ? spans[from - 1] : undefined;
    const after = before && spans[from];
    if (fidelity === 'case-and-spacing' && before && after && !token.glued && !keepsOwnGap(tokens, matches, index))
      token.gap = blankBetween(line, before.end, after.start);
  });
}

/** The physical line, counted from 0, of a character of the clean text. */
export function physicalLineOf(line: LogicalLine, at: number): number {
  const { source, firstLine, endLine } = line.chunk;
  return endLine === firstLine + 1 ? firstLine : lineIndexAt(source, sourceOffset(line, at));
}

/** The physical line of an old token. One that the source left out goes with the token before it. */
export function lineOfSpan(line: LogicalLine, span: Span | undefined): number {
  return physicalLineOf(line, span && span.end > span.start ? span.start : Math.max(0, (span?.start ?? 0) - 1));
}

/** The tokens by the physical line on which each belongs. */
export function groupByLine(tokens: readonly Token[], { line, spans, homes }: Trace): Map<number, Token[]> {
  const groups = new Map<number, Token[]>();
  let current = -1;
  let reached = -1;
  tokens.forEach((token, index) => {
    const span = spans[homes[index] ?? 0];
    const own = lineOfSpan(line, span);
    // What follows a token that runs over several lines stays with it.
    if (own > reached && (!token.glued || current < 0)) current = own;
    reached = Math.max(own, span ? physicalLineOf(line, Math.max(0, span.end - 1)) : own);
    const group = groups.get(current);
    if (group) group.push(token);
    else groups.set(current, [token]);
  });
  return groups;
}
