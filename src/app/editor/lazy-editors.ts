import { lazy } from 'react';
import { create } from 'zustand';

/** Whether Monaco has arrived, or has failed to. */
export const useEditorsSettled = create<boolean>(() => false);

// Monaco is most of the page's weight, so nothing outside this folder imports it before the first paint.
const editors = import('./editors.ts').finally(() => useEditorsSettled.setState(true, true));

export const SourceEditor = lazy(async () => ({ default: (await editors).SourceEditor }));
export const CodeViewer = lazy(async () => ({ default: (await editors).CodeViewer }));
export const DiffViewer = lazy(async () => ({ default: (await editors).DiffViewer }));
