export const startEngineWorker = (): Worker =>
  new Worker(new URL('./engine.worker.ts', import.meta.url), { type: 'module' });

/** The event has no message where the script could not be fetched. */
export function describeCrash(subject: string, { message }: ErrorEvent): string {
  return `${subject} stopped: ${message || 'its script could not be loaded'}.`;
}
