// Order, depth and recursion. Nothing here recurses, since a chain of calls can be thousands long.
import { indexNeighbours, type EdgeKind, type Graph, type GraphEdge } from './graph.ts';

type Neighbours = ReadonlyMap<string, readonly string[]>;

/** Depth first from each start in turn: every node comes after all that it leads to, cycles aside. */
function listPostorder(starts: Iterable<string>, next: Neighbours, seen = new Set<string>()): string[] {
  const order: string[] = [];
  for (const start of starts) {
    const path = seen.has(start) ? [] : [{ id: start, position: 0 }];
    seen.add(start);
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const id = next.get(top.id)?.[top.position++];
      if (id === undefined) {
        order.push(top.id);
        path.pop();
      } else if (!seen.has(id)) {
        seen.add(id);
        path.push({ id, position: 0 });
      }
    }
  }
  return order;
}

/** Numbers the strongly connected components, users first, by Kosaraju's method. */
function numberComponents(postorder: readonly string[], edges: readonly GraphEdge[]): Map<string, number> {
  const users = indexNeighbours(edges, 'from');
  const components = new Map<string, number>();
  const seen = new Set<string>();
  postorder.toReversed().forEach((start, index) => {
    for (const id of listPostorder([start], users, seen)) components.set(id, index);
  });
  return components;
}

/**
 * The ids, each after what it uses. A cycle is cut at the edge that leads back to where the seeds enter it,
 * but at a `firm` edge only if it has no others.
 */
export function sortUsedFirst({ nodes, edges }: Graph, firm: readonly GraphEdge[] = []): string[] {
  const used = new Set(edges.flatMap(({ from, to }) => (from === to ? [] : to)));
  const starts = [...nodes.filter(({ isSeed }) => isSeed), ...nodes.filter(({ id }) => !used.has(id)), ...nodes];
  const postorder = listPostorder(
    starts.map(({ id }) => id),
    indexNeighbours(edges, 'to'),
  );
  const components = numberComponents(postorder, edges);
  const byComponent = postorder.toSorted((a, b) => (components.get(b) ?? 0) - (components.get(a) ?? 0));
  return listPostorder(byComponent, indexNeighbours(firm, 'to'));
}

/** Gives each node its depth, and sorts the nodes by it. */
export function assignDepths(graph: Graph, usedFirst: readonly string[]): Graph {
  const next = indexNeighbours(graph.edges, 'to');
  const depths = new Map<string, number>();
  const settled = new Set<string>();
  for (const id of usedFirst.toReversed()) {
    settled.add(id);
    for (const target of next.get(id) ?? []) {
      if (!settled.has(target)) depths.set(target, Math.max(depths.get(target) ?? 0, (depths.get(id) ?? 0) + 1));
    }
  }
  const nodes = graph.nodes.map((node) => ({ ...node, depth: depths.get(node.id) ?? 0 }));
  return { ...graph, nodes: nodes.sort((a, b) => a.depth - b.depth) };
}

/** A finalizer that takes its type, or a function that its own module imports, is a cycle but no recursion. */
const RECURRING_KINDS: readonly (readonly EdgeKind[])[] = [['call', 'argument', 'binding'], ['type']];

export function markRecursion({ nodes, edges }: Graph): Graph {
  const ids = nodes.map(({ id }) => id);
  const recursive = new Set<GraphEdge>();
  for (const kinds of RECURRING_KINDS) {
    const family = edges.filter(({ kind }) => kinds.includes(kind));
    const components = numberComponents(listPostorder(ids, indexNeighbours(family, 'to')), family);
    for (const edge of family) if (components.get(edge.from) === components.get(edge.to)) recursive.add(edge);
  }
  const members = new Set([...recursive].map(({ from }) => from));
  return {
    nodes: nodes.map((node) => (members.has(node.id) ? { ...node, isRecursive: true } : node)),
    edges: edges.map((edge) => (recursive.has(edge) ? { ...edge, isRecursive: true } : edge)),
  };
}
