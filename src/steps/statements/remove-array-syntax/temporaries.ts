// Arrays that hold one value for each turn of a nest.
import { foldInteger } from '../../../analysis/constants.ts';
import { lengthOf } from '../../../analysis/shapes.ts';
import * as build from '../../../ir/build.ts';
import type { Allocation, Expression, Name, TypeSpec } from '../../../ir/nodes.ts';
import { callIntrinsic } from '../../support/array-bounds.ts';
import type { Span } from '../../support/array-elements.ts';
import type { Draft } from './draft.ts';
import { specOf, withLength } from './type-specs.ts';

export interface Temporary {
  readonly name: Name;
  readonly allocation: Allocation;
  readonly deallocation: Allocation;
}

export const buildAllocation = (
  verb: Allocation['verb'],
  args: readonly Expression[],
  type?: TypeSpec,
): Allocation => ({
  kind: 'allocation',
  verb,
  type,
  args,
});

/** Bounds that hold every value of the span. */
export function boundsFor({ start, stop, step }: Span, { site }: Draft): Expression | undefined {
  const sign = step ? foldInteger(step, site.scope) : 1;
  if (sign === undefined) {
    const [lower, upper] = ['min', 'max'].map((name) => callIntrinsic(name, [start, stop], site));
    return lower && upper && build.range(lower, upper);
  }
  const [lower, upper] = sign > 0 ? [start, stop] : [stop, start];
  return lower.kind === 'literal' && lower.text === '1' ? upper : build.range(lower, upper);
}

/** An array over the spans, of the type of `like`, or else logical. Undefined where that can't be written. */
export function addArray(spans: readonly Span[], like: Expression | undefined, draft: Draft): Temporary | undefined {
  const { site } = draft;
  const bounds = spans.flatMap((span) => boundsFor(span, draft) ?? []);
  let spec = like ? specOf(like, site) : build.typeSpec('logical');
  if (!spec || bounds.length < spans.length) return undefined;
  let allocatedAs: TypeSpec | undefined;
  if (like && spec.base === 'character') {
    const constant = lengthOf(like, site.scope);
    const length = constant === undefined ? callIntrinsic('len', [like], site) : build.integer(constant);
    if (!length) return undefined;
    if (constant === undefined) allocatedAs = withLength(spec, length);
    else spec = withLength(spec, length);
  }
  const countsFromOne = bounds.every(({ kind }) => kind !== 'range');
  const name = draft.addTemporary(like ? 'tmp' : 'mask', spec, { rank: spans.length, countsFromOne });
  return {
    name,
    allocation: buildAllocation('allocate', [build.apply(name, bounds)], allocatedAs),
    deallocation: buildAllocation('deallocate', [name]),
  };
}
