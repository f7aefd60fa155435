// Sorts the words of a program into the user's own and those that must stay for it to mean the same.
import type { Analysis } from '../../analysis/analysis.ts';
import { findIntrinsicModule, isIntrinsicModule } from '../../analysis/intrinsic-modules.ts';
import { findIntrinsic } from '../../analysis/intrinsics.ts';
import { resolve } from '../../analysis/resolve.ts';
import { walkScoped, type Scope } from '../../analysis/scope.ts';
import { hasRole } from '../../analysis/symbol.ts';
import { typeOf } from '../../analysis/types.ts';
import { keyOf } from '../../ir/kinds.ts';
import type { Component, KeywordArgument, Name, Node, Use } from '../../ir/nodes.ts';
import { cleanArgument } from './hash-lines.ts';
import { isCompilerModule, isIntrinsicName, isLanguageWord } from './vocabulary.ts';

export interface Survey {
  /** The user's names in lower case, each with a letter for what it names. */
  readonly own: ReadonlyMap<string, string>;
  /** Words that are the language's somewhere. They stay everywhere, also where the user has taken them. */
  readonly kept: ReadonlySet<string>;
  /** Argument keywords and components that are the language's just there: `unit=`, `%re`. */
  readonly standard: ReadonlySet<Node>;
}

const ROLE_LETTERS: Readonly<Record<string, string>> = { subroutine: 's', function: 'f', module: 'm', program: 'p' };

export function surveyNames(analysis: Analysis): Survey {
  const own = new Map<string, string>();
  const kept = new Set<string>();
  const standard = new Set<Node>();
  /** In text that was not parsed, a keyword can't be told from a name that is spelled like it. */
  const keepKeywords = (text: string): void => {
    const words =
      text
        .replace(/'[^']*'|"[^"]*"/g, ' ')
        .toLowerCase()
        .match(/[a-z_][\w$]*/g) ?? [];
    for (const word of words.filter(isLanguageWord)) kept.add(word);
  };
  const visit = (node: Node, scope: Scope, parent: Node | undefined): boolean => {
    if (node.kind === 'preprocessor-line') keepKeywords(cleanArgument(node));
    if (node.kind === 'verbatim')
      keepKeywords(node.parts.map((part) => ('name' in part ? part.name : part.text)).join(' '));
    if (node.kind === 'verbatim' || node.kind === 'directive') return false;
    if (node.kind === 'use') for (const word of listStandardImports(analysis, node)) kept.add(word);
    if (node.kind === 'name') for (const word of listStandardMeanings(node, scope)) kept.add(word);
    if (node.kind === 'component' && isInquiry(node, scope)) standard.add(node.member);
    if (node.kind === 'keyword-argument' && parent) {
      const owner = findKeywordOwner(node, parent, scope);
      if (owner === 'language') standard.add(node.keyword);
      if (owner === 'both') kept.add(keyOf(node.keyword));
    }
    if ((node.kind === 'name' || node.kind === 'identifier') && !standard.has(node)) {
      own.set(keyOf(node), findRoleLetter(node, parent) ?? own.get(keyOf(node)) ?? 'v');
    }
    return true;
  };
  for (const file of analysis.program.files) walkScoped(file, analysis.scopeOf(file), visit);
  return { own, kept, standard };
}

function findRoleLetter(node: Node, parent: Node | undefined): string | undefined {
  if (parent?.kind === 'use') return 'm';
  if (parent?.kind === 'call' && parent.callee === node) return 's';
  if (parent?.kind === 'type-heading' && parent.name === node) return 't';
  const isHeading = parent?.kind === 'procedure-heading' || parent?.kind === 'unit-heading';
  return isHeading && parent.name === node ? ROLE_LETTERS[parent.opens] : undefined;
}

function listStandardImports(analysis: Analysis, { module, items }: Use): string[] {
  if (!findIntrinsicModule(keyOf(module), analysis) && !isCompilerModule(keyOf(module))) return [];
  return [module, ...items.map(({ local, remote }) => remote ?? local)].map(keyOf);
}

function listStandardMeanings(name: Name, scope: Scope): string[] {
  const symbol = resolve(name, scope);
  const { key, category, cause } = symbol;
  const isFromCompiler =
    isIntrinsicModule(symbol.scope) ||
    (cause !== undefined && isCompilerModule(cause.name.toLowerCase()) && /^(omp|openmp|kmp|acc|openacc)_/.test(key));
  // A generic may extend an intrinsic, and a macro may stand in for one in some builds.
  const mayExtend = (hasRole(symbol, 'generic') || category === 'macro') && isIntrinsicName(key);
  return category === 'intrinsic' || isFromCompiler || mayExtend ? [key] : [];
}

function isInquiry({ parent, member }: Component, scope: Scope): boolean {
  const base = /^(re|im|kind|len)$/i.test(member.name) ? typeOf(parent, scope)?.base : undefined;
  return base !== undefined && base !== 'derived' && base !== 'any';
}

function findKeywordOwner({ keyword }: KeywordArgument, parent: Node, scope: Scope): 'language' | 'user' | 'both' {
  if (parent.kind === 'type-spec') return /^(type|class|derived|macro)$/.test(parent.base) ? 'user' : 'language';
  if (parent.kind === 'macro') return isLanguageWord(keyOf(keyword)) ? 'both' : 'user';
  if (parent.kind === 'coindex') return /^(stat|team|team_number|notify)$/i.test(keyword.name) ? 'both' : 'user';
  if (parent.kind === 'instantiation') return 'user';
  if (parent.kind !== 'call' && parent.kind !== 'apply') return 'language';
  const callee = parent.kind === 'call' ? parent.callee : parent.target;
  if (callee.kind !== 'name') return 'user';
  const symbol = resolve(callee, scope);
  if (symbol.category === 'intrinsic') return 'language';
  if (listStandardMeanings(callee, scope).length === 0) return 'user';
  const intrinsic = findIntrinsic(symbol.key, parent.kind === 'call' ? 'subroutine' : 'function', true);
  return !intrinsic || intrinsic.arguments.some((one) => one.keyword === keyOf(keyword)) ? 'both' : 'user';
}
