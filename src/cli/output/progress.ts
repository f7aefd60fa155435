// One line on a terminal that is written over. A pipe or a file gets none of it.
import type { Progress } from '../../engine/progress.ts';

const ERASE_LINE = '\r\x1b[K';
/** A short run shows nothing. */
const QUIET_MILLISECONDS = 700;
const REDRAW_MILLISECONDS = 100;

let shown: { readonly activity: string; readonly time: number } | undefined;

export function showProgress({ activity, done, total }: Progress): void {
  // A step's id may come from a stranger's link.
  showProgressLine(activity, `${activity.replace(/[^\w-]/g, '?')} (${done} of ${total} done)`);
}

/** A new activity is shown at once, and news of the same one only now and then. */
export function showProgressLine(activity: string, line: string): void {
  const time = performance.now();
  if (!process.stderr.isTTY || process.env.TERM === 'dumb' || time < QUIET_MILLISECONDS) return;
  if (shown?.activity === activity && time < shown.time + REDRAW_MILLISECONDS) return;
  shown = { activity, time };
  process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
}

export function clearProgress(): void {
  if (shown) process.stderr.write(ERASE_LINE);
  shown = undefined;
}
