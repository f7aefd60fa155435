const LOOK_BACK = 24;
const TYPE_LOOK_BACK = 132;
const FORMAT_START = /^\s*(?:\d+\s+)?format\s*\(/i;

/**
 * How many characters of Hollerith text follow an `H`, given the statement up to it; 0 where it starts none.
 * The count must stand where a constant can: `real*8 height` and `do 10 h = 1, 2` hold no such text.
 */
export function hollerithLength(before: string): number {
  const [, lead = '', count] = /(\S?)\s*(\d+)$/.exec(before.slice(-LOOK_BACK)) ?? [];
  if (count === undefined) return 0;
  // Commas are optional in a FORMAT, so the count may follow `1x` or other text directly.
  if (FORMAT_START.test(before)) return Number(count);
  if (lead === '*') return isInValue(before) && !isLength(before) ? Number(count) : 0;
  if (lead === '.') return /\.[a-z]+\.\s*\d+$/i.test(before.slice(-LOOK_BACK)) ? Number(count) : 0;
  return lead !== '' && '([,/=+-)'.includes(lead) && !/^\s*if\s*\(.*\)\s*\d+$/i.test(before) ? Number(count) : 0;
}

/** Whether an `=`, a `/` or an open bracket comes before. Simple bracketed lists are passed over. */
function isInValue(before: string): boolean {
  for (const [part] of before.matchAll(/\([^()]*\)|[=/(]/g)) if (part.length === 1) return true;
  return false;
}

const isLength = (before: string): boolean =>
  /(?:real|integer|complex|logical|character)\s*\*\s*\d+$/i.test(before.slice(-TYPE_LOOK_BACK));
