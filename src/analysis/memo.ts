// Analyses are plain functions that remember their results. An analysis, a scope or a symbol belongs to one version
// of the program, so whatever is keyed on it goes with that version. Key on a node only what that node alone decides,
// and no position: a statement is handed on to the next version of its file, where it may stand on another line.

/** What many questions are asked about holds the answers itself: weak maps that large burden the garbage collector. */
export interface Remembering {
  /** For memo.ts alone. */
  readonly memo: unknown[];
}

/** Chains of constants or calls can be longer than the stack. Past this depth a question gets its cautious answer. */
const DEEPEST_QUESTION = 300;
let depth = 0;
let slotCount = 0;

/** Stands for a remembered `undefined`. */
const NOTHING = Symbol('nothing');

interface Store<Key> {
  get(key: Key): unknown;
  set(key: Key, value: unknown): unknown;
}

function createStore<Key extends object>(): Store<Key> {
  const weak = new WeakMap<Key, unknown>();
  let slot: number | undefined;
  return {
    get(key) {
      const { memo } = key as Partial<Remembering>;
      return memo ? memo[(slot ??= slotCount++)] : weak.get(key);
    },
    set(key, value) {
      const { memo } = key as Partial<Remembering>;
      if (memo) memo[(slot ??= slotCount++)] = value;
      else weak.set(key, value);
    },
  };
}

/** The stored value, which is made and stored first where there is none. */
export function obtain<Key, Value>(store: Map<Key, Value>, key: Key, create: () => NoInfer<Value>): Value {
  const known = store.get(key);
  if (known !== undefined) return known;
  const value = create();
  store.set(key, value);
  return value;
}

export function append<Key, Value>(lists: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

export function memoise<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const store = createStore<Key>();
  return (key) => {
    const known = store.get(key);
    if (known !== undefined) return (known === NOTHING ? undefined : known) as Value;
    const value = compute(key);
    store.set(key, value === undefined ? NOTHING : value);
    return value;
  };
}

/** For a question that may lead back to itself, as in `parameter (n = n)`. There it is answered with `undefined`. */
export function memoiseCyclic<Key extends object, Value>(
  compute: (key: Key) => Value | undefined,
): (key: Key) => Value | undefined {
  const store = createStore<Key>();
  return (key) => askGuarded(store, compute, key, undefined);
}

/** The same for a question about something in a scope, or in another owner. */
export function memoiseIn<Key, Owner extends object, Value>(
  compute: (key: Key, owner: Owner) => Value | undefined,
): (key: Key, owner: Owner) => Value | undefined {
  const storeOf = memoise<Owner, Store<Key>>(() => new Map<Key, unknown>());
  return (key, owner) => askGuarded(storeOf(owner), compute, key, owner);
}

function askGuarded<Key, Owner, Value>(
  store: Store<Key>,
  compute: (key: Key, owner: Owner) => Value | undefined,
  key: Key,
  owner: Owner,
): Value | undefined {
  const known = store.get(key);
  if (known !== undefined) return known === NOTHING ? undefined : (known as Value);
  if (depth >= DEEPEST_QUESTION) return undefined;
  store.set(key, NOTHING);
  depth++;
  try {
    const value = compute(key, owner);
    if (value !== undefined) store.set(key, value);
    return value;
  } finally {
    depth--;
  }
}
