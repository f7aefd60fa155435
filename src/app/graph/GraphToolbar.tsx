import type { ReactElement } from 'react';
import type { GraphResult } from '../../engine/graph-result.ts';
import type { GraphNode } from '../../graph/graph.ts';
import { Segmented } from '../controls/Segmented.tsx';
import { updateGraphOptions, useGraphOptions } from './graph-state.ts';
import { CompileOrder } from './CompileOrder.tsx';
import { GraphSettings } from './GraphSettings.tsx';
import { NodeSearch } from './NodeSearch.tsx';

const LEVELS = [
  { value: 'item', label: 'Items' },
  { value: 'file', label: 'Files' },
] as const;

const STAGES = [
  { value: 'before', label: 'Before' },
  { value: 'after', label: 'After' },
  { value: 'changes', label: 'Changes' },
] as const;

interface ToolbarProps {
  readonly graph?: GraphResult;
  readonly isFolded?: boolean;
  readonly onFind?: (node: GraphNode) => void;
}

export function GraphToolbar({ graph, isFolded, onFind }: ToolbarProps): ReactElement {
  const { level = 'item', stage = 'after' } = useGraphOptions();
  return (
    <div className="toolbar view-toolbar">
      <NodeSearch graph={graph} onFind={onFind} />
      <Segmented
        label="Level"
        choices={LEVELS}
        value={level}
        onChange={(value) =>
          updateGraphOptions({ level: value === 'item' ? undefined : value, focus: undefined, unfolded: undefined })
        }
      />
      <Segmented
        label="Stage of the pipeline"
        choices={STAGES}
        value={stage}
        onChange={(value) => updateGraphOptions({ stage: value === 'after' ? undefined : value })}
      />
      <CompileOrder order={graph?.order ?? []} />
      <GraphSettings isFolded={isFolded === true} />
    </div>
  );
}
