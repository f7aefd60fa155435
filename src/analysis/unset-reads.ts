// Reads that no write can precede, whichever way the program goes.
import { keyOf } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import type { Access } from './access.ts';
import type { Analysis } from './analysis.ts';
import { hasAttribute } from './attributes.ts';
import { resolveCall, soleCalleeOf } from './calls.ts';
import { ancestorsOf, isUnderChoice } from './context.ts';
import { findPassing } from './definable.ts';
import { formOfApply, memberOf } from './designators.ts';
import { flowGraphOf, type FlowGraph, type FlowNode } from './flow-graph.ts';
import { append, memoise } from './memo.ts';
import { definitionsOf } from './procedures.ts';
import { rankOf, rankOfSymbol } from './ranks.ts';
import { resolve } from './resolve.ts';
import type { Scope } from './scope.ts';
import { isCalled } from './sure-writes.ts';
import { baseNameOf, type FortranSymbol } from './symbol.ts';

/** What one flow node does to one variable. A read that `mayBeSkipped` need not look at any of its value. */
interface Touch {
  readonly at: FlowNode;
  readonly read?: Access;
  readonly mayBeSkipped: boolean;
  readonly writes: boolean;
}

/** How sure it is that running the statement uses the value. */
type Use = 'sure' | 'likely' | 'none';

function classifyRead(access: Access, looksIntoCalls: boolean): Use {
  const { node, scope, callee, storage } = access;
  const name = baseNameOf(node);
  if (callee || !name || isCalled(node, scope) || /^(namelist|macro)$/.test(resolve(name, scope).category))
    return 'none';
  const isInquiry = node.kind === 'component' && /^(kind|len)$/i.test(node.member.name) && !memberOf(node, scope);
  if (isInquiry || isDefinedOperand(access)) return 'none';
  const passing = findPassing(node, scope);
  if (passing && !passing.invocation.intrinsic) {
    const sole = soleCalleeOf(passing.invocation);
    const position = passing.dummy ? (sole?.procedure?.dummies.indexOf(passing.dummy) ?? -1) : -1;
    const [body, rival] = sole && !sole.isIndirect ? (definitionsOf(sole.symbol) ?? []) : [];
    const dummy = looksIntoCalls && !rival ? body?.dummies[position] : undefined;
    if (!dummy || !isAlwaysReadFirst(dummy)) return 'none';
  }
  const isElement = rankOf(node as ir.Expression, scope) === 0 && !isCut(node);
  // An allocatable may have no elements, as in `list = [list, item]`.
  if (storage.isDynamic && (!isElement || storage.type?.base === 'character')) return 'none';
  const use = classifyPlace(node, scope);
  return use === 'sure' && isCut(node) ? 'likely' : use;
}

/** A defined operator or assignment need not look at its operands' values. */
function isDefinedOperand({ node, scope, storage }: Access): boolean {
  const parent = scope.analysis.parentOf(node);
  if (parent?.kind === 'assignment') return parent.target === node;
  const kind = parent?.kind;
  return (kind === 'operation' || kind === 'unary') && storage.type?.base === 'derived';
}

/** A section or substring with bounds may be empty. */
const isCut = (node: ir.Node): boolean =>
  node.kind === 'apply' && node.args.some((one) => one.kind === 'range' && (one.lower ?? one.upper) !== undefined);

function classifyPlace(node: ir.Node, scope: Scope): Use {
  let use: Use = 'sure';
  let child = node;
  for (const parent of ancestorsOf(scope.analysis, node)) {
    if (parent.kind === 'keyword-argument' && keyOf(parent.keyword) === 'mold') return 'none';
    if (parent.kind === 'io' && parent.verb === 'inquire') return 'none';
    const intrinsic =
      parent.kind === 'apply' && formOfApply(parent, scope) === 'intrinsic' && resolveCall(parent, scope).intrinsic;
    if (intrinsic && (intrinsic.class === 'inquiry' || /^(transfer|ieee_value)$/.test(intrinsic.name))) return 'none';
    const isShortCircuit =
      parent.kind === 'operation' && /^\.(and|or)\.$/.test(parent.operators[0] ?? '') && parent.operands[0] !== child;
    const isMasked = /^(conditional|implied-do|where.*|forall.*)$/.test(parent.kind);
    if (isShortCircuit || isMasked || (intrinsic && /^(merge|pack)$/.test(intrinsic.name))) use = 'likely';
    if (parent.kind === 'unit') break;
    child = parent;
  }
  return use;
}

/** ALLOCATE without SOURCE gives no element a value. What a pointer is given, another pointer may set. */
function setsValue({ node, scope, storage }: Access): boolean {
  if (storage.path.length > 0 || hasAttribute(storage.root, 'allocatable') !== 'yes') return true;
  const { analysis } = scope;
  const parent = analysis.parentOf(node);
  const statement = parent?.kind === 'apply' && parent.target === node ? analysis.parentOf(parent) : parent;
  if (statement?.kind !== 'allocation') return true;
  return statement.args.some((one) => one.kind === 'keyword-argument' && /^source$/i.test(one.keyword.name));
}

