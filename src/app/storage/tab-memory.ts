// What this tab shows, so that a reload comes back to it whatever other tabs have done since.
import { parseWorkspace, type Workspace } from '../../engine/workspace.ts';
import { isEmbedded } from '../embed/embedding.ts';
import { isRecord } from '../state/values.ts';
import { readItem, writeItem } from './web-storage.ts';

const KEY = 'refort.tab';

interface TabMemory {
  readonly id?: string;
  readonly isBorrowed?: boolean;
  /** An example or a lesson that is not edited yet. */
  readonly workspace?: Workspace;
}

export function rememberInTab(memory: TabMemory): void {
  // A link is in the address bar. Without it, the address should lead back to the user's own work.
  const isLink = memory.workspace !== undefined && location.hash !== '';
  if (!isEmbedded && !isLink) writeItem('sessionStorage', KEY, memory);
}

export function recallInTab(): TabMemory {
  const memory = readItem('sessionStorage', KEY);
  if (!isRecord(memory)) return {};
  if (typeof memory.id === 'string') return { id: memory.id, isBorrowed: memory.isBorrowed === true };
  // Only a reload comes back to an example. Any other visit is for the user's own work.
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  try {
    return navigation?.type === 'reload' ? { workspace: parseWorkspace(memory.workspace) } : {};
  } catch {
    return {};
  }
}
