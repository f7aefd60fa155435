import { ExternalLink } from 'lucide-react';
import { Fragment, useEffect, useSyncExternalStore, type ReactElement } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { encodePermalink } from '../../engine/permalink.ts';
import { Notices } from '../layout/Notices.tsx';
import { PaneStack } from '../layout/PaneStack.tsx';
import { StatusBar } from '../layout/StatusBar.tsx';
import { useHasGuide } from '../note/guide-state.ts';
import { stampWorkspace } from '../share/stamp.ts';
import { showNotice } from '../state/notices.ts';
import type { Pane } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';
import './embed.css';
import { EMBEDDABLE_PANES, getPageAddress, unknownPaneNames } from './embedding.ts';

const CODE_WIDTH = 370;
const SIDE_WIDTH = 300;

const isSide = (pane: Pane | undefined): boolean => pane === 'guide' || pane === 'pipeline';

/** The richest arrangement that fits: a column for each input, the pipeline among the results' tabs, or only tabs. */
function arrangeColumns(panes: readonly Pane[], width: number): Pane[][] {
  const arrange = (alone: readonly Pane[]): Pane[][] => {
    const columns = [
      ...panes.filter((pane) => alone.includes(pane)).map((pane) => [pane]),
      panes.filter((pane) => !alone.includes(pane)),
    ];
    return columns.filter((column) => column.length > 0);
  };
  const fits = (columns: Pane[][]): boolean =>
    columns.reduce((sum, column) => sum + (column.every(isSide) ? SIDE_WIDTH : CODE_WIDTH), 0) <= width;
  const choices = [['guide', 'source', 'pipeline'], ['guide', 'source'], [panes[0] ?? 'source']] as const;
  return choices.map(arrange).find(fits) ?? arrange([]);
}

function watchWidth(onChange: () => void): () => void {
  addEventListener('resize', onChange);
  return () => removeEventListener('resize', onChange);
}

function reportUnknownPanes(): void {
  if (unknownPaneNames.length === 0) return;
  const message = `There is no pane named ${unknownPaneNames.join(' or ')}. The panes are ${EMBEDDABLE_PANES.join(', ')}.`;
  showNotice({ kind: 'error', message });
}

/** The page without its header, and with only some panes. */
export default function EmbeddedPage({ panes }: { panes: readonly Pane[] }): ReactElement {
  const width = useSyncExternalStore(watchWidth, () => innerWidth);
  const hasGuide = useHasGuide();
  useEffect(reportUnknownPanes, []);
  const shown = panes.filter((pane) => pane !== 'guide' || hasGuide || panes.length === 1);
  const columns = arrangeColumns(shown, width);
  return (
    <div className="pane embedded">
      <main className="pane-body">
        <Group key={columns.join(';')}>
          {columns.map((column, index) => (
            <Fragment key={column[0]}>
              {index > 0 && <Separator className="separator" aria-label="Resize the panes" />}
              <Panel minSize={200} defaultSize={column.every(isSide) && columns.length > 1 ? SIDE_WIDTH : undefined}>
                <PaneStack panes={column} first={column.find((pane) => pane !== 'pipeline')} />
              </Panel>
            </Fragment>
          ))}
        </Group>
        <Notices />
      </main>
      <div className="embedded-foot">
        <StatusBar />
        <OpenInRefort />
      </div>
    </div>
  );
}

function OpenInRefort(): ReactElement {
  // Deflating the workspace on each keystroke would be wasted, so the link is made when it is about to be used.
  function refresh({ currentTarget }: { currentTarget: HTMLAnchorElement }): void {
    currentTarget.href = getPageAddress() + encodePermalink(stampWorkspace(useWorkspace.getState()));
  }
  return (
    <a
      href={getPageAddress() + location.hash}
      target="_blank"
      rel="noopener"
      onFocus={refresh}
      onPointerDown={refresh}
      onClick={refresh}
    >
      Open in Refort <ExternalLink aria-hidden />
    </a>
  );
}
