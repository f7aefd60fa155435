// Which lines open, divide and close which constructs.
import { STATEMENT_KINDS } from './children.ts';
import type { Divider, End, Heading, Node } from './nodes.ts';

const HEADING_KINDS = new Set([...STATEMENT_KINDS].filter((kind) => kind.endsWith('-heading')));

export const isHeading = (node: Node): node is Heading => HEADING_KINDS.has(node.kind);

export const isDivider = (node: Node): node is Divider =>
  node.kind === 'else' || node.kind === 'case' || node.kind === 'else-where' || node.kind === 'contains';

/** The words that follow END for what a heading opens. */
export function closingWord(heading: Heading): string {
  return 'opens' in heading ? heading.opens : heading.kind.slice(0, -'-heading'.length);
}

export const isUnitWord = (word: string): boolean =>
  /^(program|module|submodule|block data|subroutine|function|procedure)$/.test(word);

/** A bare END closes any unit or procedure. */
export const endCloses = (end: End, word: string): boolean => (end.closes ? end.closes === word : isUnitWord(word));

/** The name that a heading's END must repeat, if it gives one. */
export function headingName(heading: Heading): string | undefined {
  if (heading.kind === 'interface-heading') return heading.generic?.name;
  if (heading.kind === 'structure-heading') return undefined;
  if ('name' in heading) return heading.name?.name;
  return 'constructName' in heading ? heading.constructName?.name : undefined;
}
