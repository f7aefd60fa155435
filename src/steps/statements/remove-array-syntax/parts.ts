// What a statement is expanded into. Nests stay apart from other items until they can no longer be joined.
import type { Scope } from '../../../analysis/scope.ts';
import { isRemark, keyOf } from '../../../ir/kinds.ts';
import type { Association, Item, LoopControl } from '../../../ir/nodes.ts';
import { isSameSpan } from './index-names.ts';
import { callsImpurely, findOrder, type Order } from './order.ts';
import type { Place } from './place.ts';

export interface Nest extends Order {
  readonly kind: 'nest';
  /** First dimension first, and forwards. */
  readonly loops: readonly LoopControl[];
  readonly body: readonly Item[];
}

interface Associated {
  readonly kind: 'associated';
  readonly associations: readonly Association[];
  readonly parts: readonly Part[];
}

export type Part = Item | Nest | Associated;

export function makeNest(
  loops: readonly LoopControl[],
  body: readonly Item[],
  scope: Scope,
  place: Place,
): Nest | undefined {
  const order = findOrder(loops, body, scope, place);
  return order && { kind: 'nest', loops, body, ...order };
}

const hasSameLoops = (first: Nest, second: Nest, scope: Scope): boolean =>
  first.loops.length === second.loops.length &&
  first.loops.every((loop, dimension) => {
    const other = second.loops[dimension] ?? loop;
    return keyOf(loop.index) === keyOf(other.index) && isSameSpan(loop, other, scope);
  });

/** A nest, and the comments and blank lines ahead of it. */
interface Member {
  readonly remarks: readonly Item[];
  readonly nest: Nest;
}

/** Joins as many of the first members as can be. Doubling and then halving keeps a long run from costing its square. */
function joinLeading(
  members: readonly Member[],
  from: number,
  join: (run: readonly Member[]) => Nest | undefined,
): { count: number; nest?: Nest } {
  let best = { count: 1, nest: members[from]?.nest };
  let tooMany = members.length - from + 1;
  let isGrowing = true;
  while (best.count + 1 < tooMany) {
    const count: number = isGrowing ? Math.min(2 * best.count, tooMany - 1) : Math.floor((best.count + tooMany) / 2);
    const nest = join(members.slice(from, from + count));
    if (nest) best = { count, nest };
    else [tooMany, isGrowing] = [count, false];
  }
  return best;
}

/** Lets adjacent nests with equal loops share them. With `keepsIndependence`, not at the price of a dependence. */
export function joinNests(parts: readonly Part[], scope: Scope, place: Place, keepsIndependence: boolean): Part[] {
  const join = (run: readonly Member[]): Nest | undefined => {
    const body = run.flatMap(({ remarks, nest }, index) => (index === 0 ? nest.body : [...remarks, ...nest.body]));
    const nest = makeNest(run[0]?.nest.loops ?? [], body, scope, place);
    const isFit = keepsIndependence ? nest?.isIndependent : !nest?.reversed.includes(true);
    return isFit ? nest : undefined;
  };
  const joined: Part[] = [];
  let run: Member[] = [];
  let remarks: Item[] = [];
  const endRun = (): void => {
    for (let from = 0; from < run.length;) {
      const { count, nest } = joinLeading(run, from, join);
      joined.push(...(run[from]?.remarks ?? []), ...(nest ? [nest] : []));
      from += count;
    }
    run = [];
  };
  for (const part of parts) {
    if (part.kind !== 'nest' && part.kind !== 'associated' && isRemark(part)) {
      remarks.push(part);
      continue;
    }
    const isJoinable = part.kind === 'nest' && (part.isIndependent || !callsImpurely(part.body, scope, place));
    if (!isJoinable || (run[0] && !hasSameLoops(run[0].nest, part, scope))) endRun();
    if (isJoinable) run.push({ remarks, nest: part });
    else joined.push(...remarks, part);
    remarks = [];
  }
  endRun();
  return [...joined, ...remarks];
}
