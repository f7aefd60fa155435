// The wanted calls as a graph: callees before their callers, which routines are recursive, and how far code will grow.
import { append } from '../../../analysis/memo.ts';
import type { Scope } from '../../../analysis/scope.ts';
import type { StepContext } from '../../step.ts';
import { Growth, measure } from '../../support/growth.ts';
import { findRoutineObstacle } from './routine.ts';
import { hasOneTarget, listCandidates, type Candidate, type Selector } from './sites.ts';

export interface CallOrder {
  /** The wanted calls of each unit or statement function, those that are called first. */
  readonly calls: ReadonlyMap<Scope, readonly Candidate[]>;
  readonly recursive: ReadonlySet<Scope>;
}

const calleeOf = ({ routines: [routine, rival], invocation }: Candidate): Scope | undefined =>
  routine && !rival && invocation.callees.every(hasOneTarget) && !findRoutineObstacle(routine)
    ? routine.scope
    : undefined;

export function orderCalls(owners: readonly Scope[], selects: Selector): CallOrder {
  const calls = new Map<Scope, Candidate[]>();
  const edges = new Map<Scope, Scope[]>();
  const reached = new Set(owners);
  for (const owner of reached) {
    const wanted = listCandidates(owner).filter(selects);
    calls.set(owner, wanted);
    const callees = new Set(wanted.flatMap((call) => calleeOf(call) ?? []));
    edges.set(owner, [...callees]);
    for (const callee of callees) reached.add(callee);
  }
  const calleesOf = (owner: Scope): readonly Scope[] => edges.get(owner) ?? [];
  const settled = new Set(sortCalleesFirst([...reached], calleesOf));
  const callsItself = (start: Scope): boolean => {
    const seen = new Set(calleesOf(start));
    for (const one of seen) if (!settled.has(one)) for (const callee of calleesOf(one)) seen.add(callee);
    return seen.has(start);
  };
  const recursive = new Set([...reached].filter((owner) => !settled.has(owner) && callsItself(owner)));
  const order = sortCalleesFirst([...reached], (owner) => calleesOf(owner).filter((callee) => !recursive.has(callee)));
  return { calls: new Map(order.map((owner) => [owner, calls.get(owner) ?? []])), recursive };
}

/** Leaves out those that lead into a cycle. */
function sortCalleesFirst(owners: readonly Scope[], calleesOf: (owner: Scope) => readonly Scope[]): Scope[] {
  const waiting = new Map(owners.map((owner) => [owner, calleesOf(owner).length]));
  const callers = new Map<Scope, Scope[]>();
  for (const owner of owners) for (const callee of calleesOf(owner)) append(callers, callee, owner);
  const sorted = owners.filter((owner) => waiting.get(owner) === 0);
  for (const done of sorted) {
    for (const caller of callers.get(done) ?? []) {
      const left = (waiting.get(caller) ?? 0) - 1;
      waiting.set(caller, left);
      if (left === 0) sorted.push(caller);
    }
  }
  return sorted;
}

/** Throws before any copy is made where the copies would take a file past its limit. */
export function checkGrowth(context: StepContext, { calls, recursive }: CallOrder): void {
  const sizes = new Map<Scope, number>();
  const totals = new Growth('Inlining');
  for (const [owner, wanted] of calls) {
    const { node, file } = owner;
    const callees = wanted.flatMap((call) => calleeOf(call) ?? []).filter((callee) => !recursive.has(callee));
    const growth = callees.reduce((sum, callee) => sum + (sizes.get(callee) ?? 0), 0);
    sizes.set(owner, measure(node.kind === 'unit' ? node.body : node) + growth);
    if (growth === 0 || node.kind !== 'unit' || !context.isSelected(node)) continue;
    totals.add(file, growth);
  }
}
