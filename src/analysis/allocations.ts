// What the statements that declare and allocate an array say about its bounds.
import type { Expression } from '../ir/nodes.ts';
import type { Access } from './access.ts';
import { hasAttribute } from './attributes.ts';
import { foldInteger } from './constants.ts';
import { symbolOfPart } from './designators.ts';
import { effectsOf, mayReshape } from './effects.ts';
import { append, memoise, memoiseCyclic } from './memo.ts';
import { isModuleScope, type Scope } from './scope.ts';
import { constantBoundsOf, shapeOf } from './shapes.ts';
import { storageOfSymbol } from './storage.ts';
import type { FortranSymbol } from './symbol.ts';
import { DEFAULT_KIND, typeOf } from './types.ts';

const reshapingsIn = memoise((scope: Scope): ReadonlyMap<FortranSymbol, readonly Access[]> => {
  const reshapings = new Map<FortranSymbol, Access[]>();
  for (const access of effectsOf(scope.node, scope).accesses) {
    const { reshapes, cause, mode, storage } = access;
    if (mode === 'write' && (reshapes || cause) && storage.path.length === 0) append(reshapings, storage.root, access);
  }
  return reshapings;
});

/** Only a whole array has other lower bounds than 1 to hand down. */
function givesBoundsFromOne(value: Expression, scope: Scope): boolean {
  if (value.kind !== 'name' && value.kind !== 'component') return true;
  const symbol = symbolOfPart(value, scope);
  if (!symbol) return false;
  return constantBoundsOf(symbol)?.every(({ lower }) => lower === 1) === true || isAllocatedFromOne(symbol) === true;
}

function allocatesFromOne({ node, scope, callee, cause }: Access): boolean {
  const parent = callee || cause ? undefined : scope.analysis.parentOf(node);
  if (parent?.kind === 'assignment') return parent.target === node && givesBoundsFromOne(parent.value, scope);
  if (parent?.kind === 'allocation') return parent.verb === 'deallocate';
  if (parent?.kind !== 'apply' || scope.analysis.parentOf(parent)?.kind !== 'allocation') return false;
  return parent.args.every((bound) => bound.kind !== 'range' || (bound.lower && foldInteger(bound.lower, scope) === 1));
}

/** Whether a local allocatable array has lower bounds of 1 whenever it is allocated. */
export const isAllocatedFromOne = memoiseCyclic((symbol: FortranSymbol): boolean => {
  const { scope } = symbol;
  const isLocal = symbol.category === 'variable' && !symbol.isDummy && !symbol.alternatives && !isModuleScope(scope);
  if (!isLocal || hasAttribute(symbol, 'allocatable') !== 'yes') return false;
  const unseen = { ...effectsOf(scope.node, scope), accesses: [] };
  const isInSight = mayReshape(unseen, storageOfSymbol(symbol)).answer === 'no';
  return isInSight && (reshapingsIn(scope).get(symbol) ?? []).every(allocatesFromOne);
});

/** The kind of a bound that the array is declared or allocated with, and that may not fit a default integer. */
export const wideKindOfBounds = memoise((symbol: FortranSymbol): number | undefined => {
  const findKind = (bound: Expression | undefined, scope: Scope): number[] => {
    if (bound?.kind === 'range') return [...findKind(bound.lower, scope), ...findKind(bound.upper, scope)];
    const kind = (bound && typeOf(bound, scope)?.kind) ?? DEFAULT_KIND;
    const isWide = bound && kind > DEFAULT_KIND && Math.abs(foldInteger(bound, scope) ?? Infinity) >= 2 ** 31;
    return isWide ? [kind] : [];
  };
  const shape = shapeOf(symbol);
  if (shape?.form !== 'deferred') {
    return shape?.dimensions.flatMap(({ lower, upper }) =>
      [lower, upper].flatMap((one) => findKind(one, shape.scope)),
    )[0];
  }
  const reshapings = symbol.category === 'variable' ? reshapingsIn(symbol.scope).get(symbol) : undefined;
  return reshapings?.flatMap(({ node, scope }) => {
    const parent = scope.analysis.parentOf(node);
    return parent?.kind === 'apply' && parent.target === node ? parent.args.flatMap((one) => findKind(one, scope)) : [];
  })[0];
});
