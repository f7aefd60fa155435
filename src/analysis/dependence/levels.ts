// What the heading of a loop says about its turns.
import type * as ir from '../../ir/nodes.ts';
import { foldInteger } from '../constants.ts';
import { findJumpsOut } from '../jumps.ts';
import { resolve } from '../resolve.ts';
import type { Scope } from '../scope.ts';
import type { FortranSymbol } from '../symbol.ts';
import { mayBeInteger, typeOfSymbol } from '../types.ts';
import { constant, createVariable, depthOf, type Affine } from './affine.ts';
import { confine } from './elements.ts';
import { findInductions } from './inductions.ts';
import type { Level } from './reference.ts';
import type { Values } from './values.ts';

interface LoopLevels {
  /** One for each index, or one for a loop without any. */
  readonly levels: readonly Level[];
  /** The number of the turn, from 0, where that follows from the index. */
  readonly turn?: Affine;
  readonly inductions: Level['inductions'];
}

export const isInteger = (symbol: FortranSymbol): boolean => mayBeInteger(typeOfSymbol(symbol));

/** `values` are those ahead of the loop, which stands in `outer`. Its body and its indices are in `inner`. */
export function readLevels(loop: ir.Do, outer: Scope, inner: Scope, values: Values): LoopLevels {
  const { control } = loop.head;
  const concurrent = control?.kind === 'concurrent-control' ? control : undefined;
  const ranges = concurrent?.ranges ?? [control?.kind === 'loop-control' ? control : undefined];
  const isCutShort = findJumpsOut(loop.body).length > 0;
  const growing = isCutShort || concurrent ? [] : [...findInductions(loop.body, inner)];
  const inductions = new Map(growing.filter(([symbol]) => values.isFollowed(symbol)));

  let turn: Affine | undefined;
  const levels = ranges.map((range, position): Level => {
    const index = range && resolve(range.index, inner);
    const counted = index && isInteger(index) ? range : undefined;
    const [start = constant(0), stop, given] = [counted?.start, counted?.stop, counted?.step].map(
      (bound) => bound && values.evaluate(bound, outer),
    );
    const step = counted?.step ? foldInteger(counted.step, outer) || undefined : 1;
    const stride = !step && given && depthOf(given) + depthOf(start) === 0 ? given : undefined;
    const variable = createVariable('free', values.levels.length + position + 1);
    turn = step ? confine(variable, start, stop, step) : undefined;
    const isInterrupted = isCutShort || !counted || concurrent?.mask !== undefined;
    return { loop, index, variable, start, stop, step, stride, isInterrupted, inductions };
  });
  return { levels, turn, inductions };
}
