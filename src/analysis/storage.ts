// The memory that a designator stands for, and whether two pieces of memory may be the same.
import type * as ir from '../ir/nodes.ts';
import type { Answer, Cause } from './answer.ts';
import { commonBlockOf, hasAttribute, isSaved, mayBeDynamic, selectorOf } from './attributes.ts';
import { resolveCall } from './calls.ts';
import { foldInteger } from './constants.ts';
import { whyIncomplete } from './derived-types.ts';
import { designatorOf, formOfApply, whyUnknown, type Designator, type DesignatorPart } from './designators.ts';
import { append, memoise, memoiseCyclic } from './memo.ts';
import { hasPrefix, resolveKey } from './resolve.ts';
import { isModuleScope, unitScopeOf, type Scope } from './scope.ts';
import { constantBoundsOf } from './shapes.ts';
import { scopeOfBody } from './specification.ts';
import { declaredSymbols } from './symbol-table.ts';
import { declarersOf, hasRole, type FortranSymbol } from './symbol.ts';
import { isSameType, typeOf, typeOfSymbol, type Type } from './types.ts';
import { usagesIn } from './usage.ts';

export interface Storage {
  /** The variable, with associate names looked through. */
  readonly root: FortranSymbol;
  /** The components below it, in lower case. */
  readonly path: readonly string[];
  /** It is all of that variable or component, not some elements or a substring. */
  readonly isWhole: boolean;
  /** Why it may be reached through a pointer, and so lie anywhere: `aliasing` where that is sure. */
  readonly pointer?: Cause;
  /** How many components of the path lead up to the last such pointer. */
  readonly pointerDepth: number;
  /** Its bounds or length can change, since it or a parent may be allocatable or a pointer. */
  readonly isDynamic: boolean;
  readonly type?: Type;
}

export type Overlap =
  | { readonly answer: 'no' }
  /** One variable, and one path starts with the other. Subscripts are not looked at. */
  | { readonly answer: 'yes' }
  | { readonly answer: 'unknown'; readonly cause: Cause };

/** The undeclared names of a bare fragment are taken to be separate variables, as its reader would take them. */
function whyPointer(symbol: FortranSymbol): Cause | undefined {
  const answer = hasRole(symbol, 'cray-pointee') ? 'yes' : hasAttribute(symbol, 'pointer');
  if (answer === 'no' || symbol.cause?.kind === 'fragment') return undefined;
  return symbol.cause ?? { kind: 'aliasing', name: symbol.name };
}

export function mayReturnPointer(expression: ir.Expression, scope: Scope): boolean {
  if (expression.kind !== 'apply' || formOfApply(expression, scope) !== 'function') return false;
  const { callees, cause } = resolveCall(expression, scope);
  return !!cause || callees.some(({ procedure }) => procedure?.result && whyPointer(procedure.result));
}

const storageOfAssociate = memoiseCyclic((symbol: FortranSymbol): Storage | undefined => {
  const selector = selectorOf(symbol);
  if (!selector) return undefined;
  const selected = storageOf(selector.expression, selector.scope);
  if (selected) return { ...selected, isDynamic: false };
  const isPointer = mayReturnPointer(selector.expression, selector.scope);
  const pointer = isPointer ? ({ kind: 'aliasing', name: symbol.name } as const) : undefined;
  return {
    root: symbol,
    path: [],
    isWhole: true,
    pointer,
    pointerDepth: 0,
    isDynamic: false,
    type: typeOfSymbol(symbol),
  };
});

export const storageOfSymbol = memoise((symbol: FortranSymbol): Storage => {
  const selected = symbol.category === 'associate' ? storageOfAssociate(symbol) : undefined;
  if (selected) return selected;
  const type = typeOfSymbol(symbol);
  return {
    root: symbol,
    path: [],
    isWhole: true,
    pointer: whyPointer(symbol),
    pointerDepth: 0,
    isDynamic: mayBeDynamic(symbol),
    type,
  };
});

const storageOfPart = memoise((symbol: FortranSymbol): Storage => ({ ...storageOfSymbol(symbol), isWhole: false }));

function coversAll({ symbol, subscripts }: DesignatorPart, scope: Scope): boolean {
  if (!subscripts) return true;
  const isBound = (bound: ir.Expression | undefined, index: number, side: 'lower' | 'upper'): boolean =>
    !bound || (foldInteger(bound, scope) ?? NaN) === (symbol && constantBoundsOf(symbol)?.[index]?.[side]);
  return subscripts.args.every(
    (range, index) =>
      range.kind === 'range' &&
      !range.stride &&
      isBound(range.lower, index, 'lower') &&
      isBound(range.upper, index, 'upper'),
  );
}

