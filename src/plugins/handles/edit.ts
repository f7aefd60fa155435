// Edits are made at once, by the rules that those of built-in steps follow.
import * as build from '../../ir/build.ts';
import { expandIfStatement, mendLabelledLoop } from '../../ir/edits.ts';
import { fitItems } from '../../ir/fit.ts';
import { isAction, isItem, isRemark, isStatement } from '../../ir/kinds.ts';
import { labelUsesOf, type LabelUses } from '../../ir/labels.ts';
import type { Do, IfStatement, Item, Node } from '../../ir/nodes.ts';
import { isHeading } from '../../ir/roles.ts';
import { quote } from '../../print/print-node.ts';
import { Cell } from './cell.ts';
import { assertFit, assertUncut, isDeclarative, isExecutable } from './fitting.ts';
import { graft } from './graft.ts';
import { makeCells } from './new-code.ts';
import { holdsItems, type Slot } from './read-code.ts';
import { textOf } from './text.ts';
import { isUnitCell, type Tree } from './tree.ts';
import { noteWords } from './words.ts';

const NO_LABELS: LabelUses = { referenced: new Set(), terminal: new Set() };

function findRoot(cell: Cell): Cell {
  return cell.parent ? findRoot(cell.parent) : cell;
}

export const isGone = (cell: Cell): boolean => findRoot(cell).isRemoved;

export function assertEditable(tree: Tree, cell: Cell): void {
  if (tree.host.whyReadOnly) throw new Error(tree.host.whyReadOnly);
  const root = findRoot(cell);
  if (!root.isRemoved) return;
  const cause = root === cell ? 'it' : `${quote(root.node)}, which held it,`;
  throw new Error(`${quote(cell.node)} is no longer in the program: ${cause} was replaced or removed.`);
}

/** Counts a place as rewritten, unless it lies in a clone. */
export function countEdit(tree: Tree, cell: Cell): void {
  if (findRoot(cell) === tree.root) tree.edited.add(cell);
}

function slotOf(tree: Tree, cell: Cell): Slot {
  assertEditable(tree, cell);
  const { parent, key } = cell;
  if (parent && parent !== tree.root) return { parent, key, old: cell.node };
  if (parent || cell === tree.root) throw new Error('Only the code in a file can be replaced or given a neighbour.');
  throw new Error(`This clone of ${quote(cell.node)} stands nowhere yet. Give it to \`replace\` or \`insertAfter\`.`);
}

export function replaceCell(tree: Tree, cell: Cell, code: unknown): Cell[] {
  const slot = slotOf(tree, cell);
  return replaceWith(tree, cell, makeCells(tree, code, slot));
}

/** The new cells may hold the old one, or cells within it. */
export function replaceWith(tree: Tree, cell: Cell, fresh: readonly Cell[]): Cell[] {
  const slot = slotOf(tree, cell);
  const nodes = fresh.map(({ node }) => node);
  const isLastEntity = cell.key === 'entities' && nodes.length === 0 && slot.parent.at(cell.key).length === 1;
  if (isLastEntity) return replaceWith(tree, slot.parent, []);
  assertFit(slot, nodes, nodes.length);
  assertRightPart(cell, nodes, 0);
  const isCut = isStatement(cell.shell) && cell.shell.variants !== undefined;
  if (isCut && nodes.length > 0 && !nodes.some((node) => textOf(node).includes(textOf(cell.node))))
    assertUncut(cell.node);
  countEdit(tree, cell);
  if (isActionOfIf(cell) && nodes.length === 0)
    return replaceWith(tree, cell, [new Cell(tree, build.continueStatement())]);
  if (isActionOfIf(cell) && !canBeAction(nodes)) expandIf(tree, slot.parent);
  return put(tree, cell, () => (nodes.length === 0 ? [] : graft(fresh, cell)));
}

export function insertBeside(tree: Tree, given: Cell, code: unknown, side: 'before' | 'after'): Cell[] {
  const cell = findNeighbour(given);
  const slot = slotOf(tree, cell);
  const fresh = makeCells(tree, code, slot);
  const nodes = fresh.map(({ node }) => node);
  if (!slot.parent.holdsList(slot.key) && !isActionOfIf(cell))
    throw new Error(`${quote(cell.node)} can't have a neighbour. Use \`closest('statement')\` to find one that can.`);
  assertFit(slot, nodes, nodes.length + 1);
  assertRightPart(cell, nodes, side === 'before' ? -1 : 1);
  if (fresh.length === 0) return [];
  countEdit(tree, cell);
  if (isActionOfIf(cell)) expandIf(tree, slot.parent);
  put(tree, cell, () => (side === 'before' ? [...fresh, cell] : [cell, ...fresh]));
  return fresh;
}

/** Puts cells into a list, without a neighbour to inherit from. */
export function insertAt(tree: Tree, { parent, key }: Slot, index: number, fresh: readonly Cell[]): Cell[] {
  const nodes = fresh.map(({ node }) => node);
  assertFit({ parent, key }, nodes, nodes.length);
  if (fresh.length > 0) countEdit(tree, parent);
  parent.splice(key, index, 0, fresh);
  noteWords(parent, nodes);
  mendLoops(parent);
  return [...fresh];
}

/** For the opening line of a construct, the construct. */
function findNeighbour(cell: Cell): Cell {
  if (cell.key !== 'head' || !isHeading(cell.shell) || !cell.parent) return cell;
  return cell.parent.shell.kind === 'branch' ? (cell.parent.parent ?? cell) : cell.parent;
}

const isActionOfIf = ({ key, parent }: Cell): boolean => key === 'action' && parent?.shell.kind === 'if-statement';

