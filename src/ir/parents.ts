// What holds each node of a file. Lines and constructs are indexed at once, and the inside of a line when asked for.
import type { LogicalLine } from '../source/logical-line.ts';
import { forEachChild } from './children.ts';
import { holdsLines, isLine, isRemark } from './kinds.ts';
import type { Line, Node, SourceFile } from './nodes.ts';

/** Such a line holds only nodes that were read with it, so their origins lead to it. */
const isAsRead = (line: Line): boolean => line.origin?.original === line && !('variants' in line && line.variants);

export class Parents {
  readonly #ofItems = new Map<Node, Node>();
  readonly #ofParts = new Map<Node, Node>();
  /** The lines that have not been looked into yet. */
  readonly #asRead = new Map<LogicalLine, Line>();
  readonly #changed: Line[] = [];

  constructor(file: SourceFile) {
    this.#index(file);
  }

  /** Whether it is one of the file's lines, constructs or branches. */
  hasItem(node: Node): boolean {
    return this.#ofItems.has(node);
  }

  get(node: Node): Node | undefined {
    return this.#ofItems.get(node) ?? this.#ofParts.get(node) ?? this.#search(node);
  }

  #index(parent: Node): void {
    forEachChild(parent, (node) => {
      this.#ofItems.set(node, parent);
      if (isRemark(node)) return;
      if (!isLine(node)) this.#index(node);
      else if (node.origin && isAsRead(node)) this.#asRead.set(node.origin.line, node);
      else this.#changed.push(node);
    });
  }

  #search(node: Node): Node | undefined {
    if (holdsLines(node)) return undefined;
    if (node.origin) this.#openAsRead(node.origin.line);
    if (!this.#ofParts.has(node)) for (const line of this.#changed.splice(0)) this.#open(line);
    if (!this.#ofParts.has(node) && !node.origin) for (const line of this.#asRead.keys()) this.#openAsRead(line);
    return this.#ofParts.get(node);
  }

  #openAsRead(logical: LogicalLine): void {
    const line = this.#asRead.get(logical);
    if (!line) return;
    this.#asRead.delete(logical);
    this.#open(line);
  }

  #open(parent: Node): void {
    forEachChild(parent, (child) => {
      this.#ofParts.set(child, parent);
      this.#open(child);
    });
  }
}

const known = new WeakMap<SourceFile, Parents>();

/** Files that a step left alone keep their index from one version of the program to the next. */
export function parentsIn(file: SourceFile): Parents {
  let parents = known.get(file);
  if (!parents) known.set(file, (parents = new Parents(file)));
  return parents;
}
