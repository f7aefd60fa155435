import { useMemo } from 'react';
import type { LineRange } from '../../engine/loop-info.ts';
import type { Workspace } from '../../engine/workspace.ts';
import type { Graph, GraphNode } from '../../graph/graph.ts';
import type { Picture } from '../../graph/picture.ts';
import type { Position } from '../../source/diagnostic.ts';
import { useLink } from '../links/link-state.ts';
import { listHolders, overlaps } from '../links/match-link.ts';
import { useSourceMap } from '../links/source-maps.ts';
import type { Highlight } from './drawing/DotView.tsx';

const isWithin = (position: Position | undefined, range: LineRange): boolean =>
  position !== undefined && overlaps(range, { ...position, endLine: position.line });

/** For the cursor of another pane: the node that holds its statement, and the edges that the statement gives rise to. */
export function useLinkedNode(workspace: Workspace, graph: Graph, picture: Picture): Highlight | undefined {
  const link = useLink((state) => (state.link?.from === 'graph' ? undefined : state.link));
  const file = link?.copy?.file ?? link?.source.file ?? '';
  const stage = workspace.graph?.stage === 'before' ? 0 : (workspace.pipeline?.length ?? 0);
  const { map } = useSourceMap(workspace, link && { file, stage });

  return useMemo(() => {
    if (!link || !map) return undefined;
    const isFile = ({ kind, id }: GraphNode): boolean => kind === 'file' && id === file;
    const definedIn = (range: LineRange): GraphNode | [] =>
      graph.nodes.find(({ kind, position }) => kind !== 'file' && isWithin(position, range)) ?? [];
    const node = graph.nodes.find(isFile) ?? listHolders(link, map, { file, stage }).flatMap(definedIn)[0];
    const index = picture.nodes.findIndex(({ id, group, foldedCount }) =>
      foldedCount ? group === node?.group : id === node?.id,
    );
    if (!node || index < 0) return undefined;
    const related = picture.edges.flatMap(({ position }, edge) =>
      isWithin(position, link.source) ? `edge-${edge}` : [],
    );
    return { chosen: `node-${index}`, related, keepsOthers: true, revealToken: link };
  }, [link, map, graph, picture, file, stage]);
}
