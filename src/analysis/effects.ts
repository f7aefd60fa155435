// What code may read, write and do, and whether two pieces of code can disturb each other.
import { isList } from '../ir/children.ts';
import type { Expression, Node } from '../ir/nodes.ts';
import {
  createCollector,
  distinctAccesses,
  distinctUnknowns,
  type Access,
  type Effects,
  type UnknownEffect,
} from './access.ts';
import { NO, strongerVerdict, type Cause, type Verdict } from './answer.ts';
import { hasAttribute, intentOf } from './attributes.ts';
import { isIntrinsicAvailable } from './fresh-names.ts';
import { append, memoise, obtain } from './memo.ts';
import { resolve } from './resolve.ts';
import { isModuleScope, walkScoped, type Scope } from './scope.ts';
import { collectEffects, collectSpecification } from './statement-effects.ts';
import { isCrayPointee, isReachableByCalls, mayBeAliased, mayOverlap, type Storage } from './storage.ts';
import type { FortranSymbol } from './symbol.ts';

const known = memoise<Scope, Map<Node | readonly Node[], Effects>>(() => new Map());

/**
 * The effects of an expression, statement, construct, unit or list of them, which may be newly built. `scope` is the
 * one they stand in. Jumps are in jumps.ts.
 */
export function effectsOf(nodes: Node | readonly Node[], scope: Scope): Effects {
  const gather = (): Effects => {
    const into = createCollector();
    for (const node of isList(nodes) ? nodes : [nodes]) collectEffects(node, scope, into);
    return into;
  };
  // A caller may go on adding to its list.
  return isList(nodes) ? gather() : obtain(known(scope), nodes, gather);
}

interface Index {
  readonly byRoot: ReadonlyMap<FortranSymbol, readonly Access[]>;
  /** One access for each distinct piece of storage and way of touching it. */
  readonly distinct: readonly Access[];
  readonly aliased: readonly Access[];
  readonly pointees: readonly Access[];
  readonly unknowns: readonly UnknownEffect[];
}

const indexOf = memoise((effects: Effects): Index => {
  const byRoot = new Map<FortranSymbol, Access[]>();
  const distinct = distinctAccesses(effects.accesses);
  for (const access of distinct) append(byRoot, access.storage.root, access);
  const aliased = distinct.filter(({ storage }) => mayBeAliased(storage));
  const pointees = aliased.filter(({ storage }) => isCrayPointee(storage));
  return { byRoot, distinct, aliased, pointees, unknowns: distinctUnknowns(effects.unknowns) };
});

function findTouch(storage: Storage, effects: Effects, counts: (access: Access) => boolean): Verdict {
  const { byRoot, distinct, aliased, pointees } = indexOf(effects);
  const others = isCrayPointee(storage) ? distinct : mayBeAliased(storage) ? aliased : pointees;
  let verdict = NO;
  for (const access of [...(byRoot.get(storage.root) ?? []), ...others]) {
    const overlap = counts(access) ? mayOverlap(storage, access.storage) : NO;
    if (overlap.answer === 'no') continue;
    const cause = access.cause ?? (overlap.answer === 'unknown' ? overlap.cause : undefined);
    if (!cause) return { answer: 'yes', node: access.node };
    verdict = strongerVerdict(verdict, { answer: 'unknown', cause, node: access.node });
  }
  return verdict;
}

function findUnknownTouch(storage: Storage, effects: Effects, mode: 'read' | 'write'): Verdict {
  let verdict = NO;
  for (const { node, cause, reach, onlyReads } of indexOf(effects).unknowns) {
    if ((mode === 'write' && onlyReads) || (reach === 'shared' && !isReachableByCalls(storage))) continue;
    verdict = strongerVerdict(verdict, { answer: 'unknown', cause, node });
  }
  return verdict;
}

/** INTENT(IN) forbids any change while the procedure runs, under whatever name. */
const isReadOnly = ({ root, pointer }: Storage): boolean =>
  intentOf(root) === 'in' && !pointer && hasAttribute(root, 'target') === 'no';

