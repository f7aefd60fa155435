export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Compares JSON-like values. Parts that both share cost nothing. */
export function isSameValue(left: unknown, right: unknown): boolean {
  if (Object.is(left, right)) return true;
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, index) => isSameValue(item, right[index]));
  }
  if (!isRecord(left) || !isRecord(right)) return false;
  const keys = Object.keys(left);
  return keys.length === Object.keys(right).length && keys.every((key) => isSameValue(left[key], right[key]));
}

/** A copy with some fields changed. Those set to `undefined` are taken out, which keeps links short. */
export function withFields<Value extends object>(value: Value, fields: Partial<Value>): Value {
  const entries = Object.entries({ ...value, ...fields }).filter(([, field]) => field !== undefined);
  return Object.fromEntries(entries) as Value;
}

/** As `withFields`, for an object that is itself left out once it is empty. */
export function withOptionalFields<Value extends object>(value: Value, fields: Partial<Value>): Value | undefined {
  const changed = withFields(value, fields);
  return Object.keys(changed).length > 0 ? changed : undefined;
}
