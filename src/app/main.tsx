import '../worker/forbid-eval.ts';
import './theme.css';
import './controls/controls.css';
import { lazy, StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { embeddedPanes } from './embed/embedding.ts';
import { App } from './layout/App.tsx';
import { followAddress } from './share/address.ts';
import { runOnEachEdit } from './state/run.ts';
import { followTheme } from './state/theme.ts';

const EmbeddedPage = lazy(() => import('./embed/EmbeddedPage.tsx'));

const root = document.getElementById('root');
if (!root) throw new Error('index.html has no #root.');

followTheme();
followAddress();
runOnEachEdit();
createRoot(root).render(<StrictMode>{embeddedPanes ? <EmbeddedPage panes={embeddedPanes} /> : <App />}</StrictMode>);
