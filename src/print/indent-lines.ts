// How far in each line goes.
import { isConstruct, isStatement } from '../ir/kinds.ts';
import { labelOf } from '../ir/labels.ts';
import { closingWord, isHeading } from '../ir/roles.ts';
import type { Construct, Item, Layout, Line, Place } from '../ir/nodes.ts';
import { sectionsOf } from '../ir/sections.ts';
import { firstLineOf, flattenConditionals } from '../ir/walk.ts';

export interface IndentedLine {
  readonly node: Line;
  readonly indent: number;
  /** Where it is to be printed afresh. */
  readonly layout?: Layout;
}

interface List {
  readonly parent: Place['parent'];
  /** How far the parent has moved. */
  readonly shift: number;
  readonly indent: number;
}

/** Lines that are still under their parent keep their distance from it. New and moved lines join their neighbours. */
export function indentLines(items: readonly Item[], step: number): IndentedLine[] {
  const lines: IndentedLine[] = [];
  const isAtHome = (place: Place, parent: Place['parent']): boolean => parent !== undefined && place.parent === parent;

  const addList = (list: readonly Item[], parent: Place['parent'], shift: number, fallback: number): void => {
    let indent = fallback;
    for (const item of flattenConditionals(list)) {
      const first = firstLineOf(item);
      if (!first?.place || !isStatement(first) || !isAtHome(first.place, parent)) continue;
      indent = first.place.listIndent + shift;
      break;
    }
    for (const item of list) addItem(item, { parent, shift, indent });
  };

  const indentOf = (line: Line, list: List): number => {
    const { place, kind } = line;
    if (!place || wasPushedByLabel(line)) return list.indent;
    if (isAtHome(place, list.parent)) return Math.max(0, place.indent + list.shift);
    // A comment or directive in the margin stays there.
    if (place.indent === 0 && place.listIndent > 0 && (kind === 'comment' || kind === 'directive')) return 0;
    return Math.max(0, list.indent + place.indent - place.listIndent);
  };

  const addItem = (item: Item, list: List): void => {
    if (!isConstruct(item)) {
      lines.push({ node: item, indent: indentOf(item, list) });
      return;
    }
    if (item.kind === 'unit' && item.layout) {
      for (const line of indentAfresh([item], item.layout, item.head ? indentOf(item.head, list) : 0)) lines.push(line);
      return;
    }
    const opening = firstLineOf(item);
    // A new ELSE or END lines up with the line that opens its construct.
    const lineUp = (line: Line): number => indentOf(line.place || !opening ? line : opening, list);
    for (const { head, items: inner } of sectionsOf(item)) {
      const indent = head ? lineUp(head) : list.indent;
      if (head) lines.push({ node: head, indent });
      if (item.kind === 'preprocessor-if') for (const one of inner) addItem(one, list);
      else if (!head) addList(inner, list.parent, list.shift, list.indent);
      else addList(inner, head.origin?.line, indent - (head.origin?.original?.place?.indent ?? indent), indent + step);
    }
    if (item.end) lines.push({ node: item.end, indent: lineUp(item.end) });
  };

  addList(items, 'file', 0, 0);
  return lines;
}

/** In free form a label may have pushed its statement to the right, and is now gone. */
function wasPushedByLabel(line: Line): boolean {
  const { origin, place } = line;
  const label = labelOf(origin?.original);
  if (label === undefined || labelOf(line) !== undefined) return false;
  return origin?.line.chunk.source.form === 'free' && place?.indent === `${label} `.length;
}

/** Rules, boxes and text lined up from the first column would lose their shape if they were indented. */
const BANNER = /^!(?:\s{2,}|\s?[^\w\s]{2}|$)/;

/** Indents by nesting alone. */
export function indentAfresh(items: readonly Item[], layout: Layout, start = 0): IndentedLine[] {
  const lines: IndentedLine[] = [];
  const addLine = (node: Line, indent: number): void => {
    if (node.kind === 'blank' && layout.collapseBlankLines && lines.at(-1)?.node.kind === 'blank') return;
    const isBanner = node.kind === 'comment' && node.origin?.original?.place?.column === 1 && BANNER.test(node.text);
    lines.push({ node, indent: isBanner ? 0 : indent, layout });
  };
  const addItem = (item: Item, indent: number): void => {
    if (!isConstruct(item)) {
      addLine(item, indent);
      return;
    }
    const step = stepInside(item, layout);
    for (const { head, items: inner } of sectionsOf(item)) {
      if (head) addLine(head, indent);
      for (const one of inner) addItem(one, indent + step);
    }
    if (item.end) addLine(item.end, indent);
  };
  for (const item of items) addItem(item, start);
  return lines;
}

function stepInside(construct: Construct, { indent, indentOverrides }: Layout): number {
  const head = sectionsOf(construct)[0]?.head;
  return head && isHeading(head) ? (indentOverrides[closingWord(head)] ?? indent) : 0;
}
