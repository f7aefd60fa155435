import { isConstruct, isStatement } from '../ir/kinds.ts';
import type { Item, Line, Origin, Place } from '../ir/nodes.ts';
import { sectionsOf } from '../ir/sections.ts';
import { firstLineOf, flattenConditionals } from '../ir/walk.ts';
import { measureIndent } from '../source/indentation.ts';
import { positionInLine } from '../source/logical-line.ts';

/** Written to finished nodes, before anything else can see them in this file: a line's place depends on what holds it. */
type Unsealed = { place?: Place; origin?: Origin };

/** Gives each line its place, and ties it to itself as the original that the printer compares with. */
export function placeLines(items: readonly Item[], parent: Place['parent'] = 'file', parentIndent = 0): void {
  const listIndent = findListIndent(items) ?? parentIndent;
  for (const item of items) placeItem(item, parent, listIndent);
}

function findListIndent(items: readonly Item[]): number | undefined {
  let labelled: number | undefined;
  for (const item of items) {
    if (item.kind === 'preprocessor-if') {
      const inside = findListIndent(flattenConditionals([item]));
      if (inside !== undefined) return inside;
    }
    const line = firstLineOf(item);
    if (!line?.origin || !isStatement(line)) continue;
    if (line.label === undefined && !line.conditional) return measureIndent(line.origin.line);
    labelled ??= measureIndent(line.origin.line);
  }
  return labelled;
}

function placeItem(item: Item, parent: Place['parent'], listIndent: number): void {
  if (!isConstruct(item)) {
    seal(item, parent, listIndent);
    return;
  }
  for (const { head, items } of sectionsOf(item)) {
    if (head) seal(head, parent, listIndent);
    if (item.kind === 'preprocessor-if') for (const inner of items) placeItem(inner, parent, listIndent);
    else placeLines(items, head?.origin?.line ?? parent, head?.place?.indent ?? listIndent);
  }
  if (item.end) seal(item.end, parent, listIndent);
}

function seal(line: Line, parent: Place['parent'], listIndent: number): void {
  if (!line.origin) return;
  const { origin } = line;
  const { file, line: number, column } = positionInLine(origin.line, 0);
  const unsealed: Unsealed = line;
  const indent = line.kind === 'blank' ? listIndent : measureIndent(origin.line);
  unsealed.place = { file, line: number, column, indent, listIndent, parent };
  // A line that an earlier version of the file handed on is tied already.
  if (origin.original !== line)
    unsealed.origin = { line: origin.line, start: origin.start, end: origin.end, original: line };
  if (isStatement(line)) for (const variant of line.variants ?? []) seal(variant, parent, listIndent);
}
