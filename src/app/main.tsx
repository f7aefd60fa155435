import '../worker/forbid-eval.ts';
import './theme.css';
import './controls/controls.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './layout/App.tsx';
import { followAddress } from './share/address.ts';
import { runOnEachEdit } from './state/run.ts';
import { followTheme } from './state/theme.ts';

const root = document.getElementById('root');
if (!root) throw new Error('index.html has no #root.');

followTheme();
followAddress();
runOnEachEdit();
createRoot(root).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
