import { keyOf } from '../ir/kinds.ts';
import type { Node } from '../ir/nodes.ts';
import { walk } from '../ir/walk.ts';
import type { Analysis } from './analysis.ts';
import type { Cause } from './answer.ts';
import { findIncluded } from './includes.ts';
import { workspaceMacros } from './macros.ts';
import { memoise } from './memo.ts';
import { findHiddenSource, hostOf, lookUp } from './resolve.ts';
import { unitScopeOf, type Scope } from './scope.ts';
import { usagesIn } from './usage.ts';

const LONGEST_NAME = 63;

/** Every word that a unit and all within it use for something that a new variable could clash with or hide. */
const wordsIn = memoise((scope: Scope): ReadonlySet<string> => {
  const words = new Set<string>();
  const roots = new Set<Node>([scope.node]);
  for (const root of roots) {
    walk(root, (node, parent) => {
      const isMember = parent?.kind === 'component' || parent?.kind === 'keyword-argument' || parent?.kind === 'entity';
      if (node.kind === 'name' || (node.kind === 'identifier' && !isMember)) words.add(keyOf(node));
      const file = findIncluded(scope.analysis, node)?.file;
      if (file) roots.add(file);
    });
  }
  return words;
});

/** The names of the workspace's macros and the words in their bodies, in lower case. */
export const macroWordsOf = memoise((analysis: Analysis): ReadonlySet<string> => {
  const definitions = [...workspaceMacros(analysis).values()].flat();
  return new Set(definitions.flatMap(({ name, mentions }) => [name, ...mentions]).map((word) => word.toLowerCase()));
});

/**
 * Whether a new entity of this name can be declared in the scope's unit and used in the scope. It must not be
 * declared, imported, used or a construct's name there, in a host or in an inner scope, nor be or stand in a macro.
 * What a missing module or include may declare is not counted: `whyNameMayBeTaken` tells.
 */
export function isNameFree(name: string, scope: Scope): boolean {
  const key = name.toLowerCase();
  const unit = unitScopeOf(scope);
  if (wordsIn(unit).has(key) || macroWordsOf(scope.analysis).has(key) || lookUp(key, scope)) return false;
  for (let host = hostOf(unit, key); host; host = hostOf(host, key)) {
    const { node } = host;
    if (node.kind === 'unit' && (usagesIn(host).has(key) || node.head?.name?.name.toLowerCase() === key)) return false;
  }
  return true;
}

/** `wanted` if it is free, or else the first free of `wanted1`, `wanted2`… `taken` holds keys already given out. */
export function findFreeName(wanted: string, scope: Scope, taken: ReadonlySet<string> = new Set()): string {
  const separator = /\d$/.test(wanted) ? '_' : '';
  for (let count = 0; ; count++) {
    const suffix = count === 0 ? '' : `${separator}${count}`;
    const name = wanted.slice(0, LONGEST_NAME - suffix.length) + suffix;
    if (!taken.has(name.toLowerCase()) && isNameFree(name, scope)) return name;
  }
}

/** The missing module or include that could hold a name which `isNameFree` finds free. */
export const whyNameMayBeTaken = (name: string, scope: Scope): Cause | undefined =>
  findHiddenSource(name.toLowerCase(), scope);

/** Whether `name(...)`, newly written in the scope, would call the intrinsic of that name. */
export function isIntrinsicAvailable(name: string, scope: Scope): boolean {
  const key = name.toLowerCase();
  const declared = lookUp(key, scope);
  if (declared) return declared.category === 'intrinsic';
  for (let host: Scope | undefined = scope; host; host = hostOf(host, key)) {
    const usage = host.node.kind === 'unit' ? usagesIn(host).get(key) : undefined;
    if (usage?.unbracketed || usage?.subscripted) return false;
    if (host.node.kind === 'unit' && host.node.head?.name?.name.toLowerCase() === key) return false;
  }
  return !workspaceMacros(scope.analysis).has(name);
}
