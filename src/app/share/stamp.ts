// What a link or a saved workspace holds beyond the input: the view, and the release that made it.
import { version } from '../../../package.json';
import type { Workspace } from '../../engine/workspace.ts';
import { showNotice } from '../state/notices.ts';
import { getStepKey } from '../state/pipeline.ts';
import { openWorkspace } from '../state/session.ts';
import { withFields } from '../state/values.ts';
import { ALL_PANES, INSPECTOR_PANES, useView } from '../state/view.ts';
import { useWorkspace } from '../state/workspace.ts';

const OUTPUT_MODES = ['diff', 'code'] as const;
/** A stranger's link may hold any text in place of a version. */
const LONGEST_VERSION = 32;

/** A file or a step that this workspace lacks is left out of the view. */
export function stampWorkspace(workspace: Workspace): Workspace {
  const { openFileName, openPluginName, chosenStepKey, narrowPane, inspectorPane, outputMode } = useView.getState();
  const step = workspace.pipeline?.findIndex((entry) => getStepKey(entry) === chosenStepKey) ?? -1;
  const view = withFields<NonNullable<Workspace['view']>>(
    { pane: narrowPane, inspector: inspectorPane, output: outputMode },
    {
      file: workspace.files.find(({ name }) => name === openFileName)?.name,
      plugin: workspace.plugins?.find(({ name }) => name === openPluginName)?.name,
      step: step < 0 ? undefined : step,
    },
  );
  return { ...workspace, view, madeWith: version };
}

/** Opens a workspace as its maker saw it. `description` is what it came from, such as "the link". */
export function openStamped({ view, madeWith, ...workspace }: Workspace, description: string): void {
  openWorkspace(workspace, description);
  if (view) restoreView(view);
  if (madeWith === undefined || madeWith === version) return;
  const versions = `Refort ${madeWith.slice(0, LONGEST_VERSION)} made ${description}, and this page is Refort ${version}`;
  showNotice({ kind: 'info', message: `${versions}. Its results may differ here.`, isLasting: true });
}

function restoreView({ file, plugin, step, pane, inspector, output }: NonNullable<Workspace['view']>): void {
  const entry = step === undefined ? undefined : useWorkspace.getState().pipeline?.[step];
  useView.setState((current) => ({
    openFileName: file,
    openPluginName: plugin,
    chosenStepKey: entry && getStepKey(entry),
    narrowPane: ALL_PANES.find((known) => known === pane) ?? current.narrowPane,
    inspectorPane: INSPECTOR_PANES.find((known) => known === (inspector ?? pane)) ?? current.inspectorPane,
    outputMode: OUTPUT_MODES.find((known) => known === output) ?? current.outputMode,
  }));
}
