// Statement functions that can't be read until a macro is expanded, such as `f(t) = t - _CONSTANTS_ rtt`.
import { keyOf } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';

interface UnreadFunction {
  readonly name: ir.Name;
  /** The words of its value but for its dummy arguments, and whether a bracket follows each. */
  readonly words: readonly { readonly name: ir.Name; readonly isApplied: boolean }[];
}

const HEADING = /^\s*\w+\s*\(\s*(?:[a-z]\w*\s*(?:,\s*[a-z]\w*\s*)*)?\)\s*=(?![=>])/i;

/** By its form alone. Where the name is a scalar's, nothing else can have that form. */
export function readUnreadFunction({ content: { parts } }: ir.Unparsed): UnreadFunction | undefined {
  const texts = parts.map((part) => (part.kind === 'name' ? part.name : part.text));
  if (!HEADING.test(texts.join(''))) return undefined;
  const equals = texts.findIndex((text) => text.includes('='));
  const [name, ...dummies] = parts.slice(0, equals).filter((part) => part.kind === 'name');
  const own = new Set(dummies.map(keyOf));
  const words = parts.flatMap((part, index) =>
    index > equals && part.kind === 'name' && !own.has(keyOf(part))
      ? { name: part, isApplied: /^\s*\(/.test(texts[index + 1] ?? '') }
      : [],
  );
  // A component's brackets may be a binding's.
  return name && !/%\s*\w+\s*\(/.test(texts.join('')) ? { name, words } : undefined;
}
