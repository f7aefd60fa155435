// The tasks that Chromium's threads run for the page.
import type { Session } from './page-session.ts';

/** In milliseconds. */
interface Task {
  readonly wall: number;
  readonly cpu: number;
}

/** Times are in microseconds. */
interface TraceEvent {
  readonly name: string;
  readonly pid: number;
  readonly tid: number;
  readonly dur?: number;
  readonly tdur?: number;
  readonly args?: { readonly name?: string };
}

export async function traceTasks(
  { browser, page }: Session,
  work: () => Promise<unknown>,
): Promise<{ main: Task[]; workers: Task[] }> {
  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline'] });
  await work();
  const { traceEvents } = JSON.parse((await browser.stopTracing()).toString()) as { traceEvents: TraceEvent[] };
  const threadOf = ({ pid, tid }: TraceEvent): string => `${pid} ${tid}`;
  const listTasks = (threadName: string): Task[] => {
    const threads = new Set(
      traceEvents.filter(({ name, args }) => name === 'thread_name' && args?.name === threadName).map(threadOf),
    );
    const tasks = traceEvents.filter((event) => event.name === 'RunTask' && threads.has(threadOf(event)));
    if (tasks.length === 0) throw new Error(`The trace holds no task of ${threadName}.`);
    return tasks.map(({ dur = 0, tdur = 0 }) => ({ wall: dur / 1000, cpu: tdur / 1000 }));
  };
  return { main: listTasks('CrRendererMain'), workers: listTasks('DedicatedWorker thread') };
}