function canBeAction([node, extra]: readonly Node[]): boolean {
  if (!node || extra || !isStatement(node) || node.label !== undefined || node.comment || node.conditional)
    return false;
  return node.kind === 'macro' || (isAction(node) && node.kind !== 'if-statement');
}

/** Makes a construct of a one-line IF. Its cell, and those of its condition and action, live on. */
function expandIf(tree: Tree, cell: Cell): void {
  const statement = cell.node as IfStatement;
  assertUncut(statement);
  const moves = [...cell.at('condition'), ...cell.at('action')];
  cell.become(expandIfStatement(statement, [statement.action]));
  const [branch] = cell.at('branches');
  const targets = [...(branch?.at('head')[0]?.at('condition') ?? []), ...(branch?.at('body') ?? [])];
  targets.forEach(({ node, parent, key }, index) => {
    const moved = moves[index];
    if (!moved) return;
    parent?.splice(key, 0, 1, [moved]);
    moved.become(node);
    tree.noteNode(moved, node);
  });
  if (cell.parent) mendLoops(cell.parent);
}

/** Exchanges a cell for those that `arrange` gives, which may move the cell itself. */
function put(tree: Tree, cell: Cell, arrange: () => Cell[]): Cell[] {
  const { parent, key, node: old } = cell;
  if (!parent) throw new Error('A cell that is replaced has a parent.');
  const index = parent.at(key).indexOf(cell);
  const unit = parent.findOutwards(isUnitCell);
  // Asked before the edit, since the cells are in no consistent state during it.
  const uses = hasLabel(old) && unit?.node.kind === 'unit' ? labelUsesOf(unit.node) : NO_LABELS;
  const arranged = arrange();
  const nodes = arranged.map(({ node }) => node);
  const cells = holdsItems(key) && isItem(old) ? fitCells(tree, old, arranged, uses) : inherit(old, arranged);
  parent.splice(key, index, 1, cells);
  const added = nodes.filter((node) => node !== old);
  tree.noteEdit(parent, key, added.length < nodes.length ? added : [old, ...added]);
  noteWords(parent, added);
  mendLoops(parent);
  moveAcrossParts(tree, parent, key, added);
  return arranged;
}

function hasLabel(node: Node): boolean {
  if (isStatement(node)) return node.label !== undefined;
  const lines = ['head' in node && node.head, 'branches' in node && node.branches[0]?.head, 'end' in node && node.end];
  return lines.some((line) => line && hasLabel(line));
}

/** Through a cell that holds both versions of the list, so that each cell follows its item. */
function fitCells(tree: Tree, old: Item, cells: readonly Cell[], uses: LabelUses): readonly Cell[] {
  const items = cells.map(({ node }) => node as Item);
  const holder = new Cell(tree, build.block([], []));
  holder.splice('body', 0, 0, cells);
  // The action of an IF that became a construct shares the IF's text, whose comments the heading has kept.
  const giver = isStatement(old) && !old.origin?.original ? { ...old, origin: undefined } : old;
  holder.become(build.block([], fitItems(giver, items, { labelUses: () => uses })));
  return holder.at('body');
}

/** A heading or an END that is replaced hands down what an item would. An action has no line of its own. */
function inherit(old: Node, cells: readonly Cell[]): readonly Cell[] {
  for (const cell of cells) {
    const { node } = cell;
    if (!isStatement(old) || !isStatement(node)) continue;
    const { label, place, conditional } = old;
    const origin = node.origin && !old.origin?.original ? { ...node.origin, original: undefined } : node.origin;
    cell.become({ ...node, label, place, conditional, origin, comment: node.comment ?? old.comment });
  }
  return cells;
}

/** A labelled DO gets an END DO where it no longer ends on its label. */
function mendLoops(cell: Cell): void {
  for (let outer: Cell | undefined = cell; outer; outer = outer.parent) {
    if (outer.shell.kind === 'do' && outer.shell.head.terminal) outer.become(mendLabelledLoop(outer.node as Do));
  }
}

const hasParts = (cell: Cell | undefined): cell is Cell => cell?.shell.kind === 'unit' || cell?.shell.kind === 'block';

/** Statements may follow the last declaration, and declarations may precede the first statement. */
function assertRightPart(cell: Cell, nodes: readonly Node[], side: -1 | 0 | 1): void {
  const { parent, key } = cell;
  const misfit = nodes.find(key === 'specification' ? isExecutable : isDeclarative);
  if (!misfit || !hasParts(parent) || key === 'members') return;
  const list = parent.at(key);
  const index = list.indexOf(cell);
  const between =
    key === 'specification' ? list.slice(side < 0 ? index : index + 1) : list.slice(0, side > 0 ? index + 1 : index);
  if (between.every(({ shell }) => isRemark(shell))) return;
  throw new Error(
    key === 'specification'
      ? `${quote(misfit)} can't stand among the declarations. Give it to the unit's \`prepend\`.`
      : `${quote(misfit)} can't stand among executable statements. Give it to the unit's \`declare\`.`,
  );
}

/** Moves the border between declarations and statements, where new code has crossed it. */
export function moveAcrossParts(tree: Tree, parent: Cell, key: string, added: readonly Node[]): void {
  if (!hasParts(parent) || !added.some(key === 'specification' ? isExecutable : isDeclarative)) return;
  const [specification, body] = [parent.at('specification'), parent.at('body')];
  const all = [...specification, ...body];
  const border =
    key === 'specification'
      ? all.findIndex(({ shell }) => isExecutable(shell))
      : all.findLastIndex(({ shell }) => isDeclarative(shell)) + 1;
  parent.splice('body', 0, body.length, []);
  parent.splice('specification', 0, specification.length, all.slice(0, border));
  parent.splice('body', 0, 0, all.slice(border));
  tree.noteEdit(parent, 'specification', added);
}
