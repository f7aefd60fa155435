// Lets a search for one variable pass over the code that never mentions it. Without that, asking about each variable
// of a long routine would take time by the square of its length.
import type { FlowGraph, FlowNode, Span } from './flow-graph.ts';
import { memoise } from './memo.ts';

/** The nodes that a search must look at, as lists in the order of their indices. */
export type Mentions = readonly (readonly FlowNode[])[];

/** Neighbouring items that each lead only to the next. The last item, which has the lowest indices, comes first. */
type Stretch = Span[];

/** The last entry whose index is at most the limit. */
function findAtOrBelow<Entry>(
  sorted: readonly Entry[],
  indexOf: (entry: Entry) => number,
  limit: number,
): Entry | undefined {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (indexOf(sorted[middle] as Entry) <= limit) low = middle + 1;
    else high = middle;
  }
  return sorted[low - 1];
}

function findHighestMention(mentions: Mentions, limit: number): number {
  return Math.max(...mentions.map((nodes) => findAtOrBelow(nodes, ({ index }) => index, limit)?.index ?? -1));
}

/** Whether the item can be left, and only by its end. */
function leadsOnlyToNext({ entry, first, last, next }: Span): boolean {
  const reached = new Set([entry]);
  for (const node of reached) {
    if (node === next) continue;
    if (node.index < first || node.index > last) return false;
    for (const successor of node.successors) reached.add(successor);
  }
  return reached.has(next);
}

const stretchesOf = memoise((graph: FlowGraph) => {
  const byEntry = new Map<FlowNode, { readonly span: Span; readonly stretch: Stretch }>();
  // A one-line IF ends where its action does, and comes after it in the list of spans.
  const outermost = new Map([...graph.spans.values()].filter(leadsOnlyToNext).map((span) => [span.first, span]));
  for (const span of outermost.values()) {
    const following = byEntry.get(span.next);
    const joins = following && following.stretch.at(-1) === following.span && following.span.last + 1 === span.first;
    const stretch = joins ? following.stretch : [];
    stretch.push(span);
    byEntry.set(span.entry, { span, stretch });
  }
  return byEntry;
});

/** Where a search goes on from a node: at its successors, or further down if nothing on the way is mentioned. */
export function skipToMentions(graph: FlowGraph, node: FlowNode, mentions: Mentions): readonly FlowNode[] {
  const { span, stretch = [] } = stretchesOf(graph).get(node) ?? {};
  const highest = span && findHighestMention(mentions, span.last);
  if (!span || highest === undefined || highest >= span.first) return node.successors;
  return [findAtOrBelow(stretch, ({ first }) => first, highest)?.entry ?? stretch[0]?.next ?? span.next];
}

function markPredecessors(start: FlowNode, marks: Int32Array, mark: number): void {
  const pending = [start];
  for (const node of pending) {
    if (marks[node.index] !== -1) continue;
    marks[node.index] = mark;
    for (const earlier of node.predecessors) pending.push(earlier);
  }
}

const reachOf = memoise(({ nodes, exit }: FlowGraph) => {
  const highest = new Int32Array(nodes.length).fill(-1);
  for (const node of nodes.toReversed()) markPredecessors(node, highest, node.index);
  const returns = new Int32Array(nodes.length).fill(-1);
  markPredecessors(exit, returns, 1);
  return { highest, returns };
});

/** Whether every mention lies before the node, with no way back to it. */
export function isPastMentions(graph: FlowGraph, { index }: FlowNode, mentions: Mentions): boolean {
  return findHighestMention(mentions, reachOf(graph).highest[index] ?? Infinity) < 0;
}

export const leadsToExit = (graph: FlowGraph, { index }: FlowNode): boolean => reachOf(graph).returns[index] === 1;
