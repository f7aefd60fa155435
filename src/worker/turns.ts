/**
 * Lets calls run one at a time, urgent ones first. A call can't be interrupted, so the others also wait while
 * an urgent one is likely to come.
 */
export class Turns {
  readonly #urgent: (() => void)[] = [];
  readonly #others: (() => void)[] = [];
  #isTaken = false;
  #hold: ReturnType<typeof setTimeout> | undefined;

  async take<Result>(isUrgent: boolean, work: () => Promise<Result>): Promise<Result> {
    await new Promise<void>((start) => {
      (isUrgent ? this.#urgent : this.#others).push(start);
      this.#startNext();
    });
    try {
      return await work();
    } finally {
      this.#isTaken = false;
      // The caller may follow one urgent call with another.
      if (isUrgent && this.#hold === undefined) this.holdBack(0);
      this.#startNext();
    }
  }

  /** Only urgent calls start within this time. */
  holdBack(milliseconds: number): void {
    clearTimeout(this.#hold);
    this.#hold = setTimeout(() => {
      this.#hold = undefined;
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
