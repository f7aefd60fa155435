// The proven dependences between the turns of a loop that is marked parallel.
import { keyOf } from '../../ir/kinds.ts';
import type * as ir from '../../ir/nodes.ts';
import { canonicalOperator } from '../../ir/operators.ts';
import { findAll, findFirst, walk } from '../../ir/walk.ts';
import type { Analysis } from '../analysis.ts';
import { intentOf } from '../attributes.ts';
import { foldInteger } from '../constants.ts';
import { findPassing, isLockedAt } from '../definable.ts';
import { formOfApply } from '../designators.ts';
import { effectsOf, mayWrite } from '../effects.ts';
import { memoise } from '../memo.ts';
import { rankOfSymbol } from '../ranks.ts';
import { resolve } from '../resolve.ts';
import { unitScopeOf, type Scope } from '../scope.ts';
import { storageOfSymbol } from '../storage.ts';
import { isCalled, isWrittenUnconditionally, sureWritesIn } from '../sure-writes.ts';
import { baseNameOf, type FortranSymbol } from '../symbol.ts';
import { isThreadPrivate } from '../thread-private.ts';
import { typeOfSymbol } from '../types.ts';
import { depthOf, subtract, variablesBehind } from './affine.ts';
import { referencesByVariable } from './coverage.ts';
import { findCarriedAmong, type Dependence } from './dependences.ts';
import { pairSubscripts } from './directions.ts';
import { namesInClauses } from './directives.ts';
import { describeNest } from './loop-summary.ts';
import { findReduction } from './reductions.ts';
import { subscriptsOf, type Choice, type Reference } from './reference.ts';
import { isSetBeforeUse, type Nest } from './roles.ts';
import { belongsToThread, findMarking, hasWord, isCopied, isGuarded, type Marking } from './sharing.ts';

export interface Race {
  readonly symbol: FortranSymbol;
  readonly dependence: Dependence;
  /** The clause that would lift it, if one would. */
  readonly remedy?: { readonly kind: 'private' } | { readonly kind: 'reduction'; readonly operator: string };
  /** Each thread has a copy, but the turns hand a value on in it. */
  readonly isPrivate?: boolean;
}

/** At most one for each variable. None for a loop that is not marked. */
export function findRaces(analysis: Analysis, loop: ir.Do): Race[] {
  const marking = findMarking(analysis, loop);
  if (!marking || findFirst(loop, synchronises)) return [];
  const nest = describeNest(analysis, marking.loops, true);
  if (nest.depth === 0) return [];
  return [...referencesByVariable(nest.region)].flatMap(([symbol, all]) => {
    const references = all.filter(({ levels }) => levels.length >= nest.depth);
    return references.some(({ mode }) => mode === 'write') ? (findRace(symbol, references, nest, marking) ?? []) : [];
  });
}

/** Locks and scans order the turns in ways that we don't follow. */
function synchronises(node: ir.Node): boolean {
  if (node.kind === 'directive') return hasWord([node], /^(scan|flush|depend|doacross)$/);
  return node.kind === 'name' && /^omp_(set|test)_(nest_)?lock$/i.test(node.name);
}

function findRace(
  symbol: FortranSymbol,
  references: readonly Reference[],
  nest: Nest,
  marking: Marking,
): Race | undefined {
  const { model, own, around } = marking;
  const isCounter = references.some(({ mode, statement, node }) => mode === 'write' && isIndexOf(statement, node));
  // A missing module may declare it THREADPRIVATE.
  const isKnown = symbol.category !== 'unknown' || symbol.cause?.kind === 'fragment';
  if (isCounter || !isKnown || isThreadPrivate(symbol)) return undefined;
  const key = keyOf(baseNameOf(references[0]?.node ?? nest.loops[0]) ?? symbol);
  const locality = findLocality(key, nest.loops[0]);
  if (locality && locality !== 'shared') return undefined;
  if (model !== 'concurrent' && isCopied(symbol, [...own, ...around], key))
    return findHandedOn(symbol, references, nest, marking);
  if (model === 'threads' && belongsToThread(symbol, marking)) return undefined;

  const dependence = findProven(references, nest, marking);
  if (!dependence) return undefined;
  const isScratch = isSetBeforeUse(nest, symbol) && !movesWithTurn(dependence, nest.depth);
  // Conditions that we can't relate may see to it that each turn sets it before reading it.
  const mayBeScratch = isScratch || (references[0]?.mode === 'write' && !movesWithTurn(dependence, nest.depth));
  const isScalar = (rankOfSymbol(symbol) ?? subscriptsOf(dependence.source).length) === 0;
  const isOrphaned = !hasWord([...own, ...around], /^(parallel|teams|kernels|target)$/);
  const reduction = isScratch ? undefined : findReduction(symbol, references);
  // These give such a variable copies unasked, or else the caller may have done so.
  if (model === 'concurrent') {
    if (!locality && (mayBeScratch || isSetBeforeUse(nest, symbol))) return undefined;
  } else if (model === 'threads') {
    if (isOrphaned && symbol.isDummy && (isScratch || reduction)) return undefined;
  } else if (isScalar && (mayBeScratch || hasWord([...own, ...around], /^kernels$/))) return undefined;
  if (reduction && !movesWithTurn(dependence, nest.depth)) {
    return { symbol, dependence, remedy: { kind: 'reduction', operator: reduction.operator } };
  }
  return { symbol, dependence, remedy: isScratch ? { kind: 'private' } : undefined };
}

