// Whether the innermost loops walk through memory one element at a time.
import type { Node } from '../../ir/nodes.ts';
import type { Answer } from '../answer.ts';
import type { Affine } from './affine.ts';
import type { Level, Reference, Region } from './reference.ts';

export interface Stride {
  readonly isUnit: Answer;
  /** The first access that has, or may have, a longer stride. */
  readonly node?: Node;
}

function hasUnitStride({ elements }: Reference, { variable, step }: Level): Answer {
  const moves = ({ terms }: Affine): boolean => [...terms.keys()].some(({ depth }) => depth === variable.depth);
  const [first, ...others] = elements?.parts.at(-1)?.subscripts ?? [];
  const outer = elements?.parts.slice(0, -1).flatMap(({ subscripts }) => subscripts ?? []) ?? [];
  // A section or a component array is walked by its own statement, whatever the loop does.
  const walksItself = first && [...first.terms.keys()].some(({ depth }) => depth > variable.depth);
  if (walksItself) return 'yes';
  if ([...outer, ...others].some(moves)) return 'no';
  if (!first || !moves(first)) return 'yes';
  const isPlain = [...first.terms.keys()].every((one) => one === variable || one.depth < variable.depth);
  if (!isPlain || !step) return 'unknown';
  return Math.abs((first.terms.get(variable) ?? 0) * step) === 1 ? 'yes' : 'no';
}

/** Over the loops of the region that hold no other. An access that stays put counts as unit stride. */
export function findStride({ references }: Region): Stride {
  const outerLevels = new Set(references.flatMap(({ levels }) => levels.slice(0, -1)));
  let stride: Stride = { isUnit: 'yes' };
  for (const reference of references) {
    const level = reference.levels.at(-1);
    const isUnit = level && !outerLevels.has(level) ? hasUnitStride(reference, level) : 'yes';
    if (isUnit === 'no') return { isUnit, node: reference.node };
    if (isUnit === 'unknown' && !stride.node) stride = { isUnit, node: reference.node };
  }
  return stride;
}
