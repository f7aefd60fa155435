// Whether the value that a variable has at some point is used later, along any path.
import { isList } from '../ir/children.ts';
import { plainContentsOf } from '../ir/contents.ts';
import { isStatement, unitType } from '../ir/kinds.ts';
import type { Item, Kind, Node } from '../ir/nodes.ts';
import { findFirst } from '../ir/walk.ts';
import type { Access } from './access.ts';
import type { Analysis } from './analysis.ts';
import { NO, strongerVerdict, unreadable, type Verdict } from './answer.ts';
import { commonBlockOf, hasAttribute, isSaved } from './attributes.ts';
import { isFinalizable } from './derived-types.ts';
import { flowGraphOf, type FlowGraph, type FlowNode, type Span } from './flow-graph.ts';
import { isPastMentions, leadsToExit, skipToMentions, type Mentions } from './flow-shortcuts.ts';
import { append, memoise, memoiseIn, obtain } from './memo.ts';
import { resolve } from './resolve.ts';
import { isModuleScope, isWithin, unitScopeOf, type Scope } from './scope.ts';
import {
  equivalentsOf,
  isCrayPointee,
  isReachableByCalls,
  leaksInternalProcedure,
  mayBeAliased,
  mayOverlap,
  storageOfSymbol,
  type Storage,
} from './storage.ts';
import { hasRole, type Category, type FortranSymbol } from './symbol.ts';

type Items = Item | readonly Item[];

/** Up to here, a search from each place that asks costs less than one answer for the whole graph. */
const FEW_MENTIONS = 64;
/** Up to here, a region is searched node by node, which spares the effects of the rest of the unit. */
const FEW_NODES = 128;

const indexOf = memoise((graph: FlowGraph) => {
  const byRoot = new Map<FortranSymbol, FlowNode[]>();
  const aliased: FlowNode[] = [];
  const anywhere: FlowNode[] = [];
  const calling: FlowNode[] = [];
  for (const node of graph.nodes) {
    const { accesses, unknowns } = node.effects;
    for (const root of new Set(accesses.map(({ storage }) => storage.root))) append(byRoot, root, node);
    if (accesses.some(({ storage }) => mayBeAliased(storage))) aliased.push(node);
    if (unknowns.length > 0) calling.push(node);
    if (unknowns.some(({ reach }) => reach === 'anything') || accesses.some(({ storage }) => isCrayPointee(storage))) {
      anywhere.push(node);
    }
  }
  return { byRoot, aliased, anywhere, calling };
});

/** The nodes that may use or set the storage. */
function findMentions(storage: Storage, graph: FlowGraph): Mentions {
  const { byRoot, aliased, anywhere, calling } = indexOf(graph);
  return [
    isCrayPointee(storage) ? graph.nodes : (byRoot.get(storage.root) ?? []),
    mayBeAliased(storage) ? aliased : [],
    isReachableByCalls(storage) ? calling : [],
    anywhere,
  ];
}

/** Whether the access gives all of the storage a new value. */
function overwrites({ defines, storage: written }: Access, storage: Storage): boolean {
  if (!defines || !written.isWhole || written.root !== storage.root || storage.pointer) return false;
  return written.path.length <= storage.path.length && written.path.every((key, index) => storage.path[index] === key);
}

/** An allocatable or a pointer has a status too, which setting its elements uses and doesn't replace. */
const replaces = (access: Access, storage: Storage): boolean =>
  overwrites(access, storage) &&
  (!storage.isDynamic || access.reshapes === true || storage.root.category === 'unknown');

