import { Maximize2, Minimize2 } from 'lucide-react';
import { lazy, useState, type ComponentType, type ReactElement, type ReactNode } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { IconButton } from '../controls/Button.tsx';
import { PaneBoundary } from '../controls/PaneBoundary.tsx';
import { GoalReminder } from '../lessons/GoalReminder.tsx';
import { useHasGuide } from '../note/guide-state.ts';
import { OutputPane } from '../output/OutputPane.tsx';
import { PipelinePane } from '../pipeline/PipelinePane.tsx';
import { ProblemCount } from '../problems/ProblemCount.tsx';
import { SourcePane } from '../source/SourcePane.tsx';
import { INSPECTOR_PANES, showPane, useView, type Pane } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';

const PANES: Record<Pane, { readonly title: string; readonly Content: ComponentType }> = {
  guide: { title: 'Guide', Content: lazy(() => import('../note/GuidePane.tsx')) },
  source: { title: 'Source', Content: SourcePane },
  pipeline: { title: 'Pipeline', Content: PipelinePane },
  output: { title: 'Output', Content: OutputPane },
  ir: { title: 'IR', Content: lazy(() => import('../ir/IrPane.tsx')) },
  graph: { title: 'Graph', Content: lazy(() => import('../graph/GraphPane.tsx')) },
  problems: { title: 'Problems', Content: lazy(() => import('../problems/ProblemsPane.tsx')) },
  plugins: { title: 'Plugins', Content: lazy(() => import('../plugins/PluginsPane.tsx')) },
};

const PIPELINE_WIDTH = innerWidth < 1280 ? 250 : 290;

export function NarrowPanes(): ReactElement {
  const guide: Pane[] = useHasGuide() ? ['guide'] : [];
  const shown = useView(({ narrowPane }) => (narrowPane === 'guide' ? (guide[0] ?? 'source') : narrowPane));
  return (
    <div className="pane narrow">
      <PaneTabs panes={[...guide, 'source', 'pipeline', 'output', ...INSPECTOR_PANES]} shown={shown} />
      {shown !== 'guide' && <GoalReminder />}
    </div>
  );
}

export function WidePanes(): ReactElement {
  const shown = useView((view) => view.inspectorPane);
  const [isEnlarged, setEnlarged] = useState(false);
  const inspector = (
    <PaneTabs panes={INSPECTOR_PANES} shown={shown}>
      <IconButton
        icon={isEnlarged ? Minimize2 : Maximize2}
        label={isEnlarged ? 'Bring back the pipeline and the output' : 'Enlarge this pane'}
        onPress={() => setEnlarged(!isEnlarged)}
      />
    </PaneTabs>
  );
  return (
    <Group>
      <Panel id="source" defaultSize="36%" minSize={220}>
        <PaneSection pane="source" />
      </Panel>
      <Separator className="separator" aria-label="Resize the source" />
      <Panel id="results" minSize={560}>
        <Group>
          {!isEnlarged && (
            <Panel id="pipeline" defaultSize={PIPELINE_WIDTH} minSize={240}>
              <PaneSection pane="pipeline" />
            </Panel>
          )}
          {!isEnlarged && <Separator className="separator" aria-label="Resize the pipeline" />}
          <Panel id="views" minSize={300}>
            <Group orientation="vertical">
              {!isEnlarged && (
                <Panel id="output" defaultSize="60%" minSize={100}>
                  <PaneSection pane="output" />
                </Panel>
              )}
              {!isEnlarged && <Separator className="separator" aria-label="Resize the output" />}
              <Panel id="inspector" minSize={36}>
                {inspector}
              </Panel>
            </Group>
          </Panel>
        </Group>
      </Panel>
    </Group>
  );
}

export function PaneSection({ pane }: { pane: Pane }): ReactElement {
  return (
    <section className="pane" aria-label={PANES[pane].title}>
      <PaneContent pane={pane} />
    </section>
  );
}

function PaneContent({ pane }: { pane: Pane }): ReactElement {
  const { Content } = PANES[pane];
  return (
    <PaneBoundary>
      <Content />
    </PaneBoundary>
  );
}

interface PaneTabsProps {
  readonly panes: readonly Pane[];
  readonly shown: Pane;
  /** Controls at the end of the row of tabs. */
  readonly children?: ReactNode;
}

export function PaneTabs({ panes: offered, shown: wanted, children }: PaneTabsProps): ReactElement {
  const hasPlugins = useWorkspace(({ plugins = [] }) => plugins.length > 0);
  const panes = offered.filter((pane) => pane !== 'plugins' || hasPlugins);
  const shown = wanted === 'plugins' && !hasPlugins ? panes[0] : wanted;
  return (
    <Tabs className="pane" selectedKey={shown} onSelectionChange={(key) => showPane(key as Pane)}>
      <div className="toolbar with-tabs pane-tabs">
        <TabList className="tab-list" aria-label="Panes">
          {panes.map((pane) => (
            <Tab key={pane} id={pane} className="tab">
              {PANES[pane].title}
              {pane === 'problems' && <ProblemCount />}
            </Tab>
          ))}
        </TabList>
        {children}
      </div>
      {panes.map((pane) => (
        <TabPanel key={pane} id={pane} className="pane-body">
          <PaneContent pane={pane} />
        </TabPanel>
      ))}
    </Tabs>
  );
}
