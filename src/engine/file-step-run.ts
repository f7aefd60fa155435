import { analyse, type Analysis } from '../analysis/analysis.ts';
import { obtain } from '../analysis/memo.ts';
import type { Node, Program, SourceFile } from '../ir/nodes.ts';
import type { Grammar } from '../syntax/grammar.ts';
import { planRerun, type FileResult, type FileResults, type Rerun, type Share } from './file-results.ts';
import { StepRun } from './step-run.ts';
import { Tally } from './tally.ts';
import type { PipelineEntry } from './workspace.ts';

/** A step that stays in its file, at work on the files whose earlier results no longer hold. */
export class FileStepRun extends StepRun {
  readonly #input: Program;
  readonly #rerun: Rerun;
  readonly #share: Share | undefined;
  readonly #tallies = new Map<string, Tally>();
  readonly #changedEarly = new Set<string>();
  #lastSeen: Analysis | undefined;

  constructor(
    grammar: Grammar,
    analysis: Analysis,
    entry: PipelineEntry,
    earlier: FileResults | undefined,
    share?: Share,
  ) {
    super(grammar, analysis, entry);
    this.#input = analysis.program;
    this.#rerun = share ? { kept: [], names: share.worked } : planRerun(earlier, analysis.program);
    this.#share = share;
  }

  /** Puts the earlier results beside the new ones, once the step is done. `redone` names the files of the new. */
  finish(): { analysis: Analysis; fileResults: FileResults; redone: ReadonlySet<string> } {
    const { kept } = this.#rerun;
    const done = super.analysis;
    const redone = new Set<string>();
    const results = done.program.files.map((output, index): FileResult => {
      if (!kept[index]) redone.add(output.name);
      const tally = this.#tallies.get(output.name) ?? new Tally();
      return kept[index] ?? { output, tally, isChangedEarly: this.#changedEarly.has(output.name) };
    });
    for (const { output, tally } of results)
      if (this.#share?.own.has(output.name) ?? true) super.tallyAt(undefined).add(tally);
    const files = results.map(({ output }) => output);
    const isAsRun = files.every((file, index) => file === done.program.files[index]);
    const analysis = isAsRun ? done : analyse({ kind: 'program', files });
    return { analysis, fileResults: { input: this.#input, results }, redone };
  }

  /** A step that looks at the tree after a commit sees what it has changed so far. */
  override get analysis(): Analysis {
    const analysis = super.analysis;
    if (analysis === this.#lastSeen) return analysis;
    this.#lastSeen = analysis;
    analysis.program.files.forEach((file, index) => {
      if (file !== this.#input.files[index]) this.#changedEarly.add(file.name);
    });
    return analysis;
  }

  override get files(): readonly SourceFile[] {
    const { names } = this.#rerun;
    return this.analysis.program.files.filter(({ name }) => names?.has(name) ?? true);
  }

  protected override tallyAt(node: Node | undefined): Tally {
    const file = node && this.analysis.fileOf(node);
    if (node && !file) throw new Error(`it reported on a ${node.kind} that is not in the program`);
    return file ? obtain(this.#tallies, file.name, () => new Tally()) : super.tallyAt(undefined);
  }
}
