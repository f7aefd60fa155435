import { isEmbedded } from '../embed/embedding.ts';
import { FIRST_EXAMPLE } from '../examples/examples.ts';
import { openSavedWork, openWorkspace } from '../state/session.ts';
import { listSavedWork } from './database.ts';
import { hasLocks } from './ownership.ts';
import { recallInTab } from './tab-memory.ts';

/** Some browsers never answer where storage is broken. */
const PATIENCE_MILLISECONDS = 5000;

/** Opens what this tab showed before, or else the latest work, or else the first example. */
export async function restoreWork(): Promise<void> {
  const { id, isBorrowed, workspace } = isEmbedded ? { workspace: FIRST_EXAMPLE.workspace } : recallInTab();
  if (!workspace) {
    const saved = await Promise.race([listSavedWork().catch(() => []), giveUp()]);
    const chosen =
      saved.find((work) => work.id === id) ?? saved.toSorted((left, right) => right.changedAt - left.changedAt)[0];
    if (chosen && (await openSavedWork(chosen.id, !hasLocks && chosen.id === id && !isBorrowed))) return;
  }
  openWorkspace(workspace ?? FIRST_EXAMPLE.workspace, 'the example');
}

function giveUp(): Promise<never[]> {
  return new Promise((resolve) => setTimeout(() => resolve([]), PATIENCE_MILLISECONDS));
}
