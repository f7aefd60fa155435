import { wrap, type Remote } from 'comlink';
import type { GraphvizApi } from './graphviz.worker.ts';
import { describeCrash } from './start-worker.ts';

interface Connection {
  readonly worker: Worker;
  readonly remote: Remote<GraphvizApi>;
}

/** A new worker takes about this long to start, so an abandoned layout may go on as long before it is ended. */
const GRACE_MILLISECONDS = 500;

let idle: Connection | undefined;

function connect(): Connection {
  const worker = new Worker(new URL('./graphviz.worker.ts', import.meta.url), { type: 'module' });
  return { worker, remote: wrap<GraphvizApi>(worker) };
}

/** Each call has a worker to itself, since Graphviz can be stopped only by ending its worker. */
async function callGraphviz<Result>(
  call: (remote: Remote<GraphvizApi>) => Promise<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  signal?.throwIfAborted();
  const connection = idle ?? connect();
  idle = undefined;
  const listening = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const interruption = new Promise<never>((_resolve, reject) => {
    const fail = (event: ErrorEvent): void => reject(new Error(describeCrash('Graphviz', event)));
    const abandon = (): void => void (timer = setTimeout(() => reject(signal?.reason), GRACE_MILLISECONDS));
    connection.worker.addEventListener('error', fail, { signal: listening.signal });
    signal?.addEventListener('abort', abandon, { signal: listening.signal });
  });
  try {
    const result = await Promise.race([call(connection.remote), interruption]);
    idle ??= connection;
    signal?.throwIfAborted();
    return result;
  } finally {
    listening.abort();
    clearTimeout(timer);
    if (idle !== connection) connection.worker.terminate();
  }
}

let latestLayout: Promise<unknown> = Promise.resolve();

/** Layouts take turns, so that typing starts no crowd of workers. */
export function layOutSvg(dot: string, signal: AbortSignal): Promise<string> {
  const layout = latestLayout.then(() => callGraphviz((remote) => remote.svg(dot), signal));
  latestLayout = layout.catch(() => undefined);
  return layout;
}

export const layOutPdf = (dot: string): Promise<Uint8Array> => callGraphviz((remote) => remote.pdf(dot));