function findUse({ effects }: FlowNode, storage: Storage): Verdict {
  let verdict = NO;
  for (const access of effects.accesses) {
    const usesStatus = storage.isDynamic && !storage.root.cause && !replaces(access, storage);
    const overlap = access.mode === 'read' || usesStatus ? mayOverlap(storage, access.storage) : NO;
    if (overlap.answer === 'no') continue;
    const inCallee =
      access.callee && access.storage.root === storage.root && isReadOnEntry(storage.root, access.callee.scope);
    if (inCallee && inCallee.answer === 'no') continue;
    if (overlap.answer === 'yes') return { answer: 'yes', node: access.node };
    verdict = strongerVerdict(verdict, { answer: 'unknown', cause: overlap.cause, node: access.node });
  }
  for (const { node, cause, reach } of effects.unknowns) {
    if (reach === 'anything' || isReachableByCalls(storage))
      verdict = strongerVerdict(verdict, { answer: 'unknown', cause, node });
  }
  return verdict;
}

const kills = ({ effects }: FlowNode, storage: Storage): boolean =>
  effects.accesses.some((access) => replaces(access, storage));

/** For each node, the use that the value held on reaching it may come to. Only the live range is visited. */
function spreadBack(uses: readonly (readonly [FlowNode, Verdict])[], storage: Storage): Map<FlowNode, Verdict> {
  const live = new Map<FlowNode, Verdict>();
  const pending: FlowNode[] = [];
  const raise = (node: FlowNode, verdict: Verdict): void => {
    const before = live.get(node) ?? NO;
    if (strongerVerdict(before, verdict) === before) return;
    live.set(node, verdict);
    pending.push(node);
  };
  for (const [node, verdict] of uses) raise(node, verdict);
  for (const node of pending) {
    for (const earlier of node.predecessors) if (!kills(earlier, storage)) raise(earlier, live.get(node) ?? NO);
  }
  return live;
}

/** Leaves aside what happens after the unit ends. */
const liveWithin = memoiseIn((symbol: FortranSymbol, graph: FlowGraph): ReadonlyMap<FlowNode, Verdict> => {
  const storage = storageOfSymbol(symbol);
  const candidates = new Set(findMentions(storage, graph).flat());
  return spreadBack(
    [...candidates].map((node) => [node, findUse(node, storage)]),
    storage,
  );
});

const liveBeyond = memoiseIn((symbol: FortranSymbol, graph: FlowGraph): ReadonlyMap<FlowNode, Verdict> => {
  const storage = storageOfSymbol(symbol);
  return spreadBack([[graph.exit, isLiveAtExit(storage, graph)]], storage);
});

/** Where a question leads back to itself, through recursion, the value counts as used. */
function lookUpLive(live: ReadonlyMap<FlowNode, Verdict> | undefined, nodes: readonly FlowNode[]): Verdict {
  return nodes.reduce(
    (verdict, node) => strongerVerdict(verdict, live ? (live.get(node) ?? NO) : { answer: 'yes', node: node.node }),
    NO,
  );
}

/** Goes from mention to mention, as far as where the variable is set again. */
function searchAhead(nodes: readonly FlowNode[], storage: Storage, graph: FlowGraph, mentions: Mentions): Verdict {
  const reached = new Set(nodes);
  let verdict = NO;
  let outlivesUnit = false;
  for (const node of reached) {
    if (node === graph.exit || isPastMentions(graph, node, mentions)) {
      outlivesUnit ||= leadsToExit(graph, node);
      continue;
    }
    verdict = strongerVerdict(verdict, findUse(node, storage));
    if (verdict.answer === 'yes') return verdict;
    if (!kills(node, storage)) for (const next of skipToMentions(graph, node, mentions)) reached.add(next);
  }
  return outlivesUnit ? strongerVerdict(verdict, isLiveAtExit(storage, graph)) : verdict;
}

function isLiveAt(nodes: readonly FlowNode[], symbol: FortranSymbol, graph: FlowGraph): Verdict {
  const within = lookUpLive(liveWithin(symbol, graph), nodes);
  return within.answer === 'yes' ? within : strongerVerdict(within, lookUpLive(liveBeyond(symbol, graph), nodes));
}

interface Search {
  /** The nodes from which no use can be reached. */
  readonly dead: Set<FlowNode>;
  hasFailed: boolean;
}

