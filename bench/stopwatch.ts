import { createEngine, type Engine } from '../src/index.ts';

/** `cpu` counts all threads of the process, and suits a busy machine. */
export type Clock = 'wall' | 'cpu';

/** V8 takes about this many rounds to compile the job. Longer work gets there in fewer, so it has a limit in time. */
const WARM_UP_ROUNDS = 30;
const LONGEST_WARM_UP_MS = 10_000;

export function findMedian(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

export class Stopwatch {
  readonly rounds: number;
  readonly #clock: Clock;

  constructor(clock: Clock, rounds: number) {
    this.#clock = clock;
    this.rounds = rounds;
  }

  /** In milliseconds. */
  time(work: () => unknown): number {
    const start = this.#read();
    work();
    return this.#read() - start;
  }

  /** The median of what `measure` returns, once its code is warm. */
  async repeat(measure: () => Promise<number> | number): Promise<number> {
    const start = this.#read();
    for (let round = 0; round < WARM_UP_ROUNDS && this.#read() - start < LONGEST_WARM_UP_MS; round++) await measure();
    const times: number[] = [];
    for (let round = 0; round < this.rounds; round++) times.push(await measure());
    return findMedian(times);
  }

  /** Warm code and empty caches: each cache belongs to an engine, or is keyed on the nodes that one has read. */
  timeCold(work: (engine: Engine) => unknown): Promise<number> {
    return this.repeat(async () => {
      const engine = await createEngine();
      return this.time(() => work(engine));
    });
  }

  #read(): number {
    if (this.#clock === 'wall') return performance.now();
    const { user, system } = process.cpuUsage();
    return (user + system) / 1000;
  }
}
