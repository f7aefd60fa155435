// Why a selector, written out where its name stands, may not mean what it meant on entry.
import type { Effects } from '../../../analysis/access.ts';
import { NO, strongerVerdict, type Verdict } from '../../../analysis/answer.ts';
import { hasAttribute, intentOf, selectorOf } from '../../../analysis/attributes.ts';
import { ancestorsOf, lineOf, listPositionOf } from '../../../analysis/context.ts';
import { whyUnknown } from '../../../analysis/designators.ts';
import { effectsOf, hasSideEffects, mayChange, mayReshape } from '../../../analysis/effects.ts';
import { labelledStatementsIn } from '../../../analysis/jumps.ts';
import { memoise } from '../../../analysis/memo.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { walkScoped } from '../../../analysis/scope.ts';
import { storageOf, storageOfSymbol } from '../../../analysis/storage.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import type * as ir from '../../../ir/nodes.ts';
import type { Selection } from './selection.ts';
import type { Alias, Site } from './uses.ts';
import { isPointer } from './variables.ts';

const effectsOfBlock = memoise((site: Site): Effects => effectsOf(site.construct.body, site.inner));
const hasLabels = memoise((site: Site): boolean => labelledStatementsIn(site.construct.body).size > 0);

/** Asks about the block as far as the last use of the name: what follows can't matter, unless it jumps back. */
function askUpToLastUse(site: Site, alias: Alias, ask: (effects: Effects) => Verdict): Verdict {
  const verdict = ask(effectsOfBlock(site));
  const last = alias.uses.at(-1)?.position ?? -1;
  if (verdict.answer === 'no' || hasLabels(site) || findPosition(site, verdict.node) < last) return verdict;
  let earlier = NO;
  for (const [position, item] of site.construct.body.slice(0, last + 1).entries()) {
    earlier = strongerVerdict(earlier, ask(effectsOf(position < last ? item : operandsOf(item), site.inner)));
    if (earlier.answer === 'yes') break;
  }
  return earlier;
}

/** The index of the item of the block that holds a node. */
function findPosition({ construct, outer: { analysis } }: Site, node: ir.Node): number {
  const item = [node, ...ancestorsOf(analysis, node)].find((one) => analysis.parentOf(one) === construct);
  return (item && listPositionOf(analysis, item)?.index) ?? Infinity;
}

/** An assignment and a call change things only once they have evaluated these. */
function operandsOf(item: ir.Item): ir.Node | readonly ir.Node[] {
  if (item.kind === 'assignment' && !item.variants) return [item.target, item.value];
  return item.kind === 'call' && !item.variants ? [item.callee, ...item.args] : item;
}

/** Whether a part of the selector may have another value where the name is used, or must be evaluated just once. */
export function mayDrift(site: Site, alias: Alias, expression: ir.Expression): Verdict {
  const own = hasSideEffects(effectsOf(expression, site.outer));
  if (own.answer === 'yes') return own;
  return strongerVerdict(
    own,
    askUpToLastUse(site, alias, (effects) => mayChange(expression, site.outer, effects)),
  );
}

/** Whether a pointer or an allocatable in the selector may come to stand for other memory. */
export function mayMove(site: Site, alias: Alias, { designator: { base, parts }, scope }: Selection): Verdict {
  const isSeenPointer = parts.some(({ symbol }) => isPointer(symbol));
  // INTENT(IN) fixes the association of the argument and of its components, as far as the first pointer.
  const first = parts.findIndex(({ symbol }) => isPointer(symbol));
  const { root, pointer } = storageOfSymbol(base);
  const isFixed = intentOf(root) === 'in' && (root === base || pointer?.kind !== 'aliasing');
  let verdict = NO;
  for (const [index, { node, symbol }] of parts.entries()) {
    if (isFixed && (first < 0 || index <= first)) continue;
    const isStatic = symbol && ['pointer', 'allocatable'].every((name) => hasAttribute(symbol, name) === 'no');
    const storage = isStatic || (symbol && selectorOf(symbol)) ? undefined : storageOf(node, scope, true);
    if (!storage) continue;
    const ask = (effects: Effects): Verdict => {
      // To reallocate a selector while its name is in use is an error, so only what the block shows counts, as
      // MOVE_ALLOC does. A pointer may be pointed elsewhere by any procedure that reaches it.
      if (isSeenPointer) return mayReshape(effects, storage);
      const seen = mayReshape(withoutUnknowns(effects), storage);
      if (seen.answer !== 'yes') return seen.answer === 'unknown' && mentions(seen.node, base, site) ? seen : NO;
      // With its type out of sight, it may be neither a pointer nor allocatable.
      const cause = symbol && !symbol.cause ? undefined : whyUnknown(node, scope);
      return cause ? { answer: 'unknown', cause, node: seen.node } : seen;
    };
    verdict = strongerVerdict(verdict, askUpToLastUse(site, alias, ask));
  }
  return verdict;
}

const withoutUnknowns = memoise((effects: Effects): Effects => ({ ...effects, unknowns: [] }));

function mentions(node: ir.Node, symbol: FortranSymbol, site: Site): boolean {
  let isFound = false;
  walkScoped(node, site.inner, (part, scope) => {
    isFound ||= part.kind === 'name' && resolve(part, scope) === symbol;
  });
  return isFound;
}

/** What the names of an expression mean where the alias is used, if not what they meant on entry. */
export function findCaptors(site: Site, alias: Alias, expression: ir.Node): FortranSymbol[] {
  const scopes = new Set(alias.uses.map(({ scope }) => scope));
  const captors = new Set<FortranSymbol>();
  walkScoped(expression, site.outer, (node, own) => {
    if (node.kind !== 'name') return;
    const meant = resolve(node, own);
    if (meant !== resolve(node, site.outer)) return;
    for (const scope of scopes) {
      const found = resolve(node, scope);
      if (found !== meant) captors.add(found);
    }
  });
  return [...captors];
}

/** The statement to quote for a node that a verdict gives. */
export const statementToQuote = (site: Site, node: ir.Node): ir.Node => lineOf(site.outer.analysis, node) ?? node;
