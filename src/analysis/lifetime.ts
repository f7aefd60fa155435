// What is certain about how a variable comes into being and goes.
import { hasAttribute, isInitialised } from './attributes.ts';
import { componentsOf, hasComponentWith, isFinalizable, typesWithin } from './derived-types.ts';
import type { FortranSymbol } from './symbol.ts';
import type { Type } from './types.ts';

/** Whether it has the attribute in every build. */
export const has = (symbol: FortranSymbol | undefined, attribute: string): boolean =>
  symbol !== undefined && hasAttribute(symbol, attribute) === 'yes';

export const isDynamic = (symbol: FortranSymbol | undefined): boolean =>
  has(symbol, 'pointer') || has(symbol, 'allocatable');

/** Whether being created or going away does anything for an object of the type. */
export function hasLifetime(type: Type | undefined): boolean {
  const derived = type?.derived;
  if (!derived) return false;
  return hasComponentWith(derived, 'allocatable') !== 'no' || isFinalizable(derived) !== 'no' || hasDefaults(derived);
}

const hasDefaults = (type: FortranSymbol): boolean => typesWithin(type).flatMap(componentsOf).some(isInitialised);
