// Takes variables out of their declarations, and names out of their USE statements.
import type { Analysis } from '../../analysis/analysis.ts';
import { describeCause, strongerVerdict, type Verdict } from '../../analysis/answer.ts';
import { hasAttribute } from '../../analysis/attributes.ts';
import { isFinalizable, whyAnyIncomplete } from '../../analysis/derived-types.ts';
import { hasIncluder } from '../../analysis/includes.ts';
import { append } from '../../analysis/memo.ts';
import { referencesAt, referencesReaching } from '../../analysis/references/references.ts';
import { findPrivateMentions, isImportUsed } from '../../analysis/references/unused.ts';
import { lookUp } from '../../analysis/resolve.ts';
import { isModuleScope, type Scope } from '../../analysis/scope.ts';
import { specificationOf } from '../../analysis/specification.ts';
import { symbolKey, type FortranSymbol } from '../../analysis/symbol.ts';
import { typeOfSpec, typeSpecsOf } from '../../analysis/types.ts';
import { isList } from '../../ir/children.ts';
import { keyOf } from '../../ir/kinds.ts';
import type { Entity, Node, Use, UseItem } from '../../ir/nodes.ts';
import { quote } from '../../print/print-node.ts';
import type { StepContext } from '../step.ts';
import { weigh, type Obstacle } from './obstacles.ts';

/** Removes each part, or its whole statement where no part would be left. Call it once for each commit. */
export function removeParts(context: StepContext, parts: Iterable<Node>): void {
  const byStatement = new Map<Node, Node[]>();
  for (const part of new Set(parts)) {
    const statement = context.analysis.parentOf(part);
    if (statement) append(byStatement, statement, part);
  }
  for (const [statement, removed] of byStatement) {
    const list = 'entities' in statement ? statement.entities : 'items' in statement ? statement.items : undefined;
    if (isList(list) && list.length === removed.length) context.remove(statement);
    else for (const part of removed) context.remove(part);
  }
}

/** Where it is listed in its declarations. */
export const entitiesOf = ({ declarations }: FortranSymbol): Entity[] =>
  declarations.flatMap(({ entity }) => entity ?? []);

/** From their type declarations and their DIMENSION, SAVE, PARAMETER and like statements. */
export function removeVariables(context: StepContext, symbols: readonly FortranSymbol[]): void {
  removeParts(context, symbols.flatMap(entitiesOf));
}

/** From their ONLY lists and PRIVATE statements. A USE statement that this empties goes too. */
export function removeImports(context: StepContext, items: readonly UseItem[]): void {
  const mentions = items.flatMap((item) => findPrivateMentions(symbolKey(item.local), context.analysis.scopeOf(item)));
  removeParts(context, [...items, ...mentions]);
}

/** The USE without ONLY through which `b` would come into sight again if `a => b` went. */
export function findExposingUse(analysis: Analysis, item: UseItem): Use | undefined {
  const use = analysis.parentOf(item);
  if (!item.remote || use?.kind !== 'use') return undefined;
  const { uses } = specificationOf(analysis.scopeOf(use));
  return uses.find(({ only, module }) => !only && keyOf(module) === keyOf(use.module));
}

/** What its declaration alone may do. A pointer, or an allocatable that is never allocated, is not finalized. */
export function findOwnEffect(context: StepContext, symbol: FortranSymbol, place: Node): Obstacle | undefined {
  if (hasAttribute(symbol, 'pointer') === 'yes' || hasAttribute(symbol, 'allocatable') === 'yes') return undefined;
  for (const { spec, scope } of typeSpecsOf(symbol)) {
    if (spec.base === 'macro')
      return {
        reason: `The type of \`${symbol.name}\` may have a finalizer: ${describeCause({ kind: 'macro', name: quote(spec).slice(1, -1) })}.`,
      };
    const type = typeOfSpec(spec, scope)?.derived;
    const answer = type ? isFinalizable(type) : 'no';
    if (!type || answer === 'no') continue;
    const cause = answer === 'unknown' ? whyAnyIncomplete(type) : undefined;
    const obstacle = weigh(
      context,
      place,
      cause ? { answer: 'unknown', cause, node: spec } : { answer: 'yes', node: spec },
      {
        proven: () =>
          `Nothing refers to \`${symbol.name}\`, but a FINAL procedure of ${quote(spec)} runs when it goes out of scope.`,
        feared: () =>
          `Nothing refers to \`${symbol.name}\`, but ${quote(spec)} may have a FINAL procedure, which would run`,
      },
    );
    if (obstacle) return obstacle;
  }
  return undefined;
}

/** A USE in an included file serves each unit that includes it. */
export function isImportNeeded(item: UseItem, scope: Scope): Verdict {
  const { analysis, file } = scope;
  // Without `a => b`, a USE of the whole module would bring in `b`, which may have another meaning here.
  const exposing = findExposingUse(analysis, item);
  const hidden = item.remote && symbolKey(item.remote);
  if (
    exposing &&
    hidden &&
    (referencesReaching(hidden, scope).length > 0 || lookUp(hidden, scope) || isModuleScope(scope))
  ) {
    return { answer: 'yes', node: exposing };
  }
  const scopes = hasIncluder(analysis, file)
    ? referencesAt(analysis, item.local).map((reference) => reference.scope)
    : [];
  return (scopes.length > 0 ? scopes : [scope]).map((user) => isImportUsed(item, user)).reduce(strongerVerdict);
}
