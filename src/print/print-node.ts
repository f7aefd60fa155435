// Nodes as one line of text, for messages, trees and tooltips.
import { holdsLines } from '../ir/kinds.ts';
import type { Node } from '../ir/nodes.ts';
import { firstLineOf } from '../ir/walk.ts';
import { borrowSpelling } from './alignment.ts';
import { leaf, space, type Doc } from './doc.ts';
import { expressionDoc, loopControlDoc, nameDoc, typeSpecDoc } from './expression-doc.ts';
import { DEFAULT_HABITS, habitsOf } from './habits.ts';
import {
  associationDoc,
  attributeDoc,
  clauseDoc,
  concurrentControlDoc,
  dataValueDoc,
  entityDoc,
  genericNameDoc,
  slashedDoc,
  useItemDoc,
} from './part-doc.ts';
import { isCodeLine, statementDoc, type CodeLine } from './statement-doc.ts';
import { flatten, joinTokens } from './tokens.ts';
import { traceTokens } from './traced-tokens.ts';

const LONGEST_QUOTE = 80;

/** Spelled as the user spelled it, without label or comments. A construct gives its opening line. */
export function printNode(node: Node): string {
  if (holdsLines(node)) {
    const first = firstLineOf(node);
    return first ? printNode(first) : '';
  }
  const habits = node.origin ? habitsOf(node.origin.line.chunk.source) : DEFAULT_HABITS;
  if (isCodeLine(node)) {
    const text = joinTokens(traceTokens(node, { habits }, 'case-and-spacing').tokens);
    return node.kind === 'directive' ? `!${node.sentinel}${text.startsWith('(') ? '' : ' '}${text}`.trimEnd() : text;
  }
  const tokens = flatten(partDoc(node), habits);
  borrowSpelling(tokens);
  return joinTokens(tokens);
}

/** In backticks, and cut short, for a reason or a diagnostic. */
export function quote(node: Node): string {
  const text = printNode(node);
  return `\`${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 1)}…` : text}\``;
}

/** The layout of what `printNode` prints, without the user's spacing. */
export function nodeDoc(node: Node): Doc {
  if (holdsLines(node)) {
    const first = firstLineOf(node);
    return first && nodeDoc(first);
  }
  if (!isCodeLine(node)) return partDoc(node);
  if (node.kind !== 'directive') return statementDoc(node);
  return [leaf(`!${node.sentinel}`), node.clauses[0]?.name !== '' && space, statementDoc(node)];
}

function partDoc(node: Exclude<Node, { body: unknown } | { branches: unknown } | { files: unknown } | CodeLine>): Doc {
  const listed = (nodes: readonly Node[]): string => nodes.map(printNode).join(', ');
  switch (node.kind) {
    case 'comment':
    case 'text':
      return leaf(node.text);
    case 'blank':
      return undefined;
    case 'preprocessor-line':
      return leaf(node.lines[0] ?? '');
    case 'identifier':
      return nameDoc(node);
    case 'generic-spec':
      return genericNameDoc(node);
    case 'loop-control':
      return loopControlDoc(node, ',');
    case 'while-control':
      return expressionDoc(node.condition);
    case 'concurrent-control':
      return concurrentControlDoc(node);
    case 'type-spec':
      return typeSpecDoc(node);
    case 'attribute':
      return attributeDoc(node);
    case 'entity':
      return entityDoc(node);
    case 'use-item':
      return useItemDoc(node);
    case 'association':
      return associationDoc(node);
    case 'clause':
      return clauseDoc(node);
    case 'common-name':
      return slashedDoc(node.name);
    case 'implicit-rule':
      return leaf(`${printNode(node.type)} (${node.letters.join(', ')})`);
    case 'common-block':
      return leaf(`/${node.name?.name ?? ''}/ ${listed(node.entities)}`);
    case 'namelist-group':
      return leaf(`/${node.name.name}/ ${listed(node.members)}`);
    case 'object-set':
      return leaf(`(${listed(node.objects)})`);
    case 'data-set':
      return leaf(`${listed(node.objects)} /${listed(node.values)}/`);
    case 'data-value':
      return dataValueDoc(node);
    default:
      return expressionDoc(node);
  }
}
