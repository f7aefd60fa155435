import { wrap, type Remote } from 'comlink';
import { overstayed, PluginOverstay, watchPlugins } from './plugin-watch.ts';
import type { EngineArguments, EngineMethod, EngineResult, EngineWorkerApi, Timed } from './protocol.ts';
import { SharedTexts } from './shared-texts.ts';
import { describeCrash, startEngineWorker } from './start-worker.ts';
import { Turns } from './turns.ts';

const RUN_LIMIT_SECONDS = 60;
/** A new worker starts with empty caches, so a run that nobody waits for may go on for a while. */
const ABANDONED_RUN_LIMIT_SECONDS = 5;
/** Longer than the gap between two keys of a word. */
const TYPING_REST_MILLISECONDS = 250;

interface Connection {
  readonly worker: Worker;
  readonly remote: Remote<EngineWorkerApi>;
  readonly loading: Promise<void>;
  texts?: SharedTexts;
}

class WorkerFailure extends Error {}

let connection: Connection | undefined;
const turns = new Turns();
let holdReason: string | undefined;

/**
 * Calls the engine in its worker. Calls take turns, so one whose signal aborts while it waits costs nothing.
 * An aborted call rejects, and never gives a result. This one waits for the urgent calls, and for typing to rest.
 */
export async function callEngine<Method extends EngineMethod>(
  method: Method,
  args: EngineArguments<Method>,
  signal: AbortSignal = new AbortController().signal,
): Promise<EngineResult<Method>> {
  return (await turns.take(false, () => runCall(method, args, signal))).result as EngineResult<Method>;
}

/** For what the diff needs. It goes ahead of all other calls. */
export function callEngineUrgently<Method extends EngineMethod>(
  method: Method,
  args: EngineArguments<Method>,
  signal: AbortSignal,
): Promise<Timed<EngineResult<Method>>> {
  return turns.take(true, () => runCall(method, args, signal)) as Promise<Timed<EngineResult<Method>>>;
}

/** Settles when a call that is not urgent could start. */
export function waitForTurn(): Promise<void> {
  return turns.take(false, () => Promise.resolve());
}

/** Keeps the worker free for the next key. */
export function expectTyping(): void {
  turns.holdBack(TYPING_REST_MILLISECONDS);
}

/** Until it is called without a reason, calls that would read a workspace fail with that reason. */
export function holdEngine(reason: string | undefined): void {
  holdReason = reason;
}

async function runCall(method: EngineMethod, args: readonly unknown[], signal: AbortSignal): Promise<Timed<unknown>> {
  signal.throwIfAborted();
  if (holdReason !== undefined && method !== 'steps') throw new Error(holdReason);
  const current = (connection ??= connect());
  const { worker, loading } = current;
  try {
    // Loading takes as long as the network does, so it has no time limit.
    await loading;
    signal.throwIfAborted();
    const result = await limitTime(watchPlugins(worker, exchange(current, method, args)), signal);
    signal.throwIfAborted();
    return result;
  } catch (error) {
    // After a trap, the parser's memory cannot be trusted.
    const hasTrapped = error instanceof Error && error.name === 'RuntimeError';
    // A worker remembers that a script could not be fetched, so only a new one tries again.
    const lacksScript = error instanceof Error && error.name === 'NetworkError';
    if (error instanceof WorkerFailure || error instanceof PluginOverstay || hasTrapped || lacksScript) {
      worker.terminate();
      connection = undefined;
    }
    if (error instanceof PluginOverstay) return runCall(method, args, signal);
    throw error;
  }
}

function connect(): Connection {
  const worker = startEngineWorker();
  const remote = wrap<EngineWorkerApi>(worker);
  return { worker, remote, loading: rejectOnCrash(worker, remote.load(overstayed).catch(failToLoad)) };
}

/** Once the worker's script fails, no call is ever answered. A lasting promise to race with would keep every result. */
function rejectOnCrash<Result>(worker: Worker, call: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    const fail = (event: ErrorEvent): void => reject(new WorkerFailure(describeCrash('The engine', event)));
    worker.addEventListener('error', fail);
    call.then(resolve, reject).finally(() => worker.removeEventListener('error', fail));
  });
}

/** After a failed call the two ends may remember different texts, so both start afresh. */
async function exchange(to: Connection, method: EngineMethod, args: readonly unknown[]): Promise<Timed<unknown>> {
  const startsAfresh = to.texts === undefined;
  const texts = to.texts ?? new SharedTexts();
  to.texts = undefined;
  const packed = args.map((arg) => texts.pack(arg));
  const answer = await rejectOnCrash(to.worker, to.remote.call(method, packed, startsAfresh));
  const result = texts.unpack(answer.result);
  texts.endCall();
  to.texts = texts;
  return { ...answer, result };
}

function failToLoad(cause: unknown): never {
  throw new WorkerFailure(`The parser could not be loaded. ${String(cause)}`, { cause });
}

async function limitTime<Result>(run: Promise<Result>, signal: AbortSignal): Promise<Result> {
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
