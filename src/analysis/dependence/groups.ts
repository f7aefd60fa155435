// Sorts references so that only those that may conflict are compared, and references of one form only once.
import { append, obtain } from '../memo.ts';
import { isCrayPointee, isReachableByCalls, mayBeAliased, mayOverlap, storageKey, type Storage } from '../storage.ts';
import type { FortranSymbol } from '../symbol.ts';
import { formOf, variablesBehind, type Affine } from './affine.ts';
import { subscriptsOf, type Reference } from './reference.ts';

/** References that differ only in their place, in the order they were added. */
export type Group = readonly [Reference, ...Reference[]];

/** Loops with equal bounds give equal keys, since the variables of a turn are numbered as they are met. */
function keyOf(reference: Reference): string {
  const { mode, access, unknown, elements, levels, localDepth } = reference;
  const forms = [...levels.map(({ variable }) => formOf(variable)), ...subscriptsOf(reference)];
  const variables = [...variablesBehind(forms)].filter(({ depth }) => depth > 0);
  const spell = ({ constant, terms }: Affine): string => {
    let text = String(constant);
    for (const [variable, coefficient] of terms) {
      const isOwn = variable.depth > 0 && !variable.product && !variable.counts;
      text += ` ${coefficient}${isOwn ? `t${variables.indexOf(variable)}` : `v${variable.id}`}`;
    }
    return text;
  };
  return [
    mode,
    access ? [storageKey(access.storage), access.reshapes, access.cause?.kind, localDepth] : '',
    unknown ? [unknown.reach, unknown.onlyReads, unknown.cause.kind] : '',
    elements ? [elements.base.id, ...elements.parts.map(({ key, subscripts }) => `${key} ${subscripts?.length}`)] : '',
    levels.map(({ step }) => step),
    forms.map(spell),
    variables.map(
      ({ sort, facts }) => sort + facts.map(({ form, isEquality }) => `${spell(form)}${isEquality}`).join(),
    ),
  ].join('|');
}

const mayWriteAnything = ({ unknown }: Reference): boolean => unknown !== undefined && !unknown.onlyReads;

/** Only a new allocation or association, of it or of a structure that holds it, changes what an inquiry sees. */
function disturbsInquiry({ access: write }: Reference, asked: Storage): boolean {
  if (!write || !asked.isDynamic) return false;
  const isStructure = (write.storage.type?.base ?? 'derived') === 'derived';
  const isAbove = write.storage.root !== asked.root || write.storage.path.length < asked.path.length;
  return write.reshapes === true || (isStructure && isAbove);
}

/** Whether `actor` changes something that `other` uses or changes, subscripts aside. */
function disturbs(actor: Reference, other: Reference): boolean {
  const storage = other.access?.storage;
  if (actor.unknown) {
    if (!storage) return mayWriteAnything(actor);
    const reaches = actor.unknown.reach === 'anything' || isReachableByCalls(storage);
    const matters = other.mode === 'inquire' ? storage.isDynamic && mayWriteAnything(actor) : mayWriteAnything(actor);
    return reaches && (matters || other.mode === 'write');
  }
  if (!actor.access) return !storage && !other.unknown;
  if (actor.mode !== 'write' || !storage) return false;
  if (other.mode === 'inquire' && !disturbsInquiry(actor, storage)) return false;
  return mayOverlap(actor.access.storage, storage).answer !== 'no';
}

interface Shelf {
  readonly writes: Group[];
  readonly others: Group[];
}

export class ReferenceGroups {
  readonly #byKey = new Map<string, [Reference, ...Reference[]]>();
  readonly #byRoot = new Map<FortranSymbol, Shelf>();
  readonly #aliased: Shelf = { writes: [], others: [] };
  readonly #pointees: Shelf = { writes: [], others: [] };
  /** I/O, STOP and unknown effects. */
  readonly #global: Group[] = [];

  get all(): Group[] {
    return [...this.#byKey.values()];
  }

  /** Returns its group where that is new. */
  add(reference: Reference): Group | undefined {
    const key = keyOf(reference);
    const isKnown = this.#byKey.has(key);
    append<string, Reference>(this.#byKey, key, reference);
    const group = isKnown ? undefined : this.#byKey.get(key);
    if (!group) return undefined;
    const storage = reference.access?.storage;
    if (!storage) this.#global.push(group);
    else {
      const shelves = [obtain(this.#byRoot, storage.root, () => ({ writes: [], others: [] }))];
      if (mayBeAliased(storage)) shelves.push(this.#aliased);
      if (isCrayPointee(storage)) shelves.push(this.#pointees);
      for (const shelf of shelves) (reference.mode === 'write' ? shelf.writes : shelf.others).push(group);
    }
    return group;
  }

  /** The groups whose order against the reference may matter, subscripts aside. */
  rivalsOf(reference: Reference): Group[] {
    return this.#listCandidates(reference).filter(
      ([other]) => disturbs(reference, other) || disturbs(other, reference),
    );
  }

  #listCandidates({ access, unknown, mode }: Reference): readonly Group[] {
    if (unknown || (access && isCrayPointee(access.storage))) return this.all;
    if (!access) return this.#global;
    const { root } = access.storage;
    const take = (shelf: Shelf | undefined): readonly Group[] =>
      !shelf ? [] : mode === 'write' ? [...shelf.writes, ...shelf.others] : shelf.writes;
    const aliases = take(mayBeAliased(access.storage) ? this.#aliased : this.#pointees);
    const strangers = aliases.filter(([other]) => other.access?.storage.root !== root);
    return [...take(this.#byRoot.get(root)), ...strangers, ...this.#global];
  }
}
