import { create } from 'zustand';
import { isEmbedded } from '../embed/embedding.ts';

const STORAGE_KEY = 'refort.lessons';

/** The ids of the lessons whose tasks the user has done. */
export const useProgress = create<{ readonly done: readonly string[] }>(() => ({ done: readDone() }));

addEventListener('storage', ({ key }) => {
  if (key === STORAGE_KEY && !isEmbedded) useProgress.setState({ done: readDone() });
});

export function markDone(id: string): void {
  const done = [...new Set([...readDone(), ...useProgress.getState().done, id])];
  useProgress.setState({ done });
  try {
    if (!isEmbedded) localStorage.setItem(STORAGE_KEY, done.join());
  } catch {
    // With storage blocked, progress lasts for this visit.
  }
}

function readDone(): string[] {
  try {
    return isEmbedded ? [] : (localStorage.getItem(STORAGE_KEY)?.split(',') ?? []);
  } catch {
    return [];
  }
}
