import { describeCause } from '../../analysis/answer.ts';
import { effectsOf } from '../../analysis/effects.ts';
import type { Effects } from '../../analysis/access.ts';
import { lookUp, resolve } from '../../analysis/resolve.ts';
import { unitScopeOf } from '../../analysis/scope.ts';
import { usagesIn } from '../../analysis/usage.ts';
import { isConstruct, isLine, isRemark } from '../../ir/kinds.ts';
import { labelOf } from '../../ir/labels.ts';
import type { Node } from '../../ir/nodes.ts';
import { headingName, isHeading } from '../../ir/roles.ts';
import { firstLineOf, positionOf } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import type { Position } from '../../source/diagnostic.ts';
import type * as api from './api.ts';
import { Cell } from './cell.ts';
import { insertBeside, isGone, replaceCell, replaceWith } from './edit.ts';
import { findCells, kindOf, readKinds } from './kinds.ts';
import { copyNode, findTie, tieHandle } from './new-code.ts';
import { substitute } from './substitute.ts';
import { textOf } from './text.ts';
import { isUnitCell, type Tree } from './tree.ts';

/** A plugin can reach each member of a handle's class, so what is not public stands outside of it. */
export function open(handle: api.NodeHandle): { readonly tree: Tree; readonly cell: Cell } {
  const tie = findTie(handle);
  if (!tie) throw new Error('This is not a node.');
  return tie;
}

export function listField<Handle extends api.NodeHandle>(handle: api.NodeHandle, ...path: string[]): Handle[] {
  const { tree, cell } = open(handle);
  return tree.wrapAll<Handle>(path.reduce<readonly Cell[]>((cells, key) => cells[0]?.at(key) ?? [], [cell]));
}

export class BaseNode implements api.NodeHandle {
  readonly #tree: Tree;
  readonly #cell: Cell;
  readonly #id: number;

  constructor(tree: Tree, cell: Cell) {
    this.#tree = tree;
    this.#cell = cell;
    this.#id = tree.countHandle();
    tieHandle(this, tree, cell);
  }

  get id(): number {
    return this.#id;
  }