const searchesIn = memoise((graph: FlowGraph) => ({
  bySymbol: new Map<FortranSymbol, Search>(),
  /** Once they have passed this many nodes, the effects of most are known, and looking ahead spares nothing. */
  allowance: 8 * graph.nodes.length,
}));

const SIMPLE_KINDS: ReadonlySet<Kind> = new Set(['assignment', 'do-heading', 'if-heading', 'else']);
const SIMPLE_CATEGORIES: ReadonlySet<Category> = new Set(['variable', 'constant', 'intrinsic', 'unknown']);

/** A local that nothing else can reach is left alone by a simple statement that names only other data. */
function createTouchTest(storage: Storage, unit: Scope): (node: Node) => boolean {
  const { root } = storage;
  const hasMembers = unit.node.kind !== 'unit' || unit.node.members.length > 0;
  if (root.scope !== unit || hasMembers || mayBeAliased(storage) || isReachableByCalls(storage)) return () => true;
  if (isCrayPointee(storage) || hasRole(root, 'cray-pointer') || isSaved(root) !== 'no') return () => true;
  return (node) => !SIMPLE_KINDS.has(node.kind) || (dataNamedBy(node, unit)?.includes(root) ?? true);
}

/** Undefined where the statement also names something that may lead to other variables. */
const dataNamedBy = memoiseIn((statement: Node, { analysis, file }: Scope): readonly FortranSymbol[] | undefined => {
  const names = plainContentsOf(statement)?.names;
  // A line of an included file resolves its names where it is included.
  if (!names || analysis.fileOf(statement) !== file) return undefined;
  const scope = analysis.scopeOf(statement);
  const symbols = names.map((name) => resolve(name, scope));
  return symbols.every(isSimple) ? symbols : undefined;
});

const isSimple = (symbol: FortranSymbol): boolean =>
  SIMPLE_CATEGORIES.has(symbol.category) && symbol.cause?.kind !== 'macro' && !hasRole(symbol, 'cray-pointee');

/**
 * A look ahead, which needs the effects of only the nodes up to where the variable is set again. Once one finds a
 * use, `isLiveAt` answers for the whole graph, and no more are made.
 */
function isPlainlyDead(nodes: readonly FlowNode[], symbol: FortranSymbol, graph: FlowGraph): boolean {
  const searches = searchesIn(graph);
  const search = obtain(searches.bySymbol, symbol, () => ({ dead: new Set<FlowNode>(), hasFailed: false }));
  if (search.hasFailed) return false;
  const storage = storageOfSymbol(symbol);
  const mayTouch = createTouchTest(storage, graph.scope);
  const reached = new Set(nodes);
  for (const node of reached) {
    if (search.dead.has(node)) continue;
    if (--searches.allowance < 0) return false;
    if (node !== graph.exit && !mayTouch(node.node)) {
      for (const successor of node.successors) reached.add(successor);
      continue;
    }
    const use = node === graph.exit ? isLiveAtExit(storage, graph) : findUse(node, storage);
    if (use.answer !== 'no') {
      search.hasFailed = true;
      return false;
    }
    if (!kills(node, storage)) for (const successor of node.successors) reached.add(successor);
  }
  for (const node of reached) search.dead.add(node);
  return true;
}

/** Whether a unit may use the value that the variable has when the unit starts. */
export function isReadOnEntry(symbol: FortranSymbol, unitScope: Scope): Verdict {
  const graph = flowGraphOf(unitScope);
  return lookUpLive(liveWithin(symbol, graph), graph.entries);
}

const firstStatementOf = memoise((unit: Node): Node | undefined => findFirst(unit, isStatement));