/**
 * Undefined for an expression that is no variable. With `asPointer`, a pointer at its end stands for itself rather
 * than for its target, as on the left of `=>`.
 */
export function storageOf(expression: ir.Expression, scope: Scope, asPointer = false): Storage | undefined {
  const designator = designatorOf(expression, scope);
  return designator && storageOfDesignator(designator, scope, asPointer);
}

export function storageOfDesignator(designator: Designator, scope: Scope, asPointer = false): Storage | undefined {
  const { base, parts } = designator;
  const last = parts.at(-1);
  if (!last || !holdsData(base)) return undefined;
  const start = storageOfSymbol(base);
  const isCut = designator.substring !== undefined || designator.coindex !== undefined;
  if (parts.length === 1 && !asPointer) return !isCut && coversAll(last, scope) ? start : storageOfPart(base);

  const path = [...start.path];
  let { isWhole, isDynamic, pointerDepth } = start;
  let pointer = asPointer && parts.length === 1 && base.category !== 'associate' ? undefined : start.pointer;
  let isOverlaid = false;
  for (const [index, part] of parts.entries()) {
    const { node, symbol, key } = part;
    isWhole &&= coversAll(part, scope);
    if (node.kind === 'name') continue;
    const parent = typeOf(node.parent, scope);
    // The parent component and the fields of a UNION share their storage with other components.
    isOverlaid ||= parent?.derived !== undefined && whyIncomplete(parent.derived)?.kind === 'aliasing';
    if (isOverlaid || symbol?.category === 'type') isWhole = false;
    else path.push(key);
    if (parent && parent.base !== 'derived') continue;
    isDynamic ||= !symbol || mayBeDynamic(symbol);
    if (asPointer && index === parts.length - 1) continue;
    const cause = symbol ? whyPointer(symbol) : whyUnknown(node, scope);
    if (!cause || cause.kind === 'fragment') continue;
    if (pointer?.kind !== 'aliasing') pointer = cause;
    pointerDepth = path.length;
  }
  isWhole &&= !isCut;
  const type = asPointer ? undefined : typeOf(last.node, scope);
  return { root: start.root, path, isWhole, pointer, pointerDepth, isDynamic, type };
}

/** Equal for pieces of storage that overlap the same others. */
export const storageKey = ({ root, path, pointer }: Storage): string =>
  path.length === 0 && !pointer ? String(root.id) : `${root.id} ${path.join('%')} ${pointer?.kind}`;

/** Whether the symbol names something that a statement can change. */
export function holdsData(symbol: FortranSymbol): boolean {
  const { category } = symbol;
  if (category === 'procedure') return hasAttribute(symbol, 'pointer') === 'yes';
  return category === 'variable' || category === 'associate' || category === 'index' || category === 'unknown';
}

/** The variables that EQUIVALENCE ties together, and the results of a function's entries. */
const equivalenceClassesOf = memoise((scope: Scope): ReadonlyMap<FortranSymbol, ReadonlySet<FortranSymbol>> => {
  const groupsOf = (symbol: FortranSymbol): unknown[] => [
    ...declarersOf(symbol, 'equivalence').map(({ group }) => group),
    ...(symbol.isResult ? ['results'] : []),
  ];
  const members = new Map<unknown, FortranSymbol[]>();
  for (const symbol of declaredSymbols(scope).values())
    for (const group of groupsOf(symbol)) append(members, group, symbol);
  const classes = new Map<FortranSymbol, Set<FortranSymbol>>();
  for (const symbol of [...members.values()].flat()) {
    if (classes.has(symbol)) continue;
    const tied = new Set([symbol]);
    for (const member of tied) {
      classes.set(member, tied);
      for (const group of groupsOf(member)) {
        for (const other of members.get(group) ?? []) tied.add(other);
        members.delete(group);
      }
    }
  }
  return classes;
});

/** The symbol and all that share its storage through EQUIVALENCE or ENTRY. */
export function equivalentsOf(symbol: FortranSymbol): ReadonlySet<FortranSymbol> {
  const isTied = symbol.isResult || hasRole(symbol, 'equivalence');
  return (isTied ? equivalenceClassesOf(symbol.scope).get(symbol) : undefined) ?? new Set([symbol]);
}

interface Sharing {
  readonly isTarget: Answer;
  /** Its own COMMON block, or that of a variable that it is equivalenced to. */
  readonly common?: string;
  readonly isTied: boolean;
}

const sharingOf = memoise((symbol: FortranSymbol): Sharing => {
  const tied = [...equivalentsOf(symbol)];
  const isTarget = symbol.cause?.kind === 'fragment' ? 'no' : hasAttribute(symbol, 'target');
  return { isTarget, common: tied.map(commonBlockOf).find((block) => block !== undefined), isTied: tied.length > 1 };
});

