// Writing down the types that IMPLICIT rules give.
import { findCapturedName } from '../../analysis/effects.ts';
import { implicitRuleFor, type ScopedTypeSpec } from '../../analysis/implicit.ts';
import { forEachExpanded } from '../../analysis/includes.ts';
import { append, memoise } from '../../analysis/memo.ts';
import { referencesTo } from '../../analysis/references/references.ts';
import { walkExpanded } from '../../analysis/references/walk-expanded.ts';
import type { Scope } from '../../analysis/scope.ts';
import type { Declarer, FortranSymbol } from '../../analysis/symbol.ts';
import * as build from '../../ir/build.ts';
import { structureKey } from '../../ir/equality.ts';
import type { Block, Declaration, Item, Node, TypeSpec, Unit } from '../../ir/nodes.ts';
import { clone } from '../../ir/rewrite.ts';
import { quote } from '../../print/print-node.ts';
import { leaveConditionals } from '../support/declare.ts';
import type { Obstacle } from '../support/obstacles.ts';

function givesType({ role, statement }: Declarer): boolean {
  if (statement.kind === 'parameter') return statement.bare === true;
  if (statement.kind === 'procedure-heading' && role === 'result') {
    return statement.prefixes.some((prefix) => prefix.kind === 'type-spec' || prefix.macro);
  }
  return ['declaration', 'cray-pointer', 'interface-body', 'procedure', 'generic', 'type'].includes(role);
}

/** Whether it has a type, and only its first letter gives it one. Subroutines have none. */
export function isImplicitlyTyped(symbol: FortranSymbol): boolean {
  if (symbol.declarations.some(givesType)) return false;
  if (symbol.category !== 'procedure') return ['variable', 'constant', 'statement-function'].includes(symbol.category);
  return referencesTo(symbol).some(({ node, parent }) => parent.kind === 'apply' && parent.target === node);
}

export function ruleOf({ key, scope }: FortranSymbol): ScopedTypeSpec | undefined {
  const rule = implicitRuleFor(key, scope);
  return rule === 'none' ? undefined : rule;
}

export function findTypeObstacle(symbol: FortranSymbol): Obstacle | undefined {
  const rule = ruleOf(symbol);
  if (!rule) return { reason: `The type of \`${symbol.name}\` differs between builds, or it has none. Declare it.` };
  const captured = findCapturedName(rule.spec, rule.scope, symbol.scope);
  if (!captured) return undefined;
  const reason = `\`${symbol.name}\` is ${quote(rule.spec)} by its host's rule, but ${quote(captured)} means something else here. Declare it.`;
  return { reason, related: [captured] };
}

/** The unit or BLOCK that can hold a declaration of the symbol. */
export function ownerOf({ scope }: FortranSymbol): Unit | Block | undefined {
  return scope.node.kind === 'unit' || scope.node.kind === 'block' ? scope.node : undefined;
}

/** The first place in a specification part that every build has, after the statements of some kinds. */
export function findPlaceAfter(kinds: RegExp, specification: readonly Item[], scope: Scope): number {
  const last = specification.findLastIndex((item) => {
    let holds = false;
    forEachExpanded(scope.analysis, [item], ({ kind }) => (holds ||= kinds.test(kind)));
    return holds;
  });
  return leaveConditionals(specification, last + 1);
}

export interface Opening {
  /** Where type declarations can start. */
  readonly end: number;
  readonly nodes: ReadonlySet<Node>;
}

/** The start of a specification part, up to its last USE, IMPORT or IMPLICIT statement. */
export const openingOf = memoise((scope: Scope): Opening => {
  const specification = 'specification' in scope.node ? scope.node.specification : [];
  const end = findPlaceAfter(/^(use|import|implicit|implicit-none|procedure-heading)$/, specification, scope);
  const nodes = new Set<Node>();
  for (const item of specification.slice(0, end)) {
    walkExpanded(item, scope, (node) => node.kind !== 'procedure-heading' && nodes.add(node));
  }
  return { end, nodes };
});

/** One declaration for each type. Fixed form gets no `::`, as its authors would write none. */
export function buildDeclarations(symbols: readonly FortranSymbol[]): Declaration[] {
  const byType = new Map<string, { spec: TypeSpec; symbol: FortranSymbol }[]>();
  for (const symbol of symbols) {
    const spec = ruleOf(symbol)?.spec;
    if (spec) append(byType, structureKey(spec), { spec, symbol });
  }
  return [...byType.values()].flatMap((members) => {
    const [first] = members;
    if (!first) return [];
    const entities = members.map(({ symbol }) => build.entity(symbol.name));
    // Without `::`, `real functions` would open a function.
    const doubleColon = first.symbol.scope.file.form === 'free' || first.symbol.key.startsWith('function');
    return { ...build.declaration(clone(first.spec), entities), doubleColon };
  });
}
