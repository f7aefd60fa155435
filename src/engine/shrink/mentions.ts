// Which words some code declares, and which it uses. Going by the word alone errs on the side of keeping.
import type { Analysis } from '../../analysis/analysis.ts';
import { resolveCall, type Invocation } from '../../analysis/calls.ts';
import { includedFiles } from '../../analysis/includes.ts';
import { memoise, obtain } from '../../analysis/memo.ts';
import { resolveAssignment, resolveOperation } from '../../analysis/operators.ts';
import { walkScoped } from '../../analysis/scope.ts';
import { operatorKey, symbolKey } from '../../analysis/symbol.ts';
import { childrenOf } from '../../ir/children.ts';
import { keyOf, unitName } from '../../ir/kinds.ts';
import type { Node, Unit } from '../../ir/nodes.ts';
import { findAll } from '../../ir/walk.ts';

export interface Mentions {
  /** The nodes that do nothing but declare, import or export the word. */
  readonly holders: Node[];
  /** How often it stands outside those. */
  uses: number;
}

/** The calls, constructors, and defined operations and assignments. */
export const invocationsOf = memoise((analysis: Analysis): ReadonlyMap<Node, readonly Invocation[]> => {
  const found = new Map<Node, readonly Invocation[]>();
  for (const file of analysis.program.files) {
    walkScoped(file, analysis.scopeOf(file), (node, scope) => {
      if (node.kind === 'call' || node.kind === 'apply') found.set(node, [resolveCall(node, scope)]);
      if (node.kind === 'operation' || node.kind === 'unary')
        found.set(node, resolveOperation(node, scope).invocations);
      const assignment = node.kind === 'assignment' ? resolveAssignment(node, scope) : undefined;
      if (assignment) found.set(node, [assignment]);
    });
  }
  return found;
});

/** The generic specifications that a node may stand for, such as `operator(+)`. */
export function listGenericsUsedBy(analysis: Analysis, node: Node): string[] {
  if (node.kind === 'io') return ['formatted', 'unformatted'].flatMap((form) => [`read(${form})`, `write(${form})`]);
  if (node.kind === 'call' || node.kind === 'apply') return [];
  const invocations = invocationsOf(analysis).get(node) ?? [];
  return invocations.map(({ name }) => (node.kind === 'assignment' ? 'assignment(=)' : operatorKey(name)));
}

const wordsIn = (text: string): string[] => text.toLowerCase().match(/[a-z_][\w$]*/g) ?? [];

/** The words that an include line or a macro may bring into a unit. */
const hiddenWordsOf = memoise((analysis: Analysis): ReadonlySet<string> => {
  const included = [...includedFiles(analysis)].filter((file) => file !== undefined);
  const definitions = findAll(analysis.program, 'preprocessor-line').filter(({ command }) => command === 'define');
  return new Set([
    ...findAll(included, 'name').map(keyOf),
    ...definitions.flatMap(({ argument }) => wordsIn(argument)),
  ]);
});

/** The words of one unit, or without one of the whole program. */
export function collectMentions(analysis: Analysis, unit?: Unit): Map<string, Mentions> {
  const mentions = new Map<string, Mentions>();
  const hidden = unit && hiddenWordsOf(analysis);
  const mentionsOf = (word: string): Mentions =>
    obtain(mentions, word, () => ({ holders: [], uses: hidden?.has(word) ? 1 : 0 }));
  const open = new Set<string>();
  const visit = (node: Node, parent: Node): void => {
    const held = findHeldWord(node, parent);
    const opens = held !== undefined && !open.has(held);
    if (opens) {
      mentionsOf(held).holders.push(node);
      open.add(held);
    }
    for (const word of listOwnWords(analysis, node)) if (!open.has(word)) mentionsOf(word).uses++;
    for (const child of childrenOf(node)) visit(child, node);
    if (opens) open.delete(held);
  };
  const root = unit ?? analysis.program;
  for (const child of childrenOf(root)) visit(child, root);
  return mentions;
}

function listOwnWords(analysis: Analysis, node: Node): string[] {
  if (node.kind === 'name' || node.kind === 'identifier' || node.kind === 'generic-spec') return [symbolKey(node)];
  return node.kind === 'preprocessor-line' ? wordsIn(node.argument) : listGenericsUsedBy(analysis, node);
}

function findHeldWord(node: Node, parent: Node): string | undefined {
  switch (node.kind) {
    case 'entity':
      return parent.kind === 'structure-heading' ? undefined : keyOf(node.name);
    case 'use-item':
      return symbolKey(node.local);
    case 'name':
      return parent.kind === 'import' || parent.kind === 'final' ? keyOf(node) : undefined;
    case 'generic-spec':
      return parent.kind === 'attribute-statement' ? symbolKey(node) : undefined;
    case 'generic':
      return symbolKey(node.spec);
    case 'namelist-group':
    case 'statement-function':
      return keyOf(node.name);
    case 'entry':
      return node.dummies.length === 0 ? keyOf(node.name) : undefined;
    case 'type-definition':
      return keyOf(node.head.name);
    case 'interface':
      return node.head.generic && symbolKey(node.head.generic);
    case 'unit':
      // The calls of a generic's specific don't name it.
      return (parent.kind === 'interface' && parent.head.generic) || !node.head?.name ? undefined : unitName(node);
    case 'preprocessor-line':
      return /^(define|undef)$/.test(node.command) ? wordsIn(node.argument)[0] : undefined;
    default:
      return undefined;
  }
}