function describeTouch(at: FlowNode, accesses: readonly Access[], looksIntoCalls: boolean): Touch {
  const writes = accesses.filter((access) => access.mode === 'write' && setsValue(access));
  const { node } = at;
  // Only in an assignment, or a loop's heading, do the reads surely come before the write.
  const own = node.kind === 'assignment' ? node.target : node.kind === 'do-heading' ? indexOf(node) : undefined;
  const reads = writes.every((write) => write.node === own) ? accesses.filter(({ mode }) => mode === 'read') : [];
  const uses = reads.map((read) => classifyRead(read, looksIntoCalls));
  const sure = reads[uses.indexOf('sure')];
  return { at, read: sure ?? reads[uses.indexOf('likely')], mayBeSkipped: !sure, writes: writes.length > 0 };
}

const indexOf = ({ control }: ir.DoHeading): ir.Name | undefined =>
  control?.kind === 'loop-control' ? control.index : undefined;

/** For each variable, the flow nodes that touch it with their accesses, in source order. */
const accessesByVariable = memoise((graph: FlowGraph): ReadonlyMap<FortranSymbol, readonly [FlowNode, Access[]][]> => {
  const byVariable = new Map<FortranSymbol, [FlowNode, Access[]][]>();
  for (const node of graph.nodes.toReversed()) {
    const here = new Map<FortranSymbol, Access[]>();
    for (const access of node.effects.accesses) append(here, access.storage.root, access);
    for (const [root, accesses] of here) append(byVariable, root, [node, accesses]);
  }
  return byVariable;
});

const mayDoAnything = ({ effects }: FlowNode): boolean => effects.unknowns.some(({ reach }) => reach === 'anything');

/** Whether every run of its procedure reads a scalar dummy argument before anything sets it. */
const isAlwaysReadFirst = memoise((dummy: FortranSymbol): boolean => {
  if (rankOfSymbol(dummy) !== 0 || hasAttribute(dummy, 'optional') !== 'no') return false;
  const graph = flowGraphOf(dummy.scope);
  const touches = (accessesByVariable(graph).get(dummy) ?? []).map(([at, own]) => describeTouch(at, own, false));
  const byNode = new Map(touches.map((touch) => [touch.at, touch]));
  const reached = new Set(graph.entries);
  for (const node of reached) {
    const touch = byNode.get(node);
    if (touch && !touch.mayBeSkipped) continue;
    if (touch?.writes || node === graph.exit || mayDoAnything(node)) return false;
    for (const successor of node.successors) reached.add(successor);
  }
  return touches.some(({ mayBeSkipped }) => !mayBeSkipped);
});

/** Most variables are set before any choice is made, which spares following them through the graph. */
function isSetAtOnce(analysis: Analysis, first: Touch | undefined): boolean {
  return !!first && first.writes && !first.read && !isUnderChoice(analysis, first.at.node);
}

const GROUP_SIZE = 32;

/** Of each variable, the first read that can be reached, but only without a write or behind another such read. */
export function findUnsetReads(scope: Scope, variables: readonly FortranSymbol[]): Access[] {
  const graph = flowGraphOf(scope);
  const suspects = variables.flatMap((variable): Touch[][] => {
    const places = accessesByVariable(graph).get(variable) ?? [];
    if (!places[0] || isSetAtOnce(scope.analysis, describeTouch(...places[0], true))) return [];
    const touches = places.map(([at, accesses]) => describeTouch(at, accesses, true));
    if (touches.some(({ read }) => read)) return [touches];
    if (touches.some(({ writes }) => writes)) return [];
    // Nothing at all sets it, so it is wrong for a contained procedure to read it, wherever that does.
    const isHostRead = ({ mode, callee, storage }: Access): boolean =>
      mode === 'read' && !!callee && !storage.isDynamic;
    return [
      places.map(([at, accesses]) => ({ at, read: accesses.find(isHostRead), mayBeSkipped: true, writes: false })),
    ];
  });
  const reads: Access[] = [];
  for (let start = 0; start < suspects.length; start += GROUP_SIZE) {
    reads.push(...followGroup(graph, suspects.slice(start, start + GROUP_SIZE)));
  }
  return reads;
}

/** Follows a group of variables at once, each as one bit. */
function followGroup({ nodes, entries }: FlowGraph, group: readonly (readonly Touch[])[]): Access[] {
  const marks = nodes.map((node) => ({ stops: 0, writes: mayDoAnything(node) ? ~0 : 0, unset: 0, set: 0 }));
  group.forEach((touches, bit) => {
    for (const { at, mayBeSkipped, writes } of touches) {
      const mark = marks[at.index];
      if (mark && !mayBeSkipped) mark.stops |= 1 << bit;
      if (mark && writes) mark.writes |= 1 << bit;
    }
  });
  const pending = new Set<FlowNode>();
  const reach = (node: FlowNode, unset: number, set: number): void => {
    const mark = marks[node.index];
    if (!mark || !((unset & ~mark.unset) | (set & ~mark.set))) return;
    mark.unset |= unset;
    mark.set |= set;
    pending.add(node);
  };
  for (const entry of entries) reach(entry, ~0, 0);
  for (const node of pending) {
    pending.delete(node);
    const { stops = 0, writes = 0, unset = 0, set = 0 } = marks[node.index] ?? {};
    // A path ends at its first faulty read, so `total = total + x` does not set `total` for its next turn.
    const going = unset & ~stops;
    for (const successor of node.successors) reach(successor, going & ~writes, set | (going & writes));
  }
  return group.flatMap((touches, bit) => {
    const isFaulty = ({ at, read }: Touch): boolean => {
      const { unset = 0, set = 0 } = marks[at.index] ?? {};
      return !!read && (unset & ~set & (1 << bit)) !== 0;
    };
    return touches.find(isFaulty)?.read ?? [];
  });
}
