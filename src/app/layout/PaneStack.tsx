import { useState, type ReactElement } from 'react';
import { useView, type Pane } from '../state/view.ts';
import { PaneSection, PaneTabs } from './Panes.tsx';

interface PaneStackProps {
  readonly panes: readonly Pane[];
  /** The one to show until another is asked for. */
  readonly first?: Pane;
}

/** One pane, or several as tabs. It shows the one of them that was last asked for. */
export function PaneStack({ panes, first }: PaneStackProps): ReactElement {
  const [initial = 'source'] = panes;
  const asked = useView((view) => view.narrowPane);
  const [shown, setShown] = useState(first ?? initial);
  if (asked !== shown && panes.includes(asked)) setShown(asked);
  return panes.length > 1 ? <PaneTabs panes={panes} shown={shown} /> : <PaneSection pane={initial} />;
}
