import type { Identifier, Label, Name, Origin, Statement } from '../ir/nodes.ts';
import type { LogicalLine } from '../source/logical-line.ts';
import type { SyntaxNode } from './grammar.ts';
import { SyntaxFault } from './syntax-fault.ts';

/** One string for each name of a file: that takes less memory, and is quicker to look up. */
export type Spellings = Map<string, string>;

/** Reads a syntax tree against the statement that it was parsed for. Trees are shared by all statements of one mask. */
export class TreeReader {
  readonly #line: LogicalLine;
  readonly #masked: string;
  readonly #base: number;
  readonly #spellings: Spellings | undefined;

  constructor(line: LogicalLine, masked: string, base: number, spellings?: Spellings) {
    this.#line = line;
    this.#masked = masked;
    this.#base = base;
    this.#spellings = spellings;
  }

  origin(first: SyntaxNode, last: SyntaxNode = first): Origin {
    return { line: this.#line, start: first.start + this.#base, end: last.end + this.#base };
  }

  /** As written. */
  text(node: SyntaxNode): string {
    return this.#line.text.slice(node.start + this.#base, node.end + this.#base);
  }

  mask(node: SyntaxNode): string {
    return this.#masked.slice(node.start + this.#base, node.end + this.#base);
  }

  /** In lower case, without blanks or a trailing bracket. */
  word(node: SyntaxNode): string {
    const text = this.text(node).toLowerCase();
    return text.length > 2 ? text.replace(/\s+|\($/g, '') : text;
  }

  /** The one of `phrases` that the node spells, with or without its blanks. */
  phrase<T extends string>(node: SyntaxNode, phrases: readonly T[]): T {
    const word = this.word(node);
    const found = phrases.find((phrase) => phrase === word || phrase.replace(' ', '') === word);
    return found ?? this.fail(node, phrases.join(' or ').toUpperCase());
  }

  name(node: SyntaxNode): Name {
    return { kind: 'name', name: this.#nameText(node), origin: this.origin(node) };
  }

  identifier(node: SyntaxNode): Identifier {
    return { kind: 'identifier', name: this.#nameText(node), origin: this.origin(node) };
  }

  label(node: SyntaxNode): Label {
    return { kind: 'label', value: Number(this.text(node)), origin: this.origin(node) };
  }

  fail(node: SyntaxNode, expected: string): never {
    const found = this.text(node).trim().slice(0, 40);
    throw new SyntaxFault(`Expected ${expected}, but found \`${found}\`.`, node.start + this.#base);
  }

  /** The grammar lets a keyword run into a name, as fixed form may. In free form that is a misspelt word. */
  #nameText(node: SyntaxNode): string {
    if (node.type !== 'name' && node.type !== 'macro_name') this.fail(node, 'a name');
    const start = node.start + this.#base;
    const before = this.#masked.charAt(start - 1);
    if (before >= 'a' && before <= 'z' && (this.#line.chunk.source.form === 'free' || this.#masked[start] === '_')) {
      const word = /\w*$/.exec(this.#line.text.slice(Math.max(0, start - 40), start))?.[0] ?? '';
      const message = `Expected a keyword or an assignment, but found \`${word}${this.text(node).slice(0, 40)}\`.`;
      throw new SyntaxFault(message, start - word.length);
    }
    const text = this.text(node);
    const known = this.#spellings?.get(text);
    if (known === undefined) this.#spellings?.set(text, text);
    return known ?? text;
  }
}

/** By the grammar's name for the statement. */
export type StatementReaders = Readonly<Record<string, (reader: TreeReader, node: SyntaxNode) => Statement>>;

export const findChild = (node: SyntaxNode, type: string): SyntaxNode | undefined =>
  node.children.find((child) => child.type === type);

export const findChildren = (node: SyntaxNode, ...types: string[]): SyntaxNode[] =>
  node.children.filter((child) => types.includes(child.type));

/** A child that the grammar guarantees. */
export function childOf(node: SyntaxNode, index: number): SyntaxNode {
  const child = node.children.at(index);
  if (!child) throw new Error(`The grammar's ${node.type} lacks child ${index}.`);
  return child;
}

export const ifPresent = <T>(node: SyntaxNode | undefined, read: (node: SyntaxNode) => T): T | undefined =>
  node && read(node);
