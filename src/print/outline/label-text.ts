import { childAt, childKeys, isList } from '../../ir/children.ts';
import { isLine } from '../../ir/kinds.ts';
import type { Node } from '../../ir/nodes.ts';
import { mapChildren } from '../../ir/rewrite.ts';
import { leaf, nest, space } from '../doc.ts';
import { DEFAULT_HABITS } from '../habits.ts';
import { layOut } from '../layout.ts';
import { flatten, joinTokens } from '../tokens.ts';
import { showUnprintable } from './dot-text.ts';
import type { Label } from './labels.ts';

/** However deep a node lies, it gets this many columns. */
const LEAST_ROOM = 24;
const HANGING_INDENT = '    ';

/** Spaced the same way whatever the file's habits, and wrapped where it is longer than `room`. */
export function printLabel({ kind, text, isBranch }: Label, room: number | undefined): string {
  const opening = leaf(isBranch ? `<${kind}` : `<${kind}::`);
  const tokens = flatten([opening, text && [space, nest(text)]], DEFAULT_HABITS);
  for (const token of tokens) token.text = showUnprintable(token.text.replaceAll('\t', ' '));
  const flat = `${joinTokens(tokens).trimEnd()}>`;
  if (room === undefined || flat.length <= room) return flat;
  const lines = layOut(tokens, {
    width: Math.max(room, LEAST_ROOM),
    first: '',
    next: () => HANGING_INDENT,
    tail: '',
    cut: ['', HANGING_INDENT],
    comment: (comment) => comment,
    reserve: 1,
  });
  return `${lines.join('\n')}>`;
}

const LONGEST_LIST = 4;
const KEPT_OF_LIST = 3;

/** What may stand in each list for the members left out. Other lists pair up with something, and stay whole. */
function standInFor(node: Node, key: string, count: number): Node | undefined {
  const name = { kind: 'name', name: `… ${count} more` } as const;
  if (key === 'entities' || (node.kind === 'attribute-statement' && key === 'items')) return { kind: 'entity', name };
  if (node.kind === 'use') return { kind: 'use-item', local: name };
  if (node.kind === 'data-set' && key === 'values') return { kind: 'data-value', value: name };
  if (key === 'associations') return { kind: 'association', selector: name };
  if (node.kind === 'format' || node.kind === 'conditional') return undefined;
  return /^(args|items|names|dummies|members|objects|values|procedures)$/.test(key) ? name : undefined;
}

/** A statement or expression with each long list cut short, for printing only. */
export function shorten<Part extends Node>(node: Part): Part {
  let brief = node;
  for (const key of childKeys(node)) {
    const members = childAt(node, key);
    if (!isList(members) || members.length <= LONGEST_LIST) continue;
    const standIn = standInFor(node, key, members.length - KEPT_OF_LIST);
    if (standIn) brief = { ...brief, [key]: [...members.slice(0, KEPT_OF_LIST), standIn] };
  }
  return mapChildren(brief, (child) => (isLine(child) ? child : shorten(child)));
}
