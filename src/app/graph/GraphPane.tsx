import type { ReactElement } from 'react';

export default function GraphPane(): ReactElement {
  return <div className="pane" data-testid="graph-view" />;
}
