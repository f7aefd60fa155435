// Subscripts that plainly pass their bounds. Such a program is wrong, but it often runs, and reaches the next column.
import type * as ir from '../../ir/nodes.ts';
import { findInUnit } from '../../ir/walk.ts';
import { foldInteger } from '../constants.ts';
import { symbolOfPart } from '../designators.ts';
import { memoise } from '../memo.ts';
import { unitScopeOf, type Scope } from '../scope.ts';
import type { ConstantBounds } from '../shapes.ts';
import type { FortranSymbol } from '../symbol.ts';
import { constantOf, substitute, subtract, type Affine } from './affine.ts';
import type { Level } from './reference.ts';

export interface AffineBounds {
  readonly lower?: Affine;
  readonly upper?: Affine;
}

function readBounds(bound: ir.Expression, scope: Scope): ConstantBounds {
  const { lower, upper } = bound.kind === 'range' ? bound : { lower: undefined, upper: bound };
  return { lower: lower ? foldInteger(lower, scope) : 1, upper: upper && foldInteger(upper, scope) };
}

const allocationsIn = memoise(({ node, analysis }: Scope): ReadonlyMap<FortranSymbol, ConstantBounds[]> => {
  const allocations = new Map<FortranSymbol, ConstantBounds[]>();
  for (const statement of node.kind === 'unit' ? findInUnit(node, 'allocation') : []) {
    const scope = analysis.scopeOf(statement);
    for (const object of statement.args) {
      const symbol = object.kind === 'apply' ? symbolOfPart(object.target, scope) : undefined;
      if (!symbol || object.kind !== 'apply') continue;
      allocations.set(symbol, allocations.has(symbol) ? [] : object.args.map((bound) => readBounds(bound, scope)));
    }
  }
  return allocations;
});

/** The bounds in the one ALLOCATE that the unit has for it. They are only likely to hold, so they prove nothing. */
export const allocatedBoundsOf = (symbol: FortranSymbol, scope: Scope): readonly ConstantBounds[] =>
  allocationsIn(unitScopeOf(scope)).get(symbol) ?? [];

/** Whether the first or last turn of the loops takes the subscript out of its bounds by a constant. */
export function overruns(subscript: Affine, { lower, upper }: AffineBounds, levels: readonly Level[]): boolean {
  const level = levels.findLast(({ variable }) => subscript.terms.has(variable));
  if (!level || level.isInterrupted) return false;
  const ends = level.stop && Math.abs(level.step ?? 0) === 1 ? [level.start, level.stop] : [level.start];
  const isAbove = (one: Affine | undefined, other: Affine | undefined): boolean =>
    !!one && !!other && (constantOf(subtract(one, other)) ?? 0) > 0;
  return ends
    .map((end) => substitute(subscript, level.variable, end))
    .some((value) => isAbove(lower, value) || isAbove(value, upper));
}
