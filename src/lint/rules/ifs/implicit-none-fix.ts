// What the two rules on IMPLICIT NONE share.
import type { Analysis } from '../../../analysis/analysis.ts';
import { findLooseConditional, findUnreadable } from '../../../analysis/guards.ts';
import { forEachExpanded, isIncluded } from '../../../analysis/includes.ts';
import { memoise } from '../../../analysis/memo.ts';
import { walkExpanded } from '../../../analysis/references/walk-expanded.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { specificationOf } from '../../../analysis/specification.ts';
import { isLine, isTrivia } from '../../../ir/kinds.ts';
import type { Item, Unit } from '../../../ir/nodes.ts';
import { surveyFile } from '../../../steps/names/add-implicit-none/survey.ts';
import { findPlaceAfter, insertInto } from '../../../steps/names/implicit-types.ts';
import type { Fix, RuleContext } from '../../rule.ts';

export const FIX_LIMITS =
  'The fix adds the statement where every name is declared already. It declares no name, since that would keep a ' +
  'misspelled one: the step `add-implicit-none` does.';

const hasImplicitNone = (analysis: Analysis, unit: Unit): boolean =>
  specificationOf(analysis.scopeOf(unit)).implicits.some(({ kind }) => kind === 'implicit-none');

/** `mended` holds the unit and those of its hosts whose IMPLICIT NONE would do, from the nearest outwards. */
export function reportMissing(mended: readonly Unit[], { analysis, report }: RuleContext): void {
  const [unit] = mended;
  if (!unit || mended.some((one) => hasImplicitNone(analysis, one))) return;
  const fix = mended.map((one) => fixOf(analysis.scopeOf(one))).findLast((one) => one !== undefined);
  report(unit, 'IMPLICIT NONE is missing.', { fix });
}

const surveyOf = memoise(({ analysis, file }: Scope) => surveyFile(analysis, file));

/** One for each unit, so that the problems of its routines share it. */
const fixOf = memoise((scope: Scope): Fix | undefined => {
  const { node, analysis, file } = scope;
  if (node.kind !== 'unit' || !node.end || isIncluded(analysis, file) || !isStrictAlready(scope)) return undefined;
  if (findUnreadable(analysis, node).length > 0 || findLooseConditional(node)) return undefined;
  const place = findPlaceAfter(/^(use|import)$/, node.specification, scope);
  const earlier = node.specification.slice(0, place);
  if (!earlier.every((item) => holdsOnlyOpening(item, scope))) return undefined;
  return {
    title: `Add IMPLICIT NONE to \`${node.head?.name?.name ?? 'the program'}\``,
    apply: (context) => insertInto(context, scope, new Map([[place, [{ kind: 'implicit-none' }]]])),
  };
});

/** Whether neither the unit nor a routine in it relies on implicit types, or has IMPLICIT rules. */
function isStrictAlready(scope: Scope): boolean {
  const needs = surveyOf(scope.analysis.scopeOf(scope.file));
  let isStrict = true;
  walkExpanded(scope.node, scope, (node, inner) => {
    if (node.kind === 'interface') return false;
    if (node.kind === 'implicit' || (node.kind === 'unit' && needs.has(inner))) isStrict = false;
    return isStrict && (!isLine(node) || node.kind === 'include' || node.kind === 'preprocessor-line');
  });
  return isStrict;
}

/** A USE may share an `#if` or an included file with declarations, which IMPLICIT NONE must not follow. */
function holdsOnlyOpening(item: Item, { analysis }: Scope): boolean {
  let isOpening = true;
  forEachExpanded(analysis, [item], (one) => {
    isOpening &&= isTrivia(one) || one.kind === 'use' || one.kind === 'import' || one.kind === 'include';
  });
  return isOpening;
}
