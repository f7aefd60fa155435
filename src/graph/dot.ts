import { append } from '../analysis/memo.ts';
import {
  DOT_FONT,
  formatAttributes,
  quoteDot,
  TONES,
  type DotAttributes,
  type Tone,
} from '../print/outline/dot-text.ts';
import type { EdgeKind, GraphEdge, GraphNode } from './graph.ts';
import type { GraphOptions } from './options.ts';
import type { Picture, PictureNode } from './picture.ts';

interface NodeLook {
  readonly tone: Tone;
  readonly shape: string;
  readonly style?: string;
}

export const NODE_LOOKS: Record<GraphNode['kind'], NodeLook> = {
  program: { tone: 'violet', shape: 'box' },
  procedure: { tone: 'blue', shape: 'box', style: 'rounded' },
  module: { tone: 'amber', shape: 'tab' },
  type: { tone: 'green', shape: 'component' },
  binding: { tone: 'teal', shape: 'cds' },
  interface: { tone: 'pink', shape: 'box', style: 'diagonals' },
  external: { tone: 'plain', shape: 'box', style: 'rounded,dashed' },
  file: { tone: 'blue', shape: 'note' },
};

const EDGE_LOOKS: Record<EdgeKind, DotAttributes> = {
  call: {},
  argument: { arrowhead: 'odot' },
  binding: { arrowhead: 'empty' },
  type: { style: 'dotted', arrowhead: 'vee' },
  import: { style: 'dashed', arrowhead: 'vee' },
};

const CHANGE_TONES = { added: 'green', removed: 'red' } as const;
const CHANGE_SIGNS = { added: '+', removed: '−' } as const;

/** Past this many edges, a tidy layout takes minutes, so a rougher one is asked for. */
const MOST_EDGES_TIDIED = 600;
const ROUGH_LAYOUT = { splines: 'line', nslimit: 0.2, nslimit1: 1, mclimit: 0.05, searchsize: 5, remincross: false };

/** Past this many, even that does, and the nodes are simply stacked in a column for each depth. */
const MOST_EDGES_LAID_OUT = 4000;
const STACKED_LAYOUT = { layout: 'nop', splines: 'line', outputorder: 'edgesfirst' };
const STACK_SPACING = { column: 480, row: 40 };

/** In the SVG, the elements have the ids `node-0`, `edge-0` and so on, by their places in the picture. */
export function printDot({ nodes, edges }: Picture, { clusters = true }: GraphOptions = {}): string {
  const isTidy = edges.length <= MOST_EDGES_TIDIED;
  const isStacked = edges.length > MOST_EDGES_LAID_OUT;
  const layout = isTidy ? {} : isStacked ? STACKED_LAYOUT : ROUGH_LAYOUT;
  const groups = new Map<string | undefined, [PictureNode, number][]>();
  nodes.forEach((node, index) => append(groups, clusters && isTidy ? node.group : undefined, [node, index]));

  const lines = [
    `graph ${formatAttributes({ rankdir: 'LR', nodesep: 0.14, ranksep: 0.5, pad: 0.1, ...DOT_FONT, ...layout })}`,
    `node ${formatAttributes({ height: 0.3, margin: '0.12,0.04', fontcolor: '#1e2029', ...DOT_FONT })}`,
    `edge ${formatAttributes({ color: TONES.grey.color, arrowsize: 0.7, ...DOT_FONT })}`,
  ];
  for (const [group, members] of groups) {
    const isCluster = group !== undefined && members.length > 1;
    if (isCluster) lines.push(`subgraph ${quoteDot(`cluster ${group}`)} {`, `  graph ${formatCluster(group)}`);
    for (const [node, index] of members) lines.push((isCluster ? '  ' : '') + formatNode(node, index, isCluster));
    if (isCluster) lines.push('}');
  }
  for (const line of isStacked ? stackByDepth(nodes) : []) lines.push(line);
  edges.forEach((edge, index) => lines.push(formatEdge(edge, index)));
  return `digraph dependencies {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;
}

function stackByDepth(nodes: readonly PictureNode[]): string[] {
  const heights = new Map<number, number>();
  return nodes.map(({ id, depth }) => {
    const row = heights.get(depth) ?? 0;
    heights.set(depth, row + 1);
    return `${quoteDot(id)} ${formatAttributes({ pos: `${depth * STACK_SPACING.column},${-row * STACK_SPACING.row}` })}`;
  });
}

function formatCluster(group: string): string {
  const colours = { color: '#c8cad4', fillcolor: '#f7f7f9', fontcolor: '#5d6172' };
  return formatAttributes({ style: 'rounded,filled', labeljust: 'l', fontsize: 10, ...colours }, [group]);
}

function formatNode(node: PictureNode, index: number, isInCluster: boolean): string {
  const { id, kind, change, foldedCount } = node;
  const look = NODE_LOOKS[kind];
  const tone = change ? CHANGE_TONES[change] : node.isIgnored ? 'grey' : look.tone;
  const attributes = {
    id: `node-${index}`,
    class: [kind, `tone-${tone}`, node.isIgnored && 'ignored', node.isRecursive && 'recursive', change]
      .filter(Boolean)
      .join(' '),
    shape: foldedCount ? 'box3d' : look.shape,
    style: look.style ? `filled,${look.style}` : 'filled',
    ...TONES[tone],
    fontcolor: node.isIgnored || kind === 'external' ? '#5d6172' : undefined,
    penwidth: node.isSeed || node.isFocus ? 2.2 : undefined,
    // Graphviz draws this shape lower than its box.
    height: kind === 'binding' ? 0.45 : undefined,
    margin: kind === 'binding' ? '0.18,0.1' : undefined,
  };
  const name = isInCluster || node.group === undefined ? node.name : id;
  const notes = [
    foldedCount && `${foldedCount} ${kind === 'file' ? 'files' : 'items'}`,
    node.isRecursive && 'recursive',
    node.isBlocked && 'blocked',
    change,
  ].filter(Boolean);
  return `${quoteDot(id)} ${formatAttributes(attributes, notes.length > 0 ? [name, `(${notes.join(', ')})`] : [name])}`;
}

function formatEdge({ from, to, kind, isRecursive, change }: GraphEdge, index: number): string {
  const tone = change ? CHANGE_TONES[change] : isRecursive ? 'pink' : undefined;
  const colour = tone && TONES[tone].color;
  const attributes = {
    id: `edge-${index}`,
    class: [kind, tone && `tone-${tone}`, isRecursive && 'recursive', change].filter(Boolean).join(' '),
    ...EDGE_LOOKS[kind],
    color: colour,
    fontcolor: change && colour,
    penwidth: tone && 1.8,
  };
  return `${quoteDot(from)} -> ${quoteDot(to)} ${formatAttributes(attributes, change && [CHANGE_SIGNS[change]])}`;
}
