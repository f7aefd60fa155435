import type { Inputs } from './inputs.ts';
import type { Peers } from './peers.ts';
import type { Stopwatch } from './stopwatch.ts';

export interface Bench {
  readonly inputs: Inputs;
  readonly peers: Peers;
  readonly stopwatch: Stopwatch;
}

/** One line of the report. */
export interface Row {
  readonly what: string;
  readonly value: number;
  /** Absent: milliseconds. */
  readonly unit?: string;
  /** What it is compared with, in the same unit. The value is missing for a peer that is not installed. */
  readonly against?: { readonly name: string; readonly value: number | undefined };
  /** The least that `against` divided by `value` should be. */
  readonly goal?: number;
  /** The most that a value should be which is a ratio already. */
  readonly most?: number;
}

/** What can be run alone, as `npm run bench -- --only NAME`. */
export interface Part {
  readonly name: string;
  readonly summary: string;
  /** It runs only when it is named. */
  readonly isOptional?: boolean;
  run(bench: Bench): Promise<Row[]>;
}
