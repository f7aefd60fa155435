import { append } from '../analysis/memo.ts';
import type { Position } from '../source/diagnostic.ts';
import type { ItemKind } from './options.ts';

/** From the weakest to the strongest: of several ways to use one item, an edge names the last. */
export const EDGE_KINDS = ['import', 'type', 'binding', 'argument', 'call'] as const;
export type EdgeKind = (typeof EDGE_KINDS)[number];

export interface GraphNode {
  readonly id: string;
  readonly kind: ItemKind | 'file';
  /** The longest way to it from a node that nothing uses, leaving out the edges that close a cycle. */
  readonly depth: number;
  /** The id without its group. */
  readonly name: string;
  /** An item's module, or a file's folder. */
  readonly group?: string;
  /** Where it is defined. */
  readonly position?: Position;
  readonly isSeed?: boolean;
  readonly isRecursive?: boolean;
  readonly isBlocked?: boolean;
  readonly isIgnored?: boolean;
  readonly change?: Change;
}

export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  readonly kind: EdgeKind;
  /** The first place that gives rise to it. */
  readonly position?: Position;
  readonly isRecursive?: boolean;
  readonly change?: Change;
}

/** What the pipeline did. Only the stage `changes` tells. */
export type Change = 'added' | 'removed';

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

export const edgeKey = ({ from, to }: Pick<GraphEdge, 'from' | 'to'>): string => `${from}\0${to}`;

/** One edge for each pair of nodes, of the strongest kind among those given. */
export function mergeEdges(edges: Iterable<GraphEdge>): GraphEdge[] {
  const merged = new Map<string, GraphEdge>();
  for (const edge of edges) {
    const known = merged.get(edgeKey(edge));
    if (!known || EDGE_KINDS.indexOf(edge.kind) > EDGE_KINDS.indexOf(known.kind)) merged.set(edgeKey(edge), edge);
  }
  return [...merged.values()];
}

/** For each node, those at the other end of its edges. */
export function indexNeighbours(edges: readonly GraphEdge[], end: 'from' | 'to'): Map<string, string[]> {
  const neighbours = new Map<string, string[]>();
  for (const edge of edges) append(neighbours, end === 'to' ? edge.from : edge.to, edge[end]);
  return neighbours;
}

/** The starts, and all that lies at most `radius` steps from them, nearest first. */
export function findReachable(
  starts: Iterable<string>,
  neighbours: ReadonlyMap<string, readonly string[]>,
  radius = Infinity,
): Set<string> {
  const distances = new Map([...starts].map((id) => [id, 0]));
  for (const [id, distance] of distances) {
    if (distance >= radius) break;
    for (const next of neighbours.get(id) ?? []) if (!distances.has(next)) distances.set(next, distance + 1);
  }
  return new Set(distances.keys());
}

export function keepNodes({ nodes, edges }: Graph, isKept: (node: GraphNode) => boolean): Graph {
  const kept = nodes.filter(isKept);
  const ids = new Set(kept.map(({ id }) => id));
  return { nodes: kept, edges: edges.filter(({ from, to }) => ids.has(from) && ids.has(to)) };
}
