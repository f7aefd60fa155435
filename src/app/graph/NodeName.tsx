import type { ReactElement } from 'react';
import { NODE_LOOKS } from '../../graph/dot.ts';
import type { GraphNode } from '../../graph/graph.ts';

/** Its kind by colour, its name, and its module or folder. */
export function NodeName({ node: { id, kind, name, group } }: { node: GraphNode }): ReactElement {
  return (
    <span className="node-name" title={`${id} (${kind})`}>
      <span className={`swatch tone-${NODE_LOOKS[kind].tone}`} role="img" aria-label={kind} />
      <span className="truncated">{name}</span>
      {group !== undefined && group !== name && <span className="truncated muted">{group}</span>}
    </span>
  );
}