function isLiveAtExit(storage: Storage, graph: FlowGraph): Verdict {
  const { root } = storage;
  const { scope, exit } = graph;
  const used: Verdict = { answer: 'yes', node: exit.node };
  const type = scope.node.kind === 'unit' ? unitType(scope.node) : undefined;
  const heading = scope.node.kind === 'unit' && !scope.node.head ? firstStatementOf(scope.node) : undefined;
  // A procedure whose heading can't be read looks like a main program.
  if (heading?.kind === 'unparsed') return { answer: 'unknown', cause: unreadable(heading), node: heading };
  if (root.category === 'index' || type === 'program') return NO;
  if (type === 'fragment') return { answer: 'unknown', cause: { kind: 'fragment', name: root.name }, node: exit.node };
  if (root.category === 'unknown' && root.cause) return { answer: 'unknown', cause: root.cause, node: exit.node };
  const tied = [...equivalentsOf(root)];
  const isShared = isModuleScope(root.scope) || tied.some((one) => commonBlockOf(one) !== undefined);
  if (isShared || storage.pointer || root.isResult) return used;
  if (storage.type?.derived && isFinalizable(storage.type.derived) !== 'no') return used;
  if (!isWithin(root.scope, scope) && !root.scope.isInterfaceBody) return isLiveInHost(root, graph);
  if (root.isDummy) return hasAttribute(root, 'value') === 'yes' ? NO : used;
  if (tied.every((one) => isSaved(one) === 'no')) return NO;
  return hasAttribute(root, 'target') === 'no' ? isReadOnEntry(root, scope) : used;
}

/** A host's variable is live when a contained procedure returns if it is live around a call that touches it. */
function isLiveInHost(symbol: FortranSymbol, { scope, exit }: FlowGraph): Verdict {
  const used: Verdict = { answer: 'yes', node: exit.node };
  const host = unitScopeOf(symbol.scope);
  const storage = storageOfSymbol(symbol);
  if (host !== scope.outer || leaksInternalProcedure(host) || mayBeAliased(storage)) return used;
  return isLiveAroundCalls(symbol, flowGraphOf(host)) ?? used;
}

const isLiveAroundCalls = memoiseIn((symbol: FortranSymbol, graph: FlowGraph): Verdict => {
  let verdict = NO;
  for (const node of indexOf(graph).byRoot.get(symbol) ?? []) {
    const callees = node.effects.accesses.flatMap(({ callee, storage: { root } }) => (root === symbol && callee) || []);
    if (callees.length === 0) continue;
    // Through a sibling, from a function reference or by recursion, the caller may read it before the host does.
    const isDirect = node.node.kind === 'call' && !callees.some((callee) => callsOthers(symbol, callee.scope));
    verdict = strongerVerdict(
      verdict,
      isDirect ? isLiveAt(node.successors, symbol, graph) : { answer: 'yes', node: node.node },
    );
  }
  const [unknown] = indexOf(graph).anywhere.flatMap(({ effects }) => effects.unknowns);
  return unknown ? strongerVerdict(verdict, { answer: 'unknown', cause: unknown.cause, node: unknown.node }) : verdict;
});

function callsOthers(symbol: FortranSymbol, scope: Scope): boolean {
  const nodes = indexOf(flowGraphOf(scope)).byRoot.get(symbol) ?? [];
  return nodes.some(({ effects }) => effects.accesses.some(({ callee, storage }) => callee && storage.root === symbol));
}

interface Region extends Span {
  readonly graph: FlowGraph;
}

/** The items must be neighbours in one list, in their order. */
function findRegion(analysis: Analysis, items: Items): Region {
  const list: readonly Node[] = isList(items) ? items : [items];
  const [head] = list;
  const graph = head && flowGraphOf(unitScopeOf(analysis.scopeOf(head)));
  // A heading, or the action of a WHERE statement, stands for the item that it is part of.
  const findSpan = (node: Node | undefined): Span | undefined =>
    node && (graph?.spans.get(node) ?? findSpan(analysis.parentOf(node)));
  const [start, end] = [head, list.at(-1)].map(findSpan);
  if (!graph || !start || !end) throw new Error('Control flow was asked about what is no executable item of a unit.');
  // The graph is built backwards, so the last item has the lowest indices.
  return { graph, entry: start.entry, first: end.first, last: start.last, next: end.next };
}

