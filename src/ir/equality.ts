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
  const fields = value as Readonly<Record<string, unknown>>;
  const keys = Object.keys(fields).filter(
    (key) => fields[key] !== undefined && fields[key] !== false && !SPELLING_ONLY.has(key),
  );
  let text = '';
  for (const key of keys.sort()) text += `${text && ','}${key}:${describe(fields[key])}`;
  return `{${text}}`;
}
