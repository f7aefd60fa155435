// Whether a loop nest does what the array statements in it did, each for all elements before the next.
import { describeCause } from '../../../analysis/answer.ts';
import {
  findBetween,
  findCarriedAmong,
  referencesAtDepth,
  type Dependence,
} from '../../../analysis/dependence/dependences.ts';
import type { Direction } from '../../../analysis/dependence/directions.ts';
import { ReferenceGroups } from '../../../analysis/dependence/groups.ts';
import type { Reference } from '../../../analysis/dependence/reference.ts';
import { readRegion } from '../../../analysis/dependence/region.ts';
import { effectsOf } from '../../../analysis/effects.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { mayOverlap, storageOf } from '../../../analysis/storage.ts';
import * as build from '../../../ir/build.ts';
import { sameNode } from '../../../ir/equality.ts';
import type { Item, LoopControl, Node } from '../../../ir/nodes.ts';
import { quote } from '../../../print/print-node.ts';
import { actionsOf, isPresumedHarmless, presumes, type Place } from './place.ts';

export interface Order {
  /** Which loops must run backwards, first dimension first. */
  readonly reversed: readonly boolean[];
  readonly isIndependent: boolean;
}

/** The first dimension is the innermost loop. */
export const nestLoops = (loops: readonly LoopControl[], body: readonly Item[]): readonly Item[] =>
  loops.reduce((inner, control) => [build.doLoop(control, inner)], body);

/** Tells the writes of the assignments themselves from those of the functions that they call. */
function createTargetTest(items: readonly Item[], scope: Scope): (write: Pick<Reference, 'access'>) => boolean {
  const targets = items.flatMap(actionsOf).flatMap(({ target }) => target ?? []);
  const nodes = new Set<Node>(targets);
  const storages = targets.flatMap((target) => storageOf(target, scope) ?? []);
  return ({ access }) =>
    access?.mode === 'write' &&
    (nodes.has(access.node) || storages.some((storage) => mayOverlap(storage, access.storage).answer === 'yes'));
}

/** Whether the items do more than assign, so that the order of their calls can be noticed. */
export function callsImpurely(items: readonly Item[], scope: Scope, place: Place): boolean {
  const { accesses, io, unknowns } = effectsOf(items, scope);
  const isTarget = createTargetTest(items, scope);
  return (
    io.length > 0 ||
    unknowns.some(({ onlyReads, cause }) => !onlyReads && !isPresumedHarmless(cause, place)) ||
    accesses.some(
      (access) => access.mode === 'write' && !isPresumedHarmless(access.cause, place) && !isTarget({ access }),
    )
  );
}

function isDismissed({ cause, source, sink }: Dependence, place: Place): boolean {
  if (!cause || !isPresumedHarmless(cause, place)) return false;
  const doubt = `${quote(source.node)} and ${quote(sink.node)} may touch the same data: ${describeCause(cause)}.`;
  return place.mark !== undefined || place.context.assume(place.statement, `Trusted to be harmless, although ${doubt}`);
}

const OPPOSITES = { '<': '>', '=': '=', '>': '<' } as const;

/** Each demand is the way from a turn to one that must come later, outermost loop first. */
function meetDemands(demands: readonly (readonly Direction[])[], depth: number): boolean[] | undefined {
  const reversed: boolean[] = [];
  let open = demands;
  for (let level = 0; level < depth; level++) {
    const ways = new Set(open.map((demand) => demand[level]));
    if (ways.has('<') && ways.has('>')) return undefined;
    reversed.unshift(ways.has('>'));
    open = open.filter((demand) => demand[level] === '=');
  }
  return reversed;
}

/** Most assignments read nothing of their target but the very element that they assign, and need no closer look. */
function isPlainlyApart(item: Item | undefined, scope: Scope): boolean {
  if (item?.kind !== 'assignment') return false;
  const { accesses, unknowns, io } = effectsOf(item, scope);
  const target = storageOf(item.target, scope);
  if (!target || unknowns.length + io.length > 0) return false;
  return accesses.every(
    ({ mode, storage, node, designator }) =>
      (node === designator && sameNode(designator, item.target)) ||
      (mode !== 'write' && mayOverlap(target, storage).answer === 'no'),
  );
}

/** Undefined where no direction of the loops will do. */
export function findOrder(
  loops: readonly LoopControl[],
  body: readonly Item[],
  scope: Scope,
  place: Place,
): Order | undefined {
  if (body.length === 1 && isPlainlyApart(body[0], scope)) return { reversed: [], isIndependent: true };
  const depth = loops.length;
  const references = referencesAtDepth(readRegion(nestLoops(loops, body), scope, presumes(place)), depth);
  const isTarget = createTargetTest(body, scope);
  const demands: (readonly Direction[])[] = [];
  for (const dependence of findCarriedAmong(references, depth)) {
    const { sources, sinks, directions, source, sink } = dependence;
    if (!(isTarget(source) || isTarget(sink)) || isDismissed(dependence, place)) continue;
    // Within a turn, references stand in the order that they must keep across all turns. No element is assigned twice
    // by one statement, even through a vector subscript.
    if (sources[0].position < (sinks.at(-1) ?? sink).position) demands.push(directions);
    if (sinks[0].position < (sources.at(-1) ?? source).position) demands.push(directions.map((way) => OPPOSITES[way]));
  }
  const reversed = meetDemands(demands, depth);
  const isImpure = callsImpurely(body, scope, place);
  if (!reversed || (isImpure && reversed.includes(true))) return undefined;
  return { reversed, isIndependent: demands.length === 0 && !isImpure };
}

/** The references in a statement to what it may itself assign. */
export function findOverwrittenReads(statement: Item, scope: Scope, place: Place): ReadonlySet<Node> {
  if (isPlainlyApart(statement, scope)) return new Set();
  const { references } = readRegion([statement], scope, presumes(place));
  const writes = new ReferenceGroups();
  for (const write of references.filter(createTargetTest([statement], scope))) writes.add(write);
  const reads = references.filter(({ mode }) => mode === 'read' || mode === 'unknown');
  const overwritten = new Set<Node>();
  for (const read of reads) {
    if ([...findBetween(writes, [read])].some(({ cause }) => !isPresumedHarmless(cause, place)))
      overwritten.add(read.node);
  }
  return overwritten;
}
