import type { ReactElement } from 'react';

export default function IrPane(): ReactElement {
  return <div className="pane" data-testid="ir-view" />;
}
