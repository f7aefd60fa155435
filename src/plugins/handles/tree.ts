import { analyse, type Analysis } from '../../analysis/analysis.ts';
import { obtain } from '../../analysis/memo.ts';
import { scopeOfChild, type Scope } from '../../analysis/scope.ts';
import type { FortranSymbol } from '../../analysis/symbol.ts';
import { childAt, isList } from '../../ir/children.ts';
import { isTrivia, keyOf, unitType } from '../../ir/kinds.ts';
import type { Node, Program } from '../../ir/nodes.ts';
import { findFirst } from '../../ir/walk.ts';
import type { OutputOptions } from '../../print/print-file.ts';
import type { SourceText } from '../../source/source-text.ts';
import type { Grammar } from '../../syntax/grammar.ts';
import type { NodeHandle, StepResult, SymbolHandle } from './api.ts';
import { Cell, type Register } from './cell.ts';

/** What handles need from the engine. */
export interface Host {
  readonly grammar: Grammar;
  readonly output?: OutputOptions;
  /** Why the code can't be edited, if it can't. */
  readonly whyReadOnly?: string;
  /** Throws where the step fails. */
  runStep(analysis: Analysis, id: string, options: unknown, routines?: string[]): StepResult & { analysis: Analysis };
  /** Hears of each piece of new code, in characters, and may throw. */
  charge?(size: number): void;
  /** Hears of each text that new nodes were read from. */
  onParse?(source: SourceText): void;
}

export interface HandleFactory {
  node(tree: Tree, cell: Cell): NodeHandle;
  symbol(tree: Tree, symbol: FortranSymbol, owner: Cell | undefined): SymbolHandle;
}

export const isUnitCell = (cell: Cell): boolean => cell.shell.kind === 'unit';

/**
 * The program under a set of handles. To analyse it anew after each edit would take quadratic time, so scopes come
 * from the last analysed version for as long as no edit has touched what they declare.
 */
export class Tree implements Register {
  readonly host: Host;
  readonly root: Cell;
  /** The places of the program that were edited. */
  readonly edited = new Set<Cell>();
  readonly #factory: HandleFactory;
  readonly #cells = new WeakMap<Node, Cell>();
  readonly #symbols = new Map<unknown, Map<string, SymbolHandle>>();
  #handleCount = 0;
  #analysis: Analysis;
  /** The nodes that changed cells had in the analysed version. */
  readonly #analysedNodes = new Map<Cell, Node>();
  /** The cells within which names may mean something else than in the analysed version. */
  readonly #redeclared = new Set<Cell>();
  /** Units that only gained declarations, with the names declared. */
  readonly #newNames = new Map<Cell, Set<string>>();
  #hasNewStatements = false;

  constructor(host: Host, analysis: Analysis, factory: HandleFactory) {
    this.host = host;
    this.#analysis = analysis;
    this.#factory = factory;
    this.root = new Cell(this, analysis.program);
  }

  /** It may lack the latest edits. */
  get lastAnalysis(): Analysis {
    return this.#analysis;
  }

  noteNode(cell: Cell, node: Node): void {
    this.#cells.set(node, cell);
  }

