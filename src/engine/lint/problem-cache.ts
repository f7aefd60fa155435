import type { Analysis } from '../../analysis/analysis.ts';
import type { SourceFile } from '../../ir/nodes.ts';
import type { Problem } from '../../lint/problem.ts';
import type { Rule } from '../../lint/rule.ts';
import type { ChosenRule } from '../../lint/select-rules.ts';
import { findAffectedFiles } from './affected-files.ts';
import { checkFile } from './check-file.ts';

interface Entry {
  readonly options: string;
  readonly problems: readonly Problem[];
}

/** Remembers what each rule found in each file, until that file or one that it depends on changes. */
export class ProblemCache {
  #files: readonly SourceFile[] = [];
  readonly #entries = new WeakMap<SourceFile, WeakMap<Rule, Entry>>();

  problemsOf(analysis: Analysis, file: SourceFile, chosen: ChosenRule): readonly Problem[] {
    const { files } = analysis.program;
    if (files !== this.#files) {
      for (const affected of findAffectedFiles(this.#files, files)) this.#entries.delete(affected);
      this.#files = files;
    }
    const entries = this.#entries.get(file) ?? new WeakMap<Rule, Entry>();
    this.#entries.set(file, entries);
    const options = JSON.stringify(chosen.options);
    const known = entries.get(chosen.rule);
    if (known?.options === options) return known.problems;
    const problems = checkFile(analysis, file, chosen).map(({ problem }) => problem);
    entries.set(chosen.rule, { options, problems });
    return problems;
  }
}
