import '../worker/forbid-eval.ts';
import './theme.css';
import './controls/controls.css';
import { lazy, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { PaneBoundary } from './controls/PaneBoundary.tsx';
import { embeddedPanes, isEmbedded } from './embed/embedding.ts';
import { App } from './layout/App.tsx';
import { leaveEditorsOnEscapeTab } from './layout/leave-editor.ts';
import { watchForMissingScripts, workOffline } from './offline/updates.ts';
import { lintAfterEachRun } from './problems/lint-run.ts';
import { listenForPipelineKeys } from './pipeline/pipeline-keys.ts';
import { followAddress } from './share/address.ts';
import { recordPipelineHistory } from './state/pipeline-history.ts';
import { runOnEachEdit } from './state/run.ts';
import { saveEachEdit } from './state/session.ts';
import { followTheme } from './state/theme.ts';
import { saveOnLeaving } from './storage/autosave.ts';
import { watchForHangs } from './storage/hangs.ts';

const EmbeddedPage = lazy(() => import('./embed/EmbeddedPage.tsx'));

const root = document.getElementById('root');
if (!root) throw new Error('index.html has no #root.');

followTheme();
leaveEditorsOnEscapeTab();
recordPipelineHistory();
listenForPipelineKeys();
watchForMissingScripts();
saveEachEdit();
if (!isEmbedded) {
  saveOnLeaving();
  watchForHangs();
  workOffline();
}
void followAddress().then(() => {
  lintAfterEachRun();
  runOnEachEdit();
  createRoot(root).render(
    <StrictMode>
      <PaneBoundary>{embeddedPanes ? <EmbeddedPage panes={embeddedPanes} /> : <App />}</PaneBoundary>
    </StrictMode>,
  );
});
