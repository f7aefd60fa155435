import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { GraphResult } from '../../engine/graph-result.ts';
import type { Change } from '../../graph/graph.ts';
import type { GraphOptions } from '../../graph/options.ts';
import { findFocus, isReadable } from '../../graph/picture.ts';
import { formatCount } from '../../source/wording.ts';
import { Button, IconButton } from '../controls/Button.tsx';
import { QuotedText } from '../controls/QuotedText.tsx';
import { updateGraphOptions, useGraphOptions } from './graph-state.ts';

const RADII = [1, 2, 3, 4, 99];

interface BannerProps {
  readonly graph: GraphResult;
  readonly view: GraphOptions;
  /** The view was chosen for the user, since the whole graph is too large to read. */
  readonly isOverview: boolean;
}

/** Says why the picture is not simply the whole graph, and offers the way out. */
export function GraphBanner({ graph, view, isOverview }: BannerProps): ReactElement {
  const { stage } = useGraphOptions();
  const focus = findFocus(graph, view.focus);
  const radius = view.radius ?? 1;
  const count = formatCount(graph.nodes.length, 'node');
  const countEdges = (change: Change): number => graph.edges.filter((edge) => edge.change === change).length;
  return (
    <>
      {graph.warnings.map((warning) => (
        <p key={warning} className="graph-banner warning" role="status">
          <span>
            <QuotedText text={warning} />
          </span>
        </p>
      ))}
      {stage === 'changes' && (
        <p className="graph-banner">{`The pipeline adds ${formatCount(countEdges('added'), 'edge')} and removes ${countEdges('removed')}.`}</p>
      )}
      {view.fold === false && !focus && !isReadable(graph) && (
        <div className="graph-banner">
          <span className="spacer">All {count}.</span>
          <Button onPress={() => updateGraphOptions({ fold: undefined })}>Draw less</Button>
        </div>
      )}
      {(focus || isOverview) && (
        <div className="graph-banner">
          <span className="truncated">
            {isOverview ? `${count} in all. ` : ''}
            {focus ? 'Around ' : 'Folded to fit.'}
            {focus && <code className="quoted">{focus.name}</code>}
          </span>
          {focus && (
            <select
              className="input"
              aria-label="Steps from the focus"
              value={radius}
              onChange={({ target }) => updateGraphOptions({ focus: focus.id, radius: Number(target.value) })}
            >
              {[...new Set([...RADII, radius])].map((steps) => (
                <option key={steps} value={steps}>
                  {steps === RADII.at(-1) ? 'all steps' : formatCount(steps, 'step')}
                </option>
              ))}
            </select>
          )}
          <span className="spacer" />
          {isOverview ? (
            <Button onPress={() => updateGraphOptions({ fold: false })}>Draw all</Button>
          ) : (
            <IconButton
              icon={X}
              label="Leave the focus"
              onPress={() => updateGraphOptions({ focus: undefined, radius: undefined })}
            />
          )}
        </div>
      )}
    </>
  );
}