function isIndexOf(statement: ir.Node, node: ir.Node): boolean {
  const controls = statement.kind === 'do-heading' || statement.kind === 'io' ? findAll(statement, 'loop-control') : [];
  return controls.some(({ index }) => index === node);
}

function findLocality(key: string, { head: { control } }: ir.Do): string | undefined {
  const localities = control?.kind === 'concurrent-control' ? control.localities : [];
  return localities.find(({ args = [] }) => args.some((name) => 'name' in name && keyOf(name) === key))?.name;
}

/** A scalar in the loop's own PRIVATE clause that every turn reads before it sets it. */
function findHandedOn(
  symbol: FortranSymbol,
  references: readonly Reference[],
  nest: Nest,
  marking: Marking,
): Race | undefined {
  const isListed = marking.own.some((one) =>
    namesInClauses(one, /^private$/i).some((name) => keyOf(name) === symbol.key),
  );
  const [first] = references;
  const isRead = first?.mode === 'read' && first.statement.kind === 'assignment' && first.choices.length === 0;
  if (!isListed || !isRead || first.access?.callee || rankOfSymbol(symbol) !== 0) return undefined;
  const dependence = nest.region.isStructured ? findProven(references, nest, marking) : undefined;
  return dependence && { symbol, dependence, isPrivate: true };
}

const movesWithTurn = ({ source, sink }: Dependence, depth: number): boolean =>
  [source, sink]
    .flatMap(subscriptsOf)
    .some(({ terms }) => [...terms.keys()].some((one) => one.depth > 0 && one.depth <= depth));

function findProven(references: readonly Reference[], nest: Nest, marking: Marking): Dependence | undefined {
  const sure = references.filter(isSure);
  const exposed = sure.filter(({ node }) => !isGuarded(nest.analysis, node));
  // Accesses of one form are compared as one, so those under a guard are set apart first.
  const guardedWrites = sure.filter(({ node, mode }) => mode === 'write' && isGuarded(nest.analysis, node));
  let found: Dependence | undefined;
  for (const dependence of findCarriedAmong([...exposed, ...guardedWrites], nest.depth)) {
    const { source, sink, kind } = dependence;
    if (isGuarded(nest.analysis, source.node) && isGuarded(nest.analysis, sink.node)) continue;
    if ([source, sink].some((one) => isPickedByThread(one, marking))) continue;
    if (!isProven(dependence, nest) || (marking.model === 'simd' && suitsVectors(dependence, nest, marking))) continue;
    if (kind === 'flow') return dependence;
    found ??= dependence;
  }
  return found;
}

/** A procedure that is given an array often sets only the part that its other arguments pick. */
const isSetWhole = (dummy: FortranSymbol): boolean =>
  intentOf(dummy) === 'out' && rankOfSymbol(dummy) === 0 && !typeOfSymbol(dummy)?.derived;

const sureNodesOf = memoise(
  (writes: readonly { readonly node: ir.Node; readonly dummy?: FortranSymbol }[]): ReadonlySet<ir.Node> =>
    new Set(writes.filter(({ dummy }) => !dummy || isSetWhole(dummy)).map(({ node }) => node)),
);

/** What a procedure reads of an array or a structure is not known. */
function isPassed(node: ir.Node, scope: Scope): boolean {
  const passing = findPassing(node, scope);
  if (!passing || passing.invocation.intrinsic) return isCalled(node, scope);
  return !passing.dummy || rankOfSymbol(passing.dummy) !== 0 || !!typeOfSymbol(passing.dummy)?.derived;
}

const holdsDirective = memoise((unit: ir.Unit): boolean => !!findFirst(unit, ({ kind }) => kind === 'directive'));

