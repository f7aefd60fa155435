import type { Expression, Name, Text, Verbatim } from '../ir/nodes.ts';
import { hasGapBefore, type LogicalLine } from '../source/logical-line.ts';
import { markedInput } from './classify.ts';
import type { Grammar } from './grammar.ts';
import { checkBracketDepth } from './mask.ts';
import { readArguments } from './read-expression.ts';
import { catchFault, SyntaxFault } from './syntax-fault.ts';
import { TreeReader } from './tree-reader.ts';

// Strings, operators, numbers, components and common blocks are matched only to pass over the letters in them.
const WORDS =
  /'[^']*'|"[^"]*"|\.[a-z]+\.|\d+\.?\d*(?:[edq][+-]?\d+)?_?|% *\w+|\/(?<=(?:^|[(,] *)\/) *\w+ *\/|([a-z_$][\w$]*)/gi;

/** The words of a statement's text, each with its offset. In fixed form a blank in the source ends one. */
export function findWords(line: LogicalLine, from = 0, to = line.text.length): [word: string, at: number][] {
  const words: [string, number][] = [];
  const isFixed = line.chunk.source.form === 'fixed';
  for (const { 1: word, index } of line.text.slice(from, to).matchAll(WORDS)) {
    if (word === undefined) continue;
    let start = from + index;
    const end = start + word.length;
    for (let at = isFixed ? start + 1 : end; at <= end; at++) {
      if (at < end && !hasGapBefore(line, at)) continue;
      words.push([line.text.slice(start, at), start]);
      start = at;
    }
  }
  return words;
}

export function readVerbatim(line: LogicalLine, from: number, to: number): Verbatim {
  const parts: (Name | Text)[] = [];
  let done = from;
  const addText = (end: number): void => {
    if (end > done) parts.push({ kind: 'text', text: line.text.slice(done, end), origin: { line, start: done, end } });
  };
  for (const [name, start] of findWords(line, from, to)) {
    addText(start);
    done = start + name.length;
    parts.push({ kind: 'name', name, origin: { line, start, end: done } });
  }
  addText(to);
  return { kind: 'verbatim', parts, origin: { line, start: from, end: to } };
}

/** The arguments of a macro or a directive's clause: Fortran where they parse, and text with names where they don't. */
export function readLooseArguments(
  grammar: Grammar,
  line: LogicalLine,
  masked: string,
  from: number,
  to: number,
): Expression[] {
  const args = catchFault(() => {
    checkBracketDepth(masked.slice(from, to));
    const tree = grammar.parse(markedInput('?', `(${masked.slice(from, to)})`, 0).text);
    return tree && readArguments(new TreeReader(line, masked, from - '?('.length), tree);
  });
  if (args && !(args instanceof SyntaxFault)) return args;
  const text = line.text.slice(from, to);
  return [readVerbatim(line, to - text.trimStart().length, from + text.trimEnd().length)];
}
