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
 * What comes before the part in which no word is a keyword: in an assignment, a bracket or a declaration.
 * The back-reference tries only the last `::`, since no earlier one can pass where that fails.
 */
const OPENING =
  /^(?:[=?]|(?:call +[a-z]\w*|where|(?:de)?allocate) *\(|(?:real|integer|logical)\b(?=(.*::))\1(?=[^*/]*$))/;
const IF_OPENING = /^(?:else *)?if *\((?=.*\) *then$)/;
/** Strings and rare marks, a type's two words, and the label of an alternate return. */
const NEEDS_WORDS = /[^a-z\d_ ()+\-*/,:=<>%.`]|double|[(,] *\*/;
const DOT_WORD = /`[a-z]+`(?:_\w+)?/y;
const NAME = /[a-z_]\w*/y;
const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:[edq][+-]?\d+|u)?(?:_\w+)?/y;

/** The end of the token that starts at an offset, or the offset itself. */
function skipToken(token: RegExp, statement: string, start: number): number {
  token.lastIndex = start;
  return token.test(statement) ? token.lastIndex : start;
}

function skipBlanks(statement: string, start: number): number {
  let end = start;
  while (statement[end] === ' ') end++;
  return end;
}

/** Undefined where the grammar must see the masked statement itself. */
export function findSkeleton(statement: string): Skeleton | undefined {
  const ifOpening = IF_OPENING.exec(statement);
  const opening = (ifOpening ?? OPENING.exec(statement))?.[0].length;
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
  const closing = statement.length - (ifOpening ? 'then'.length : 0);
  while (at < closing) {
    const start = skipBlanks(statement, at);
    const first = statement.charAt(start);
    const isName = (first >= 'a' && first <= 'z') || first === '_';
    const mayBeNumber = (first >= '0' && first <= '9') || first === '.';
    if (start < closing && (isName || mayBeNumber)) {
      const end = skipToken(isName ? NAME : NUMBER, statement, start);
      // Two words would run together, and so would a dot and a number.
      if (followsWord || end === start) return undefined;
      text += isName ? 'x' : '1';
      starts.push(start);
      ends.push(end);
      at = skipBlanks(statement, end);
      followsWord = true;
    } else {
      const end = statement[at] === '`' ? skipToken(DOT_WORD, statement, at) : at;
      followsWord = end > at && statement[end - 1] !== '`';
      copyTo(Math.max(end, start, at + 1));
    }
  }
  copyTo(statement.length);
  return { text, starts, ends };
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
