// What a caller gives as code, turned into cells that stand nowhere yet.
import { isItem } from '../../ir/kinds.ts';
import type { Node } from '../../ir/nodes.ts';
import { clone } from '../../ir/rewrite.ts';
import { walk } from '../../ir/walk.ts';
import { Cell } from './cell.ts';
import { holdsItems, readCode, UnreadableCode, type Slot } from './read-code.ts';
import { textOf } from './text.ts';
import type { Tree } from './tree.ts';

/** About how much text a node stands for. */
const NODE_SIZE = 4;

const cellsOfHandles = new WeakMap<object, { readonly tree: Tree; readonly cell: Cell }>();

export function tieHandle(handle: object, tree: Tree, cell: Cell): void {
  cellsOfHandles.set(handle, { tree, cell });
}

export function findTie(value: unknown): { readonly tree: Tree; readonly cell: Cell } | undefined {
  return typeof value === 'object' && value !== null ? cellsOfHandles.get(value) : undefined;
}

export function copyNode(tree: Tree, node: Node): Node {
  let count = 0;
  walk(node, () => count++);
  tree.host.charge?.(count * NODE_SIZE);
  return clone(node);
}

/** The text of a string, a number or a node. */
export function spellCode(code: unknown): string {
  if (typeof code === 'string' || typeof code === 'number') return String(code);
  const cell = findTie(code)?.cell;
  if (cell) return textOf(cell.node);
  const found = code === undefined || code === null ? String(code) : `a value of type ${typeof code}`;
  throw new Error(`Code is Fortran text, a node, or a list of those, but this is ${found}.`);
}

/** A clone or a removed node goes in itself, and any other node as a copy. */
export function makeCells(tree: Tree, code: unknown, slot: Slot): Cell[] {
  const pieces = [code].flat();
  const used = new Set<Cell>();
  const fromText = (text: string): Cell[] => readCode(tree, text, slot).map((node) => new Cell(tree, node));
  const fromPiece = (piece: unknown): Cell[] => {
    const tie = findTie(piece);
    if (!tie || isItem(tie.cell.shell) !== (holdsItems(slot.key) || slot.key === 'action'))
      return fromText(spellCode(piece));
    const { cell } = tie;
    const isLoose = tie.tree === tree && !cell.parent && !slot.parent.findOutwards((outer) => outer === cell);
    if (!isLoose || used.has(cell)) return [new Cell(tree, copyNode(tree, cell.node))];
    used.add(cell);
    return [cell];
  };
  try {
    return pieces.flatMap(fromPiece);
  } catch (error) {
    // The pieces may open and close a construct between them.
    if (error instanceof UnreadableCode && pieces.length > 1) return fromText(pieces.map(spellCode).join('\n'));
    throw error;
  }
}