/** Whether other names than its own may reach it. Where neither of two may be, only equal roots overlap. */
export function mayBeAliased({ root, pointer }: Storage): boolean {
  const { isTarget, common, isTied } = sharingOf(root);
  return !!pointer || isTarget !== 'no' || common !== undefined || isTied || !!root.alternatives || !!root.cause;
}

/** Whether a Cray pointer reaches it, which may point at any variable. */
export const isCrayPointee = ({ root }: Storage): boolean => hasRole(root, 'cray-pointee');

function isSameVariable(first: FortranSymbol, second: FortranSymbol): boolean {
  if (first === second) return true;
  if (first.category === 'unknown' && second.category === 'unknown') return first.key === second.key;
  return (first.alternatives ?? [first]).some((one) => (second.alternatives ?? [second]).includes(one));
}

/** A pointer of an intrinsic type points only at data of that type, or at part of a complex number. */
function differInType(first: Type | undefined, second: Type | undefined): boolean {
  const isPlain = (type: Type | undefined): boolean => !!type && !['derived', 'any', 'complex'].includes(type.base);
  return isPlain(first) && isPlain(second) && isSameType(first, second) === 'no';
}

function whyPointsAt(first: Storage, second: Storage): Cause | undefined {
  if (!first.pointer || isCrayPointee(first)) return first.pointer;
  if (differInType(first.type, second.type)) return undefined;
  const { isTarget } = sharingOf(second.root);
  if (!second.pointer && isTarget === 'no') return undefined;
  // Where either side is in doubt, what is missing is the cause.
  const doubt = isTarget === 'yes' ? undefined : (second.pointer ?? second.root.cause);
  return first.pointer.kind === 'aliasing' ? (doubt ?? first.pointer) : first.pointer;
}

function shareStorage(first: Storage, second: Storage): boolean {
  const [a, b] = [sharingOf(first.root), sharingOf(second.root)];
  if (a.isTied && equivalentsOf(first.root).has(second.root)) return true;
  if (a.common !== undefined && a.common === b.common) {
    return first.root.scope !== second.root.scope || a.isTied || b.isTied;
  }
  // Other dummy arguments may not be changed under two names, but those with TARGET may.
  const isPassed = (one: FortranSymbol, other: FortranSymbol): boolean =>
    one.isDummy && (other.isDummy || other.scope !== one.scope);
  const areTargets = a.isTarget === 'yes' && b.isTarget === 'yes' && !differInType(first.type, second.type);
  return areTargets && (isPassed(first.root, second.root) || isPassed(second.root, first.root));
}

export function mayOverlap(first: Storage, second: Storage): Overlap {
  const isSame = isSameVariable(first.root, second.root);
  if (isSame && first.path.every((key, index) => (second.path[index] ?? key) === key)) return { answer: 'yes' };
  // Distinct components of one object are apart, unless a pointer below it leads elsewhere.
  const shared = first.path.findIndex((key, index) => second.path[index] !== key);
  if (isSame && first.pointerDepth <= shared && second.pointerDepth <= shared) return { answer: 'no' };
  const cause = whyPointsAt(first, second) ?? whyPointsAt(second, first);
  if (cause) return { answer: 'unknown', cause };
  if (isSame || !shareStorage(first, second)) return { answer: 'no' };
  return { answer: 'unknown', cause: { kind: 'aliasing', name: first.root.name } };
}

/** Whether a procedure that a unit contains is passed or pointed at, so that any call may come back to it. */
export const leaksInternalProcedure = memoise((scope: Scope): boolean => {
  const { node } = scope;
  if (node.kind !== 'unit' || !node.contains) return false;
  const procedures = [...declaredSymbols(scope).values()].flatMap((symbol) => declarersOf(symbol, 'procedure'));
  const inner = procedures.flatMap((declarer) => scopeOfBody(declarer) ?? []);
  return [scope, ...inner].some((user) =>
    [...usagesIn(user)].some(([key, { bare }]) => {
      const symbol = bare ? declaredSymbols(scope).get(key) : undefined;
      return symbol !== undefined && hasRole(symbol, 'procedure') && resolveKey(key, user) === symbol;
    }),
  );
});

/** Whether a procedure can reach it without being passed it. */
export function isReachableByCalls({ root, pointer }: Storage): boolean {
  const { isTarget, common } = sharingOf(root);
  if (pointer || isTarget !== 'no' || common !== undefined) return true;
  if (root.category === 'index' || root.category === 'associate') return false;
  if (root.category === 'unknown' || isModuleScope(root.scope)) return true;
  const unit = unitScopeOf(root.scope);

  return (hasPrefix(unit.node, 'recursive') && isSaved(root) !== 'no') || leaksInternalProcedure(unit);
}
