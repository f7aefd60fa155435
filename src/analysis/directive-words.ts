// The words of a directive, read in one way for all who ask.
import { keyOf } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { walk } from '../ir/walk.ts';

/** Its words and the names of its clauses, in lower case. Fixed form lets `parallel do` be written as one word. */
export const wordsOf = ({ clauses }: ir.Directive): string[] =>
  clauses.flatMap(({ name }) => name.toLowerCase().split(/(?<=^(?:end)?parallel|^end)(?=[a-z])/));

/** Its words joined by blanks: `end parallel do nowait`. */
export const phraseOf = (directive: ir.Directive): string => wordsOf(directive).join(' ');

export const isEndDirective = ({ clauses }: ir.Directive): boolean => /^end/i.test(clauses[0]?.name ?? '');

/** The words in some clauses, in lower case: variables, and the names of COMMON blocks. */
export function namesListedIn(clauses: readonly ir.Node[]): Set<string> {
  const words = new Set<string>();
  walk(clauses, (node) => {
    if (node.kind === 'name' || node.kind === 'identifier') words.add(keyOf(node));
    if (node.kind === 'text') for (const word of node.text.toLowerCase().match(/\w+/g) ?? []) words.add(word);
  });
  return words;
}
