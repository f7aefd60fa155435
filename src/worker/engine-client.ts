import { wrap, type Remote } from 'comlink';
import type { EngineArguments, EngineMethod, EngineResult, EngineWorkerApi, Timed } from './protocol.ts';

const RUN_LIMIT_SECONDS = 60;
/** A new worker starts with empty caches, so a run that nobody waits for may go on for a while. */
const ABANDONED_RUN_LIMIT_SECONDS = 5;

interface Connection {
  readonly worker: Worker;
  readonly remote: Remote<EngineWorkerApi>;
  /** Rejects when the worker's script fails, in which case no call is ever answered. */
  readonly crash: Promise<never>;
}

class WorkerFailure extends Error {}

let connection: Connection | undefined;
let queue: Promise<unknown> = Promise.resolve();

/**
 * Calls the engine in its worker. Calls take turns, so one whose signal aborts while it waits costs nothing.
 * An aborted call rejects, and never gives a result.
 */
export async function callEngine<Method extends EngineMethod>(
  method: Method,
  args: EngineArguments<Method>,
  signal: AbortSignal,
): Promise<EngineResult<Method>> {
  return (await timeEngineCall(method, args, signal)).result;
}

export function timeEngineCall<Method extends EngineMethod>(
  method: Method,
  args: EngineArguments<Method>,
  signal: AbortSignal,
): Promise<Timed<EngineResult<Method>>> {
  const result = queue.then(() => runCall(method, args, signal));
  queue = result.catch(() => undefined);
  return result as Promise<Timed<EngineResult<Method>>>;
}

async function runCall(method: EngineMethod, args: readonly unknown[], signal: AbortSignal): Promise<unknown> {
  signal.throwIfAborted();
  connection ??= connect();
  const { worker, remote, crash } = connection;
  try {
    // Loading takes as long as the network does, so it has no time limit.
    await Promise.race([remote.load().catch(failToLoad), crash]);
    signal.throwIfAborted();
    const result = await limitTime(Promise.race([remote.call(method, args), crash]), signal);
    signal.throwIfAborted();
    return result;
  } catch (error) {
    // After a trap, the parser's memory cannot be trusted.
    const hasTrapped = error instanceof Error && error.name === 'RuntimeError';
    if (error instanceof WorkerFailure || hasTrapped) {
      worker.terminate();
      connection = undefined;
    }
    throw error;
  }
}

function connect(): Connection {
  const worker = new Worker(new URL('./engine.worker.ts', import.meta.url), { type: 'module' });
  const crash = new Promise<never>((_resolve, reject) => {
    worker.addEventListener('error', (event) => {
      reject(new WorkerFailure(`The engine stopped: ${event.message || 'its script could not be loaded'}.`));
    });
  });
  return { worker, remote: wrap<EngineWorkerApi>(worker), crash };
}

function failToLoad(cause: unknown): never {
  throw new WorkerFailure(`The parser could not be loaded. ${String(cause)}`, { cause });
}

async function limitTime(run: Promise<unknown>, signal: AbortSignal): Promise<unknown> {
  let timer: ReturnType<typeof setInterval> | undefined;
  const overstay = new Promise<never>((_resolve, reject) => {
    // Ticks are counted, and not the clock read, so that a computer's sleep does not end a run.
    let seconds = 0;
    timer = setInterval(() => {
      seconds += 1;
      if (seconds < (signal.aborted ? ABANDONED_RUN_LIMIT_SECONDS : RUN_LIMIT_SECONDS)) return;
      reject(
        new WorkerFailure(`The run took more than ${seconds} s and was stopped. Switch off a step, or close files.`),
      );
    }, 1000);
  });
  try {
    return await Promise.race([run, overstay]);
  } finally {
    clearInterval(timer);
  }
}
