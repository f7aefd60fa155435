// Fixes in rounds. Each round prints the files and reads them again, so rules only ever see code as it was read.
import type { Analysis } from '../../analysis/analysis.ts';
import { append } from '../../analysis/memo.ts';
import type { SourceFile } from '../../ir/nodes.ts';
import type { Problem } from '../../lint/problem.ts';
import type { Fix } from '../../lint/rule.ts';
import type { ChosenRule } from '../../lint/select-rules.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import { lineAt, type SourceText } from '../../source/source-text.ts';
import type { Grammar } from '../../syntax/grammar.ts';
import { printWorkspace } from '../print-workspace.ts';
import type { OutputFile } from '../results.ts';
import type { Outcome } from '../runner.ts';
import type { Workspace } from '../workspace.ts';
import { applyFixes } from './apply-fixes.ts';
import { checkFile } from './check-file.ts';
import type { ProblemCache } from './problem-cache.ts';

export interface FixResult {
  /** All files, in the order given. */
  readonly files: readonly OutputFile[];
  /** What was mended. Each has the place that it had when its turn came. */
  readonly fixed: readonly Problem[];
  /** Faults in the settings, and a warning for each fix that was dropped. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface FixJob {
  readonly grammar: Grammar;
  read(workspace: Workspace): Outcome;
  readonly cache: ProblemCache;
  /** Those that have fixes. */
  readonly rules: readonly ChosenRule[];
  /** The names of the files whose problems count. */
  readonly files: ReadonlySet<string>;
  /** The names of the files that may change. Absent: all. */
  readonly editable: ReadonlySet<string> | undefined;
  isWanted(problem: Problem): boolean;
  /** Stops after the first fix. */
  readonly isSingle: boolean;
}

/** Fixes that edit one statement take a round each, and a declaration may list hundreds of names. */
const MOST_ROUNDS = 500;
/** A file that has grown this many times over and still has fixable problems will not settle. */
const MOST_GROWTH = 10;

const identifyRule = ({ rule, file }: Pick<Problem, 'rule' | 'file'>): string => JSON.stringify([rule, file]);

export function fixWorkspace(given: Workspace, job: FixJob): FixResult {
  const fixer = new Fixer(given, job);
  fixer.run();
  return fixer.result;
}

class Fixer {
  readonly #job: FixJob;
  readonly #given: Workspace;
  #workspace: Workspace;
  /** As this round read them. */
  #sources = new Map<string, SourceText | undefined>();
  #fixed: Problem[] = [];
  readonly #dropped = new Map<string, Diagnostic>();

  constructor(workspace: Workspace, job: FixJob) {
    this.#given = this.#workspace = workspace;
    this.#job = job;
  }

  get result(): FixResult {
    const files = this.#workspace.files.map(({ name, text }) => ({ name, text }));
    return { files, fixed: this.#fixed, diagnostics: [...this.#dropped.values()] };
  }

  /** Where a rule's fixes don't settle in a file, all starts again without them. */
  run(): void {
    for (let endless = this.#runRounds(); endless.length > 0; endless = this.#runRounds()) {
      for (const { rule, file } of endless) {
        const message = `The fixes of \`${rule}\` were dropped in this file: they keep making new problems.`;
        this.#dropped.set(identifyRule({ rule, file }), { file, line: 1, column: 1, severity: 'warning', message });
      }
      this.#workspace = this.#given;
      this.#fixed = [];
    }
  }

  /** Gives the problems whose fixes don't settle. */
  #runRounds(): Problem[] {
    const all = this.#job.files;
    let pending = all;
    for (let round = 1; ; round++) {
      const outcome = this.#job.read(this.#workspace);
      this.#sources = new Map(outcome.analysis.program.files.map(({ name, source }) => [name, source]));
      const fixes = this.#collect(outcome.analysis, pending);
      if (fixes.size === 0 && pending === all) return [];
      const problems = [...fixes.values()].flat();
      const swollen = this.#findSwollenFiles();
      const endless = problems.filter(({ file }) => round > MOST_ROUNDS || swollen.has(file));
      if (endless.length > 0) return endless;
      if (fixes.size > 0) this.#apply(outcome, fixes);
      if (this.#job.isSingle) return [];
      // A fix may uncover a problem in another file, so the last look is at all of them.
      pending = fixes.size > 0 ? new Set(problems.map(({ file }) => file)) : all;
    }
  }

  #findSwollenFiles(): Set<string> {
    const limitAt = (index: number): number => (this.#given.files[index]?.text.length ?? 0) * MOST_GROWTH + 1000;
    return new Set(
      this.#workspace.files.flatMap(({ name, text }, index) => (text.length > limitAt(index) ? name : [])),
    );
  }

  #collect(analysis: Analysis, names: ReadonlySet<string>): Map<Fix, Problem[]> {
    const fixes = new Map<Fix, Problem[]>();
    for (const file of analysis.program.files) {
      const chosen = names.has(file.name) ? this.#findNextRule(analysis, file) : undefined;
      for (const { problem, fix } of chosen ? checkFile(analysis, file, chosen) : []) {
        if (fix && this.#isOpen(problem)) append(fixes, fix, problem);
      }
    }
    return this.#job.isSingle ? new Map([...fixes].slice(0, 1)) : fixes;
  }

  /** One rule a round in each file: a fix is safe in the code that its rule saw, and rules don't know each other. */
  #findNextRule(analysis: Analysis, file: SourceFile): ChosenRule | undefined {
    const { rules, cache } = this.#job;
    return rules.find((chosen) => cache.problemsOf(analysis, file, chosen).some((problem) => this.#isOpen(problem)));
  }

  #isOpen(problem: Problem): boolean {
    if (!problem.fixable || !this.#job.isWanted(problem)) return false;
    return !this.#dropped.has(this.#identify(problem)) && !this.#dropped.has(identifyRule(problem));
  }

  #apply(outcome: Outcome, fixes: ReadonlyMap<Fix, readonly Problem[]>): void {
    const { grammar, editable } = this.#job;
    const { analysis, made, dropped } = applyFixes(grammar, outcome.analysis, [...fixes.keys()], editable);
    for (const [fix, reason] of dropped) for (const problem of fixes.get(fix) ?? []) this.#drop(problem, reason);
    const printed = printWorkspace({ ...outcome, analysis });
    const changed = new Set<string>();
    const files = this.#workspace.files.map((file, index) => {
      const text = printed[index]?.text ?? file.text;
      if (text !== file.text) changed.add(file.name);
      return { ...file, text };
    });
    this.#workspace = { ...this.#workspace, files };
    for (const problem of made.flatMap((fix) => fixes.get(fix) ?? [])) {
      if (changed.has(problem.file)) this.#fixed.push(problem);
      else this.#drop(problem, 'it changes nothing in this file');
    }
  }

  /** By the text of its line, since other fixes change the number. */
  #identify({ rule, file, line, routine, message }: Problem): string {
    const source = this.#sources.get(file);
    return JSON.stringify([rule, file, routine, message, source && lineAt(source, line - 1)]);
  }

  #drop(problem: Problem, reason: string): void {
    const { file, line, column, rule, fixTitle } = problem;
    const message = `The fix "${fixTitle}" of \`${rule}\` was dropped: ${reason.replace(/\.$/, '')}.`;
    this.#dropped.set(this.#identify(problem), { file, line, column, severity: 'warning', message });
  }
}
