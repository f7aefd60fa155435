/**
 * Lets calls run one at a time, urgent ones first. A call can't be interrupted, so the others also wait while
 * an urgent one is likely to come.
 */
export class Turns {
  readonly #urgent: (() => void)[] = [];
  readonly #others: (() => void)[] = [];
  #isTaken = false;
  /** How long the current hold lasts. */
  #rest = 0;
  #hold: ReturnType<typeof setTimeout> | undefined;

  async take<Result>(isUrgent: boolean, work: () => Promise<Result>): Promise<Result> {
    await new Promise<void>((start) => {
      (isUrgent ? this.#urgent : this.#others).push(start);
      this.#startNext();
    });
    const rest = this.#rest;
    try {
      return await work();
    } finally {
      this.#isTaken = false;
      // A hold counts from the call's end. Even without one, the caller may follow one urgent call with another.
      if (isUrgent) this.holdBack(Math.max(rest, this.#rest));
      this.#startNext();
    }
  }

  /** Only urgent calls start within this time. */
  holdBack(milliseconds: number): void {
    clearTimeout(this.#hold);
    this.#rest = milliseconds;
    this.#hold = setTimeout(() => {
      this.#hold = undefined;
      this.#rest = 0;
      this.#startNext();
    }, milliseconds);
  }

  #startNext(): void {
    if (this.#isTaken) return;
    const start = this.#urgent.shift() ?? (this.#hold === undefined ? this.#others.shift() : undefined);
    this.#isTaken = start !== undefined;
    start?.();
  }
}
