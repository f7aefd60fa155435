import type { Origin } from '../ir/nodes.ts';
import type { InnerComment } from '../source/logical-line.ts';
import type { Doc, Gap } from './doc.ts';
import { inCase, type Habits } from './habits.ts';

/** A document, flattened. Each token carries the gap before it. */
export interface Token {
  text: string;
  readonly role: 'keyword' | 'leaf' | 'mark';
  readonly origin?: Origin;
  /** The blanks before it. */
  gap: string;
  /** How deep in groups its gap lies. For want of such a gap a line breaks at a plain blank, and then anywhere. */
  readonly level: number;
  /** How many indenting groups it lies in. */
  readonly nesting: number;
  /** It is the rest of the Fortran token before it. */
  readonly glued: boolean;
  /** It is part of a macro call, which the preprocessor must find on one line. */
  solid?: 'first' | 'rest';
  /** Comments that stand before it, and so force a break. */
  comments?: InnerComment[];
}

export const PLAIN_BLANK = Number.MAX_SAFE_INTEGER;

const isDocList = (doc: Doc): doc is readonly Doc[] => Array.isArray(doc);

export function flatten(root: Doc, habits: Habits): Token[] {
  const tokens: Token[] = [];
  let gap: Gap | undefined;
  let gapLevel = Infinity;
  const add = (text: string, role: Token['role'], nesting: number, origin?: Origin): void => {
    const blank = gap !== undefined && tokens.length > 0 && isBlank(gap, habits);
    const level = Math.min(gapLevel, blank ? PLAIN_BLANK : Infinity);
    tokens.push({ text, role, origin, gap: blank ? ' ' : '', level, nesting, glued: gap?.width === 'glue' });
    gap = undefined;
    gapLevel = Infinity;
  };
  const visit = (doc: Doc, level: number, nesting: number): void => {
    if (!doc) return;
    if (typeof doc === 'string') add(doc, 'mark', nesting);
    else if (isDocList(doc)) for (const part of doc) visit(part, level, nesting);
    else if (doc.kind === 'group') visit(doc.contents, level + 1, doc.indents ? nesting + 1 : nesting);
    else if (doc.kind === 'gap') {
      gap = doc;
      if (doc.breaks) gapLevel = level;
    } else add(doc.role === 'keyword' ? inCase(doc.text, habits.keywordCase) : doc.text, doc.role, nesting, doc.origin);
  };
  visit(root, 0, 0);
  return tokens;
}

/** The document's tokens run together. */
export function spellDoc(doc: Doc): string {
  if (!doc) return '';
  if (typeof doc === 'string') return doc;
  if (!isDocList(doc)) return doc.kind === 'word' ? doc.text : doc.kind === 'group' ? spellDoc(doc.contents) : '';
  let text = '';
  for (const part of doc) text += spellDoc(part);
  return text;
}

function isBlank({ width }: Gap, habits: Habits): boolean {
  switch (width) {
    case 'comma':
      return habits.spaceAfterComma;
    case 'equals':
      return habits.spaceAroundEquals;
    case 'end':
      return habits.spaceAfterEnd;
    default:
      return width === 'blank';
  }
}

export const joinTokens = (tokens: readonly Token[]): string =>
  tokens.reduce((text, token, index) => text + (index > 0 ? token.gap : '') + token.text, '');

/** Whether two tokens would read as one with nothing between them. */
export const wouldMerge = (before: Token, after: Token): boolean =>
  !after.glued && /[\w$]/.test(before.text.at(-1) ?? '') && /[\w$]/.test(after.text.charAt(0));

/** Marks each macro, and the brackets after it, as not to be broken. */
export function markMacroCalls(tokens: readonly Token[], isMacro: (name: string) => boolean): void {
  let depth = 0;
  tokens.forEach((token, index) => {
    const isMark = (text: string): boolean => token.role === 'mark' && token.text === text;
    if (depth > 0 || (isMark('(') && tokens[index - 1]?.solid === 'first')) {
      token.solid = 'rest';
      depth += isMark('(') ? 1 : isMark(')') ? -1 : 0;
    } else if (token.role === 'leaf' && isMacro(token.text)) token.solid = 'first';
  });
}
