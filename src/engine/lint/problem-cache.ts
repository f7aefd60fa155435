import { findAffectedFiles } from '../../analysis/affected-files.ts';
import type { Analysis } from '../../analysis/analysis.ts';
import { memoise } from '../../analysis/memo.ts';
import type { SourceFile } from '../../ir/nodes.ts';
import type { Problem } from '../../lint/problem.ts';
import type { Rule } from '../../lint/rule.ts';
import type { ChosenRule } from '../../lint/select-rules.ts';
import { checkFile } from './check-file.ts';

interface Entry {
  readonly options: string;
  readonly problems: readonly Problem[];
}

type Store = WeakMap<SourceFile, WeakMap<Rule, Entry>>;

const optionsKeyOf = memoise(({ options }: ChosenRule) => JSON.stringify(options));

/** Remembers what each rule found in each file, until that file or one that it depends on changes. */
export class ProblemCache {
  #files: readonly SourceFile[] = [];
  readonly #entries: Store = new WeakMap();
  readonly #entriesReadingCallers: Store = new WeakMap();

  problemsOf(analysis: Analysis, file: SourceFile, chosen: ChosenRule): readonly Problem[] {
    const known = this.find(analysis, file, chosen);
    if (known) return known;
    const problems = checkFile(analysis, file, chosen).map(({ problem }) => problem);
    const entries = this.#storeOf(chosen).get(file) ?? new WeakMap<Rule, Entry>();
    this.#storeOf(chosen).set(file, entries.set(chosen.rule, { options: optionsKeyOf(chosen), problems }));
    return problems;
  }

  /** Without running the rule. */
  find(analysis: Analysis, file: SourceFile, chosen: ChosenRule): readonly Problem[] | undefined {
    const { files } = analysis.program;
    if (files !== this.#files) {
      const affected = findAffectedFiles(this.#files, files);
      for (const stale of affected.files) this.#entries.delete(stale);
      for (const stale of [...affected.files, ...affected.callees]) this.#entriesReadingCallers.delete(stale);
      this.#files = files;
    }
    const known = this.#storeOf(chosen).get(file)?.get(chosen.rule);
    return known?.options === optionsKeyOf(chosen) ? known.problems : undefined;
  }

  #storeOf({ rule }: ChosenRule): Store {
    return rule.readsCallers ? this.#entriesReadingCallers : this.#entries;
  }
}
