// Prints every statement afresh, in free form.
import { isConstruct, unitType } from '../ir/kinds.ts';
import type { Construct, Item, Layout, Line, SourceFile } from '../ir/nodes.ts';
import { closingWord, isHeading } from '../ir/roles.ts';
import { sectionsOf } from '../ir/sections.ts';
import { firstLineOf } from '../ir/walk.ts';
import { BYTE_ORDER_MARK } from '../source/source-text.ts';
import { DEFAULT_HABITS, habitsOf } from './habits.ts';
import type { Style } from './margins.ts';
import { printItem } from './print-item.ts';

export const DEFAULT_LAYOUT: Layout = {
  width: 132,
  indent: 2,
  indentChar: 'space',
  indentOverrides: {},
  keywordCase: 'keep',
  collapseBlankLines: true,
};

/** Rules, boxes and text lined up from the first column would lose their shape if they were indented. */
const BANNER = /^!(?:\s{2,}|\s?[^\w\s]{2}|$)/;

export function regenerate(file: SourceFile, layout: Layout): string {
  const { keywordCase, lineEnd } = habitsOf(file.source);
  const keeps = layout.keywordCase === 'keep';
  const style: Style = {
    form: 'free',
    width: layout.width,
    habits: {
      ...DEFAULT_HABITS,
      keywordCase: layout.keywordCase === 'keep' ? keywordCase : layout.keywordCase,
      lineEnd,
    },
    tabColumns: layout.indentChar === 'tab' ? Math.max(1, layout.indent) : undefined,
  };
  const lines: string[] = [];

  const addLine = (node: Line, indent: number): void => {
    if (node.kind === 'blank' && layout.collapseBlankLines && lines.at(-1) === '') return;
    const staysInMargin =
      node.kind === 'comment' && node.origin?.original?.place?.column === 1 && BANNER.test(node.text);
    for (const text of printItem(node, staysInMargin ? 0 : indent, style, keeps ? 'case' : 'nothing')) lines.push(text);
  };
  const addItem = (item: Item, indent: number): void => {
    if (!isConstruct(item)) {
      addLine(item, indent);
      return;
    }
    const step = stepInside(item, layout);
    for (const { head, items } of sectionsOf(item)) {
      if (head) addLine(head, indent);
      for (const inner of items) addItem(inner, indent + step);
    }
    if (item.end) addLine(item.end, indent);
  };

  for (const item of file.body) addItem(item, 0);
  return (
    (file.source?.text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '') +
    lines.map((line) => line + lineEnd).join('')
  );
}

function stepInside(construct: Construct, { indent, indentOverrides }: Layout): number {
  if (construct.kind === 'preprocessor-if' || (construct.kind === 'unit' && !construct.head)) return 0;
  const head = firstLineOf(construct);
  const word = construct.kind === 'unit' ? unitType(construct) : head && isHeading(head) ? closingWord(head) : '';
  return Object.hasOwn(indentOverrides, word) ? (indentOverrides[word] ?? indent) : indent;
}
