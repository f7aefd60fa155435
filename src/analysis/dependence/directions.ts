// In which turns two references can touch the same element.
import * as affine from './affine.ts';
import type { Affine, Constraint } from './affine.ts';
import { subscriptsOf, type Level, type Reference } from './reference.ts';
import { findBounds, implies, mayHold } from './solver.ts';

/** How the first reference's turn of one loop stands to the second's: `<` is earlier. */
export type Direction = '<' | '=' | '>';

export interface Meeting {
  readonly directions: readonly Direction[];
  /** In turns, from the first reference to the second, where that is a constant. */
  readonly distances: readonly (number | undefined)[];
}

export interface Question {
  /** How many loops to give directions for. The two references' loops at each of these levels count as one. */
  readonly depth: number;
  /** Leaves out meetings within one turn of all those loops. */
  readonly onlyCarried: boolean;
}

type SubscriptPair = readonly [Affine, Affine];

/** The subscripts that must be equal for two references to one variable to meet. */
export function pairSubscripts({ elements: first }: Reference, { elements: second }: Reference): SubscriptPair[] {
  if (!first || !second || first.base !== second.base) return [];
  const pairs: SubscriptPair[] = [];
  for (const [position, { key, subscripts = [] }] of first.parts.entries()) {
    const other = second.parts[position];
    if (!other || (position > 0 && other.key !== key)) return pairs;
    if (other.subscripts?.length !== subscripts.length) continue;
    other.subscripts.forEach((subscript, index) => pairs.push([subscripts[index] ?? subscript, subscript]));
  }
  return first.substring && second.substring ? [...pairs, [first.substring, second.substring]] : pairs;
}

/** The ZIV test: subscripts that no loop changes, and that differ by a constant. */
function differAlways([first, second]: SubscriptPair): boolean {
  if (first.constant === second.constant || first.terms.size !== second.terms.size) return false;
  for (const [variable, coefficient] of first.terms) {
    if (variable.depth > 0 || second.terms.get(variable) !== coefficient) return false;
  }
  return true;
}

/** The strong SIV test at distance 0: one subscript is the same function of this index alone on both sides. */
function forcesSameTurn([first, second]: SubscriptPair, own: Level, other: Level): boolean {
  if (first.constant !== second.constant || first.terms.size !== second.terms.size) return false;
  const index = [...first.terms.keys()].find(
    (one) => one === own.variable || (one.counts === own.variable && own === other),
  );
  const matches = ([variable, coefficient]: readonly [affine.Variable, number]): boolean =>
    variable === index
      ? second.terms.get(index === own.variable ? other.variable : variable) === coefficient
      : variable.depth === 0 && second.terms.get(variable) === coefficient;
  return index !== undefined && [...first.terms].every(matches);
}

function splitProduct(subscript: Affine): { stride: Affine; factor: Affine; rest: Affine } | undefined {
  const [only, rival] = [...subscript.terms].filter(([{ product, depth }]) => product && depth > 0);
  if (!only?.[0].product || rival) return undefined;
  const [variable, coefficient] = only;
  const rest = affine.substitute(subscript, variable, affine.constant(0));
  return { stride: only[0].product.stride, factor: affine.scale(only[0].product.factor, coefficient), rest };
}

/** `i + n * j` is two subscripts in one, where the `i` of two turns differ by less than `n`. */
function delinearise(pair: SubscriptPair, facts: readonly Constraint[]): SubscriptPair[] {
  const [first, second] = pair.map(splitProduct);
  if (!first || !second || affine.keyOfForm(first.stride) !== affine.keyOfForm(second.stride)) return [pair];
  const gap = affine.subtract(first.rest, affine.inOtherTurn(second.rest));
  const fits = [gap, affine.scale(gap, -1)].every((size) => implies(facts, affine.exceeds(first.stride, size)));
  if (!fits) return [pair];
  return [
    [first.rest, second.rest],
    [first.factor, second.factor],
  ];
}

export const factsAround = (reference: Reference): Constraint[] =>
  affine.factsBehind([...reference.levels.map(({ variable }) => affine.formOf(variable)), ...subscriptsOf(reference)]);

/** Every direction vector under which the subscripts can be equal. All subscripts are solved together. */
export function findMeetings(
  first: Reference,
  second: Reference,
  pairs: readonly SubscriptPair[],
  { depth, onlyCarried }: Question,
): Meeting[] {
  if (pairs.some(differAlways)) return [];
  const levels = first.levels.slice(0, depth).flatMap((own, position) => {
    const other = second.levels[position];
    if (!other) return [];
    const isLocal = position < Math.min(first.localDepth, second.localDepth);
    const isSameTurn = isLocal || pairs.some((pair) => forcesSameTurn(pair, own, other));
    const gap = affine.subtract(affine.inOtherTurn(affine.formOf(other.variable)), affine.formOf(own.variable));
    return { gap, step: own.step, stride: own === other ? own.stride : undefined, isSameTurn };
  });
  if (onlyCarried && levels.every(({ isSameTurn }) => isSameTurn)) return [];

  const otherFacts = factsAround(second).map((fact) => ({ ...fact, form: affine.inOtherTurn(fact.form) }));
  const facts = [...factsAround(first), ...otherFacts];
  const equations = pairs
    .flatMap((pair) => delinearise(pair, facts))
    .map(([own, other]) => affine.equal(own, affine.inOtherTurn(other)));

  const meetings = new Map<string, Meeting>();
  const measure = (system: readonly Constraint[], directions: readonly Direction[]): Meeting['distances'] =>
    levels.map(({ gap, step }, position) => {
      if (directions[position] === '=') return 0;
      const bounds = step ? findBounds(system, gap) : undefined;
      const turns = step && bounds && bounds.lower === bounds.upper ? bounds.lower / step : NaN;
      return Number.isInteger(turns) ? turns : undefined;
    });
  const refine = (system: readonly Constraint[], directions: readonly Direction[]): void => {
    const level = levels[directions.length];
    if (!level && onlyCarried && directions.every((direction) => direction === '=')) return;
    // With one loop there is nothing to prune, so the general question is spared.
    if ((directions.length > 0 || levels.length !== 1) && !mayHold(system)) return;
    if (!level) {
      // Under a step of unknown sign, one vector is reached in two ways.
      const known = meetings.get(directions.join(''))?.distances;
      const distances = measure(system, directions).map((one, position) =>
        !known || known[position] === one ? one : undefined,
      );
      return void meetings.set(directions.join(''), { directions, distances });
    }
    const zero = affine.constant(0);
    refine([...system, affine.equal(level.gap, zero)], [...directions, '=']);
    for (const sign of level.isSameTurn ? [] : [1, -1]) {
      const size = affine.scale(level.gap, sign);
      const steps = level.stride ? [level.stride, affine.scale(level.stride, -1)] : [];
      const apart = [...system, affine.exceeds(size, zero), ...steps.map((step) => affine.atLeast(size, step))];
      // Where the step's sign is unknown, a larger index may come earlier or later.
      if (!level.step || level.step * sign > 0) refine(apart, [...directions, '<']);
      if (!level.step || level.step * sign < 0) refine(apart, [...directions, '>']);
    }
  };
  refine([...facts, ...equations], []);
  return [...meetings.values()];
}
