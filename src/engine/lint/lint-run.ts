import { append } from '../../analysis/memo.ts';
import type { SourceFile } from '../../ir/nodes.ts';
import { Baseline, type Allowance } from '../../lint/baseline.ts';
import { hashFileText } from '../../lint/hashes.ts';
import { compareProblems, UNREADABLE_FILE, type FileReport, type Problem } from '../../lint/problem.ts';
import type { ChosenRule } from '../../lint/select-rules.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import type { Outcome } from '../runner.ts';
import type { ProblemCache } from './problem-cache.ts';

export interface FileChoice {
  /** The names of the files to look at. The others still lend their modules and procedures. Absent: all. */
  readonly files?: readonly string[];
  /** The path that the keys of `lint.disable` are matched with. Absent: the file's name. */
  pathOf?(name: string): string;
}

const MOST_LINES_LISTED = 5;

/** One workspace under its rules and its baseline. */
export class LintRun {
  readonly files: readonly SourceFile[];
  readonly #outcome: Outcome;
  readonly #rules: readonly ChosenRule[];
  readonly #cache: ProblemCache;
  readonly #texts: ReadonlyMap<string, string>;
  readonly #allowances = new Map<string, Allowance>();
  readonly #errors = new Map<string, Diagnostic[]>();

  constructor(outcome: Outcome, rules: readonly ChosenRule[], cache: ProblemCache, { files, pathOf }: FileChoice) {
    const { workspace, analysis, input } = outcome;
    const wanted = files && new Set(files);
    this.files = analysis.program.files.filter(({ name }) => wanted?.has(name) !== false);
    this.#outcome = outcome;
    this.#rules = rules;
    this.#cache = cache;
    this.#texts = new Map(workspace.files.map(({ name, text }) => [name, text]));
    const baseline = new Baseline(workspace.lint?.disable);
    for (const { name } of this.files) {
      this.#allowances.set(name, baseline.allowanceOf(pathOf?.(name) ?? name, this.#texts.get(name) ?? ''));
    }
    for (const one of input.diagnostics) if (one.severity === 'error') append(this.#errors, one.file, one);
  }

  /** Runs rules until all are done, which gives true, or the time is up. It always gets one further. */
  workFor(milliseconds: number): boolean {
    const deadline = Date.now() + milliseconds;
    const { analysis } = this.#outcome;
    for (const file of this.files) {
      for (const chosen of this.#rulesFor(file)) {
        if (this.#cache.find(analysis, file, chosen)) continue;
        this.#cache.problemsOf(analysis, file, chosen);
        if (Date.now() >= deadline) return false;
      }
    }
    return true;
  }

  /** They belong to the cache. */
  problemsOf(file: SourceFile): Problem[] {
    const found = this.#rulesFor(file).flatMap((one) => this.#cache.problemsOf(this.#outcome.analysis, file, one));
    return found.filter((problem) => !this.isAllowed(problem, file.name)).sort(compareProblems);
  }

  isAllowed(problem: Problem, name = problem.file): boolean {
    return this.#allowances.get(name)?.allows(problem) === true;
  }

  reportOf(file: SourceFile, problems: readonly Problem[]): FileReport {
    const fileHash = hashFileText(this.#texts.get(file.name) ?? '');
    const unread = summariseErrors(this.#errors.get(file.name) ?? [], fileHash).filter((one) => !this.isAllowed(one));
    const rules = this.#rulesFor(file).map(({ rule }) => rule.id);
    return { file: file.name, fileHash, rules, problems: [...unread, ...problems] };
  }

  #rulesFor({ name }: SourceFile): ChosenRule[] {
    return this.#rules.filter(({ rule }) => !this.#allowances.get(name)?.allowsRule(rule.id));
  }
}

/** One problem for the whole file. A baseline allows it for as long as the file stays the same. */
function summariseErrors([first, ...others]: readonly Diagnostic[], fileHash: string): Problem[] {
  if (!first) return [];
  const { file, line, column } = first;
  const more = describeOtherLines([...new Set(others.map((other) => other.line))]);
  const place = { file, line, column, endLine: line, endColumn: column };
  const message = `${first.message}${more}`;
  return [{ rule: UNREADABLE_FILE, ...place, severity: 'error', message, fixable: false, lineHash: fileHash }];
}

function describeOtherLines(lines: readonly number[]): string {
  if (lines.length === 0) return '';
  const listed = lines.slice(0, MOST_LINES_LISTED).join(', ');
  const rest = lines.length > MOST_LINES_LISTED ? ` and ${lines.length - MOST_LINES_LISTED} more` : '';
  return ` More errors: ${lines.length === 1 ? 'line' : 'lines'} ${listed}${rest}.`;
}
