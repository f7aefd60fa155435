// Variables whose dependences don't bind a loop's turns: private ones, reductions and induction variables.
import type * as ir from '../../ir/nodes.ts';
import type { Access } from '../access.ts';
import type { Analysis } from '../analysis.ts';
import { isRuledOut, NO, type Verdict } from '../answer.ts';
import { hasAttribute, isSaved } from '../attributes.ts';
import { ancestorsOf, isInside } from '../context.ts';
import { hasComponentWith } from '../derived-types.ts';
import { effectsOf } from '../effects.ts';
import { findJumpsOut } from '../jumps.ts';
import { isAlwaysWritten, isReadAfter, isReadBeforeWritten } from '../liveness.ts';
import { append, memoise } from '../memo.ts';
import { resolve } from '../resolve.ts';
import { unitScopeOf, type Scope } from '../scope.ts';
import { isReachableByCalls, mayBeAliased, storageOfSymbol } from '../storage.ts';
import { baseNameOf, type FortranSymbol } from '../symbol.ts';
import { typeOfSymbol } from '../types.ts';
import { findExposedRead, referencesByVariable } from './coverage.ts';
import { findReduction, type Reduction } from './reductions.ts';
import type { Reference, Region } from './reference.ts';
import { regionOfLoop } from './region.ts';

export type VariableRole =
  /** Each turn sets it before reading it. A `last-private` one is set in every turn, and may be read after the loop. */
  | { readonly kind: 'private' | 'last-private'; readonly symbol: FortranSymbol }
  | { readonly kind: 'induction'; readonly symbol: FortranSymbol; readonly growth: number }
  | ({ readonly kind: 'reduction' } & Reduction);

/** A perfect nest, outermost first, whose innermost body is one turn. */
export interface Nest {
  readonly analysis: Analysis;
  readonly loops: readonly [ir.Do, ...ir.Do[]];
  readonly region: Region;
  readonly depth: number;
  readonly trusts: boolean;
}

/** Whether the access names the variable itself, rather than reach it through a callee, a macro or another name. */
export function isDirect({ node, scope, callee, storage }: Access): boolean {
  const name = baseNameOf(node);
  return !callee && name !== undefined && resolve(name, scope) === storage.root;
}

function canHaveCopies(symbol: FortranSymbol, references: readonly Reference[]): boolean {
  const { derived, isPolymorphic } = typeOfSymbol(symbol) ?? {};
  const holdsMore = derived && ['allocatable', 'pointer'].some((one) => hasComponentWith(derived, one) !== 'no');
  if (holdsMore || isPolymorphic || symbol.category === 'associate') return false;
  const isFragment = symbol.cause?.kind === 'fragment';
  return references.every(
    ({ access }) => access && isDirect(access) && !access.storage.pointer && (isFragment || !access.reshapes),
  );
}

const readsIn = memoise((scope: Scope): ReadonlyMap<FortranSymbol, readonly Access[]> | undefined => {
  const { accesses, unknowns } = effectsOf(scope.node, scope);
  if (unknowns.some(({ reach }) => reach === 'anything')) return undefined;
  const reads = new Map<FortranSymbol, Access[]>();
  for (const access of accesses) if (access.mode === 'read') append(reads, access.storage.root, access);
  return reads;
});

/** For a local variable that is only read where a loop has filled it first: the innermost such loop of each read. */
const fillingLoopsOf = memoise((symbol: FortranSymbol): ReadonlySet<ir.Do> | undefined => {
  const storage = storageOfSymbol(symbol);
  const isLocal = symbol.category === 'variable' && !symbol.isDummy && !symbol.isResult && isSaved(symbol) === 'no';
  const isHidden = mayBeAliased(storage) || isReachableByCalls(storage) || hasAttribute(symbol, 'volatile') !== 'no';
  const reads = isLocal && !isHidden ? readsIn(unitScopeOf(symbol.scope)) : undefined;
  if (!reads) return undefined;
  const { analysis } = symbol.scope;
  const verdicts = new Map<ir.Do, boolean>();
  const fills = (loop: ir.Do): boolean => {
    const verdict = verdicts.get(loop) ?? !findExposedRead(regionOfLoop(loop, analysis.scopeOf(loop)), symbol);
    verdicts.set(loop, verdict);
    return verdict;
  };
  const loops = new Set<ir.Do>();
  for (const read of reads.get(symbol) ?? []) {
    const around = isDirect(read) ? ancestorsOf(analysis, read.node).filter((node) => node.kind === 'do') : [];
    const loop = around.find((one) => !isInside(analysis, read.node, one.head) && fills(one));
    if (!loop) return undefined;
    loops.add(loop);
  }
  return loops;
});

/** Whether the value that a loop leaves in a variable may be read. Work arrays that later loops refill are not. */
export function isNeededAfter(analysis: Analysis, loop: ir.Do, symbol: FortranSymbol, innermost = loop): Verdict {
  const verdict = isReadAfter(analysis, loop, symbol);
  const isOwn = unitScopeOf(symbol.scope) === unitScopeOf(analysis.scopeOf(loop));
  const filling = verdict.answer !== 'no' && isOwn ? fillingLoopsOf(symbol) : undefined;
  return filling && !ancestorsOf(analysis, innermost).some((node) => node.kind === 'do' && filling.has(node))
    ? NO
    : verdict;
}

/** Whether each turn sets all that it reads of the variable before it reads it. */
export function isSetBeforeUse({ analysis, loops, region, depth, trusts }: Nest, symbol: FortranSymbol): boolean {
  const { body } = loops.at(-1) ?? loops[0];
  return isRuledOut(isReadBeforeWritten(analysis, body, symbol), trusts) || !findExposedRead(region, symbol, depth);
}

export function findRole(nest: Nest, symbol: FortranSymbol): VariableRole | undefined {
  const { analysis, loops, region, depth, trusts } = nest;
  const innermost = loops.at(-1) ?? loops[0];
  const references = referencesByVariable(region).get(symbol) ?? [];
  if (!canHaveCopies(symbol, references)) return undefined;
  const inside = references.filter(({ levels }) => levels.length >= depth);
  if (isSetBeforeUse(nest, symbol)) {
    if (isRuledOut(isNeededAfter(analysis, loops[0], symbol, innermost), trusts)) return { kind: 'private', symbol };
    const skipsTurns = !region.isStructured && findJumpsOut(innermost.body).length > 0;
    return !skipsTurns && isAlwaysWritten(analysis, innermost.body, symbol)
      ? { kind: 'last-private', symbol }
      : undefined;
  }
  const reduction = findReduction(symbol, inside);
  if (reduction) return { kind: 'reduction', ...reduction };
  const [level] = region.levelsOf(innermost);
  const growth = depth === 1 && level?.step && !level.isInterrupted ? level.inductions.get(symbol) : undefined;
  return growth ? { kind: 'induction', symbol, growth } : undefined;
}
