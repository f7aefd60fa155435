import type { Node } from '../ir/nodes.ts';
import { positionOf } from '../ir/walk.ts';
import type { Position } from '../source/diagnostic.ts';
import { findReachable, indexNeighbours, keepNodes, mergeEdges, type Graph, type GraphNode } from './graph.ts';
import type { GraphOptions } from './options.ts';
import { testPatterns, type Reach } from './reach.ts';

export function locate(node: Node | undefined): { position?: Position } {
  const place = node && positionOf(node);
  return place ? { position: { file: place.file, line: place.line, column: place.column } } : {};
}

/** Items that share an id become one node. Depths are yet to be worked out. */
export function buildItemGraph({ items, seeds }: Reach, options: GraphOptions): Graph {
  const isBlocked = testPatterns(options.block);
  const isIgnored = testPatterns(options.ignore);
  const nodes = new Map<string, GraphNode>();
  for (const item of items.keys()) {
    const { id, kind, module } = item;
    // A type and its constructor interface share a name, and go by the type.
    if (nodes.has(id) && kind !== 'type' && nodes.get(id)?.kind !== 'external') continue;
    nodes.set(id, {
      id,
      kind,
      depth: 0,
      name: id.slice(id.indexOf('#') + 1),
      ...(module !== undefined && { group: module }),
      ...locate(item.node),
      ...(seeds.has(item) && { isSeed: true }),
      ...(isBlocked(item) && { isBlocked: true }),
      ...(isIgnored(item) && { isIgnored: true }),
    });
  }
  const edges = [...items].flatMap(([item, dependencies]) =>
    dependencies
      // A generic and the specific procedure of its name share an id, which is no recursion.
      .filter(({ target }) => target.id !== item.id || target.kind === item.kind)
      .map(({ target, kind, node }) => ({ from: item.id, to: target.id, kind, ...locate(node) })),
  );
  return { nodes: [...nodes.values()], edges: mergeEdges(edges) };
}

/** Procedures keep the bindings and interfaces that lead to them. A module stands in for members that are left out. */
export function filterByKind(graph: Graph, kinds: readonly string[] | undefined): Graph {
  if (!kinds) return graph;
  const kept = new Set(graph.nodes.filter(({ kind }) => kinds.includes(kind)).map(({ id }) => id));
  const byId = new Map(graph.nodes.map((node) => [node.id, node]));
  if (kinds.includes('procedure')) {
    const leading = graph.edges.filter(({ from }) => /^(binding|interface)$/.test(byId.get(from)?.kind ?? ''));
    for (const id of findReachable(kept, indexNeighbours(leading, 'from'))) kept.add(id);
  }
  const lift = (id: string): string => (kept.has(id) ? id : (byId.get(id)?.group ?? id));
  const edges = graph.edges.flatMap((edge) => {
    const [from, to] = [lift(edge.from), lift(edge.to)];
    if (from === edge.from && to === edge.to) return [edge];
    const isInternal = byId.get(edge.from)?.group === byId.get(edge.to)?.group;
    return isInternal ? [] : [{ ...edge, from, to, kind: 'import' as const }];
  });
  return keepNodes({ nodes: graph.nodes, edges: mergeEdges(edges) }, ({ id }) => kept.has(id));
}
