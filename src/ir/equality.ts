import type { Node } from './nodes.ts';
import { canonicalOperator } from './operators.ts';

const SPELLING_ONLY = new Set([
  'origin',
  'place',
  'source',
  'form',
  'comment',
  'doubleColon',
  'emptyBrackets',
  'bindFirst',
  'slashes',
]);

/** Equal for nodes that mean the same by their shape: letter case, spacing and comments aside. */
export const structureKey = (node: Node | readonly Node[]): string => describe(node);

export const sameNode = (a: Node | undefined, b: Node | undefined): boolean =>
  a === b || (a !== undefined && b !== undefined && a.kind === b.kind && describe(a) === describe(b));

function describe(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(describe).join()}]`;
  if (typeof value === 'string') return /^(['"]|\d+h)/i.test(value) ? value : canonicalOperator(value.toLowerCase());
  if (typeof value !== 'object' || value === null) return String(value);
  const fields = Object.entries(value).filter(
    ([key, field]) => field !== undefined && field !== false && !SPELLING_ONLY.has(key),
  );
  fields.sort(([a], [b]) => (a < b ? -1 : 1));
  return `{${fields.map(([key, field]) => `${key}:${describe(field)}`).join()}}`;
}
