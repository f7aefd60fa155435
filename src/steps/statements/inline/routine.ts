// A procedure or statement function whose body is to be copied, and what rules that out wherever it is called.
import type { Effects } from '../../../analysis/access.ts';
import { describeCause } from '../../../analysis/answer.ts';
import { hasAttribute } from '../../../analysis/attributes.ts';
import { resolveCall } from '../../../analysis/calls.ts';
import { findDefinitions } from '../../../analysis/definable.ts';
import { formOfApply } from '../../../analysis/designators.ts';
import { phraseOf } from '../../../analysis/directive-words.ts';
import { effectsOf } from '../../../analysis/effects.ts';
import { findEntanglement, findUnreadable } from '../../../analysis/guards.ts';
import { memoise } from '../../../analysis/memo.ts';
import { findMisplaced } from '../../../analysis/misplaced.ts';
import { resolveAssignment } from '../../../analysis/operators.ts';
import type { Procedure } from '../../../analysis/procedures.ts';
import { rankOfSymbol } from '../../../analysis/ranks.ts';
import { interfaceOfSeparate, resolve } from '../../../analysis/resolve.ts';
import { isModuleScope, scopeInside, type Scope } from '../../../analysis/scope.ts';
import { lengthOf, shapeOf } from '../../../analysis/shapes.ts';
import { declarersOf, type FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOfSymbol } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { forEachChild } from '../../../ir/children.ts';
import { changesMacro, includedPath, isRemark, isStandardDirective, keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll, findFirst, linesOf } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import type { Obstacle } from '../../support/obstacles.ts';

export interface Routine {
  readonly name: string;
  readonly node: ir.Unit | ir.StatementFunction;
  readonly scope: Scope;
  /** In order. An alternate return's star is undefined. */
  readonly dummies: readonly (FortranSymbol | undefined)[];
  readonly result?: FortranSymbol;
  readonly body: readonly ir.Item[];
  readonly isElemental: boolean;
}

export const routineOfProcedure = memoise((procedure: Procedure): Routine => {
  const { name, unit, scope, dummies, result, isElemental } = procedure;
  return { name, node: unit, scope, dummies, result, body: unit.body, isElemental };
});

export const routinesOfStatementFunction = memoise((symbol: FortranSymbol): readonly Routine[] =>
  declarersOf(symbol, 'statement-function').flatMap(({ statement: node, scope: outer }) => {
    if (node.kind !== 'statement-function') return [];
    const scope = scopeInside(node, outer);
    const dummies = node.dummies.map((dummy) => resolve(dummy, scope));
    const body = [build.assignment(node.name, node.value)];
    return { name: node.name.name, node, scope, dummies, result: symbol, body, isElemental: false };
  }),
);

export const isInternal = ({ node, scope: { outer } }: Routine): boolean =>
  node.kind === 'unit' && outer?.node.kind === 'unit' && !isModuleScope(outer);

/** Whether the symbol is one of the routine's own dummy arguments, locals or result. */
export const isOwn = (symbol: FortranSymbol, { scope, result }: Routine): boolean =>
  symbol.scope === scope || symbol === result || symbol.scope === interfaceOfSeparate(scope);

export const definitionsIn = memoise(({ body, scope }: Routine) => findDefinitions(body, scope));

export const effectsOfBody = memoise(({ body, scope }: Routine): Effects => effectsOf(body, scope));

/** Every name in a unit or statement function, in lower case. */
export const wordsIn = memoise(
  (node: Routine['node']): ReadonlySet<string> => new Set(findAll(node, 'name').map(keyOf)),
);

export const directivesOf = memoise(({ body }: Routine): readonly ir.Directive[] => findAll(body, 'directive'));

/** How often each name is evaluated, by key, where a loop counts as twice. */
export const evaluationsIn = memoise(({ body, dummies }: Routine): ReadonlyMap<string, number> => {
  const counts = new Map<string, number>();
  const visit = (node: ir.Node, weight: number): void => {
    if (node.kind === 'name') counts.set(keyOf(node), (counts.get(keyOf(node)) ?? 0) + weight);
    const repeats = /^(do|forall|forall-statement|implied-do)$/.test(node.kind);
    forEachChild(node, (child) => visit(child, repeats ? 2 : weight));
  };
  const hasJumps = findFirst(body, ({ kind }) => kind.endsWith('goto') || kind === 'arithmetic-if');
  for (const item of body) visit(item, hasJumps ? 2 : 1);
  for (const dummy of dummies) {
    for (const { lower, upper } of (dummy && shapeOf(dummy)?.dimensions) ?? []) {
      for (const bound of [lower, upper]) if (bound) visit(bound, 2);
    }
  }
  return counts;
});

