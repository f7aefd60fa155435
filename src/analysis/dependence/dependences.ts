// The dependences of a loop, and those between two loops.
import type { Do } from '../../ir/nodes.ts';
import { isTrustable, type Cause } from '../answer.ts';
import { rankOfSymbol } from '../ranks.ts';
import type { Scope } from '../scope.ts';
import { mayOverlap } from '../storage.ts';
import type { FortranSymbol } from '../symbol.ts';
import { depthOf, keyOfForm, type Affine } from './affine.ts';
import { findMeetings, pairSubscripts, type Direction, type Meeting, type Question } from './directions.ts';
import { ReferenceGroups, type Group } from './groups.ts';
import { countCommonLevels, subscriptsOf, type Reference, type Region } from './reference.ts';
import { readRegion, regionOfLoop } from './region.ts';

/** `source` runs before `sink`, and must go on doing so. */
export interface Dependence extends Meeting {
  /** `order` is between I/O operations and STOPs, and `unknown` with something that we can't see into. */
  readonly kind: 'flow' | 'anti' | 'output' | 'order' | 'unknown';
  readonly source: Reference;
  readonly sink: Reference;
  /** Why it is only feared. */
  readonly cause?: Cause;
  /** It has no cause, and no subscript was beyond the tests, as `map(i)` is. */
  readonly isCertain: boolean;
}

/** It holds between each reference of one group and each of the other. */
export interface GroupDependence extends Dependence {
  readonly sources: Group;
  readonly sinks: Group;
}

interface NestOptions {
  /** How many loops, from the outermost inwards, to give directions for. 1 unless given. */
  readonly depth?: number;
  /** What the workspace lacks is taken to change no subscript. Its own dependences are still listed, with their cause. */
  readonly trusts?: boolean;
}

function kindOf(source: Reference, sink: Reference): Dependence['kind'] {
  if (source.unknown || sink.unknown) return 'unknown';
  if (!source.access) return 'order';
  if (source.mode !== 'write') return 'anti';
  return sink.mode === 'write' ? 'output' : 'flow';
}

/** In `a(i)%p(j)`, the subscripts that pick a pointer. Two pointers may have one target, under any bounds. */
function subscriptsOfPointer({ access, elements }: Reference): Affine[] {
  if (!access?.storage.pointer || !elements) return [];
  const { pointerDepth, path } = access.storage;
  const parentComponents = Math.max(0, elements.parts.length - 1 - path.length);
  const leading = pointerDepth === 0 ? [] : elements.parts.slice(0, pointerDepth + parentComponents);
  return leading.flatMap(({ subscripts }) => subscripts ?? []);
}

/** Why the two may meet whatever their subscripts say. */
function whyAliased(first: Reference, second: Reference): Cause | undefined {
  if (!first.access || !second.access) return undefined;
  const overlap = mayOverlap(first.access.storage, second.access.storage);
  if (overlap.answer === 'unknown') return overlap.cause;
  const [own = [], other = []] = [first, second].map(subscriptsOfPointer);
  const isOnePointer =
    own.every((one) => depthOf(one) === 0) && own.map(keyOfForm).join() === other.map(keyOfForm).join();
  return isOnePointer ? undefined : (first.access.storage.pointer ?? second.access.storage.pointer);
}

function isUnderstood(reference: Reference): boolean {
  const { access, elements } = reference;
  if (access && !elements) return rankOfSymbol(access.storage.root) === 0 && access.storage.path.length === 0;
  const variables = subscriptsOf(reference).flatMap(({ terms }) => [...terms.keys()]);
  return variables.every(({ sort, depth }) => sort === 'free' || depth === 0);
}

/** From `source` to `sink`, in every direction: a leading `>` means that the sink's turn is the earlier one. */
function compare(source: Reference, sink: Reference, question: Question): Dependence[] {
  const kind = kindOf(source, sink);
  const feared = source.unknown?.cause ?? sink.unknown?.cause ?? source.access?.cause ?? sink.access?.cause;
  const aliased = whyAliased(source, sink);
  const dependences: Dependence[] = [];
  if (
    !aliased ||
    (source.access && sink.access && mayOverlap(source.access.storage, sink.access.storage).answer === 'yes')
  ) {
    const meetings = findMeetings(source, sink, pairSubscripts(source, sink), question);
    const isCertain = meetings.length > 0 && !feared && isUnderstood(source) && isUnderstood(sink);
    for (const meeting of meetings) dependences.push({ ...meeting, kind, source, sink, cause: feared, isCertain });
  }
  const cause = feared && isTrustable(feared) ? feared : aliased;
  for (const meeting of aliased ? findMeetings(source, sink, [], question) : []) {
    dependences.push({ ...meeting, kind, source, sink, cause, isCertain: false });
  }
  return dependences;
}

