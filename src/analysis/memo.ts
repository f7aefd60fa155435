// Analyses are plain functions that remember their results. An analysis, a scope or a symbol belongs to one version
// of the program, so whatever is keyed on it goes with that version. Key on a node only what that node alone decides.

/** Chains of constants or calls can be longer than the stack. Past this depth a question gets its cautious answer. */
const DEEPEST_QUESTION = 500;
let depth = 0;

interface Store<Key, Value> {
  get(key: Key): Value | undefined;
  has(key: Key): boolean;
  set(key: Key, value: Value): unknown;
}

/** The stored value, which is made and stored first where there is none. */
export function obtain<Key, Value>(store: Store<Key, Value>, key: Key, create: () => NoInfer<Value>): Value {
  const known = store.get(key);
  if (known !== undefined || store.has(key)) return known as Value;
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
  const store = new WeakMap<Key, Value>();
  return (key) => obtain(store, key, () => compute(key));
}

/** For a question that may lead back to itself, as in `parameter (n = n)`. There it is answered with `undefined`. */
export function memoiseCyclic<Key extends object, Value>(
  compute: (key: Key) => Value | undefined,
): (key: Key) => Value | undefined {
  const store = new WeakMap<Key, Value | undefined>();
  return (key) => obtainGuarded(store, key, () => compute(key));
}

/** The same for a question about something in a scope, or in another owner. */
export function memoiseIn<Key, Owner extends object, Value>(
  compute: (key: Key, owner: Owner) => Value | undefined,
): (key: Key, owner: Owner) => Value | undefined {
  const storeOf = memoise<Owner, Map<Key, Value | undefined>>(() => new Map());
  return (key, owner) => obtainGuarded(storeOf(owner), key, () => compute(key, owner));
}

function obtainGuarded<Key, Value>(
  store: Store<Key, Value | undefined>,
  key: Key,
  compute: () => Value | undefined,
): Value | undefined {
  const known = store.get(key);
  if (known !== undefined || store.has(key) || depth >= DEEPEST_QUESTION) return known;
  store.set(key, undefined);
  depth++;
  try {
    const value = compute();
    store.set(key, value);
    return value;
  } finally {
    depth--;
  }
}