/** The one expression that a function's result is given, where the body does nothing else. */
export function soleValueOf({ body, result, scope }: Routine): ir.Expression | undefined {
  const statements = body.filter((item) => !isRemark(item));
  const [only, extra] = statements.at(-1)?.kind === 'return' ? statements.slice(0, -1) : statements;
  if (!result || extra || only?.kind !== 'assignment' || only.variants || only.conditional) return undefined;
  const { target, value } = only;
  if (target.kind !== 'name' || resolve(target, scope) !== result || resolveAssignment(only, scope)) return undefined;
  const isScalar = result.category === 'statement-function' || rankOfSymbol(result) === 0;
  const isDynamic = ['pointer', 'allocatable'].some((attribute) => hasAttribute(result, attribute) !== 'no');
  if (!isScalar || isDynamic || findAll(value, 'name').some((name) => keyOf(name) === result.key)) return undefined;
  const type = typeOfSymbol(result);
  if (type?.base === 'character') {
    const length = lengthOf(value, scope);
    return length !== undefined && length === lengthOf(target, scope) ? value : undefined;
  }
  const isConstructor = value.kind === 'apply' && formOfApply(value, scope) === 'constructor';
  return type && (!type.derived || isConstructor) ? value : undefined;
}

/** Directives among the declarations that only describe the procedure, and mean nothing for a copy of its body. */
function isAboutProcedure(directive: ir.Directive): boolean {
  return !isStandardDirective(directive) || /^(routine|declare (target|simd))\b/.test(phraseOf(directive));
}

/** Whether it is about the declarations, rather than the first of the executable part. */
export const isDeclarative = (directive: ir.Directive): boolean =>
  isStandardDirective(directive) && /^(routine|declare|threadprivate|requires)\b/.test(phraseOf(directive));

export const findRoutineObstacle = memoise((routine: Routine): Obstacle | undefined => {
  const { node, scope } = routine;
  const { analysis } = scope;
  const name = `\`${routine.name}\``;
  const because = (evidence: ir.Node, reason: string): Obstacle => ({ reason, related: [evidence] });
  if (node.kind === 'statement-function') {
    return node.variants && because(node, `${name} differs between builds. Turn on preprocessing to choose one.`);
  }
  const own = [...node.specification, ...node.body];
  const [unread] = findUnreadable(analysis, own);
  if (unread) return because(unread.node ?? node, `Not all of ${name} is in sight: ${describeCause(unread)}.`);
  const misplaced = findMisplaced(node);
  if (misplaced)
    return because(misplaced, `${quote(misplaced)} stands where Fortran does not allow it. Mend ${name} first.`);
  const loose = findEntanglement(analysis, node) ?? (node.head?.variants && node.head);
  if (loose) return because(loose, `${quote(loose)} cuts ${name} differently in each build. Turn on preprocessing.`);
  const executable = new Set(linesOf(node.body));
  for (const line of linesOf(own)) {
    if (line.kind === 'entry') return because(line, `${name} has a second way in, ${quote(line)}.`);
    const isIncluding = executable.has(line) && includedPath(line) !== undefined;
    const isDefining = changesMacro(line);
    if (isIncluding || isDefining || (executable.has(line) && 'variants' in line && line.variants)) {
      return because(line, `${quote(line)} in ${name} can't be copied to another place. Turn on preprocessing.`);
    }
    if (line.kind === 'directive' && isDeclarative(line) && !isAboutProcedure(line)) {
      return because(line, `${quote(line)} holds only within ${name}.`);
    }
    if (line.kind === 'call' && /^ieee_[gs]et_/.test(resolveCall(line, analysis.scopeOf(line)).intrinsic?.name ?? '')) {
      return because(
        line,
        `${quote(line)} relies on the floating-point state being saved and restored around ${name}.`,
      );
    }
  }
  const prefixes = node.head?.kind === 'procedure-heading' ? node.head.prefixes : [];
  const isKernel = prefixes.some((prefix) => prefix.kind === 'attribute' && prefix.words?.includes('global'));
  return isKernel ? because(node, `${name} is a CUDA kernel, which runs in many threads.`) : undefined;
});
