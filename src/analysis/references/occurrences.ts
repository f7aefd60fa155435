// The words of the workspace that mean one thing, for a reader rather than for a step: components
// count too, and an external procedure is one thing for all its callers.
import { keyOf } from '../../ir/kinds.ts';
import type { Identifier, Node, SourceFile } from '../../ir/nodes.ts';
import type { Analysis } from '../analysis.ts';
import { resolveCall } from '../calls.ts';
import { findMember, resolveTypeName } from '../derived-types.ts';
import { memberOf } from '../designators.ts';
import { memoise } from '../memo.ts';
import { definitionsOf } from '../procedures.ts';
import { outerSymbolOf } from '../resolve.ts';
import type { Scope } from '../scope.ts';
import type { FortranSymbol } from '../symbol.ts';
import type { Reference } from './reference.ts';
import { referencesIn, referencesTo } from './references.ts';
import { walkFile } from './walk-expanded.ts';

export type Occurrence = Pick<Reference, 'node' | 'symbol' | 'scope'>;

function findMemberNamed(node: Identifier, parent: Node, scope: Scope): FortranSymbol | undefined {
  if (parent.kind === 'component') return memberOf(parent, scope);
  const call = parent.kind === 'keyword-argument' ? scope.analysis.parentOf(parent) : undefined;
  const isInType = (parent.kind === 'entity' || parent.kind === 'generic') && scope.node.kind === 'type-definition';
  const type =
    call?.kind === 'apply'
      ? resolveCall(call, scope).constructs
      : isInType && scope.outer && resolveTypeName(scope.node.head.name, scope.outer);
  return type ? findMember(type, keyOf(node)) : undefined;
}

const membersIn = memoise(({ analysis, file }: Scope): readonly Occurrence[] => {
  const occurrences: Occurrence[] = [];
  walkFile(analysis, file, (node, scope, parent) => {
    if (node.kind !== 'identifier') return;
    const symbol = findMemberNamed(node, parent, scope);
    if (symbol) occurrences.push({ node, symbol, scope });
  });
  return occurrences;
});

/** Those of a file and of what it includes. */
export const occurrencesIn = (analysis: Analysis, file: SourceFile): Occurrence[] => [
  ...referencesIn(analysis, file).filter(({ role }) => role !== 'macro-body'),
  ...membersIn(analysis.scopeOf(file)),
];

/** Within SELECT TYPE, a name is still the variable that it refines. */
export function unrefined(symbol: FortranSymbol): FortranSymbol {
  const outer = symbol.scope.node.kind === 'branch' ? outerSymbolOf(symbol) : undefined;
  return outer ? unrefined(outer) : symbol;
}

export function findOccurrences(symbol: FortranSymbol): readonly Occurrence[] {
  const { analysis } = symbol.scope;
  const { files } = analysis.program;
  if (symbol.scope.node.kind === 'type-definition') {
    return files.flatMap((file) => membersIn(analysis.scopeOf(file)).filter((other) => other.symbol === symbol));
  }
  const bodies = new Set(definitionsOf(symbol)?.map(({ heading }) => heading));
  if (bodies.size === 0) return referencesTo(symbol);
  const isSame = (other: FortranSymbol): boolean =>
    other.key === symbol.key && definitionsOf(other)?.some(({ heading }) => bodies.has(heading)) === true;
  return files.flatMap((file) => referencesIn(analysis, file).filter((other) => isSame(other.symbol)));
}
