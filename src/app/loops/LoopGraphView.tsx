import { CircleAlert, Network, X } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import type { LoopGraph } from '../../engine/loop-graph.ts';
import type { LoopInfo } from '../../engine/loop-info.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { formatCount } from '../../source/wording.ts';
import { IconButton } from '../controls/Button.tsx';
import { EmptyState } from '../controls/EmptyState.tsx';
import { QuotedText } from '../controls/QuotedText.tsx';
import { DotView, type Highlight } from '../graph/drawing/DotView.tsx';
import { useEngineQuery } from '../state/use-engine-query.ts';
import { revealSource } from '../state/view.ts';
import { highlightSource, showLoopGraph } from './loop-state.ts';
import './loops.css';

interface LoopGraphProps {
  readonly workspace: Workspace;
  readonly loop: Pick<LoopInfo, 'heading' | 'target'>;
}

/** Takes the graph pane over while a loop is chosen. */
export function LoopGraphView({ workspace: { files, preprocess }, loop }: LoopGraphProps): ReactElement {
  const { data, error, isRunning } = useEngineQuery('loopGraph', { files, preprocess }, loop.target);
  return (
    <>
      <div className="graph-banner">
        <span className="truncated">
          Dependences in <code className="quoted">{loop.heading}</code>
          {data?.isAbridged && ', abridged'}
        </span>
        <span className="spacer" />
        <IconButton icon={X} label="Back to the program's graph" onPress={() => showLoopGraph(undefined)} />
      </div>
      {data?.statements.length ? (
        <LoopDrawing key={JSON.stringify(loop.target)} graph={data} />
      ) : (
        <EmptyState icon={error ? CircleAlert : Network}>
          <p role={error && 'alert'}>{error ?? describeAbsence(data, isRunning)}</p>
        </EmptyState>
      )}
    </>
  );
}

function describeAbsence(graph: LoopGraph | undefined, isRunning: boolean): string {
  if (isRunning) return 'Finding the dependences…';
  return graph ? 'This loop touches no data.' : 'This loop is no longer in the source.';
}

function findHighlight({ edges }: LoopGraph, chosen: string): Highlight {
  const related = edges.flatMap(({ from, to }, index) => {
    const ids = [`edge-${index}`, `node-${from}`, `node-${to}`];
    return ids.includes(chosen) ? ids : [];
  });
  return { chosen, related };
}

function LoopDrawing({ graph }: { graph: LoopGraph }): ReactElement {
  const [choice, setChoice] = useState<{ readonly id: string; readonly dot: string }>();
  // The ids of an older picture would mean other statements.
  const chosen = choice?.dot === graph.dot ? choice.id : undefined;
  const highlight = useMemo(() => (chosen ? findHighlight(graph, chosen) : undefined), [graph, chosen]);
  const edge = graph.edges.find((_, index) => chosen === `edge-${index}`);

  function choose(id: string | undefined): void {
    const [kind, index] = id?.split('-') ?? [];
    const spans = kind === 'edge' ? graph.edges[Number(index)]?.related : undefined;
    const place = spans?.at(-1) ?? (kind === 'node' ? graph.statements[Number(index)]?.span : undefined);
    setChoice(id && place ? { id, dot: graph.dot } : undefined);
    highlightSource(spans);
    if (place) revealSource(place, { takesFocus: false });
  }

  const counts = `${formatCount(graph.statements.length, 'statement')}, ${formatCount(graph.edges.length, 'dependence')}`;
  return (
    <>
      <div className="pane-body graph-body">
        <DotView
          dot={graph.dot}
          label={`Dependences of the loop: ${counts}`}
          exportName="dependences"
          subject="loop"
          highlight={highlight}
          onChoose={choose}
        />
      </div>
      <p className="loop-graph-key" aria-live="polite">
        {edge ? (
          <QuotedText text={edge.explanation} />
        ) : (
          <>
            <span className="loop-key loop-dependent">to a later turn</span>
            <span className="loop-key loop-unknown">possibly so</span>
            <span className="loop-key loop-reduction">reduction</span>
            <span className="loop-key">within a turn</span>
          </>
        )}
      </p>
    </>
  );
}
