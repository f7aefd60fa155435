// The calls that a step wants inlined, and what each of them runs.
import type { Analysis } from '../../../analysis/analysis.ts';
import { describeCause, type Cause } from '../../../analysis/answer.ts';
import { hasAttribute } from '../../../analysis/attributes.ts';
import { resolveCall, soleCalleeOf, type Callee, type Invocation } from '../../../analysis/calls.ts';
import { lineOf, listPositionOf, unitOf } from '../../../analysis/context.ts';
import { findMember, lineageOf, resolveTypeName } from '../../../analysis/derived-types.ts';
import { formOfApply, whyUnknown } from '../../../analysis/designators.ts';
import { findAdjacentDirectives } from '../../../analysis/directive-regions.ts';
import { phraseOf } from '../../../analysis/directive-words.ts';
import { append, memoise } from '../../../analysis/memo.ts';
import { definitionsOf } from '../../../analysis/procedures.ts';
import { isModuleScope, scopeOfChild, unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import { findGap } from '../../../analysis/specification.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { forEachChild } from '../../../ir/children.ts';
import { isItem, isRemark, isStatement, isTrivia, keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll, firstLineOf } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';
import { Refusal, refuse, refuseIf } from '../../support/refusal.ts';
import { findRoutineObstacle, routineOfProcedure, routinesOfStatementFunction, type Routine } from './routine.ts';

export type CallNode = ir.Call | ir.Apply;

export interface Candidate {
  readonly node: CallNode;
  readonly scope: Scope;
  readonly invocation: Invocation;
  /** The bodies that it may run. */
  readonly routines: readonly Routine[];
}

/** Picks the calls to inline. */
export type Selector = (candidate: Candidate) => boolean;

export interface CallSite {
  readonly node: CallNode;
  readonly scope: Scope;
  readonly routine: Routine;
  /** In the order of the call. An absent argument has no entry. */
  readonly actuals: ReadonlyMap<FortranSymbol, ir.Expression>;
}

const routinesOf = ({ symbol }: Callee): readonly Routine[] =>
  symbol.category === 'statement-function'
    ? routinesOfStatementFunction(symbol)
    : (definitionsOf(symbol) ?? []).map(routineOfProcedure);

/** The calls in a unit's own statements or in a statement function, those in an argument before the call it is of. */
export function listCandidates(owner: Scope): Candidate[] {
  const candidates: Candidate[] = [];
  const visit = (node: ir.Node, scope: Scope, parent?: ir.Node): void => {
    if (node !== owner.node && /^(unit|interface|type-definition|directive|macro)$/.test(node.kind)) return;
    const form = node.kind === 'apply' ? formOfApply(node, scope) : undefined;
    if (form === 'macro') return;
    forEachChild(node, (child) => visit(child, scopeOfChild(node, child, scope, parent), node));
    if (node.kind !== 'call' && (node.kind !== 'apply' || !/function|unknown/.test(form ?? ''))) return;
    const invocation = resolveCall(node, scope);
    if (invocation.intrinsic && invocation.callees.length === 0) return;
    candidates.push({ node, scope, invocation, routines: invocation.callees.flatMap(routinesOf) });
  };
  visit(owner.node, owner.node.kind === 'unit' ? owner : (owner.outer ?? owner));
  return candidates;
}

/** For each binding's name, the types of the workspace that declare it. */
const typesByBinding = memoise((analysis: Analysis): ReadonlyMap<string, readonly FortranSymbol[]> => {
  const types = new Map<string, FortranSymbol[]>();
  for (const { head, members } of findAll(analysis.program, 'type-definition')) {
    const type = resolveTypeName(head.name, analysis.scopeOf(head));
    for (const { name } of findAll(members, 'entity')) append(types, keyOf(name), type);
  }
  return types;
});

/** Whether the call is direct, or goes through a binding that no type of the workspace overrides. */
export function hasOneTarget({ symbol, isIndirect }: Callee): boolean {
  if (!isIndirect) return true;
  if (symbol.category !== 'binding') return false;
  const inherits = (type: FortranSymbol): boolean =>
    lineageOf(type)
      .slice(1)
      .some((ancestor) => ancestor.category !== 'type' || findMember(ancestor, symbol.key) === symbol);
  return !typesByBinding(symbol.scope.analysis)
    .get(symbol.key)
    ?.some((type) => findMember(type, symbol.key) !== symbol && inherits(type));
}

/** Refuses where it isn't certain which body runs, or the arguments don't fit it. */
export function resolveSite(context: StepContext, { node, scope, invocation, routines }: Candidate): CallSite {
  const name = `\`${invocation.name}\``;
  const callee = soleCalleeOf(invocation);
  const [routine, rival] = routines;
  if (callee && !hasOneTarget(callee)) refuse(`What ${name} runs is settled only when the program runs.`);
  if (callee?.isIndirect && isModuleScope(unitScopeOf(callee.symbol.scope))) {
    const doubt = `a type outside the workspace may override ${name}`;
    if (!context.assume(node, `Trusted to be harmless, although ${doubt}.`)) {
      throw new Refusal({
        reason: `No type in the workspace overrides ${name}, but one elsewhere may. Declare it NON_OVERRIDABLE.`,
        trustWouldHelp: true,
      });
    }
  }
  if (!callee || !routine) {
    const doubt = callee ? findGap(callee.symbol.key, callee.symbol.scope) : whyArgumentsUnknown(invocation);
    const cause =
      invocation.cause ?? doubt ?? (callee && { kind: 'missing-procedure' as const, name: invocation.name });
    if (cause?.kind === 'unreadable') {
      refuse(`${name} is defined by a statement that could not be read. If that holds macros, turn on preprocessing.`);
    }
    refuse(`It isn't certain what ${name} runs${cause ? `: ${describeCause(cause)}` : ''}.`);
  }
  if (rival) refuse(`${name} has several definitions. Turn on preprocessing, or take out the files of the others.`);
  refuseIf(findRoutineObstacle(routine));
  if ((node.kind === 'call') === (routine.result !== undefined)) refuse(`${name} is not called as it is defined.`);
  const line = lineOf(scope.analysis, node);
  if (line && isStatement(line) && line.variants) {
    refuse(`${quote(line)} differs between builds. Turn on preprocessing to choose one.`);
  }
  return { node, scope, routine, actuals: matchActuals(callee, routine) };
}

const whyArgumentsUnknown = ({ actuals, scope }: Invocation): Cause | undefined =>
  actuals.map(({ expression }) => whyUnknown(expression, scope)).find((cause) => cause);

function matchActuals({ associations, procedure }: Callee, routine: Routine): Map<FortranSymbol, ir.Expression> {
  const actuals = new Map<FortranSymbol, ir.Expression>();
  associations.forEach(({ actual: { expression }, dummy: declared }, index) => {
    if (expression.kind === 'alternate-return') return;
    const position = procedure ? (declared ? procedure.dummies.indexOf(declared) : -1) : index;
    const dummy = routine.dummies[position];
    if (!dummy) refuse(`\`${routine.name}\` has no dummy argument for ${quote(expression)}.`, expression);
    actuals.set(dummy, expression);
  });
  const lacking = routine.dummies.find(
    (dummy) => dummy && !actuals.has(dummy) && hasAttribute(dummy, 'optional') !== 'yes',
  );
  if (lacking) refuse(`The call gives no argument for \`${lacking.name}\`.`);
  return actuals;
}

/** The item that holds a call: its statement, or the construct that its statement opens or divides. */
export function itemOf(analysis: Analysis, node: ir.Node): ir.Item {
  let item = node;
  while (!isItem(item) || !listPositionOf(analysis, item)) {
    const parent = analysis.parentOf(item);
    if (!parent) throw new Error('it met a call outside any statement');
    item = parent;
  }
  return item;
}

/** The `!$loki inline` that stands before the call's statement. */
export function findMark(analysis: Analysis, node: ir.Node): ir.Directive | undefined {
  const item = itemOf(analysis, node);
  if (lineOf(analysis, node) !== firstLineOf(item)) return undefined;
  const isMark = (directive: ir.Directive): boolean =>
    directive.sentinel === '$loki' && phraseOf(directive) === 'inline';
  const { specification = [], body = [] } = unitOf(analysis, item) ?? {};
  const before = findAdjacentDirectives(analysis, item, -1);
  // A mark ahead of the first statement may have been read as the last of the declarations.
  const trailing =
    body.find((one) => !isTrivia(one)) === item ? specification.findLast((one) => !isRemark(one)) : undefined;
  return [...before, ...(trailing?.kind === 'directive' ? [trailing] : [])].find(isMark);
}
