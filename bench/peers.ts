import { spawnSync } from 'node:child_process';
import script from './peers.py?raw';
import { findMedian, type Clock } from './stopwatch.ts';

type Task = 'loki-job' | 'loki-read' | 'loki-graph' | 'pyfortool-job' | 'pyfortool-read';

/** What peers.py exits with where it can't import the peer. */
const NOT_INSTALLED = 3;

export class Peers {
  readonly #python: string | undefined;
  readonly #clock: Clock;

  /** Without a Python, no peer is timed. */
  constructor(python: string | undefined, clock: Clock) {
    this.#python = python;
    this.#clock = clock;
  }

  /** The median in milliseconds, without Python's start and imports. Undefined for a peer that is absent or fails. */
  time(task: Task, path: string, seeds: readonly string[] = []): number | undefined {
    if (this.#python === undefined) return undefined;
    const input = JSON.stringify({ task, path, seeds, clock: this.#clock });
    const result = spawnSync(this.#python, ['-c', script], { input, encoding: 'utf8', maxBuffer: 2 ** 28 });
    if (result.error || result.status === NOT_INSTALLED) return undefined;
    for (const remark of result.stdout.trimEnd().split('\n').slice(0, -1)) console.error(remark);
    if (result.status === 0) return findMedian(JSON.parse(lastLineOf(result.stdout)) as number[]);
    console.error(`${task} failed: ${lastLineOf(result.stderr)}`);
    return undefined;
  }
}

const lastLineOf = (text: string): string => text.trimEnd().split('\n').at(-1) ?? '';