const holds = ({ first, last }: Region, { index }: FlowNode): boolean => first <= index && index <= last;

const exitsIn = memoise<FlowGraph, Map<string, FlowNode[]>>(() => new Map());

/** Where the region's end and its jumps lead. */
function findExits(region: Region): FlowNode[] {
  const { graph, first, last } = region;
  return obtain(exitsIn(graph), `${first} ${last}`, () =>
    graph.nodes.slice(first, last + 1).flatMap(({ successors }) => successors.filter((node) => !holds(region, node))),
  );
}

function isReadFrom(nodes: readonly FlowNode[], symbol: FortranSymbol, graph: FlowGraph): Verdict {
  if (isPlainlyDead(nodes, symbol, graph)) return NO;
  const storage = storageOfSymbol(symbol);
  const mentions = findMentions(storage, graph);
  const areFew = mentions.reduce((count, { length }) => count + length, 0) <= FEW_MENTIONS;
  return areFew ? searchAhead(nodes, storage, graph, mentions) : isLiveAt(nodes, symbol, graph);
}

function volatility(symbol: FortranSymbol, node: Node): Verdict {
  const { root } = storageOfSymbol(symbol);
  const isVolatile = hasAttribute(root, 'volatile') === 'yes' || hasAttribute(root, 'asynchronous') === 'yes';
  return isVolatile ? { answer: 'unknown', cause: { kind: 'volatile', name: root.name }, node } : NO;
}

/**
 * Whether the value that the variable has when the items are left, by their end or by a jump, may be read before it
 * is replaced. That includes the next turn of a loop around them, the caller, and the next call. Where the use is
 * after the unit ends, the verdict's node is its END.
 */
export function isReadAfter(analysis: Analysis, items: Items, symbol: FortranSymbol): Verdict {
  const region = findRegion(analysis, items);
  const live = isReadFrom(findExits(region), symbol, region.graph);
  return strongerVerdict(live, volatility(symbol, region.entry.node));
}

/** The nodes that matter of those that the region's start leads to without the storage being replaced on the way. */
function* reachUnreplaced(
  region: Region,
  storage: Storage,
  isReplaced: (node: FlowNode) => boolean,
): Generator<FlowNode> {
  const { graph, entry, first, last } = region;
  const mentions = last - first > FEW_NODES ? findMentions(storage, graph) : undefined;
  const reached = new Set([entry]);
  for (const node of reached) {
    yield node;
    if (!holds(region, node) || isReplaced(node)) continue;
    for (const next of mentions ? skipToMentions(graph, node, mentions) : node.successors) reached.add(next);
  }
}

/** Whether the items may read the value that the variable had before them. For a loop's body: from an earlier turn. */
export function isReadBeforeWritten(analysis: Analysis, items: Items, symbol: FortranSymbol): Verdict {
  if (isList(items) && items.length === 0) return NO;
  const region = findRegion(analysis, items);
  const storage = storageOfSymbol(symbol);
  let verdict = NO;
  for (const node of reachUnreplaced(region, storage, (one) => kills(one, storage))) {
    if (holds(region, node)) verdict = strongerVerdict(verdict, findUse(node, storage));
    if (verdict.answer === 'yes') break;
  }
  return verdict;
}

/** Whether every way through the items, in every build, sets all of the variable. Element-wise loops don't count. */
export function isAlwaysWritten(analysis: Analysis, items: Items, symbol: FortranSymbol): boolean {
  if (isList(items) && items.length === 0) return false;
  const region = findRegion(analysis, items);
  const storage = storageOfSymbol(symbol);
  const isSet = ({ effects }: FlowNode): boolean => effects.accesses.some((access) => overwrites(access, storage));
  return [...reachUnreplaced(region, storage, isSet)].every((node) => holds(region, node));
}
