// What was useless already before a step ran, known by keys that outlive a commit.
import type { Analysis } from '../../../analysis/analysis.ts';
import { obtain } from '../../../analysis/memo.ts';
import type { SourceFile } from '../../../ir/nodes.ts';

/** Lists the keys of the useless things of one sort in a file. */
export type Survey = (analysis: Analysis, file: SourceFile) => Iterable<string>;

export class Baseline {
  readonly #analysis: Analysis;
  readonly #files: ReadonlyMap<string, SourceFile>;
  readonly #surveys = new Map<Survey, Map<string, ReadonlySet<string>>>();

  constructor(analysis: Analysis) {
    this.#analysis = analysis;
    this.#files = new Map(analysis.program.files.map((file) => [file.name, file]));
  }

  /** The files that differ from what they were. */
  listChanged({ program }: Analysis): SourceFile[] {
    return program.files.filter((file) => this.#files.get(file.name) !== file);
  }

  /** Whether the survey found this key in the file as it was. */
  had(survey: Survey, { name }: SourceFile, key: string): boolean {
    const old = this.#files.get(name);
    const byFile = obtain(this.#surveys, survey, () => new Map());
    return obtain(byFile, name, () => new Set(old ? survey(this.#analysis, old) : [])).has(key);
  }
}
