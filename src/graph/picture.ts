// The part of a graph that is drawn: around a focus, and with groups folded.
import { append } from '../analysis/memo.ts';
import {
  edgeKey,
  findReachable,
  indexNeighbours,
  keepNodes,
  mergeEdges,
  type Graph,
  type GraphEdge,
  type GraphNode,
} from './graph.ts';
import type { GraphOptions } from './options.ts';
import { namesOf } from './patterns.ts';

export interface PictureNode extends GraphNode {
  /** For a folded module or folder, how many nodes it stands for. */
  readonly foldedCount?: number;
  readonly isFocus?: boolean;
}

export interface Picture extends Graph {
  readonly nodes: readonly PictureNode[];
}

export function findFocus({ nodes }: Graph, focus: string | undefined): GraphNode | undefined {
  if (focus === undefined) return undefined;
  const isNamed = ({ id, name }: GraphNode): boolean =>
    [name, ...namesOf(id)].some((one) => one.toLowerCase() === focus.toLowerCase());
  return nodes.find(({ id }) => id === focus) ?? nodes.find(isNamed);
}

export function framePicture(graph: Graph, options: GraphOptions): Picture {
  const focus = findFocus(graph, options.focus);
  const framed = focus ? keepAround(graph, focus, options.radius ?? 1) : graph;
  if (!options.fold) return framed;
  return foldGroups(framed, new Set([...(options.unfolded ?? []), focus?.group]));
}

/** What it uses and what uses it, but not the other users of what it uses. */
function keepAround(graph: Graph, focus: GraphNode, radius: number): Picture {
  const below = findReachable([focus.id], indexNeighbours(graph.edges, 'to'), radius);
  const above = findReachable([focus.id], indexNeighbours(graph.edges, 'from'), radius);
  const { nodes, edges } = keepNodes(graph, ({ id }) => below.has(id) || above.has(id));
  // Among the nearest neighbours alone, their edges to each other would hide those of the focus.
  const isShown = ({ from, to }: GraphEdge): boolean =>
    radius === 1 ? from === focus.id || to === focus.id : [above, below].some((side) => side.has(from) && side.has(to));
  return {
    nodes: nodes.map((node) => (node === focus ? { ...node, isFocus: true } : node)),
    edges: edges.filter(isShown),
  };
}

function foldGroups({ nodes, edges }: Picture, open: ReadonlySet<string | undefined>): Picture {
  const groups = new Map<string, PictureNode[]>();
  for (const node of nodes) if (node.group !== undefined && !open.has(node.group)) append(groups, node.group, node);
  const standIns = new Map<string, PictureNode>();
  for (const [group, members] of groups) {
    if (members.length < 2) continue;
    const folded = foldNodes(group, members);
    for (const { id } of members) standIns.set(id, folded);
  }
  const lifted = edges.flatMap((edge) => {
    const [from, to] = [standIns.get(edge.from), standIns.get(edge.to)];
    return from && from === to ? [] : [{ ...edge, from: from?.id ?? edge.from, to: to?.id ?? edge.to }];
  });
  const changes = new Map(lifted.filter(({ change }) => change).map((edge) => [edgeKey(edge), edge.change]));
  return {
    nodes: [...new Set(nodes.map((node) => standIns.get(node.id) ?? node))],
    edges: mergeEdges(lifted).map((edge) => ({ ...edge, change: changes.get(edgeKey(edge)) })),
  };
}

function foldNodes(group: string, members: readonly PictureNode[]): PictureNode {
  const isFolder = members.some(({ kind }) => kind === 'file');
  const id = isFolder ? `${group}/` : group;
  return {
    id,
    kind: isFolder ? 'file' : members.every(({ kind }) => kind === 'external') ? 'external' : 'module',
    depth: members.reduce((least, { depth }) => Math.min(least, depth), Infinity),
    name: id,
    group,
    position: (members.find((member) => member.id === group) ?? members[0])?.position,
    isSeed: members.some(({ isSeed }) => isSeed),
    isIgnored: members.every(({ isIgnored }) => isIgnored),
    foldedCount: members.length,
  };
}

/** Past these, the names can't be read in a pane, and the layout takes seconds. */
const READABLE = { nodes: 120, edges: 300 };

/** What can be read without zooming in. */
const GLANCE_NODES = 40;

export const isReadable = ({ nodes, edges }: Graph): boolean =>
  nodes.length <= READABLE.nodes && edges.length <= READABLE.edges;

/** For a graph too large to read, the options that give a first view of it. */
export function chooseOverview(graph: Graph, options: GraphOptions): GraphOptions | undefined {
  if (options.fold !== undefined || findFocus(graph, options.focus) || isReadable(graph)) return undefined;
  if (isReadable(framePicture(graph, { fold: true }))) return { fold: true };
  const focus = rankEntryPoints(graph)[0]?.id;
  const radius = [4, 3, 2].find((wide) => framePicture(graph, { focus, radius: wide }).nodes.length <= GLANCE_NODES);
  return { focus, radius: radius ?? 1 };
}

/** So many are measured exactly; each takes a search of the graph. */
const MEASURED_ENTRY_POINTS = 200;

/** The nodes that nothing uses, those that reach the most first. */
export function rankEntryPoints({ nodes, edges }: Graph): GraphNode[] {
  const next = indexNeighbours(edges, 'to');
  const countUsed = ({ id }: GraphNode): number => next.get(id)?.length ?? 0;
  const roots = nodes.filter(({ depth }) => depth === 0).sort((a, b) => countUsed(b) - countUsed(a));
  const sizes = new Map(
    roots.slice(0, MEASURED_ENTRY_POINTS).map((root) => [root, findReachable([root.id], next).size]),
  );
  return roots.sort((a, b) => (sizes.get(b) ?? 0) - (sizes.get(a) ?? 0));
}
