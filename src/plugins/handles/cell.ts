import { append } from '../../analysis/memo.ts';
import { childAt, childKeys, isList } from '../../ir/children.ts';
import type { Node } from '../../ir/nodes.ts';
import { firstLineOf } from '../../ir/walk.ts';
import type { NodeHandle } from './api.ts';

/** What cells tell the tree that they belong to. */
export interface Register {
  /** The cell holds this node from now on. */
  noteNode(cell: Cell, node: Node): void;
  /** The cell is about to give up its node. */
  noteChange(cell: Cell): void;
}

/**
 * A place that holds a node, and keeps its identity while the immutable IR in it is replaced. Children get their cells
 * when they are first asked for. An edit only marks the cells above it, whose nodes are rebuilt when they are read.
 */
export class Cell {
  parent: Cell | undefined;
  /** The parent's field that holds it. */
  key: string;
  /** For a cell without a parent: where it, or its original, stood. Its names are looked up there. */
  home: Cell | undefined;
  /** It was taken out of its parent, as opposed to made by cloning. */
  isRemoved = false;
  handle: NodeHandle | undefined;
  readonly #register: Register;
  #node: Node;
  #isStale = false;
  #lists: Map<string, Cell[]> | undefined;

  constructor(register: Register, node: Node, parent?: Cell, key = '') {
    this.#register = register;
    this.#node = node;
    this.parent = parent;
    this.key = key;
    register.noteNode(this, node);
  }

  /** The node, with children that may lack the latest edits. Reading it costs nothing. */
  get shell(): Node {
    return this.#node;
  }

  get node(): Node {
    if (!this.#isStale) return this.#node;
    const fields: Record<string, unknown> = {};
    for (const [key, cells] of this.#lists ?? []) {
      const nodes = cells.map((cell) => cell.node);
      const old = listAt(this.#node, key);
      if (nodes.length === old.length && nodes.every((node, index) => node === old[index])) continue;
      fields[key] = this.holdsList(key) ? nodes : nodes[0];
    }
    this.#isStale = false;
    this.#hold({ ...this.#node, ...fields });
    return this.#node;
  }

  /** What it stands in, or stood in. */
  get outer(): Cell | undefined {
    return this.parent ?? this.home;
  }

  get children(): Cell[] {
    return childKeys(this.#node).flatMap((key) => this.at(key));
  }

  /** The children that have a cell already. */
  get knownChildren(): Cell[] {
    return childKeys(this.#node).flatMap((key) => this.#lists?.get(key) ?? []);
  }

  holdsList(key: string): boolean {
    return isList(childAt(this.#node, key));
  }

  /** The children in one field. */
  at(key: string): readonly Cell[] {
    const known = this.#lists?.get(key);
    if (known) return known;
    const nodes = childKeys(this.#node).includes(key) ? listAt(this.#node, key) : [];
    const cells = nodes.map((node) => new Cell(this.#register, node, this, key));
    if (cells.length > 0) (this.#lists ??= new Map()).set(key, cells);
    return cells;
  }

  /** The cell itself, or the nearest around it, that passes a test. */
  findOutwards(test: (cell: Cell) => boolean): Cell | undefined {
    if (test(this)) return this;
    let cell = this.outer;
    while (cell && !test(cell)) cell = cell.outer;
    return cell;
  }

  splice(key: string, index: number, count: number, cells: readonly Cell[]): void {
    const old = this.at(key);
    this.#markStale();
    for (const cell of old.slice(index, index + count)) if (cell.parent === this) cell.#detach();
    for (const cell of cells) Object.assign(cell, { parent: this, key, home: undefined, isRemoved: false });
    (this.#lists ??= new Map()).set(key, old.slice(0, index).concat(cells, old.slice(index + count)));
  }

  /** Leaves a parent that is on its way out, which keeps a cell of its own for the same node. */
  release(): void {
    const { parent, key } = this;
    const siblings = parent && parent.#lists?.get(key);
    if (siblings) siblings[siblings.indexOf(this)] = new Cell(this.#register, this.node, parent, key);
    this.#detach();
    this.#hold(this.node);
  }

  /** Takes another version of its node. The cells within follow their nodes, or are removed where those are gone. */
  become(node: Node): void {
    if (node === this.node) return;
    this.#markStale();
    this.#follow(node);
  }

  #follow(node: Node): void {
    if (node === this.#node && !this.#isStale) return;
    this.#register.noteChange(this);
    this.#isStale = false;
    this.#hold(node);
    for (const [key, old] of this.#lists ?? []) {
      const nodes = listAt(node, key);
      const matches = matchCells(old, nodes);
      const kept = new Set(matches);
      for (const cell of old) if (!kept.has(cell)) cell.#detach();
      const cells = nodes.map((child, index) => {
        const cell = matches[index] ?? new Cell(this.#register, child, this, key);
        cell.#follow(child);
        return cell;
      });
      this.#lists?.set(key, cells);
    }
  }

  #hold(node: Node): void {
    this.#node = node;
    this.#register.noteNode(this, node);
  }

  #detach(): void {
    this.home = this.outer;
    this.parent = undefined;
    this.isRemoved = true;
  }

  #markStale(): void {
    if (this.#isStale) return;
    this.#register.noteChange(this);
    this.#isStale = true;
    if (this.parent) this.parent.#markStale();
  }
}

function listAt(node: Node, key: string): readonly Node[] {
  const child = childAt(node, key);
  return isList(child) ? child : child ? [child] : [];
}

/** What a node keeps when a step changes it. */
function lineageOf(node: Node): unknown {
  if (node.kind === 'file') return node.name;
  if (node.kind === 'unit' && !node.head) return node.kind;
  return ('origin' in node ? node : firstLineOf(node))?.origin;
}

/** For each node its old cell: the one that holds it, or else an earlier version, or else its kind at its index. */
function matchCells(cells: readonly Cell[], nodes: readonly Node[]): (Cell | undefined)[] {
  const free = new Set(cells);
  const matches: (Cell | undefined)[] = [];
  const matchBy = (identify: (node: Node, index: number) => unknown): void => {
    if (free.size === 0) return;
    const candidates = new Map<unknown, Cell[]>();
    cells.forEach((cell, index) => free.has(cell) && append(candidates, identify(cell.shell, index), cell));
    candidates.delete(undefined);
    nodes.forEach((node, index) => {
      const cell = matches[index] ? undefined : candidates.get(identify(node, index))?.shift();
      if (cell?.shell.kind !== node.kind) return;
      matches[index] = cell;
      free.delete(cell);
    });
  };
  matchBy((node) => node);
  matchBy(lineageOf);
  if (cells.length === nodes.length) matchBy((_, index) => index);
  return matches;
}