/** The variable that both ends of a dependence name. */
export function variableOf({ source, sink }: Dependence): FortranSymbol | undefined {
  const root = source.access?.storage.root;
  return root === sink.access?.storage.root ? root : undefined;
}

const leadingDirectionOf = ({ directions }: Meeting): Direction =>
  directions.find((direction) => direction !== '=') ?? '=';

const OPPOSITES = { '<': '>', '=': '=', '>': '<' } as const;

function reverse(dependence: Dependence): Dependence {
  const { source, sink, directions, distances } = dependence;
  return {
    ...dependence,
    kind: kindOf(sink, source),
    source: sink,
    sink: source,
    directions: directions.map((direction) => OPPOSITES[direction]),
    distances: distances.map((distance) => distance && -distance),
  };
}

/** Among references within one loop, or one perfect nest of `depth` loops: those from one turn to a later one. */
export function* findCarriedAmong(references: readonly Reference[], depth = 1): Generator<GroupDependence> {
  const groups = new ReferenceGroups();
  for (const reference of references) groups.add(reference);
  const seen = new ReferenceGroups();
  const members = new Map(groups.all.map((group) => [group[0], group]));
  for (const sinks of members.values()) {
    seen.add(sinks[0]);
    for (const [source] of seen.rivalsOf(sinks[0])) {
      const sources = members.get(source) ?? [source];
      for (const dependence of compare(source, sinks[0], { depth, onlyCarried: true })) {
        if (leadingDirectionOf(dependence) === '<') yield { ...dependence, sources, sinks };
        else if (sources !== sinks) yield { ...reverse(dependence), sources: sinks, sinks: sources };
      }
    }
  }
}

/** What the innermost of the first `depth` loops holds: not the headings of those loops. */
export const referencesAtDepth = ({ references }: Region, depth: number): Reference[] =>
  references.filter(({ levels }) => levels.length >= depth);

/**
 * The dependences that a loop or perfect nest carries, one for each form of access and direction vector. The loop may
 * be newly built. Scalars count too: `summariseLoop` tells which are private. Jumps are in jumps.ts.
 */
export function findCarriedDependences(loop: Do, scope: Scope, { depth = 1, trusts }: NestOptions = {}): Dependence[] {
  return [...findCarriedAmong(referencesAtDepth(regionOfLoop(loop, scope, trusts), depth), depth)];
}

/**
 * The dependences from earlier references to later ones that one shared loop would carry. The loops' indices are
 * matched by value, and their steps must be equal.
 */
export function* findCarriedBySharing(
  earlier: ReferenceGroups,
  later: readonly Reference[],
  depth = 1,
): Generator<Dependence> {
  const seen = new ReferenceGroups();
  for (const sink of later) {
    for (const [source] of seen.add(sink) ? earlier.rivalsOf(sink) : [])
      yield* compare(source, sink, { depth, onlyCarried: true });
  }
}

/** Whether its distance is negative, so that a shared loop would run its sink first. */
export const isReversed = (dependence: Dependence): boolean => leadingDirectionOf(dependence) === '>';

/** What joining two adjacent loops or perfect nests would reverse. They may be newly built. Their bounds are not checked. */
export function findFusionDependences(first: Do, second: Do, scope: Scope, options: NestOptions = {}): Dependence[] {
  const { depth = 1, trusts } = options;
  const region = readRegion([first, second], scope, trusts);
  const inside = (loop: Do): Reference[] => region.referencesIn(loop).filter(({ levels }) => levels.length >= depth);
  const earlier = new ReferenceGroups();
  for (const reference of inside(first)) earlier.add(reference);
  return [...findCarriedBySharing(earlier, inside(second), depth)].filter(isReversed);
}

/** The dependences from gathered references to others, in whatever turns of whatever loops they run. */
export function* findBetween(gathered: ReferenceGroups, others: readonly Reference[]): Generator<GroupDependence> {
  for (const sink of others) {
    for (const sources of gathered.rivalsOf(sink)) {
      for (const dependence of compare(sources[0], sink, { depth: 0, onlyCarried: false })) {
        yield { ...dependence, sources, sinks: [sink] };
      }
    }
  }
}

/**
 * Every dependence between the statements of a loop, within a turn or across turns, with a direction for each loop
 * that the two share. There can be quadratically many, so they are worked out as they are taken.
 */
export function* findStatementDependences(loop: Do, scope: Scope, trusts = false): Generator<Dependence> {
  const groups = new ReferenceGroups();
  for (const sink of referencesAtDepth(regionOfLoop(loop, scope, trusts), 1)) {
    groups.add(sink);
    for (const source of groups.rivalsOf(sink).flat()) {
      const question = { depth: countCommonLevels(source, sink), onlyCarried: source.statement === sink.statement };
      for (const dependence of compare(source, sink, question)) {
        if (leadingDirectionOf(dependence) !== '>') yield dependence;
        else if (source !== sink) yield reverse(dependence);
      }
    }
  }
}