/** A callee may have its own guards, and an unknown one may leave its arguments alone. */
function isSure({ access, mode, node }: Reference): boolean {
  if (!access || access.cause || mode === 'inquire') return false;
  const { callee, storage, scope } = access;
  if (callee)
    return !holdsDirective(callee.unit) && (mode === 'read' || isWrittenUnconditionally(storage.root, callee.scope));
  if (mode === 'read') return !isPassed(node, scope);
  const writes = sureWritesIn(unitScopeOf(scope)).get(storage.root);
  return !!writes && sureNodesOf(writes).has(node);
}

/** In `sums(me)`, a subscript that the loop never changes may still differ from thread to thread. */
function isPickedByThread({ node, access }: Reference, marking: Marking): boolean {
  const { own, around, model } = marking;
  if (!access || model === 'concurrent') return false;
  const changed = effectsOf(marking.loops[0], access.scope.analysis.scopeOf(marking.loops[0]));
  return findAll(node, 'name').some((name) => {
    const symbol = resolve(name, access.scope);
    if (symbol === access.storage.root) return false;
    if (/^omp_get_(thread|team)_num$/.test(symbol.key)) return true;
    if (symbol.category !== 'variable' || mayWrite(changed, storageOfSymbol(symbol)).answer === 'yes') return false;
    if (isLockedAt(symbol, marking.loops[0])) return false;
    const isOwn = model === 'threads' && belongsToThread(symbol, marking);
    return isOwn || isThreadPrivate(symbol) || isCopied(symbol, [...own, ...around], keyOf(name));
  });
}

function isProven(dependence: Dependence, nest: Nest): boolean {
  const { source, sink, isCertain } = dependence;
  if (!isCertain) return false;
  // An inner loop whose bounds come from an array may take another part in each turn.
  const variables = [...variablesBehind([source, sink].flatMap(subscriptsOf))];
  if (variables.some(({ sort, depth }) => sort === 'opaque' && depth > 0)) return false;
  const moves = variables.some(({ depth }) => depth > 0 && depth <= nest.depth);
  // Whether `a(i)` meets `a(i + m)` depends on `m`, and whether it meets `a(1)` on where its loop starts.
  const hasUnknownStart = [...source.levels, ...sink.levels].some(
    ({ start }) => depthOf(start) === 0 && start.terms.size > 0,
  );
  const hasUnknownOffset = pairSubscripts(source, sink).some(([first, second]) =>
    [...subtract(first, second).terms.keys()].some(({ depth }) => depth === 0 || hasUnknownStart),
  );
  if (hasUnknownOffset || source.levels.slice(0, nest.depth).some(({ step }) => moves && !step)) return false;
  const isApart = source.choices.some((choice, index) => {
    const other = sink.choices[index];
    return other?.construct === choice.construct && other.branch !== choice.branch;
  });
  const isSkipped = moves && source.levels.some(({ isInterrupted }) => isInterrupted);
  return (
    !isApart &&
    !isSkipped &&
    ![source, sink].some((one) => one.choices.some((choice) => picksTurns(choice, one, moves)))
  );
}

function conditionsOf(construct: ir.Node): ir.Node[] {
  if (construct.kind === 'if') return construct.branches.map(({ head }) => head);
  if (construct.kind === 'select') return [construct.head];
  return construct.kind === 'if-statement' ? [construct.condition] : [];
}

/** Whether a condition picks turns by their index, as `mod(i, 2) == 0` does. For one place, only `==` leaves one turn. */
function picksTurns({ construct }: Choice, { levels, access }: Reference, moves: boolean): boolean {
  let picks = false;
  walk(conditionsOf(construct), (node, parent) => {
    if (!access || (node.kind === 'apply' && formOfApply(node, access.scope) === 'subscripts')) return false;
    if (node.kind !== 'name') return true;
    const isIndex = levels.some(({ index }) => index === resolve(node, access.scope));
    const isEquality =
      parent?.kind === 'association' ||
      (parent?.kind === 'operation' && canonicalOperator(parent.operators[0] ?? '') === '==');
    picks ||= (isIndex && (moves || isEquality)) || /^omp_get_thread_num$/i.test(node.name);
    return false;
  });
  return picks;
}

/** Vector lanes keep the order of the statements, and SAFELEN tells how many turns run at once. */
function suitsVectors({ source, sink, kind, distances }: Dependence, { analysis }: Nest, { own }: Marking): boolean {
  if (kind !== 'flow' || source.position < sink.position) return true;
  const length = own.flatMap(({ clauses }) => clauses).find(({ name }) => /^safelen$/i.test(name))?.args?.[0];
  if (!length) return false;
  const distance = distances.at(-1) ?? (subscriptsOf(source).length === 0 ? 1 : Infinity);
  return distance >= (foldInteger(length, analysis.scopeOf(length)) ?? 0);
}