  get kind(): string {
    return kindOf(this.#cell.shell);
  }

  get name(): string {
    return nameOf(this.#cell);
  }

  get text(): string {
    return textOf(this.#cell.node);
  }

  get line(): number {
    return locate(this.#cell)?.line ?? 1;
  }

  get label(): number | undefined {
    const { node } = this.#cell;
    return labelOf(isConstruct(node) ? firstLineOf(node) : node);
  }

  get parent(): api.NodeHandle | undefined {
    return this.#tree.wrap(this.#cell.parent);
  }

  get ancestors(): api.NodeHandle[] {
    const { parent } = this;
    return parent ? [parent, ...parent.ancestors] : [];
  }

  get children(): api.NodeHandle[] {
    return this.#tree.wrapAll(this.#cell.children);
  }

  get unit(): api.UnitHandle | undefined {
    return this.#tree.wrap<api.UnitHandle>(this.#cell.findOutwards(isUnitCell));
  }

  get file(): api.FileHandle | undefined {
    return this.#tree.wrap<api.FileHandle>(this.#cell.findOutwards(({ shell }) => shell.kind === 'file'));
  }

  get reads(): api.SymbolHandle[] {
    return this.#listAccessed('read');
  }

  get writes(): api.SymbolHandle[] {
    return this.#listAccessed('write');
  }

  get unknowns(): string[] {
    return [...new Set(this.#findEffects().unknowns.map(({ cause }) => describeCause(cause)))];
  }

  get pragmas(): api.PragmaHandle[] {
    const cell = this.#cell.key === 'action' ? (this.#cell.parent ?? this.#cell) : this.#cell;
    const above = listAbove(cell, (node) => isRemark(node) || node.kind === 'directive');
    const directives = above.filter(
      ({ shell }) => shell.kind === 'directive' && !/^end/i.test(shell.clauses[0]?.name ?? ''),
    );
    return this.#tree.wrapAll(directives);
  }

  describe(): string {
    const { node } = this.#cell;
    if (node.kind === 'file' || node.kind === 'program') return `${this.kind} ${this.name}`.trim();
    const position = locate(this.#cell);
    return `${this.kind} ${quote(node)}${position ? ` at ${position.file}:${position.line}` : ''}`;
  }

  find<Kind extends string>(kind: Kind | readonly Kind[]): api.HandleOf<Kind>[] {
    return this.#tree.wrapAll(findCells(this.#cell, readKinds(kind))) as api.HandleOf<Kind>[];
  }

  closest<Kind extends string>(kind: Kind | readonly Kind[]): api.HandleOf<Kind> | undefined {
    const kinds = readKinds(kind);
    let cell = this.#cell.parent;
    while (cell && !kinds.has(kindOf(cell.shell))) cell = cell.parent;
    return this.#tree.wrap(cell) as api.HandleOf<Kind> | undefined;
  }

  lookUp(name: string): api.SymbolHandle | undefined {
    if (typeof name !== 'string') throw new Error('`lookUp` takes a name, as a string.');
    const key = name.toLowerCase();
    const scope = this.#tree.scopeOf(this.#cell, key);
    const symbol = lookUp(key, scope) ?? (usagesIn(unitScopeOf(scope)).has(key) ? resolve(name, scope) : undefined);
    return symbol && this.#tree.wrapSymbol(symbol);
  }

  clone(): this {
    const { node, outer, key } = this.#cell;
    if (!outer) throw new Error("The workspace can't be cloned. Clone a file or a unit.");
    const copy = new Cell(this.#tree, copyNode(this.#tree, node), undefined, key);
    copy.home = outer;
    return this.#tree.wrap<this>(copy);
  }

  replace(code: api.Code): api.NodeHandle[] {
    return this.#tree.wrapAll(replaceCell(this.#tree, this.#cell, code));
  }

  remove(): void {
    if (!isGone(this.#cell)) replaceWith(this.#tree, this.#cell, []);
  }

  insertBefore(code: api.Code): api.NodeHandle[] {
    return this.#tree.wrapAll(insertBeside(this.#tree, this.#cell, code, 'before'));
  }

  insertAfter(code: api.Code): api.NodeHandle[] {
    return this.#tree.wrapAll(insertBeside(this.#tree, this.#cell, code, 'after'));
  }

  substitute(replacements: Parameters<api.NodeHandle['substitute']>[0]): number {
    return substitute(this.#tree, this.#cell, replacements);
  }

  toString(): string {
    return this.text;
  }

  toJSON(): string {
    return this.describe();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.describe();
  }

  #findEffects(): Effects {
    const { node } = this.#cell;
    if (node.kind === 'file' || node.kind === 'program') throw new Error(`A ${this.kind} does not run. Ask a unit.`);
    const nodes = node.kind === 'unit' ? node.body : node.kind === 'branch' ? [node.head, ...node.body] : node;
    return effectsOf(nodes, this.#tree.scopeOf(this.#cell));
  }

  #listAccessed(wanted: 'read' | 'write'): api.SymbolHandle[] {
    const accesses = this.#findEffects().accesses.filter(({ mode }) => mode === wanted);
    return [...new Set(accesses.map(({ storage }) => storage.root))].map((root) => this.#tree.wrapSymbol(root));
  }
}

/** The run of siblings right above a cell that pass a test, in source order. */
export function listAbove(cell: Cell, test: (node: Node) => boolean): Cell[] {
  const siblings = cell.parent?.at(cell.key) ?? [];
  const end = siblings.indexOf(cell);
  let start = end;
  for (let above = siblings[start - 1]; above && test(above.shell); above = siblings[start - 1]) start--;
  return siblings.slice(start, end);
}

/** New code has the position of what it replaced, or of what holds it. */
export function locate(cell: Cell): Position | undefined {
  for (let outer: Cell | undefined = cell; outer; outer = outer.outer) {
    const { shell } = outer;
    if (shell.kind === 'file') return { file: shell.name, line: 1, column: 1 };
    const position = positionOf((isLine(shell) ? undefined : firstLineOf(shell)) ?? shell);
    if (position?.file) return { file: position.file, line: position.line, column: position.column };
  }
  return undefined;
}

const NAMING_FIELDS = ['head', 'callee', 'target', 'member', 'module', 'keyword', 'local', 'name', 'of'];

export function nameOf(cell: Cell): string {
  const { shell } = cell;
  if ('name' in shell && typeof shell.name === 'string') return shell.name;
  if ('verb' in shell) return shell.verb;
  if (shell.kind === 'directive') return shell.clauses[0]?.name ?? '';
  if (isHeading(shell)) return headingName(cell.node as typeof shell) ?? '';
  if (shell.kind === 'call') return textOf((cell.node as typeof shell).callee);
  const key = shell.kind === 'if' || shell.kind === 'where' ? 'branches' : NAMING_FIELDS.find((one) => one in shell);
  const child = key === undefined ? undefined : cell.at(key)[0];
  return child ? nameOf(child) : '';
}
