// What a procedure's body does, as its callers see it.
import type { Unparsed } from '../ir/nodes.ts';
import {
  createCollector,
  distinctAccesses,
  distinctUnknowns,
  type Access,
  type Collector,
  type UnknownEffect,
} from './access.ts';
import { unreadable, type Cause } from './answer.ts';
import { isSaved } from './attributes.ts';
import { collectReads } from './expression-effects.ts';
import { findIntrinsic } from './intrinsics.ts';
import { mentionsOfMacro, visibleMacros } from './macros.ts';
import { append, memoiseCyclic } from './memo.ts';
import { interfaceOfSeparate, resolve } from './resolve.ts';
import { isWithin, scopeInside, type Scope } from './scope.ts';
import { collectEffects, collectFinalizers } from './statement-effects.ts';
import { equivalentsOf, holdsData, isReachableByCalls, storageOfSymbol } from './storage.ts';
import { declarersOf, type FortranSymbol } from './symbol.ts';
import { readUnreadFunction } from './unread-functions.ts';

export interface Summary {
  readonly ofDummies: ReadonlyMap<FortranSymbol, readonly Access[]>;
  /** To host, module, COMMON and saved variables, and through its own pointers. Each variable and mode is there once. */
  readonly outside: readonly Access[];
  readonly hasIo: boolean;
  readonly mayStop: boolean;
  readonly unknowns: readonly UnknownEffect[];
}

function summarise({ accesses, io, stops, unknowns }: Collector, isOwn: (symbol: FortranSymbol) => boolean): Summary {
  const ofDummies = new Map<FortranSymbol, Access[]>();
  const outside: Access[] = [];
  for (const access of distinctAccesses(accesses)) {
    const { storage } = access;
    const { root } = storage;
    if (root.isDummy && isOwn(root)) append(ofDummies, root, access);
    else if (!isOwn(root) || storage.pointer || outlivesCall(root)) outside.push(access);
  }
  const summary = {
    ofDummies,
    outside,
    hasIo: io.length > 0,
    mayStop: stops.length > 0,
    unknowns: distinctUnknowns(unknowns),
  };
  return outside.length > MOST_ACCESSES ? abridge(summary) : summary;
}

/** Each caller copies a summary, so along a chain of calls they would grow with the square of its length. */
const MOST_ACCESSES = 500;

/** Puts one unknown effect in the place of all accesses to shared variables. */
function abridge(summary: Summary): Summary {
  const shared = summary.outside.filter(({ storage }) => isReachableByCalls(storage));
  const [first] = shared;
  if (!first) return summary;
  const { node, storage } = first;
  const cause: Cause = { kind: 'too-many', name: storage.root.name, node };
  const onlyReads = shared.every(({ mode }) => mode !== 'write');
  return {
    ...summary,
    outside: summary.outside.filter((access) => !isReachableByCalls(access.storage)),
    unknowns: distinctUnknowns([...summary.unknowns, { node, cause, reach: 'shared', onlyReads }]),
  };
}

const outlivesCall = (symbol: FortranSymbol): boolean =>
  [...equivalentsOf(symbol)].some((one) => isSaved(one) !== 'no');

/** Calls nested deeper than this count as unknown, which leaves the stack room for the bodies on the way. */
const DEEPEST_CALL = 60;
let callDepth = 0;

/** Undefined while it is being worked out, as it is in mutual recursion. */
export function summaryOfProcedure(scope: Scope): Summary | undefined {
  if (callDepth >= DEEPEST_CALL) return undefined;
  callDepth++;
  try {
    return summaryOfBody(scope);
  } finally {
    callDepth--;
  }
}

const summaryOfBody = memoiseCyclic((scope: Scope): Summary | undefined => {
  const { node } = scope;
  if (node.kind !== 'unit') return undefined;
  const into = createCollector(scope);
  const separate = interfaceOfSeparate(scope);
  if (separate) collectEffects(separate.node, separate, into);
  collectEffects(node, scope, into);
  collectFinalizers(scope, into);
  return summarise(into, (symbol) => isWithin(symbol.scope, scope) || symbol.scope === separate);
});

export const summaryOfStatementFunction: (symbol: FortranSymbol) => Summary | undefined = memoiseCyclic((symbol) => {
  const into = createCollector();
  for (const { statement, scope } of declarersOf(symbol, 'statement-function')) {
    if (statement.kind === 'statement-function') collectReads(statement.value, scopeInside(statement, scope), into);
    if (statement.kind === 'unparsed') collectWords(statement, scope, into);
  }
  return summarise(into, ({ scope }) => scope.node.kind === 'statement-function');
});

/** An expression changes nothing but through the functions that it calls, so its words tell what it does. */
function collectWords(node: Unparsed, scope: Scope, into: Collector): void {
  const macros = visibleMacros(scope);
  let isUnderstood = true;
  for (const { name, isApplied } of readUnreadFunction(node)?.words ?? []) {
    const definitions = macros.get(name.name);
    if (definitions?.some(({ body, mentions }) => /[(#]/.test(body) || mentions.some((word) => macros.has(word))))
      isUnderstood = false;
    for (const word of definitions ? mentionsOfMacro(name.name, macros) : [name.name]) {
      const symbol = resolve(word, scope);
      const inner = symbol.category === 'statement-function' ? summaryOfStatementFunction(symbol) : undefined;
      if (inner) {
        for (const access of inner.outside) into.accesses.push(access);
        isUnderstood &&= !inner.hasIo && !inner.mayStop && inner.unknowns.length === 0;
      } else if (
        holdsData(symbol) &&
        (symbol.declarations.length > 0 || (!isApplied && symbol.category === 'variable'))
      ) {
        into.accesses.push({ mode: 'read', storage: storageOfSymbol(symbol), node, scope });
      } else if (isApplied && symbol.category !== 'constant') {
        isUnderstood &&= symbol.declarations.length === 0 && findIntrinsic(symbol.key, 'function')?.isPure === true;
      }
    }
  }
  if (!isUnderstood) into.unknowns.push({ node, cause: unreadable(node), reach: 'anything' });
}
