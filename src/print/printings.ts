// A changed statement is printed for the verifier after each step, for the output, and again after each key. A step
// builds it anew each time, so it is known again by what it was read as and by its shape.
import type { Line } from '../ir/nodes.ts';

/** One statement's text. It is the same object wherever that statement is printed in the same way. */
export interface Printing {
  readonly text: string;
}

interface Entry extends Printing {
  readonly node: Line;
  readonly indent: number;
  readonly setting: string;
}

/** Several steps of a pipeline may each change the statement. */
const REMEMBERED_PRINTINGS = 4;

const known = new WeakMap<Line, readonly Entry[]>();

/** `setting` stands for all else that the text depends on. */
export function recallPrinting(node: Line, indent: number, setting: string, print: () => string): Printing {
  const anchor = node.origin?.original ?? node;
  const entries = known.get(anchor) ?? [];
  const found = entries.find(
    (entry) => entry.indent === indent && entry.setting === setting && printsAlike(entry.node, node),
  );
  if (found) return found;
  const entry = { node, indent, setting, text: print() };
  known.set(anchor, [entry, ...entries.slice(0, REMEMBERED_PRINTINGS - 1)]);
  return entry;
}

type Fields = Readonly<Record<string, unknown>>;

/** Whether two nodes differ at most in their places. What an origin points to must be the very same. */
function printsAlike(first: unknown, second: unknown): boolean {
  if (first === second) return true;
  if (typeof first !== 'object' || typeof second !== 'object' || !first || !second) return false;
  if (Array.isArray(first)) {
    if (!Array.isArray(second) || first.length !== second.length) return false;
    return first.every((element, index) => printsAlike(element, second[index]));
  }
  const [a, b] = [first as Fields, second as Fields];
  for (const key in a) {
    if (a[key] === b[key] || key === 'place') continue;
    if (key === 'line' || key === 'original' || !printsAlike(a[key], b[key])) return false;
  }
  for (const key in b) if (!(key in a) && key !== 'place' && b[key] !== undefined) return false;
  return true;
}
