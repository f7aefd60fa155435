import type { Analysis } from '../analysis/analysis.ts';
import { findClosest } from '../source/spelling.ts';
import { buildFileGraph } from './file-graph.ts';
import { edgeKey, keepNodes, type Change, type Graph } from './graph.ts';
import { buildItemGraph, filterByKind } from './item-graph.ts';
import { listItems } from './items.ts';
import type { GraphOptions } from './options.ts';
import { assignDepths, markRecursion, sortUsedFirst } from './order.ts';
import { namesOf } from './patterns.ts';
import { findReach, testSeeds } from './reach.ts';

export interface OrderedGraph extends Graph {
  /** The graph's files, each after the modules that it uses. */
  readonly order: readonly string[];
}

export function buildGraph(analysis: Analysis, options: GraphOptions): OrderedGraph {
  const reach = findReach(analysis, options);
  const files = buildFileGraph(reach, options);
  const order = sortUsedFirst(files, files.imports);
  const { kinds, maxDepth = Infinity } = options;
  if (options.level !== 'file') {
    const items = filterByKind(markRecursion(buildItemGraph(reach, options)), kinds);
    return { ...keepNodes(assignDepths(items, sortUsedFirst(items)), ({ depth }) => depth <= maxDepth), order };
  }
  const holdsKind = (id: string): boolean => files.contents.get(id)?.some(({ kind }) => kinds?.includes(kind)) ?? false;
  const filtered = markRecursion(keepNodes(files, ({ id }) => !kinds || holdsKind(id)));
  const graph = keepNodes(assignDepths(filtered, order), ({ depth }) => depth <= maxDepth);
  const shown = new Set(graph.nodes.map(({ id }) => id));
  return { ...graph, order: order.filter((name) => shown.has(name)) };
}

/** All of both graphs, with what only one has marked. */
export function compareGraphs(before: Graph, after: OrderedGraph): OrderedGraph {
  return {
    ...after,
    nodes: markChanges(before.nodes, after.nodes, ({ id }) => id),
    edges: markChanges(before.edges, after.edges, edgeKey),
  };
}

function markChanges<Part extends { readonly change?: Change }>(
  before: readonly Part[],
  after: readonly Part[],
  keyOf: (part: Part) => string,
): Part[] {
  const [earlier, later] = [new Set(before.map(keyOf)), new Set(after.map(keyOf))];
  return [
    ...after.map((part) => (earlier.has(keyOf(part)) ? part : { ...part, change: 'added' })),
    ...before.filter((part) => !later.has(keyOf(part))).map((part) => ({ ...part, change: 'removed' })),
  ];
}

/** A message for each seed that names nothing in any of these versions of the program. */
export function describeUnknownSeeds(versions: readonly Analysis[], seeds: readonly string[] = []): string[] {
  const items = seeds.length > 0 ? versions.flatMap(listItems) : [];
  return seeds
    .filter((seed) => !items.some(testSeeds([seed])))
    .map((seed) => {
      const closest = findClosest(seed.toLowerCase(), new Set(items.flatMap(({ id }) => namesOf(id))));
      const suggestion = closest === undefined ? '' : ` Did you mean \`${closest}\`?`;
      return `The seed \`${seed}\` names nothing that the workspace defines.${suggestion}`;
    });
}
