import { childrenOf } from '../../ir/children.ts';
import { structureKey } from '../../ir/equality.ts';
import { keyOf } from '../../ir/kinds.ts';
import type { Node } from '../../ir/nodes.ts';
import { mapChildren } from '../../ir/rewrite.ts';
import { walk } from '../../ir/walk.ts';
import { Cell } from './cell.ts';
import { assertEditable, replaceWith } from './edit.ts';
import { takesOnlyNames } from './fitting.ts';
import { copyNode, findTie, spellCode } from './new-code.ts';
import { readExpressions } from './read-code.ts';
import type { Tree } from './tree.ts';

/** Tells most nodes from the wanted ones without a look at their children. */
const outlineOf = (node: Node): string =>
  node.kind === 'name' ? keyOf(node) : node.kind === 'apply' ? `${outlineOf(node.target)}(` : ` ${node.kind}`;

function readExpression(tree: Tree, code: unknown): Node {
  const [node, extra] = readExpressions(tree, spellCode(code));
  if (!node || extra) throw new Error(`\`${spellCode(code)}\` is not one expression.`);
  return node;
}

function listPairs(given: unknown): [unknown, unknown][] {
  if (given instanceof Map) return [...given];
  if (typeof given === 'object' && given !== null && !Array.isArray(given) && !findTie(given))
    return Object.entries(given);
  throw new Error("`substitute` takes old and new expressions in one object, such as { n: 'n + 1' }.");
}

/**
 * All at once, so `{ a: 'b', b: 'a' }` swaps. What stood inside a replaced expression is substituted in its
 * replacement too: `{ 'a(i)': 'b(i)', i: 'j' }` gives `b(j)`.
 */
export function substitute(tree: Tree, root: Cell, given: unknown): number {
  assertEditable(tree, root);
  const pairs = listPairs(given).map((pair) => [readExpression(tree, pair[0]), readExpression(tree, pair[1])] as const);
  const outlines = new Set(pairs.map(([from]) => outlineOf(from)));
  const values = new Map(pairs.map(([from, to]) => [structureKey(from), to]));
  const keyIfWanted = (node: Node): string => (outlines.has(outlineOf(node)) ? structureKey(node) : '');

  const buildReplacement = (node: Node, value: Node): Node => {
    const inner = new Set<string>();
    walk(childrenOf(node), (part) => inner.add(keyIfWanted(part)));
    const rewrite = (part: Node): Node => {
      const key = keyIfWanted(part);
      const innerValue = inner.has(key) ? values.get(key) : undefined;
      return innerValue ? buildReplacement(part, innerValue) : mapChildren(part, rewrite);
    };
    return rewrite(copyNode(tree, value));
  };

  let count = 0;
  const visit = (cell: Cell): void => {
    const value = outlines.has(outlineOf(cell.shell)) ? values.get(structureKey(cell.node)) : undefined;
    if (!value) return cell.children.forEach(visit);
    if (takesOnlyNames(cell.key) && value.kind !== 'name' && cell.key !== 'kindParameter') return;
    const replacement = buildReplacement(cell.node, value);
    if (cell.parent) replaceWith(tree, cell, [new Cell(tree, replacement)]);
    else cell.become(replacement);
    count++;
  };
  visit(root);
  return count;
}
