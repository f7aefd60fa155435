// Ties printed tokens to the source, so that what a step left alone keeps its spelling, blanks, comments and lines.
import type { Origin } from '../ir/nodes.ts';
import { hasGapBefore, type LogicalLine } from '../source/logical-line.ts';
import { findLastAtMost, isBlank } from '../source/source-text.ts';
import type { Token } from './tokens.ts';

/** Offsets in a statement's clean text. It is empty for a token that the printer adds and the source left out. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Optional in places, where the IR does not record them. */
const OPTIONAL = /^(?:,|::|\/|\(|\))$/;
export const OPERATOR = /^(?:[-+*/<>=]+|\.\w+\.)$/;
const LOOK_AHEAD = 40;
const ONLY_OPTIONAL = /^[\s,/]*$/;

/** Where a token stands in the text at `from`, blanks and letter case aside. */
function matchText(token: Token, text: string, from: number): Span | undefined {
  let at = from;
  while (isBlank(text[at])) at++;
  const start = at;
  if (token.role === 'mark' && token.text.length === 1 && text[at] === token.text) return { start, end: at + 1 };
  for (const char of token.text.toLowerCase()) {
    if (isBlank(char)) continue;
    while (isBlank(text[at])) at++;
    if (text[at++]?.toLowerCase() !== char) return undefined;
  }
  return { start, end: at };
}

/** The span of each token of a statement as it was read, or nothing where it prints in another order. */
export function alignTokens(tokens: readonly Token[], line: LogicalLine): Span[] | undefined {
  const { text } = line;
  const spans: Span[] = [];
  let at = 0;
  for (const token of tokens) {
    const span =
      token.origin?.line === line ? token.origin : (matchText(token, text, at) ?? matchAfterComma(token, text, at));
    if (span && (span.start < at || (span.start > at && !ONLY_OPTIONAL.test(text.slice(at, span.start)))))
      return undefined;
    if (!span && !(token.role === 'mark' && OPTIONAL.test(token.text))) return undefined;
    spans.push(span ?? { start: at, end: at });
    at = span?.end ?? at;
  }
  return /^[\s,]*$/.test(text.slice(at)) ? spans : undefined;
}

function matchAfterComma(token: Token, text: string, from: number): Span | undefined {
  const comma = /^\s*,/.exec(text.slice(from, from + 80));
  return comma ? matchText(token, text, from + comma[0].length) : undefined;
}

/** The blanks between two spans of one line, as one blank or none. */
export const blankBetween = (line: LogicalLine, end: number, start: number): string =>
  start > end || (line.chunk.source.form === 'fixed' && hasGapBefore(line, start)) ? ' ' : '';

/** Gives an expression that came from elsewhere the spacing and operator spelling that it had there. */
export function borrowSpelling(tokens: readonly Token[]): void {
  let previous = -1;
  tokens.forEach(({ origin }, index) => {
    if (!origin) return;
    const from = tokens[previous]?.origin;
    if (from?.line === origin.line && from.end <= origin.start)
      borrowBetween(tokens.slice(previous + 1, index + 1), from, origin);
    previous = index;
  });
}

function borrowBetween(tokens: readonly Token[], from: Origin, to: Origin): void {
  const { line } = from;
  const spans: Span[] = [];
  for (const token of tokens.slice(0, -1)) {
    const span = matchText(token, line.text, spans.at(-1)?.end ?? from.end);
    if (!span) return;
    spans.push(span);
  }
  const end = spans.at(-1)?.end ?? from.end;
  if (end > to.start || to.start - end > 200 || line.text.slice(end, to.start).trim() !== '') return;
  tokens.forEach((token, index) => {
    const span = spans[index] ?? to;
    if (!token.glued) token.gap = blankBetween(line, spans[index - 1]?.end ?? from.end, span.start);
    if (token.role === 'keyword') token.text = line.text.slice(span.start, span.end);
  });
}

