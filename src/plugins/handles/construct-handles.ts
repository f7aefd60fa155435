import type { Analysis } from '../../analysis/analysis.ts';
import { findCarriedDependences, variableOf } from '../../analysis/dependence/dependences.ts';
import { summariseLoop } from '../../analysis/dependence/loop-summary.ts';
import { tripCountOf } from '../../analysis/shapes.ts';
import { isRemark } from '../../ir/kinds.ts';
import type { Do } from '../../ir/nodes.ts';
import { describeDependence } from '../../steps/loops/explain.ts';
import type * as api from './api.ts';
import type { Cell } from './cell.ts';
import { assertEditable, insertAt, insertBeside, moveAcrossParts } from './edit.ts';
import { makeCells } from './new-code.ts';
import { BaseNode, listField, open } from './node-handle.ts';
import type { Tree } from './tree.ts';

/** The cell whose `body` stands for that of the construct. */
const findHolder = (cell: Cell): Cell => ('body' in cell.shell ? cell : (cell.at('branches')[0] ?? cell));

/** Puts cells at an index of a body. */
export function addToBody(tree: Tree, parent: Cell, index: number, cells: readonly Cell[]): api.NodeHandle[] {
  insertAt(tree, { parent, key: 'body' }, index, cells);
  const nodes = cells.map(({ node }) => node);
  tree.noteEdit(parent, 'body', nodes);
  if (index === 0) moveAcrossParts(tree, parent, 'body', nodes);
  return tree.wrapAll(cells);
}

export class ConstructNode extends BaseNode implements api.ConstructHandle {
  get condition(): api.ExpressionHandle | undefined {
    const { tree, cell } = open(this);
    const line = findHolder(cell).at('head')[0] ?? cell;
    const holder = line.at('control')[0] ?? line;
    return tree.wrap<api.ExpressionHandle>(holder.at('condition')[0] ?? holder.at('mask')[0]);
  }

  get body(): api.NodeHandle[] {
    const { tree, cell } = open(this);
    return tree.wrapAll([...cell.at('action'), ...findHolder(cell).at('body')]);
  }

  get branches(): api.ConstructHandle[] {
    return listField(this, 'branches');
  }

  prepend(code: api.Code): api.NodeHandle[] {
    return this.#add(code, 'before');
  }

  append(code: api.Code): api.NodeHandle[] {
    return this.#add(code, 'after');
  }

  #add(code: api.Code, side: 'before' | 'after'): api.NodeHandle[] {
    const { tree, cell } = open(this);
    assertEditable(tree, cell);
    const parent = findHolder(cell);
    const body = parent.at('body');
    const endsOnStatement = side === 'after' && parent.shell.kind === 'do' && parent.at('end').length === 0;
    const neighbour = cell.at('action')[0] ?? (endsOnStatement ? body.at(-1) : undefined);
    if (neighbour) return tree.wrapAll(insertBeside(tree, neighbour, code, side));
    const index = side === 'before' ? 0 : body.findLastIndex(({ shell }) => !isRemark(shell)) + 1;
    return addToBody(tree, parent, index, makeCells(tree, code, { parent, key: 'body' }));
  }
}

export class LoopNode extends ConstructNode implements api.LoopHandle {
  get index(): api.ExpressionHandle | undefined {
    return this.#findBound('index');
  }

  get start(): api.ExpressionHandle | undefined {
    return this.#findBound('start');
  }

  get stop(): api.ExpressionHandle | undefined {
    return this.#findBound('stop');
  }

  get step(): api.ExpressionHandle | undefined {
    return this.#findBound('step');
  }

  get tripCount(): number | undefined {
    const { tree, cell } = open(this);
    const control = cell.at('head')[0]?.at('control')[0];
    return control?.node.kind === 'loop-control' ? tripCountOf(control.node, tree.scopeOf(control)) : undefined;
  }

  get dependences(): api.LoopDependence[] {
    const { tree, cell } = open(this);
    const loop = cell.node as Do;
    return findCarriedDependences(loop, this.#analyse().scopeOf(loop)).map((dependence) => {
      const variable = variableOf(dependence);
      const { kind, distances, isCertain } = dependence;
      const description = describeDependence(dependence);
      return { kind, variable: variable && tree.wrapSymbol(variable), distance: distances[0], isCertain, description };
    });
  }

  get verdict(): api.LoopHandle['verdict'] {
    return summariseLoop(this.#analyse(), open(this).cell.node as Do).verdict;
  }

  #findBound(key: string): api.ExpressionHandle | undefined {
    return listField<api.ExpressionHandle>(this, 'head', 'control', key)[0];
  }

  #analyse(): Analysis {
    const { tree, cell } = open(this);
    const analysis = tree.analyseAround(cell);
    if (!analysis.parentOf(cell.node)) throw new Error('Only a loop that stands in the program can be analysed.');
    return analysis;
  }
}
