// What a call does: by the body where the workspace has it, or else by intent and purity.
import type * as ir from '../ir/nodes.ts';
import { reviseAccesses, weaken, type Collector } from './access.ts';
import type { Cause } from './answer.ts';
import { hasAttribute, intentOf, mayBeDynamic } from './attributes.ts';
import type { ArgumentAssociation, Callee, Invocation } from './calls.ts';
import { classifyApply, symbolOfPart } from './designators.ts';
import { addAccess, collectAddress } from './expression-effects.ts';
import { argumentsOfIntrinsic } from './intrinsic-results.ts';
import type { Intrinsic } from './intrinsics.ts';
import { definitionsOf, type Procedure } from './procedures.ts';
import { rankOf, rankOfSymbol } from './ranks.ts';
import { isModuleScope, type Scope } from './scope.ts';
import { storageOf, type Storage } from './storage.ts';
import { summaryOfProcedure, summaryOfStatementFunction, type Summary } from './summaries.ts';
import type { FortranSymbol } from './symbol.ts';
import { typeOfSymbol } from './types.ts';

/** `isEvaluated` says that the arguments are already read, as the operands of an operator are. */
export function collectInvocation(invocation: Invocation, into: Collector, isEvaluated = false): void {
  const { node, scope, actuals, callees, intrinsic, constructs, cause } = invocation;
  const target = node.kind === 'call' ? node.callee : node.kind === 'apply' ? node.target : undefined;
  if (target && collectAddress(target, scope, into)) addPointerRead(target, scope, into);
  if (!isEvaluated) for (const { expression } of actuals) collectAddress(unwrap(expression), scope, into);

  const alternatives = callees.length + Number(!!intrinsic) + Number(!!cause);
  const gather = (): void => {
    if (constructs) for (const { expression } of actuals) addAccess('read', expression, scope, into);
    if (intrinsic && (node.kind === 'call' || node.kind === 'apply')) collectIntrinsic(intrinsic, node, scope, into);
    for (const callee of callees) collectCallee(callee, invocation, into);
    if (!cause || callees.some(({ procedure }) => !procedure)) return;
    const object = target?.kind === 'component' ? [{ expression: target.parent }] : [];
    for (const actual of [...object, ...actuals]) collectByIntent({ actual }, undefined, invocation, cause, into);
    into.unknowns.push({ node, cause, reach: cause.kind === 'macro' ? 'anything' : 'shared' });
  };
  // A function need not be evaluated where the value of the expression is known without it.
  if (alternatives === 1 && node.kind === 'call') gather();
  else reviseAccesses(into, gather, weaken);
}

const unwrap = (actual: ir.Expression): ir.Expression => (actual.kind === 'passing' ? actual.value : actual);

/** A call through a procedure pointer reads the pointer, and one through a binding the object's dynamic type. */
function addPointerRead(target: ir.Expression, scope: Scope, into: Collector): void {
  const category = symbolOfPart(target, scope)?.category;
  if (category === 'procedure' || category === 'component') addAccess('read', target, scope, into);
  else if (target.kind === 'component') addAccess('inquire', target.parent, scope, into);
}

function collectIntrinsic(intrinsic: Intrinsic, node: ir.Call | ir.Apply, scope: Scope, into: Collector): void {
  const isAllocation = ['move_alloc', 'c_f_pointer', 'c_f_procpointer', 'tokenize'].includes(intrinsic.name);
  for (const [keyword, argument] of argumentsOfIntrinsic(intrinsic, node, scope)) {
    const use = intrinsic.arguments.find((dummy) => dummy.keyword === keyword)?.use ?? 'in';
    if (keyword === 'kind') continue;
    if (use !== 'out') addAccess(use === 'inquire' ? 'inquire' : 'read', argument, scope, into);
    if (use === 'out' || use === 'inout') {
      addAccess('write', argument, scope, into, { defines: use === 'out', reshapes: isAllocation });
    }
  }
  if (intrinsic.name === 'abort' || intrinsic.name === 'exit') into.stops.push(node);
  else if (!intrinsic.isPure) into.io.push(node);
}

