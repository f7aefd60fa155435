import { Ban, Crosshair, EyeOff, FoldVertical, Lock, Sprout, UnfoldVertical, X } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import { EDGE_KINDS, type EdgeKind, type Graph, type GraphEdge, type GraphNode } from '../../graph/graph.ts';
import type { PictureNode } from '../../graph/picture.ts';
import { Button, IconButton } from '../controls/Button.tsx';
import { linkToSource } from '../links/link-state.ts';
import { updateGraphOptions, useGraphOptions } from './graph-state.ts';
import { NodeName } from './NodeName.tsx';

const PATTERN_ACTIONS = [
  { list: 'seeds', icon: Sprout, add: 'Grow the graph from here', remove: 'No longer a seed' },
  { list: 'block', icon: Ban, add: 'Block: do not follow it', remove: 'Unblock' },
  { list: 'ignore', icon: Lock, add: 'Ignore: let no step touch it', remove: 'Stop ignoring' },
  { list: 'disable', icon: EyeOff, add: 'Disable: leave it out', remove: 'Enable' },
] as const;

const FIRST_NEIGHBOURS = 100;

interface DetailsProps {
  readonly node: PictureNode;
  readonly graph: Graph;
  readonly isFolded: boolean;
  readonly onGoTo: (node: GraphNode) => void;
  readonly onClose: () => void;
}

export function NodeDetails({ node, graph, isFolded, onGoTo, onClose }: DetailsProps): ReactElement {
  const options = useGraphOptions();
  const { id, kind, depth, position, group, foldedCount } = node;
  const marks = [
    kind,
    `depth ${depth}`,
    node.isRecursive && 'recursive',
    node.isBlocked && 'blocked',
    node.isIgnored && 'ignored',
    node.change,
  ];

  function toggle(list: 'seeds' | 'block' | 'ignore' | 'disable' | 'unfolded', name: string): void {
    const names = options[list] ?? [];
    const changed = names.includes(name) ? names.filter((other) => other !== name) : [...names, name];
    updateGraphOptions({ [list]: changed.length > 0 ? changed : undefined });
  }

  const pattern = foldedCount && kind === 'file' ? `${id}*` : id;
  return (
    <section className="node-details" aria-label="Chosen node">
      <div className="node-heading">
        <h3>{id}</h3>
        <IconButton icon={X} label="Close" onPress={onClose} />
      </div>
      <p className="muted">{marks.filter(Boolean).join(' · ')}</p>
      {position ? (
        <button
          type="button"
          className="source-link truncated"
          title={position.file}
          onClick={() => linkToSource('graph', position, { takesFocus: true })}
        >
          {position.file.slice(position.file.lastIndexOf('/') + 1)}:{position.line}
        </button>
      ) : (
        <p className="muted">Not in the workspace.</p>
      )}
      <div className="node-actions">
        {!foldedCount && (
          <IconButton icon={Crosshair} label="Focus on it" onPress={() => updateGraphOptions({ focus: id })} />
        )}
        {isFolded && group !== undefined && (foldedCount || options.unfolded?.includes(group)) && (
          <IconButton
            icon={foldedCount ? UnfoldVertical : FoldVertical}
            label={`${foldedCount ? 'Unfold' : 'Fold'} ${group}`}
            onPress={() => toggle('unfolded', group)}
          />
        )}
        {PATTERN_ACTIONS.filter(({ list }) => kind !== 'external' || list === 'disable').map(
          ({ list, icon, add, remove }) => (
            <IconButton
              key={list}
              icon={icon}
              label={options[list]?.includes(pattern) ? remove : add}
              onPress={() => toggle(list, pattern)}
            />
          ),
        )}
      </div>
      <Neighbours title="Callers and users" graph={graph} id={id} end="from" onGoTo={onGoTo} />
      <Neighbours title="Callees and uses" graph={graph} id={id} end="to" onGoTo={onGoTo} />
    </section>
  );
}

const EDGE_WORDS: Record<EdgeKind, string> = {
  call: 'call',
  argument: 'passed',
  binding: 'leads',
  type: 'type',
  import: 'use',
};

interface NeighboursProps extends Pick<DetailsProps, 'graph' | 'onGoTo'> {
  readonly title: string;
  readonly id: string;
  /** The end of the edges at which the neighbours are. */
  readonly end: 'from' | 'to';
}

function Neighbours({ title, graph, id, end, onGoTo }: NeighboursProps): ReactElement {
  const [limit, setLimit] = useState(FIRST_NEIGHBOURS);
  const neighbours = useMemo(() => {
    const nodes = new Map(graph.nodes.map((node) => [node.id, node]));
    const strength = ({ kind }: GraphEdge): number => EDGE_KINDS.indexOf(kind);
    const edges = graph.edges
      .filter((edge) => edge[end === 'to' ? 'from' : 'to'] === id)
      .sort((a, b) => strength(b) - strength(a));
    return edges.flatMap((edge) => {
      const node = nodes.get(edge[end]);
      return node ? [{ edge, node }] : [];
    });
  }, [graph, id, end]);
  return (
    <>
      <h4 className="menu-heading">
        {title} ({neighbours.length})
      </h4>
      <ul aria-label={title}>
        {neighbours.slice(0, limit).map(({ node, edge: { kind, position, change } }) => (
          <li key={node.id} className="neighbour">
            <button type="button" onClick={() => onGoTo(node)}>
              <NodeName node={node} />
            </button>
            <button
              type="button"
              className={`edge-link ${change ?? ''}`}
              title={position && `Show ${position.file}:${position.line}`}
              onClick={() => position && linkToSource('graph', position)}
            >
              {change ?? EDGE_WORDS[kind]}
            </button>
          </li>
        ))}
      </ul>
      {neighbours.length > limit && <Button onPress={() => setLimit(Infinity)}>Show all</Button>}
    </>
  );
}
