// Renames the inner names that would hide a selector's variable, as one would by hand.
import { isInside } from '../../../analysis/context.ts';
import { referencesTo } from '../../../analysis/references/references.ts';
import { outerSymbolOf } from '../../../analysis/resolve.ts';
import { baseNameOf, hasRole, type FortranSymbol } from '../../../analysis/symbol.ts';
import type { StepContext } from '../../step.ts';
import { makeName } from '../../support/declare.ts';
import { findCaptors } from './hazards.ts';
import { describeSelection } from './selection.ts';
import type { Site } from './uses.ts';

/** A name in an expression or a subscript needs no room: its value can be kept in a new variable. */
export function makeRoom(context: StepContext, site: Site): void {
  const captors = site.aliases.flatMap((alias) => {
    const base = describeSelection(alias.selector, site.outer) && baseNameOf(alias.selector);
    return base ? findCaptors(site, alias, base) : [];
  });
  const declared = captors.flatMap(
    (captor) => (captor.scope.node.kind === 'branch' ? outerSymbolOf(captor) : captor) ?? [],
  );
  for (const symbol of new Set(declared)) {
    if (symbol.scope === site.inner || !canRename(symbol, site)) continue;
    const name = makeName(context, `${symbol.name}_inner`, symbol.scope);
    for (const { node } of referencesTo(symbol)) if (node.kind === 'name') context.replace(node, { ...node, name });
  }
}

/** A BLOCK's own variable, or a name that an inner construct gives, all of whose uses are plain to see. */
function canRename(symbol: FortranSymbol, { construct, outer: { analysis } }: Site): boolean {
  const group = symbol.declarations[0]?.group;
  const isGiven = symbol.category === 'associate' && group?.kind === 'association' && group.name !== undefined;
  const isData = symbol.category === 'variable' || symbol.category === 'constant';
  const isLocal = isData && symbol.scope.node.kind === 'block' && hasRole(symbol, 'declaration');
  return (
    (isGiven || isLocal) &&
    referencesTo(symbol).every(
      ({ role, node }) => (role === 'use' || role === 'declaration') && isInside(analysis, node, construct),
    )
  );
}
