// What each unit would have to declare under IMPLICIT NONE, and what keeps it from that.
import type { Analysis } from '../../../analysis/analysis.ts';
import { describeCause } from '../../../analysis/answer.ts';
import { lineOf } from '../../../analysis/context.ts';
import { guardsOf, isOpenMpOnly } from '../../../analysis/guards.ts';
import { implicitRuleFor } from '../../../analysis/implicit.ts';
import { isInterfaceInclude } from '../../../analysis/includes.ts';
import { visibleMacros } from '../../../analysis/macros.ts';
import { obtain } from '../../../analysis/memo.ts';
import { isInvoked, type Reference } from '../../../analysis/references/reference.ts';
import { referencesIn, referencesTo } from '../../../analysis/references/references.ts';
import { mayBeUnseenMacro, testedWordsIn } from '../../../analysis/references/unseen-macros.ts';
import { unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import { declarersOf, type FortranSymbol } from '../../../analysis/symbol.ts';
import type { Node, SourceFile } from '../../../ir/nodes.ts';
import { LEADING_KEYWORDS } from '../../../syntax/keywords.ts';
import type { Obstacle } from '../../support/obstacles.ts';
import { findTypeObstacle, findUseInHeading, isImplicitlyTyped } from '../implicit-types.ts';
import { isDeclaredLate } from '../late-declarations.ts';

export interface Needs {
  /** In the order of their first mention. Those of its BLOCK constructs are among them. */
  readonly symbols: FortranSymbol[];
  /** Declared only after a use. */
  readonly late: FortranSymbol[];
  /** Intrinsics that stand without arguments, and so need an INTRINSIC statement. */
  readonly intrinsics: FortranSymbol[];
  obstacle?: Obstacle;
}

/** By the scope of the unit, for the units of a file and of what it includes. */
export function surveyFile(analysis: Analysis, file: SourceFile): ReadonlyMap<Scope, Needs> {
  const needs = new Map<Scope, Needs>();
  const seen = new Set<FortranSymbol>();
  const needsAt = (scope: Scope): Needs =>
    obtain(needs, unitScopeOf(scope), () => ({ symbols: [], late: [], intrinsics: [] }));
  for (const reference of referencesIn(analysis, file)) {
    const { symbol, scope, role, key } = reference;
    if (implicitRuleFor(key, scope) === 'none' && implicitRuleFor(key, symbol.scope) === 'none') continue;
    if (role === 'text' && lineOf(analysis, reference.node)?.kind === 'unparsed') {
      const reason = 'A statement could not be read, so which names it needs declared is not known. Mend it first.';
      needsAt(scope).obstacle ??= { reason, related: [reference.node] };
    }
    if (seen.has(symbol) || !mayNameData(reference) || symbol.scope.file !== file) continue;
    seen.add(symbol);
    const obstacle = findObstacle(symbol, reference);
    if (obstacle) needsAt(symbol.category === 'unknown' ? scope : symbol.scope).obstacle ??= obstacle;
    else if (needsType(symbol)) needsAt(symbol.scope).symbols.push(symbol);
    else if (isBareIntrinsic(symbol)) needsAt(symbol.scope).intrinsics.push(symbol);
    else if (isDeclaredLate(symbol)) needsAt(symbol.scope).late.push(symbol);
  }
  return needs;
}

const DATA_CLAUSES = /private|shared|reduction|^copy|create|present|^map$|^if$|num_|^$/i;

/** The words of directives and of macros' bodies may be anything. */
function mayNameData({ node, parent, role, key, scope }: Reference): boolean {
  if (key.startsWith('_') || role === 'import' || role === 'keyword') return false;
  if (role !== 'macro-body') {
    const line = parent.kind === 'clause' || parent.kind === 'verbatim' ? lineOf(scope.analysis, node) : undefined;
    return line?.kind !== 'directive' || (parent.kind === 'clause' && DATA_CLAUSES.test(parent.name));
  }
  const standsAsData = new RegExp(`(?<!(%|\\bcall)\\s*)\\b${key}\\b(?<![(,]\\s*${key}(?=\\s*=))`, 'i');
  const bodies = (visibleMacros(scope).get(node.name) ?? []).map(({ body }) => body);
  const isSpelled = bodies.some((body) => body.toLowerCase().includes(key));
  return !LEADING_KEYWORDS.has(key) && key !== 'then' && (!isSpelled || bodies.some((body) => standsAsData.test(body)));
}

const needsType = (symbol: FortranSymbol): boolean =>
  isImplicitlyTyped(symbol) &&
  implicitRuleFor(symbol.key, symbol.scope) !== 'none' &&
  !(symbol.declarations.length === 0 && testedWordsIn(symbol.scope.file).has(symbol.name));

const isBareIntrinsic = (symbol: FortranSymbol): boolean =>
  symbol.category === 'intrinsic' &&
  symbol.declarations.length === 0 &&
  referencesTo(symbol).some(
    (one) => one.role === 'use' && !isInvoked(one) && lineOf(one.scope.analysis, one.node)?.kind !== 'directive',
  );

function findObstacle(symbol: FortranSymbol, first: Reference): Obstacle | undefined {
  const { name, cause, category } = symbol;
  const related = [first.node];
  if (category === 'unknown') {
    if (!cause || isSurelyDeclared(symbol)) return undefined;
    return {
      reason: `\`${name}\` may be declared out of sight, or be implicitly typed: ${describeCause(cause)}.`,
      related,
    };
  }
  const inHeading = findUseInHeading(symbol);
  if (inHeading) return inHeading;
  if (!needsType(symbol)) return findSometimesImplicit(symbol);
  const verdict = mayBeUnseenMacro(symbol);
  if (verdict.answer === 'unknown' && verdict.cause.kind === 'undeclared') {
    return {
      reason: `Nothing declares or sets \`${name}\`, so it may be a macro from the compiler's command line. Define or declare it.`,
      related,
    };
  }
  if (verdict.answer === 'unknown')
    return { reason: `\`${name}\` may be a macro: ${describeCause(verdict.cause)}.`, related };
  if (cause) return { reason: `The type of \`${name}\` may be given out of sight: ${describeCause(cause)}.`, related };
  if (referencesTo(symbol).every(({ role }) => role === 'macro-body')) {
    return {
      reason: `Only the macro \`${first.node.name}\` uses \`${name}\`, so what it is can't be told. Turn on preprocessing.`,
      related,
    };
  }
  return findTypeObstacle(symbol);
}

/** It is listed in a USE, is a subroutine, or bears a name of a module that compilers supply. */
function isSurelyDeclared(symbol: FortranSymbol): boolean {
  const { cause } = symbol;
  if (cause && (/^(omp_lib(_kinds)?|openacc)$/i.test(cause.name) || isInterfaceInclude(cause.name))) return true;
  return referencesTo(symbol).some(
    ({ role, node, parent }) =>
      role === 'import' ||
      (parent.kind === 'call' && parent.callee === node) ||
      (parent.kind === 'type-spec' && parent.base !== 'character') ||
      parent.kind === 'literal',
  );
}

/** What the builds that hold a node have in common, as the text of their conditions. */
function conditionsOf(analysis: Analysis, node: Node): string[] {
  const guards = guardsOf(analysis, node).map(({ opener, branch }) =>
    [opener.command, opener.argument, ...(branch === opener ? [] : [branch.command, branch.argument])].join(' '),
  );
  return isOpenMpOnly(analysis, node) ? [...guards, '!$'] : guards;
}

/** One `#if` branch declares it, while a build without that branch uses it too. */
function findSometimesImplicit(symbol: FortranSymbol): Obstacle | undefined {
  const [declarer, rival] = declarersOf(symbol, 'declaration');
  if (!declarer || rival || implicitRuleFor(symbol.key, symbol.scope) === 'none') return undefined;
  const { analysis, file } = symbol.scope;
  const conditions = conditionsOf(analysis, declarer.include ?? declarer.statement);
  if (conditions.length === 0) return undefined;
  const isBare = ({ node }: Reference): boolean => {
    const line = lineOf(analysis, node);
    if (analysis.fileOf(node) !== file || (line && 'variants' in line && line.variants)) return false;
    const own = conditionsOf(analysis, node);
    return own.length < conditions.length && own.every((condition) => conditions.includes(condition));
  };
  const use = referencesTo(symbol).find((reference) => reference.role === 'use' && isBare(reference));
  return (
    use && {
      reason: `Only some builds declare \`${symbol.name}\`, and it is implicitly typed in the others. Declare it for all.`,
      related: [use.node],
    }
  );
}