function collectCallee(callee: Callee, invocation: Invocation, into: Collector): void {
  const { node, scope } = invocation;
  const { symbol, procedure, associations } = callee;
  if (symbol.category === 'statement-function') {
    for (const { actual } of associations) addAccess('read', actual.expression, scope, into);
    const summary = summaryOfStatementFunction(symbol);
    if (summary) addSummary(summary, undefined, node, scope, into);
    else into.unknowns.push({ node, cause: { kind: 'indirect-call', name: symbol.name, node }, reach: 'anything' });
    return;
  }

  const bodies = callee.isIndirect ? [] : (definitionsOf(symbol) ?? []);
  const missing: Cause = symbol.cause ?? {
    kind: callee.isIndirect ? 'indirect-call' : 'missing-procedure',
    name: symbol.name,
    node,
  };
  if (bodies.length === 0) {
    for (const association of associations) collectByIntent(association, procedure, invocation, missing, into);
    const reach = symbol.category === 'macro' ? 'anything' : 'shared';
    into.unknowns.push({ node, cause: missing, reach, onlyReads: procedure?.isPure });
  }
  for (const body of bodies) collectBody(body, callee, invocation, into);
}

function collectBody(
  body: Procedure,
  { procedure, associations }: Callee,
  invocation: Invocation,
  into: Collector,
): void {
  const { node, scope } = invocation;
  const summary = body.scope === into.summarises ? undefined : summaryOfProcedure(body.scope);
  for (const association of associations) {
    const position = association.dummy ? (procedure?.dummies.indexOf(association.dummy) ?? -1) : -1;
    const dummy = body.dummies[position];
    if (summary && dummy && showsAllUses(summary, dummy)) collectByBody(association, dummy, summary, scope, into);
    else collectByIntent(association, procedure, invocation, undefined, into);
  }
  if (summary) addSummary(summary, body, node, scope, into);
  else if (body.scope !== into.summarises) {
    const cause: Cause = { kind: 'indirect-call', name: body.name, node };
    into.unknowns.push({ node, cause, reach: isInternal(body) ? 'anything' : 'shared', onlyReads: body.isPure });
  }
}

const isInternal = ({ scope: { outer } }: Procedure): boolean => outer?.node.kind === 'unit' && !isModuleScope(outer);

/** A pointer may carry a dummy argument off, and a dummy procedure is called rather than read. */
const showsAllUses = (summary: Summary, dummy: FortranSymbol): boolean =>
  dummy.category === 'variable' &&
  hasAttribute(dummy, 'target') === 'no' &&
  hasAttribute(dummy, 'pointer') === 'no' &&
  summary.unknowns.every(({ reach }) => reach !== 'anything');

function addSummary(
  summary: Summary,
  callee: Procedure | undefined,
  node: ir.Node,
  scope: Scope,
  into: Collector,
): void {
  for (const { mode, storage, reshapes, cause } of summary.outside) {
    into.accesses.push({ mode, storage, node, scope, reshapes, callee, cause });
  }
  if (summary.hasIo) into.io.push(node);
  if (summary.mayStop) into.stops.push(node);
  for (const unknown of summary.unknowns) {
    const seesCaller = !callee || isInternal(callee);
    into.unknowns.push({ ...unknown, node, reach: seesCaller ? unknown.reach : 'shared' });
  }
}

/** An element that is passed to an array stands for the elements after it too. */
function findDesignator(
  actual: ir.Expression,
  dummy: FortranSymbol | undefined,
  scope: Scope,
): ir.Expression | undefined {
  const mayBeElement = actual.kind === 'apply' && classifyApply(actual, scope) !== 'section';
  const isSequence = mayBeElement && !rankOf(actual, scope) && (!dummy || rankOfSymbol(dummy) !== 0);
  return isSequence ? undefined : actual;
}

/** Arrays, strings and structures with INTENT(OUT) are often set only in part, and programs rely on the rest. */
function isDefinedByIntent(dummy: FortranSymbol): boolean {
  const base = typeOfSymbol(dummy)?.base;
  const isPlain = base !== undefined && base !== 'character' && base !== 'derived' && base !== 'any';
  return intentOf(dummy) === 'out' && isPlain && rankOfSymbol(dummy) === 0 && hasAttribute(dummy, 'pointer') === 'no';
}

