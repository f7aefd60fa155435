// Nodes as free-form text that reads back as the same nodes.
import { memoise } from '../../analysis/memo.ts';
import { isConstruct, isStatement } from '../../ir/kinds.ts';
import type { Item, Line, Node } from '../../ir/nodes.ts';
import { indentAfresh } from '../../print/indent-lines.ts';
import { defuse } from '../../print/margins.ts';
import { printNode } from '../../print/print-node.ts';
import { DEFAULT_LAYOUT } from '../../print/regenerate.ts';

const LAYOUT = { ...DEFAULT_LAYOUT, collapseBlankLines: false };

/** Statements as a plugin wrote them. Printed, their blanks may differ, and hide that they repeat old ones. */
const givenTexts = new WeakMap<Node, string>();

export function keepGivenText(line: Line): void {
  const { origin } = line;
  if (origin && isStatement(line)) givenTexts.set(line, origin.line.text.slice(origin.start, origin.end));
}

const printBare = memoise((node: Node): string => {
  if (node.kind === 'preprocessor-line') return node.lines.join('\n');
  if (node.kind === 'comment' && node.origin?.line.chunk.source.form === 'fixed') return defuse(node.text);
  return givenTexts.get(node) ?? printNode(node);
});

function printLine(line: Line, showsLabel: boolean): string {
  const comment = 'comment' in line && line.comment !== undefined ? ` ${line.comment}` : '';
  if (!isStatement(line)) return printBare(line) + comment;
  const label = showsLabel && line.label !== undefined ? `${line.label} ` : '';
  return `${line.conditional ? '!$ ' : ''}${label}${printBare(line)}${comment}`;
}

function printItems(items: readonly Item[]): string {
  const lines = indentAfresh(items, LAYOUT).map(({ node, indent }, index) => {
    const isFlush = node.kind === 'preprocessor-line' || node.kind === 'blank';
    return ' '.repeat(isFlush ? 0 : indent) + printLine(node, index > 0);
  });
  return lines.join('\n');
}

export function textOf(node: Node): string {
  if (node.kind === 'branch') return printItems([node.head, ...node.body]);
  return isConstruct(node) ? printItems([node]) : printBare(node);
}
