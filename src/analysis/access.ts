// What effects are made of.
import type { Expression, Node } from '../ir/nodes.ts';
import type { Cause } from './answer.ts';
import { obtain } from './memo.ts';
import type { Procedure } from './procedures.ts';
import type { Scope } from './scope.ts';
import { storageKey, type Storage } from './storage.ts';

export interface Access {
  /** `inquire` looks only at bounds, length or status, as SIZE does. A write is a possible write. */
  readonly mode: 'read' | 'write' | 'inquire';
  readonly storage: Storage;
  /** What to quote: the designator, or the call, macro or namelist that hides it. */
  readonly node: Node;
  /** The designator whose elements are all that is touched. Absent where they can't be told from the code at hand. */
  readonly designator?: Expression;
  readonly scope: Scope;
  /** A write that sets all of the designator whenever its own statement runs outside a WHERE. */
  readonly defines?: boolean;
  /** A write that may allocate, deallocate or point elsewhere. */
  readonly reshapes?: boolean;
  /** The procedure in whose body it happens, for a variable that is not passed to it. */
  readonly callee?: Procedure;
  /** It is only feared, for this cause: an unknown function may change its arguments. */
  readonly cause?: Cause;
}

/** Something that runs, and that we can't see into. */
export interface UnknownEffect {
  readonly node: Node;
  readonly cause: Cause;
  /** `shared` is what `isReachableByCalls` finds. */
  readonly reach: 'anything' | 'shared';
  /** It is pure, so it only reads. Otherwise it may also write, do I/O and stop. */
  readonly onlyReads?: boolean;
}

export interface Effects {
  /** In the order of the statements; within one, reads come before the write that they feed. */
  readonly accesses: readonly Access[];
  /** Statements and calls that use a file, the clock, the random generator or other state outside the variables. */
  readonly io: readonly Node[];
  /** STOP, ERROR STOP and the calls that may reach one. */
  readonly stops: readonly Node[];
  readonly unknowns: readonly UnknownEffect[];
}

/** Effects while they are being gathered. */
export interface Collector {
  readonly accesses: Access[];
  readonly io: Node[];
  readonly stops: Node[];
  readonly unknowns: UnknownEffect[];
  /** The procedure whose summary this is for. Its calls of itself add nothing but their arguments. */
  readonly summarises?: Scope;
}

export const createCollector = (summarises?: Scope): Collector => ({
  accesses: [],
  io: [],
  stops: [],
  unknowns: [],
  summarises,
});

/** The first of each group of accesses that differ only in their place and subscripts. */
export function distinctAccesses(accesses: readonly Access[]): Access[] {
  const seenStorage = { read: new Set<Storage>(), write: new Set<Storage>(), inquire: new Set<Storage>() };
  const seenKeys = new Set<string>();
  return accesses.filter(({ mode, storage, reshapes, cause }) => {
    // Most accesses share their storage object, which spares building a key.
    if (!reshapes && !cause && !addIfNew(seenStorage[mode], storage)) return false;
    return addIfNew(seenKeys, `${storageKey(storage)} ${mode} ${!!reshapes} ${cause?.kind}`);
  });
}

const addIfNew = <T>(seen: Set<T>, value: T): boolean => seen.size < seen.add(value).size;

/** One unknown of each sort is enough to name the cause. */
export function distinctUnknowns(unknowns: readonly UnknownEffect[]): UnknownEffect[] {
  const sorts = new Map<string, UnknownEffect>();
  for (const one of unknowns) obtain(sorts, `${one.reach} ${!!one.onlyReads} ${one.cause.kind}`, () => one);
  return [...sorts.values()];
}

/** Changes or drops the accesses that `gather` adds. */
export function reviseAccesses(
  into: Collector,
  gather: () => void,
  revise: (access: Access) => Access | undefined,
): void {
  const start = into.accesses.length;
  gather();
  for (const access of into.accesses.splice(start)) {
    const revised = revise(access);
    if (revised) into.accesses.push(revised);
  }
}

/** For code that may not run: its writes are no longer sure to set anything. */
export const weaken = (access: Access): Access => (access.defines ? { ...access, defines: false } : access);
