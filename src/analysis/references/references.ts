// Questions to the index of references. A question about a local name indexes only its own file.
import { keyOf, unitName } from '../../ir/kinds.ts';
import type { Node, SourceFile } from '../../ir/nodes.ts';
import type { Analysis } from '../analysis.ts';
import { NO, strongerVerdict, type Verdict } from '../answer.ts';
import { findSubmodules } from '../global-units.ts';
import { append, memoise } from '../memo.ts';
import { isModuleScope, type Scope } from '../scope.ts';
import type { FortranSymbol } from '../symbol.ts';
import { findImports } from '../use-association.ts';
import { importedKeysIn, indexOfFile, indexOfImports, type FileIndex } from './file-index.ts';
import type { Reference, UnresolvedKeyword } from './reference.ts';

const indexAt = ({ analysis, file }: Scope): FileIndex => indexOfFile(analysis.scopeOf(file));

/** Those of a file and of what it includes, in source order. */
export const referencesIn = (analysis: Analysis, file: SourceFile): readonly Reference[] =>
  indexOfFile(analysis.scopeOf(file)).references;

const workspaceIndexOf = memoise((analysis: Analysis) => {
  const bySymbol = new Map<FortranSymbol, Reference[]>();
  const unresolvedKeywords = new Map<string, UnresolvedKeyword[]>();
  for (const file of analysis.program.files) {
    const index = indexOfFile(analysis.scopeOf(file));
    for (const reference of index.references) append(bySymbol, reference.symbol, reference);
    for (const [key, keywords] of index.unresolvedKeywords) {
      for (const keyword of keywords) append(unresolvedKeywords, key, keyword);
    }
  }
  return { bySymbol, unresolvedKeywords };
});

/** Every word of the workspace that may mean the symbol, its declarations included. */
export function referencesTo(symbol: FortranSymbol): readonly Reference[] {
  const { scope, isDummy, isResult, category } = symbol;
  const isSeenOutside = isDummy || isResult || category === 'unknown' || scope.node.kind === 'file';
  const { bySymbol } = isSeenOutside || isModuleScope(scope) ? workspaceIndexOf(scope.analysis) : indexAt(scope);
  return bySymbol.get(symbol) ?? [];
}

/** Those in the file that declares it or first implies it. */
export const homeReferencesTo = (symbol: FortranSymbol): readonly Reference[] =>
  indexAt(symbol.scope).bySymbol.get(symbol) ?? [];

const referencesByNode = memoise((analysis: Analysis): ReadonlyMap<Node, readonly Reference[]> => {
  const byNode = new Map<Node, Reference[]>();
  for (const file of analysis.program.files) {
    for (const reference of referencesIn(analysis, file)) append(byNode, reference.node, reference);
  }
  return byNode;
});

/** All that one word may mean. */
export const referencesAt = (analysis: Analysis, node: Node): readonly Reference[] =>
  referencesByNode(analysis).get(node) ?? [];

export const findUnresolvedKeywords = (key: string, analysis: Analysis): readonly UnresolvedKeyword[] =>
  workspaceIndexOf(analysis).unresolvedKeywords.get(key) ?? [];

/** The scopes of the files in which a scope can be a host: its own, and those of a module's submodules. */
const filesUnder = memoise((scope: Scope): readonly Scope[] => {
  const { node, analysis } = scope;
  const fileScopeOf = ({ file }: Scope): Scope => analysis.scopeOf(file);
  if (node.kind !== 'unit' || node.head?.kind !== 'unit-heading' || !isModuleScope(scope)) return [fileScopeOf(scope)];
  const ancestor = node.head.ancestors?.[0];
  const submodules = findSubmodules(ancestor ? keyOf(ancestor) : unitName(node), analysis);
  return [...new Set([scope, ...submodules].map(fileScopeOf))];
});

/**
 * The words of a spelling, in the scope or under it, that no inner scope captures: they mean what this scope or a
 * host has under that key, and would mean a new entity declared here. Items of USE statements are not among them.
 * They need not be the same objects as those of `referencesTo`: compare their nodes.
 */
export const referencesReaching = (key: string, scope: Scope): Reference[] =>
  filesUnder(scope).flatMap((fileScope) => {
    const index = importedKeysIn(fileScope.file).has(key) ? indexOfImports(fileScope) : indexOfFile(fileScope);
    return index.reaching.get(scope)?.get(key) ?? [];
  });

/** Unknown where a missing include or a macro that is not defined stands in or under the scope: it may use any name. */
export const mayHideUses = memoise((scope: Scope): Verdict =>
  filesUnder(scope)
    .flatMap((fileScope) => indexOfImports(fileScope).hiddenUses.get(scope) ?? [])
    .map((cause): Verdict => ({ answer: 'unknown', cause, node: cause.node ?? scope.node }))
    .reduce(strongerVerdict, NO),
);

const wholesaleImporters = memoise((analysis: Analysis): readonly Scope[] =>
  analysis.program.files.flatMap((file) => [...indexOfFile(analysis.scopeOf(file)).wholesaleImporters]),
);

/** The scopes into which a USE without ONLY brings a module's entity under a key. */
export const findSilentImporters = (symbol: FortranSymbol, key: string): Scope[] =>
  wholesaleImporters(symbol.scope.analysis).filter((scope) =>
    findImports(key, scope).found.some((found) => found.symbol === symbol && !found.item),
  );
