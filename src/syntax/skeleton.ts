// Most statements differ from others only in their names and numbers. With each of those cut to one character, far
// fewer are left for the grammar, and they are shorter.
import type { SyntaxNode } from './grammar.ts';

export interface Skeleton {
  readonly text: string;
  /** For each of its characters, the part of the statement that it stands for. */
  readonly starts: readonly number[];
  readonly ends: readonly number[];
}

/**
 * What comes before the part in which no word is a keyword: in an assignment or a bracket, a call, a declaration.
 * The back-reference tries only the last `::`, since no earlier one can pass where that fails.
 */
const OPENING = /^(?:[=?]|call +[a-z]\w* *\(|(?:real|integer|logical)\b(?=(.*::))\1(?=[^*/]*$))/;
/** Strings and rare marks, a type's two words, and the label of an alternate return. */
const NEEDS_WORDS = /[^a-z\d_ ()+\-*/,:=<>%.`]|double|[(,] *\*/;
const TOKEN = /(`[a-z]+`(?:_\w+)?)| *(?:([a-z_]\w*)|(?:\d+(?:\.\d*)?|\.\d+)(?:[edq][+-]?\d+|u)?(?:_\w+)?) */y;

/** Undefined where the grammar must see the masked statement itself. */
export function findSkeleton(statement: string): Skeleton | undefined {
  const opening = OPENING.exec(statement)?.[0].length;
  if (opening === undefined || NEEDS_WORDS.test(statement.slice(1))) return undefined;
  const starts: number[] = [];
  const ends: number[] = [];
  let text = '';
  let at = 0;
  let followsWord = false;
  const copyTo = (end: number): void => {
    text += statement.slice(at, end);
    for (; at < end; at++) {
      starts.push(at);
      ends.push(at + 1);
    }
  };
  copyTo(opening);
  while (at < statement.length) {
    TOKEN.lastIndex = at;
    const token = TOKEN.exec(statement);
    if (token && token[1] === undefined) {
      // Two words would run together.
      if (followsWord) return undefined;
      let end = TOKEN.lastIndex;
      while (statement[at] === ' ') at++;
      while (statement[end - 1] === ' ') end--;
      text += token[2] === undefined ? '1' : 'x';
      starts.push(at);
      ends.push(end);
      at = TOKEN.lastIndex;
      followsWord = true;
    } else {
      // So would a dot and a number.
      if (statement[at] === '.') return undefined;
      copyTo(token ? TOKEN.lastIndex : findMarkEnd(statement, at));
      followsWord = statement[at - 1] !== '`' && token !== null;
    }
  }
  return { text, starts, ends };
}

/** Blanks that lead to no word count as one mark, or `TOKEN` would scan them again from each. */
function findMarkEnd(statement: string, start: number): number {
  let end = start;
  while (statement[end] === ' ') end++;
  return Math.max(end, start + 1);
}

/** The statement's tree, from that of its skeleton. */
export function fleshOut({ type, start, end, children }: SyntaxNode, skeleton: Skeleton): SyntaxNode {
  return {
    type,
    start: skeleton.starts[start] ?? 0,
    end: skeleton.ends[end - 1] ?? 0,
    children: children.length > 0 ? children.map((child) => fleshOut(child, skeleton)) : children,
  };
}
