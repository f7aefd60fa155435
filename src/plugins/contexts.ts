// The third argument of a step's `run` and of a rule's `check`. Their members are all that a plugin sees of them.
import type { Node } from '../ir/nodes.ts';
import type { Fix, RuleContext } from '../lint/rule.ts';
import type * as api from './handles/api.ts';
import type { Cell } from './handles/cell.ts';
import { runStep } from './handles/container-handles.ts';
import { findTie } from './handles/new-code.ts';
import { SymbolView } from './handles/symbol-handle.ts';
import type { Tree } from './handles/tree.ts';
import { tame, PluginLimit } from './sandbox/sandbox.ts';

const MOST_REMARKS = 10_000;

/** A symbol stands for its name in its declaration. */
function readPlace(method: string, place: unknown, message: unknown): Cell {
  const node = place instanceof SymbolView ? findDeclaringName(place) : place;
  const cell = findTie(node)?.cell;
  if (!cell || typeof message !== 'string') throw new Error(`\`${method}\` takes a node, and then a text.`);
  return cell;
}

function findDeclaringName(symbol: api.SymbolHandle): api.NodeHandle | undefined {
  const holder = symbol.declaration ?? symbol.unit;
  const key = symbol.name.toLowerCase();
  return holder?.find(['name', 'identifier']).find(({ name }) => name.toLowerCase() === key) ?? holder;
}

function assertFew(count: number): void {
  if (count > MOST_REMARKS) throw new PluginLimit(`It reported more than the limit of ${MOST_REMARKS} places.`);
}

export interface RemarkListener {
  skip(cell: Cell, reason: string): void;
  warn(cell: Cell, message: string): void;
}

export class StepTools implements api.PluginStepContext {
  readonly #tree: Tree;
  readonly #trust: boolean;
  readonly #remarks: RemarkListener;
  readonly #findUnit: () => api.UnitHandle | undefined;
  #count = 0;

  /** `findUnit` gives the unit whose turn it is. */
  constructor(tree: Tree, trust: boolean, remarks: RemarkListener, findUnit: () => api.UnitHandle | undefined) {
    this.#tree = tree;
    this.#trust = trust;
    this.#remarks = remarks;
    this.#findUnit = findUnit;
  }

  get workspace(): api.WorkspaceHandle {
    return this.#tree.wrap<api.WorkspaceHandle>(this.#tree.root);
  }

  get trust(): boolean {
    return this.#trust;
  }

  skip(node: api.NodeHandle | api.SymbolHandle, reason: string): void {
    assertFew(++this.#count);
    this.#remarks.skip(readPlace('skip', node, reason), tame(reason));
  }

  warn(node: api.NodeHandle | api.SymbolHandle, message: string): void {
    assertFew(++this.#count);
    this.#remarks.warn(readPlace('warn', node, message), tame(message));
  }

  runStep(id: string, options?: Readonly<Record<string, unknown>>): api.StepResult {
    return this.#findUnit()?.runStep(id, options) ?? runStep(this.#tree, id, options);
  }
}

export class RuleTools implements api.PluginRuleContext {
  readonly #context: RuleContext;
  readonly #prepareFix: (cell: Cell, text: string) => Fix;
  #count = 0;

  constructor(context: RuleContext, prepareFix: (cell: Cell, text: string) => Fix) {
    this.#context = context;
    this.#prepareFix = prepareFix;
  }

  report(place: api.NodeHandle | api.SymbolHandle, message: string, details?: { readonly fix?: string }): void {
    assertFew(++this.#count);
    const cell = readPlace('report', place, message);
    const node: Node = cell.node;
    const { analysis, file } = this.#context;
    if (analysis.fileOf(node) !== file) throw new Error('A rule reports on the file of the unit that it was given.');
    const text: unknown = details?.fix;
    if (text !== undefined && typeof text !== 'string')
      throw new Error('A `fix` is the text to replace the node with.');
    this.#context.report(node, tame(message), {
      fix: text === undefined ? undefined : this.#prepareFix(cell, text),
    });
  }
}
