// Documents in the manner of Wadler and Lindig: printers say where a statement may break and how its parts nest,
// and layout.ts alone picks the breaks.
import type { Origin } from '../ir/nodes.ts';

export interface Word {
  readonly kind: 'word';
  readonly text: string;
  /** A keyword takes its letter case from the file; a leaf is a name or literal, and is printed as it is. */
  readonly role: 'keyword' | 'leaf';
  readonly origin?: Origin;
}

export interface Gap {
  readonly kind: 'gap';
  /** `comma` and `equals` are a blank or nothing, as is the file's habit. `glue` is the inside of one Fortran token. */
  readonly width: 'blank' | 'none' | 'comma' | 'equals' | 'end' | 'glue';
  readonly breaks: boolean;
}

/** Its gaps break one by one, each only if what follows it, up to the next, would not fit. Outer gaps break first. */
export interface Group {
  readonly kind: 'group';
  readonly contents: Doc;
  readonly indents: boolean;
}

/** A string is punctuation. */
export type Doc = string | Word | Gap | Group | readonly Doc[] | undefined | false;

const gap = (width: Gap['width'], breaks: boolean): Gap => ({ kind: 'gap', width, breaks });

export const space = gap('blank', false);
export const line = gap('blank', true);
export const softline = gap('none', true);
export const glue = gap('glue', false);
export const equalsGap = gap('equals', false);
/** Between END or ELSE and its keyword. */
export const endGap = gap('end', false);

export const group = (...contents: Doc[]): Group => ({ kind: 'group', contents, indents: false });
export const nest = (...contents: Doc[]): Group => ({ kind: 'group', contents, indents: true });

export const leaf = (text: string, origin?: Origin): Word => ({ kind: 'word', text, role: 'leaf', origin });

export function keyword(phrase: string): Doc {
  if (!phrase.includes(' ')) return { kind: 'word', text: phrase, role: 'keyword' };
  return join(space, phrase.split(' ').map(keyword));
}

export function join(separator: Doc, docs: readonly Doc[]): Doc[] {
  const joined: Doc[] = [];
  for (const doc of docs) {
    if (joined.length > 0) joined.push(separator);
    joined.push(doc);
  }
  return joined;
}

const COMMA = [',', line];
export const commaInBrackets: Doc = [',', gap('comma', true)];

export const list = (docs: readonly Doc[]): Doc => group(join(COMMA, docs));

export const bracketed = (docs: readonly Doc[], open = '(', close = ')', lead?: Doc): Doc => [
  open,
  nest(lead, join(commaInBrackets, docs)),
  close,
];