  noteChange(cell: Cell): void {
    if (!this.#analysedNodes.has(cell)) this.#analysedNodes.set(cell, cell.shell);
  }

  /** Records that some nodes came into a field of a cell, or left it. */
  noteEdit(parent: Cell, key: string, nodes: readonly Node[]): void {
    if (nodes.every((node) => isTrivia(node) && node.kind !== 'preprocessor-line')) return;
    this.#hasNewStatements = true;
    const affected = findRedeclared(parent, key);
    if (affected) this.#redeclared.add(affected === 'all' ? this.root : affected);
  }

  /** Records new declarations of a procedure, which only matter to the code that has their names. */
  noteDeclared(unit: Cell, names: readonly string[]): void {
    if (findRedeclared(unit, 'specification') === 'all') this.#redeclared.add(this.root);
    const known = obtain(this.#newNames, unit, () => new Set());
    for (const name of names) known.add(name.toLowerCase());
  }

  countHandle(): number {
    return ++this.#handleCount;
  }

  wrap<Handle extends NodeHandle = NodeHandle>(cell: Cell): Handle;
  wrap<Handle extends NodeHandle = NodeHandle>(cell: Cell | undefined): Handle | undefined;
  wrap(cell: Cell | undefined): NodeHandle | undefined {
    return cell && (cell.handle ??= this.#factory.node(this, cell));
  }

  wrapAll<Handle extends NodeHandle = NodeHandle>(cells: readonly Cell[]): Handle[] {
    return cells.map((cell) => this.wrap<Handle>(cell));
  }

  wrapSymbol(symbol: FortranSymbol): SymbolHandle {
    const owner = this.findCell(symbol.scope.node, symbol.scope.analysis);
    const known = obtain(this.#symbols, owner ?? symbol.scope.node, () => new Map());
    return obtain(known, symbol.key, () => this.#factory.symbol(this, symbol, owner));
  }

  /** The cell of a node that an analysis gave, unless the node has gone since. */
  findCell(node: Node, analysis: Analysis): Cell | undefined {
    const known = this.#cells.get(node);
    if (known) return known;
    const parent = analysis.parentOf(node);
    const children = parent && this.findCell(parent, analysis)?.children;
    return children && this.#cells.get(node);
  }

  /** Of the program with all edits so far. */
  analyse(): Analysis {
    const program = this.root.node as Program;
    this.#rebase(program === this.#analysis.program ? this.#analysis : analyse(program));
    return this.#analysis;
  }

  /** Goes on from what a built-in step made of the program. */
  adopt(analysis: Analysis): void {
    this.root.become(analysis.program);
    this.#rebase(analysis);
  }

  /** An analysis that holds the cell's node, and differs from the program at most in comments and directives elsewhere. */
  analyseAround(cell: Cell): Analysis {
    const isCurrent = !this.#hasNewStatements && this.#analysis.parentOf(cell.node) !== undefined;
    return isCurrent ? this.#analysis : this.analyse();
  }

  /** The scope to ask about the cell's node in, or about one name. */
  scopeOf(cell: Cell, name?: string): Scope {
    const isOutdated = (outer: Cell): boolean => {
      if (this.#redeclared.has(outer)) return true;
      const names = this.#newNames.get(outer);
      if (!names || name !== undefined) return names?.has(name?.toLowerCase() ?? '') === true;
      return findFirst(cell.node, (node) => node.kind === 'name' && names.has(keyOf(node))) !== undefined;
    };
    if (this.#redeclared.size + this.#newNames.size > 0 && cell.findOutwards(isOutdated)) this.analyse();
    return this.#findScope(cell);
  }

  /** The scope of a unit that holds all its statements as they are now. */
  currentScopeOf(unit: Cell): Scope {
    if (this.#analysedNodes.has(unit)) this.analyse();
    return this.scopeOf(unit);
  }

  #findScope(cell: Cell): Scope {
    const { outer, key } = cell;
    const node = this.#analysedNodeOf(cell);
    if (node.kind === 'file') return this.#analysis.scopeOf(node);
    if (!outer) throw new Error('The workspace as a whole has no names. Ask a file or a unit.');
    const parent = this.#analysedNodeOf(outer);
    // Scopes tell a heading from a body by identity.
    const field = childAt(parent, key);
    const child = field && !isList(field) ? field : node;
    return scopeOfChild(parent, child, this.#findScope(outer), outer.outer && this.#analysedNodeOf(outer.outer));
  }

  #analysedNodeOf(cell: Cell): Node {
    return this.#analysedNodes.get(cell) ?? cell.node;
  }

  #rebase(analysis: Analysis): void {
    this.#analysis = analysis;
    this.#analysedNodes.clear();
    this.#redeclared.clear();
    this.#newNames.clear();
    this.#hasNewStatements = false;
  }
}

/** The unit in which an edit may change what names mean, or `all` where other units may see it. */
function findRedeclared(parent: Cell, key: string): Cell | 'all' | undefined {
  let declares = false;
  let field = key;
  for (let cell: Cell | undefined = parent; cell; field = cell.key, cell = cell.outer) {
    const node = cell.shell;
    const opensScope = field === 'head' && /^(associate|select|image-construct)$/.test(node.kind);
    declares ||= field === 'specification' || opensScope || node.kind === 'concurrent-control';
    if (node.kind !== 'unit') continue;
    if (field === 'head' || field === 'members') return 'all';
    if (declares) return /module|fragment/.test(unitType(node)) ? 'all' : cell;
    return undefined;
  }
  return 'all';
}