/** Whether the effects may change any of the storage. Subscripts are not looked at. */
export function mayWrite(effects: Effects, storage: Storage): Verdict {
  if (isReadOnly(storage)) return NO;
  const seen = findTouch(storage, effects, ({ mode }) => mode === 'write');
  return strongerVerdict(seen, findUnknownTouch(storage, effects, 'write'));
}

/** Whether the effects may change the bounds, length, allocation or association of the storage. */
export function mayReshape(effects: Effects, storage: Storage): Verdict {
  if (!storage.isDynamic || isReadOnly(storage)) return NO;
  const reshapes = (access: Access): boolean =>
    access.mode === 'write' && (access.reshapes === true || (access.storage.type?.base ?? 'derived') === 'derived');
  // To allocate a component leaves its parent in place, unless a chain of pointers leads back up.
  const isAbove = ({ storage: { root, path, pointer, isDynamic, type }, reshapes }: Access): boolean =>
    root !== storage.root ||
    path.length < storage.path.length ||
    (reshapes === true &&
      isDynamic &&
      (path.length === storage.path.length || (!!pointer && !!storage.pointer && !type)));
  const seen = findTouch(storage, effects, (access) => reshapes(access) && isAbove(access));
  return strongerVerdict(seen, findUnknownTouch(storage, effects, 'write'));
}

/** Whether the effects may use the value of any of the storage. Subscripts are not looked at. */
export function mayRead(effects: Effects, storage: Storage): Verdict {
  const seen = findTouch(storage, effects, ({ mode }) => mode === 'read');
  return strongerVerdict(seen, findUnknownTouch(storage, effects, 'read'));
}

const fear = (cause: Cause, node: Node): Verdict => ({ answer: 'unknown', cause, node });

/** Whether running it can be noticed: it writes a variable, does I/O or stops. Jumps don't count. */
export function hasSideEffects({ accesses, io, stops, unknowns }: Effects): Verdict {
  const writes = accesses.filter(({ mode }) => mode === 'write');
  const node = writes.find(({ cause }) => !cause)?.node ?? io[0] ?? stops[0];
  if (node) return { answer: 'yes', node };
  const feared = [...unknowns.filter(({ onlyReads }) => !onlyReads), ...writes];
  return feared.reduce(
    (verdict, one) => (one.cause ? strongerVerdict(verdict, fear(one.cause, one.node)) : verdict),
    NO,
  );
}

/** Whether `writer` may change something that `reader` reads or inquires about. */
export function mayFeed(writer: Effects, reader: Effects): Verdict {
  let verdict = NO;
  for (const { mode, storage, node } of indexOf(reader).distinct) {
    if (mode === 'write') continue;
    verdict = strongerVerdict(verdict, mode === 'read' ? mayWrite(writer, storage) : mayReshape(writer, storage));
    if (mode === 'read' && hasAttribute(storage.root, 'volatile') === 'yes') {
      verdict = strongerVerdict(verdict, fear({ kind: 'volatile', name: storage.root.name }, node));
    }
  }
  if (reader.unknowns.length === 0) return verdict;
  for (const { mode, storage } of indexOf(writer).distinct) {
    if (mode === 'write') verdict = strongerVerdict(verdict, findUnknownTouch(storage, reader, 'read'));
  }
  const unknown = writer.unknowns.find(({ onlyReads }) => !onlyReads);
  return unknown ? strongerVerdict(verdict, fear(unknown.cause, unknown.node)) : verdict;
}

/** Whether the expression may have another value after the effects than before, or from one evaluation to the next. */
export function mayChange(expression: Expression, scope: Scope, effects: Effects): Verdict {
  const own = effectsOf(expression, scope);
  return strongerVerdict(mayFeed(effects, own), hasSideEffects(own));
}