function collectByBody(
  { actual }: ArgumentAssociation,
  dummy: FortranSymbol,
  summary: Summary,
  scope: Scope,
  into: Collector,
): void {
  const expression = unwrap(actual.expression);
  const passed = storageOf(expression, scope);
  const isCopied = hasAttribute(dummy, 'value') === 'yes';
  if (!passed || isCopied) addAccess('read', expression, scope, into);
  if (!passed) return;
  const designator = findDesignator(expression, dummy, scope);
  const uses = summary.ofDummies.get(dummy) ?? [];
  if (uses.length === 0) addAccess('inquire', expression, scope, into);
  for (const { mode, storage, reshapes, cause } of uses) {
    const isShielded = isCopied || (mode === 'write' && intentOf(dummy) === 'in');
    if (isShielded && !storage.pointer) continue;
    // What the callee reads of an INTENT(OUT) scalar is what it wrote there.
    if (mode === 'read' && isDefinedByIntent(dummy)) continue;
    addAccess(mode, expression, scope, into, { storage: extend(passed, storage), designator, reshapes, cause });
  }
  if (intentOf(dummy) === 'out') {
    addAccess('write', expression, scope, into, {
      designator,
      defines: isDefinedByIntent(dummy),
      reshapes: mayBeDynamic(dummy),
    });
  }
}

/** The storage of `x%c`, from that of `x` and that of `dummy%c`. */
function extend(passed: Storage, inner: Storage): Storage {
  if (inner.path.length === 0) return passed;
  return {
    root: passed.root,
    path: [...passed.path, ...inner.path],
    isWhole: false,
    pointer: inner.pointer ?? passed.pointer,
    pointerDepth: inner.pointer ? passed.path.length + inner.pointerDepth : passed.pointerDepth,
    isDynamic: passed.isDynamic || inner.isDynamic,
    type: inner.type,
  };
}

function collectByIntent(
  { actual, dummy }: ArgumentAssociation,
  procedure: Procedure | undefined,
  { node, scope }: Invocation,
  missing: Cause | undefined,
  into: Collector,
): void {
  const expression = unwrap(actual.expression);
  collectPassedProcedure(expression, node, scope, into);
  const designator = findDesignator(expression, dummy, scope);
  const intent = dummy && intentOf(dummy);
  const defines = dummy !== undefined && isDefinedByIntent(dummy);
  const isAssigned = node.kind === 'assignment' && expression === node.target;
  if (!defines) addAccess('read', expression, scope, into, { designator });

  const isSubroutine = node.kind === 'call' || isAssigned;
  const isByValue = dummy !== undefined && hasAttribute(dummy, 'value') === 'yes';
  const isProtected = intent === 'in' && dummy !== undefined && hasAttribute(dummy, 'pointer') === 'no';
  // The arguments of a defined operator, and the right side of a defined assignment, can't be changed.
  const isOperand = !isSubroutine && node.kind !== 'apply';
  if (isByValue || isProtected || isOperand || (procedure?.isPure && !isSubroutine)) return;
  if (!storageOf(expression, scope) && symbolOfPart(expression, scope)?.category !== 'macro') return;
  const reshapes = dummy
    ? mayBeDynamic(dummy) && intent !== 'in'
    : missing !== undefined && missing.kind !== 'missing-procedure';
  // Subroutines are there to change their arguments; that an unknown function does is only feared.
  const cause = isSubroutine || intent ? undefined : missing;
  addAccess('write', expression, scope, into, { designator, defines, reshapes, cause });
}

/** A procedure that is passed may be called. */
function collectPassedProcedure(actual: ir.Expression, node: ir.Node, scope: Scope, into: Collector): void {
  const symbol = actual.kind === 'name' ? symbolOfPart(actual, scope) : undefined;
  for (const body of symbol?.category === 'procedure' ? (definitionsOf(symbol) ?? []) : []) {
    const summary = body.scope === into.summarises ? undefined : summaryOfProcedure(body.scope);
    if (summary) addSummary(summary, body, node, scope, into);
  }
}
