// A tab writes only to work whose lock it holds. Other tabs may show that work, and save their changes as a copy.

/** A page that is reloaded may hold its locks a moment longer. */
const PATIENCE_MILLISECONDS = 250;

const releases = new Map<string, () => void>();
/** Browsers offer locks only over HTTPS and on localhost. */
const locks: LockManager | undefined = navigator.locks;

export const hasLocks = locks !== undefined;

/** `crypto.randomUUID` too is missing over plain HTTP. */
export const makeWorkId = (): string => crypto.getRandomValues(new Uint32Array(3)).join('-');

/** Tells whether this tab now holds the lock, which it does until it releases it or closes. */
export async function claimWork(id: string): Promise<boolean> {
  if (releases.has(id)) return true;
  // On a busy machine even a free lock may outlast the patience, so the first try sets no time.
  return (
    (await tryLock(id, { ifAvailable: true })) || tryLock(id, { signal: AbortSignal.timeout(PATIENCE_MILLISECONDS) })
  );
}

function tryLock(id: string, options: LockOptions): Promise<boolean> {
  return new Promise((resolve) => {
    function hold(lock: Lock | null): Promise<void> | undefined {
      resolve(lock !== null);
      return lock ? new Promise((release) => releases.set(id, release)) : undefined;
    }
    if (locks) locks.request(`refort.work/${id}`, options, hold).catch(() => resolve(false));
    else resolve(false);
  });
}

export function releaseWork(id: string): void {
  releases.get(id)?.();
  releases.delete(id);
}