/** Whether running two pieces of code in the other order may give another result. Subscripts are not looked at. */
export function mayConflict(first: Effects, second: Effects): Verdict {
  let verdict = strongerVerdict(mayFeed(first, second), mayFeed(second, first));
  for (const [one, other] of [
    [first, second],
    [second, first],
  ] as const) {
    for (const { mode, storage, cause, node } of indexOf(one).distinct) {
      const clash = mode === 'write' ? mayWrite(other, storage) : NO;
      verdict = strongerVerdict(verdict, cause && clash.answer === 'yes' ? fear(cause, node) : clash);
    }
    const visible = one.io[0] ?? one.stops[0];
    const unknown = other.unknowns.find(({ onlyReads }) => !onlyReads);
    if (visible && other.io.length + other.stops.length > 0) return { answer: 'yes', node: visible };
    if (visible && unknown) verdict = strongerVerdict(verdict, fear(unknown.cause, unknown.node));
  }
  return verdict;
}

/** The first name of a node that would mean something else, or nothing, if the node stood in another scope. */
export function findCapturedName(node: Node, from: Scope, to: Scope): Node | undefined {
  let captured: Node | undefined;
  walkScoped(node, from, (part, own) => {
    if (captured || from === to || part.kind !== 'name') return !captured;
    const symbol = resolve(part, own);
    const isBoundWithin = own !== from && symbol !== resolve(part, from);
    const isIntrinsic = symbol.category === 'intrinsic' && symbol.declarations.length === 0;
    const isKept = isIntrinsic ? isIntrinsicAvailable(part.name, to) : symbol === resolve(part, to);
    if (!isBoundWithin && !isKept) captured = part;
    return false;
  });
  return captured;
}

/**
 * Whether a bound or length from a declaration, if written out in `scope`, may differ from what it was on entry:
 * one of its names is hidden there, or one of its variables may be changed somewhere in the unit.
 */
export function mayBoundBeStale(bound: Expression, declaredIn: Scope, scope: Scope): Verdict {
  return askIfStale(bound, declaredIn, scope, () => effectsOf(declaredIn.node, declaredIn));
}

/** Whether `mayBoundBeStale` says no. Where any obstacle will do, the start of the unit often shows one. */
export function isBoundSteady(bound: Expression, declaredIn: Scope, scope: Scope): boolean {
  if (askIfStale(bound, declaredIn, scope, () => openingOf(declaredIn).effects).answer !== 'no') return false;
  const listEffects = (): Effects => {
    const { effects, isWhole } = openingOf(declaredIn);
    return isWhole ? effects : effectsOf(declaredIn.node, declaredIn);
  };
  return askIfStale(bound, declaredIn, scope, listEffects).answer === 'no';
}

/** The effects of a unit as far as the first item that may write what we can't see. */
const openingOf = memoise((scope: Scope): { effects: Effects; isWhole: boolean } => {
  const { node } = scope;
  if (node.kind !== 'unit') return { effects: effectsOf(node, scope), isWhole: true };
  const into = createCollector();
  for (const item of node.specification) collectSpecification(item, scope, into);
  for (const item of node.body) {
    const known = into.unknowns.length;
    collectEffects(item, scope, into);
    if (into.unknowns.slice(known).some(({ onlyReads }) => !onlyReads)) return { effects: into, isWhole: false };
  }
  return { effects: into, isWhole: true };
});

function askIfStale(bound: Expression, declaredIn: Scope, scope: Scope, listEffects: () => Effects): Verdict {
  const captured = findCapturedName(bound, declaredIn, scope);
  if (captured) return { answer: 'yes', node: captured };
  const { node } = declaredIn;
  // Outside procedures and blocks a bound is a constant, even where we can't see its value.
  const isConstant = isModuleScope(declaredIn) || (node.kind === 'unit' && node.head?.opens === 'program');
  if (isConstant || (node.kind !== 'unit' && node.kind !== 'block')) return NO;
  const { accesses, unknowns } = effectsOf(bound, declaredIn);
  // Most bounds are constants or INTENT(IN), which spares the effects of the unit.
  const isFixed = unknowns.length === 0 && accesses.every(({ storage }) => isReadOnly(storage));
  return mayChange(bound, declaredIn, isFixed ? createCollector() : listEffects());
}
