import type { Analysis } from '../../analysis/analysis.ts';
import type { Workspace } from '../workspace.ts';
import { listFaults } from './faults.ts';
import { showsSymptom, type Observation, type Observe, type Symptom } from './symptom.ts';

export interface ShrinkProgress {
  /** The smallest so far. It shows the symptom. */
  readonly workspace: Workspace;
  /** How many smaller workspaces were run. */
  readonly trials: number;
}

export interface ShrinkOptions {
  /** Ends the search early, with the smallest workspace so far. */
  readonly signal?: AbortSignal;
  /** Called up to ten times a second. */
  readonly onProgress?: (progress: ShrinkProgress) => void;
}

const PAUSE_EVERY_MILLISECONDS = 100;

/** The smallest workspace so far, and the trials that may replace it. */
export class Search {
  trials = 0;
  #best: Workspace;
  #outcome: Observation;
  #pausedAt = Date.now();
  readonly #run: Observe;
  readonly #symptom: Symptom;
  readonly #options: ShrinkOptions;
  readonly #oldFaults: ReadonlySet<string>;
  readonly #tried = new Set<string>();

  constructor(run: Observe, start: Observation, symptom: Symptom, options: ShrinkOptions) {
    this.#run = run;
    this.#best = start.workspace;
    this.#outcome = start;
    this.#symptom = symptom;
    this.#options = options;
    this.#oldFaults = listFaults(start);
    this.#tried.add(fingerprint(this.#best));
  }

  get best(): Workspace {
    return this.#best;
  }

  get isStopped(): boolean {
    return this.#options.signal?.aborted === true;
  }

  /** The files as they are written, with their `#` lines. */
  read(): Analysis {
    return (this.#best.preprocess ? this.#run({ files: this.#best.files }) : this.#outcome).input.analysis;
  }

  /** Makes as many of the cuts as it can: all at once, or else each half in the same way. */
  async reduce<Cut>(cuts: readonly Cut[], apply: (cuts: readonly Cut[]) => Workspace): Promise<void> {
    let made: readonly Cut[] = [];
    const attempt = async (group: readonly Cut[]): Promise<void> => {
      if (group.length === 0 || this.isStopped) return;
      const all = [...made, ...group];
      if (await this.#try(() => apply(all))) {
        made = all;
      } else if (group.length > 1) {
        // Later code tends to need earlier code, so it goes first.
        const middle = group.length >> 1;
        await attempt(group.slice(middle));
        await attempt(group.slice(0, middle));
      }
    };
    await attempt(cuts);
  }

  async #try(make: () => Workspace): Promise<boolean> {
    const isKept = this.#keepIfSound(make);
    if (Date.now() - this.#pausedAt >= PAUSE_EVERY_MILLISECONDS) {
      this.#options.onProgress?.({ workspace: this.#best, trials: this.trials });
      // Only between tasks can a signal be aborted.
      await new Promise((resolve) => setTimeout(resolve));
      this.#pausedAt = Date.now();
    }
    return isKept;
  }

  #keepIfSound(make: () => Workspace): boolean {
    let candidate: Workspace;
    try {
      candidate = make();
    } catch {
      // A statement that preprocessor lines cut can't be printed in every shape.
      return false;
    }
    const key = fingerprint(candidate);
    if (this.#tried.has(key)) return false;
    this.#tried.add(key);
    this.trials++;
    const outcome = this.#run(candidate);
    if (!showsSymptom(outcome, this.#symptom)) return false;
    if (![...listFaults(outcome)].every((fault) => this.#oldFaults.has(fault))) return false;
    this.#best = candidate;
    this.#outcome = outcome;
    return true;
  }
}

/** FNV-1a and the length. A collision costs one candidate, and never gives a wrong result. */
function fingerprint({ files, ...settings }: Workspace): string {
  let hash = 0x811c9dc5;
  let length = 0;
  for (const text of [JSON.stringify(settings), ...files.flatMap(({ name, text }) => [name, text])]) {
    for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
    length += text.length;
  }
  return `${hash} ${length}`;
}
