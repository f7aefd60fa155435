// New code often repeats the old: `call tic()\n${call.text}`. The old cells then move into it, so that their lines
// keep their layout, and their handles stay good.
import { append } from '../../analysis/memo.ts';
import { isItem, isLine, isStatement } from '../../ir/kinds.ts';
import type { Node } from '../../ir/nodes.ts';
import { firstLineOf } from '../../ir/walk.ts';
import type { Cell } from './cell.ts';
import { holdsItems } from './read-code.ts';
import { textOf } from './text.ts';

/** Old cells by their kind, then by their first line or expression. */
type Index = Map<string, Map<string, Cell[]>>;

const openingOf = (node: Node): string => textOf(firstLineOf(node) ?? node);

/** The fresh cells, with each part that repeats `old` or a part of it exchanged for that. */
export function graft(fresh: readonly Cell[], old: Cell): Cell[] {
  const index = indexCells(old);
  const taken = new Set<Cell>();
  const broken = new Set<Cell>();
  const isFree = (cell: Cell): boolean => !broken.has(cell) && !cell.findOutwards((outer) => taken.has(outer));

  const take = (cell: Cell): Cell | undefined => {
    const { node } = cell;
    const candidates = index.get(node.kind)?.get(openingOf(node)) ?? [];
    const at = candidates.findIndex((one) => isFree(one) && repeats(node, one.node, one === old));
    const [match] = at < 0 ? [] : candidates.splice(at, 1);
    if (!match) return undefined;
    taken.add(match);
    for (let outer = match.parent; outer && match !== old; outer = outer.parent) broken.add(outer);
    if (match !== old) match.release();
    const keepsNode = isItem(node) && (holdsItems(cell.key) || !cell.parent);
    if (!keepsNode) match.become(node);
    return match;
  };

  const visit = (cell: Cell): Cell => {
    const match = take(cell);
    if (match || (isLine(cell.shell) && !index.has('part'))) return match ?? cell;
    const positions = new Map<string, number>();
    for (const child of cell.children) {
      const position = positions.get(child.key) ?? 0;
      positions.set(child.key, position + 1);
      const grafted = visit(child);
      if (grafted !== child) cell.splice(child.key, position, 1, [grafted]);
    }
    return cell;
  };
  return fresh.map(visit);
}

/** Holds every item, and those parts of lines that someone has a handle of. The key `part` says that there are some. */
function indexCells(old: Cell): Index {
  const index: Index = new Map();
  const visit = (cell: Cell): void => {
    const { node } = cell;
    if (cell.key === 'variants') return;
    if (holdsItems(cell.key) || cell.handle) {
      const byText = index.get(node.kind) ?? new Map<string, Cell[]>();
      append(byText, openingOf(node), cell);
      index.set(node.kind, byText);
      if (cell.handle && (cell === old || !holdsItems(cell.key))) index.set('part', new Map());
    }
    const holdsLines = !isLine(node) && firstLineOf(node) !== undefined;
    for (const child of holdsLines ? cell.children : cell.knownChildren) visit(child);
  };
  visit(old);
  return index;
}

/** The text of what is replaced lacks its label and comment, which it hands down anyway. */
function repeats(fresh: Node, old: Node, isReplaced: boolean): boolean {
  const [first, other] = [firstLineOf(fresh), firstLineOf(old)];
  if (first && other && isStatement(first) && isStatement(other)) {
    const agrees = (field: 'label' | 'comment' | 'conditional'): boolean =>
      (first[field] || undefined) === (other[field] || undefined) || (isReplaced && !first[field]);
    if (!agrees('label') || !agrees('comment') || !agrees('conditional')) return false;
  }
  return textOf(fresh) === textOf(old);
}
