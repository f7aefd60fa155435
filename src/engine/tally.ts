import type { Diagnostic } from '../source/diagnostic.ts';
import type { SkippedPlace } from './results.ts';

/** What a step counted and said. One that works in rounds meets the same place again, which is listed once. */
export class Tally {
  applied = 0;
  readonly #skipped = new Map<string, SkippedPlace>();
  readonly #warnings = new Map<string, Diagnostic>();

  get warnings(): Diagnostic[] {
    return [...this.#warnings.values()];
  }

  /** In the order of the program's text. */
  listSkipped({ files }: { readonly files: readonly { readonly name: string }[] }): SkippedPlace[] {
    const order = new Map(files.map(({ name }, index) => [name, index]));
    const rank = ({ file }: SkippedPlace): number => order.get(file) ?? order.size;
    return [...this.#skipped.values()].sort((a, b) => rank(a) - rank(b) || a.line - b.line || a.column - b.column);
  }

  skip(place: SkippedPlace): void {
    this.#skipped.set(JSON.stringify([place.file, place.line, place.column, place.reason]), place);
  }

  warn(warning: Diagnostic): void {
    this.#warnings.set(JSON.stringify([warning.file, warning.line, warning.column, warning.message]), warning);
  }

  add(other: Tally): void {
    this.applied += other.applied;
    for (const [key, place] of other.#skipped) this.#skipped.set(key, place);
    for (const [key, warning] of other.#warnings) this.#warnings.set(key, warning);
  }
}