/** For each new token, the index of the old token that it is, or -1. A renamed name is still the same token. */
export function matchTokens(old: readonly Token[], fresh: readonly Token[], line: LogicalLine): number[] {
  const matches = fresh.map(() => -1);
  const isSame = (a: Token | undefined, b: Token | undefined): boolean =>
    a !== undefined && a.role === b?.role && a.text === b.text;
  let [oldFrom, freshFrom] = [0, 0];
  const anchors = [...findAnchors(old, fresh, line), [old.length, fresh.length] as const];
  for (const [oldAt, freshAt] of addOperatorAnchors(anchors, old, fresh)) {
    while (oldFrom < oldAt && freshFrom < freshAt && isSame(old[oldFrom], fresh[freshFrom]))
      matches[freshFrom++] = oldFrom++;
    let [oldTo, freshTo] = [oldAt, freshAt];
    while (oldTo > oldFrom && freshTo > freshFrom && isSame(old[oldTo - 1], fresh[freshTo - 1]))
      matches[--freshTo] = --oldTo;
    // Between operands that were both replaced, the operator is still the same.
    for (let at = freshFrom; at < freshTo; at++) {
      const token = fresh[at];
      const ahead = token && OPERATOR.test(token.text) ? old.slice(oldFrom, Math.min(oldTo, oldFrom + LOOK_AHEAD)) : [];
      const found = ahead.findIndex((one) => isSame(one, token) && one.nesting === token?.nesting);
      if (found < 0) continue;
      matches[at] = oldFrom + found;
      oldFrom += found + 1;
    }
    if (freshAt < fresh.length) matches[freshAt] = oldAt;
    [oldFrom, freshFrom] = [oldAt + 1, freshAt + 1];
  }
  return matches;
}

/** One token, by its index in each list. */
type Anchor = readonly [old: number, fresh: number];

/** The operators between two indices that stand in no bracket opened there, and in none that closes there. */
function findOuterOperators(tokens: readonly Token[], from: number, to: number): number[] {
  let depth = 0;
  let lowest = 0;
  const found: number[] = [];
  for (let at = from; at < to; at++) {
    const token = tokens[at];
    if (!token || token.role === 'leaf' || token.text === ',') continue;
    depth += token.text === '(' ? 1 : token.text === ')' ? -1 : 0;
    if (depth < lowest) {
      lowest = depth;
      found.length = 0;
    }
    if (depth === lowest && OPERATOR.test(token.text)) found.push(at);
  }
  return found;
}

/** An operator is still the same one where both of its operands changed. */
function addOperatorAnchors(anchors: readonly Anchor[], old: readonly Token[], fresh: readonly Token[]): Anchor[] {
  const all: Anchor[] = [];
  let before: Anchor = [-1, -1];
  for (const anchor of anchors) {
    const olds = findOuterOperators(old, before[0] + 1, anchor[0]);
    if (olds.length > 0) {
      const news = findOuterOperators(fresh, before[1] + 1, anchor[1]);
      const pairs = olds.map((oldAt, position): Anchor => [oldAt, news[position] ?? -1]);
      const agree = olds.length === news.length && pairs.every(([oldAt, at]) => old[oldAt]?.text === fresh[at]?.text);
      if (agree) for (const pair of pairs) all.push(pair);
    }
    all.push(anchor);
    before = anchor;
  }
  return all;
}

/** The longest run of leaves that both lists have in the same order, as pairs of indices. */
function findAnchors(old: readonly Token[], fresh: readonly Token[], line: LogicalLine): Anchor[] {
  const oldByStart = new Map<number, number>();
  old.forEach(({ origin }, index) => origin?.line === line && oldByStart.set(origin.start, index));
  interface Link {
    readonly pair: Anchor;
    readonly before?: Link;
  }
  const tails: number[] = [];
  const links: Link[] = [];
  fresh.forEach(({ origin }, index) => {
    const oldAt = origin?.line === line ? oldByStart.get(origin.start) : undefined;
    if (oldAt === undefined) return;
    const below = findLastAtMost(tails, oldAt);
    if (tails[below] === oldAt) return;
    const length = (tails[below] ?? Infinity) < oldAt ? below + 1 : 0;
    tails[length] = oldAt;
    links[length] = { pair: [oldAt, index], before: links[length - 1] };
  });
  const anchors: Anchor[] = [];
  for (let link = links.at(-1); link; link = link.before) anchors.push(link.pair);
  return anchors.reverse();
}
