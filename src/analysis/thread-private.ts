import type * as ir from '../ir/nodes.ts';
import { commonBlockOf } from './attributes.ts';
import { namesListedIn, wordsOf } from './directive-words.ts';
import { forEachExpanded } from './includes.ts';
import { memoise } from './memo.ts';
import { unitScopeOf, type Scope } from './scope.ts';
import type { FortranSymbol } from './symbol.ts';

const threadPrivateIn = memoise(({ node, analysis }: Scope): ReadonlySet<string> => {
  const clauses: ir.Clause[] = [];
  forEachExpanded(analysis, node.kind === 'unit' ? [...node.specification, ...node.body] : [], (item) => {
    if (item.kind !== 'directive' || !wordsOf(item).includes('threadprivate')) return;
    for (const clause of item.clauses) clauses.push(clause);
  });
  return namesListedIn(clauses);
});

/** By its own name or that of its COMMON block, also in an included file. */
export function isThreadPrivate(symbol: FortranSymbol): boolean {
  const words = threadPrivateIn(unitScopeOf(symbol.scope));
  return words.has(symbol.key) || words.has(commonBlockOf(symbol) ?? '');
}
