import { Network } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import type { GraphResult } from '../../engine/graph-result.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { printDot } from '../../graph/dot.ts';
import type { GraphNode } from '../../graph/graph.ts';
import type { GraphOptions } from '../../graph/options.ts';
import { chooseOverview, findFocus, framePicture, type Picture, type PictureNode } from '../../graph/picture.ts';
import { formatCount } from '../../source/wording.ts';
import { EmptyState } from '../controls/EmptyState.tsx';
import { Pending } from '../controls/Pending.tsx';
import { linkToSource, setLink } from '../links/link-state.ts';
import { useLoops } from '../loops/loop-state.ts';
import { LoopGraphView } from '../loops/LoopGraphView.tsx';
import { NoResult } from '../output/NoResult.tsx';
import { useSettledRun } from '../state/settled-run.ts';
import { useEngineQuery } from '../state/use-engine-query.ts';
import { DotView, type Highlight } from './drawing/DotView.tsx';
import { updateGraphOptions, useChoice, useGraphOptions } from './graph-state.ts';
import './graph.css';
import { GraphBanner } from './GraphBanner.tsx';
import { GraphToolbar } from './GraphToolbar.tsx';
import { Legend } from './Legend.tsx';
import { NodeDetails } from './NodeDetails.tsx';
import { useLinkedNode } from './use-linked-node.ts';

export default function GraphPane(): ReactElement {
  // The graph follows the main run, so that it never holds up the code and the diff.
  const workspace = useSettledRun((run) => run.finished?.workspace);
  const loop = useLoops((state) => state.graphed);
  return (
    <div className="pane graph-pane" data-testid="graph-view">
      {!workspace && <NoResult />}
      {workspace &&
        (loop ? <LoopGraphView workspace={workspace} loop={loop} /> : <QueriedGraph workspace={workspace} />)}
    </div>
  );
}

function QueriedGraph({ workspace }: { workspace: Workspace }): ReactElement {
  // The picture is framed here, so the engine need not be asked again for another focus.
  const { clusters, fold, unfolded, focus, radius, ...graph } = workspace.graph ?? {};
  const { data, error } = useEngineQuery('graph', { ...workspace, ir: undefined, graph });
  if (data) return <GraphExplorer workspace={workspace} graph={data} subject={JSON.stringify(graph)} />;
  return (
    <>
      <GraphToolbar />
      <Pending error={error}>Building the graph…</Pending>
    </>
  );
}

interface ExplorerProps {
  readonly workspace: Workspace;
  readonly graph: GraphResult;
  readonly subject: string;
}

function GraphExplorer({ workspace, graph, subject }: ExplorerProps): ReactElement {
  const { clusters, fold, unfolded, focus, radius } = useGraphOptions();
  const { overview, view, picture, dot } = useMemo(() => {
    const asked = { clusters, fold, unfolded, focus, radius };
    const overview = chooseOverview(graph, asked);
    const view: GraphOptions = { ...asked, ...overview };
    const picture = framePicture(graph, view);
    return { overview, view, picture, dot: printDot(picture, view) };
  }, [graph, clusters, fold, unfolded, focus, radius]);

  const choice = useChoice();
  const highlight = useMemo(() => highlightNode(picture, choice.id, choice.revealToken), [picture, choice]);
  const linked = useLinkedNode(workspace, graph, picture);
  const isChosen = ({ id }: GraphNode): boolean => id === choice.id;
  const chosen: PictureNode | undefined = picture.nodes.find(isChosen) ?? graph.nodes.find(isChosen);

  function choose(node: GraphNode | undefined, revealToken?: object): void {
    useChoice.setState({ id: node?.id, revealToken }, true);
    const position = node && (node.position ?? graph.edges.find(({ to }) => to === node.id)?.position);
    if (position) linkToSource('graph', position);
    else setLink(undefined);
  }

  /** From a list, where the node may be out of the picture. */
  function goTo(node: GraphNode): void {
    const isDrawn = picture.nodes.some(({ id, foldedCount }) => id === node.id && !foldedCount);
    if (!isDrawn && (findFocus(graph, view.focus) || !view.fold)) updateGraphOptions({ focus: node.id });
    else if (!isDrawn && node.group !== undefined) updateGraphOptions({ unfolded: [...(unfolded ?? []), node.group] });
    choose(node, {});
  }

  function chooseElement(elementId: string | undefined): void {
    const [kind, index] = elementId?.split('-') ?? [];
    if (kind !== 'edge') return choose(picture.nodes[Number(index)]);
    const position = picture.edges[Number(index)]?.position;
    if (position) linkToSource('graph', position);
  }

  return (
    <>
      <GraphToolbar graph={graph} isFolded={view.fold} onFind={goTo} />
      <GraphBanner graph={graph} view={view} isOverview={overview !== undefined} />
      <div className="pane-body graph-body">
        {graph.nodes.length === 0 ? (
          <EmptyState icon={Network}>
            The graph is empty. It shows the programs, procedures and modules that its options let through.
          </EmptyState>
        ) : (
          <DotView
            dot={dot}
            label={`Dependency graph, ${formatCount(picture.nodes.length, 'node')}`}
            exportName="graph"
            subject={subject + JSON.stringify(view)}
            highlight={highlight ?? linked}
            onChoose={chooseElement}
          >
            <Legend />
          </DotView>
        )}
        {chosen && (
          <NodeDetails
            key={chosen.id}
            node={chosen}
            graph={chosen.foldedCount ? picture : graph}
            isFolded={view.fold === true}
            onGoTo={goTo}
            onClose={() => choose(undefined)}
          />
        )}
      </div>
    </>
  );
}

function highlightNode({ nodes, edges }: Picture, id: string | undefined, revealToken?: object): Highlight | undefined {
  const elementIds = new Map(nodes.map((node, index) => [node.id, `node-${index}`]));
  const chosen = id === undefined ? undefined : elementIds.get(id);
  if (chosen === undefined) return undefined;
  const related = edges.flatMap(({ from, to }, index) =>
    from === id || to === id ? [`edge-${index}`, elementIds.get(from === id ? to : from) ?? chosen] : [],
  );
  return { chosen, related, revealToken };
}
