import type { ReactElement } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { INSPECTOR_PANES, type Pane } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';
import { PaneStack } from './PaneStack.tsx';

const RESULT_PANES: readonly Pane[] = ['output', ...INSPECTOR_PANES];

/** Four columns would leave the code no room, so beside a guide the results go under the source. */
export function GuidedPanes(): ReactElement {
  const isRoomy = innerWidth >= 1280;
  // Each lesson starts with its output in sight.
  const lesson = useWorkspace((workspace) => workspace.lesson);
  return (
    <Group>
      <Panel id="guide" defaultSize={isRoomy ? 440 : 320} minSize={260}>
        <PaneStack panes={['guide']} />
      </Panel>
      <Separator className="separator" aria-label="Resize the text" />
      <Panel id="code" minSize={280}>
        <Group orientation="vertical">
          <Panel id="guided-source" defaultSize="54%" minSize={100}>
            <PaneStack panes={['source']} />
          </Panel>
          <Separator className="separator" aria-label="Resize the source" />
          <Panel id="guided-results" minSize={36}>
            <PaneStack key={lesson} panes={RESULT_PANES} />
          </Panel>
        </Group>
      </Panel>
      <Separator className="separator" aria-label="Resize the pipeline" />
      <Panel id="guided-pipeline" defaultSize={isRoomy ? 290 : 240} minSize={240}>
        <PaneStack panes={['pipeline']} />
      </Panel>
    </Group>
  );
}
