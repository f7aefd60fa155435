import { useEditorsSettled } from '../editor/lazy-editors.ts';
import { showNotice } from '../state/notices.ts';
import { useRun } from '../state/run.ts';
import { saveNow } from '../storage/autosave.ts';

/** The whole site is fetched for offline use, but only once the first result has had the network to itself. */
const REST_MILLISECONDS = 3000;

let registration: ServiceWorkerRegistration | undefined;
let isReloading = false;
let hasMissedScript = false;

export const isScriptMissing = (): boolean => hasMissedScript;

export function workOffline(): void {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  const stops = [useRun.subscribe(check), useEditorsSettled.subscribe(check)];
  function check(): void {
    if (useRun.getState().isRunning || !useEditorsSettled.getState()) return;
    for (const stop of stops) stop();
    // Where the browser refuses, the page works as long as it is online.
    setTimeout(() => void register().catch(() => undefined), REST_MILLISECONDS);
  }
}

async function register(): Promise<void> {
  const { serviceWorker } = navigator;
  let { controller } = serviceWorker;
  serviceWorker.addEventListener('controllerchange', () => {
    if (controller && !isReloading) offerReload('Another tab has taken up a new version of Refort.');
    controller = serviceWorker.controller;
  });

  const registered = await serviceWorker.register('./service-worker.js');
  registration = registered;
  function offerUpdate(): void {
    if (registered.waiting && serviceWorker.controller) offerReload('A new version of Refort is ready.');
    registered.installing?.addEventListener('statechange', offerUpdate);
  }
  registered.addEventListener('updatefound', offerUpdate);
  offerUpdate();
  document.addEventListener('visibilitychange', () => {
    if (!document.hidden) registered.update().catch(() => undefined);
  });
}

/** A browser remembers that a script could not be fetched, so only a reload helps. */
export function watchForMissingScripts(): void {
  addEventListener('vite:preloadError', () => {
    hasMissedScript = true;
    offerReload('A part of the page could not be fetched: you are offline, or there is a new version.');
  });
}

function offerReload(message: string): void {
  const action = { label: 'Reload', run: () => void reloadPage() };
  showNotice({ kind: 'info', topic: 'reload', message, action, isLasting: true });
}

/** Saves the work first, and takes up a version that is waiting. */
export async function reloadPage(): Promise<void> {
  await saveNow();
  const waiting = registration?.waiting;
  if (!waiting) return location.reload();
  isReloading = true;
  waiting.addEventListener('statechange', () => {
    if (waiting.state === 'activated' || waiting.state === 'redundant') location.reload();
  });
  waiting.postMessage('take-over');
}
