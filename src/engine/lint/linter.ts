import { z } from 'zod';
import { createRepeatFilter, type FileReport, type Problem } from '../../lint/problem.ts';
import { RULES } from '../../lint/registry.ts';
import { REPORT_FORMATS, type ReportFormat } from '../../lint/reports/formats.ts';
import { writeReport } from '../../lint/reports/write-report.ts';
import type { Rule, Severity } from '../../lint/rule.ts';
import { selectRules, type RuleSelection } from '../../lint/select-rules.ts';
import type { LogLine } from '../../plugins/sandbox/sandbox.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import type { Grammar } from '../../syntax/grammar.ts';
import { createRunner, type Outcome } from '../runner.ts';
import { parseWorkspace, WorkspaceError, type Workspace } from '../workspace.ts';
import { fixWorkspace, type FixResult } from './fix-workspace.ts';
import { LintRun, type FileChoice } from './lint-run.ts';
import { ProblemCache } from './problem-cache.ts';

export type { FixResult };

/** Lint looks at the source as given: the pipeline is not run. */
export interface Linter {
  lint(workspace: Workspace, options?: LintOptions): LintResult;
  /** Makes the fixes of all problems until none is left, or the fix of one. */
  fix(workspace: Workspace, options?: FixOptions): FixResult;
  /** What `lint` finds, as the text of a report. Throws a `WorkspaceError` for an unknown rule or option. */
  lintReport(workspace: Workspace, format: ReportFormat, options?: LintReportOptions): string;
  /** The rules that `lint` can name; with a workspace, those of its plugins too. */
  rules(workspace?: Workspace): RuleDescription[];
}

export interface LintOptions extends FileChoice {
  /** Called as each file is finished. */
  onFile?(report: FileReport): void;
  /** Milliseconds after which it starts no further rule. What it has found is remembered for the next call. */
  readonly timeLimit?: number;
}

export interface LintReportOptions extends FileChoice {
  /** For `violations`: allow a rule in this version of a file, rather than on single lines. */
  readonly byFileHash?: boolean;
}

export interface FixOptions extends FileChoice {
  /** One of the problems that `lint` gave for this workspace. */
  readonly problem?: Pick<Problem, 'rule' | 'file' | 'line' | 'column' | 'message'>;
}

export interface LintResult {
  /** By file, in the order given, and then by line. */
  readonly problems: readonly Problem[];
  /** What could not be read, and faults in the workspace's `lint`. */
  readonly diagnostics: readonly Diagnostic[];
  /** Those faults alone: an unknown rule, or wrong options, for which the rule was left out. */
  readonly faults: readonly string[];
  /** The `timeLimit` ran out, so no problems are given yet. */
  readonly isUnfinished?: boolean;
  /** What the plugins wrote with `console`. Absent without plugins. */
  readonly logs?: readonly LogLine[];
}

/** A rule as forms and the manual show it. */
export interface RuleDescription extends Pick<Rule, 'id' | 'presets' | 'code' | 'summary' | 'why' | 'example'> {
  readonly severity: Severity;
  readonly canFix: boolean;
  /** The JSON Schema of its options. */
  readonly options: Record<string, unknown>;
}

/** Rules beside the built-in ones. Problems are remembered by the rule object, so give the same ones while they hold. */
export type RuleSource = (workspace: Workspace) => readonly Rule[];

/** A way to read workspaces, with what is remembered of their problems. */
interface Reader {
  read(workspace: Workspace): Outcome;
  readonly cache: ProblemCache;
}

/** What stays of a problem when fixes move lines, or the preprocessor moves columns. */
const identify = ({ rule, file, routine, message }: Problem): string => JSON.stringify([rule, file, routine, message]);

export function createLinter(
  grammar: Grammar,
  run: (workspace: Workspace) => Outcome,
  findExtraRules: RuleSource = () => [],
): Linter {
  const shared: Reader = { read: (workspace) => run({ ...workspace, pipeline: [] }), cache: new ProblemCache() };
  // Fixes go into the text as given, so they must be right for every choice of macros.
  const runUnexpanded = createRunner(grammar, []);
  const unexpanded: Reader = {
    read: ({ files, output, lint }) => runUnexpanded({ files, output, lint }),
    cache: new ProblemCache(),
  };
  const listRules = (workspace?: Workspace): Rule[] => [...RULES, ...(workspace ? findExtraRules(workspace) : [])];
  const select = (workspace: Workspace): RuleSelection => selectRules(listRules(workspace), workspace.lint ?? {});
  const rules = (workspace?: Workspace): RuleDescription[] =>
    listRules(workspace && parseWorkspace(workspace)).map(describeRule);

  function lint(given: Workspace, options: LintOptions = {}): LintResult {
    const workspace = parseWorkspace(given);
    const outcome = shared.read(workspace);
    const { chosen, faults } = select(workspace);
    const diagnostics = [...placeFaults(faults, workspace), ...outcome.diagnostics];
    const lintRun = new LintRun(outcome, chosen, shared.cache, options);
    const mending = chosen.filter(({ rule }) => rule.canFix);
    const fixRun = workspace.preprocess && new LintRun(unexpanded.read(workspace), mending, unexpanded.cache, options);
    const { timeLimit } = options;
    if (timeLimit !== undefined && !(lintRun.workFor(timeLimit) && fixRun?.workFor(timeLimit) !== false)) {
      return { problems: [], diagnostics, faults, isUnfinished: true };
    }
    const adjust = fixRun ? createExpansionFilter(fixRun) : (found: Problem[]): Problem[] => found;
    const problems = lintRun.files.flatMap((file) => {
      const found = structuredClone(adjust(lintRun.problemsOf(file)));
      options.onFile?.(lintRun.reportOf(file, found));
      return found;
    });
    return { problems, diagnostics, faults };
  }

  function fix(given: Workspace, { problem, ...choice }: FixOptions = {}): FixResult {
    const workspace = parseWorkspace(given);
    const { chosen, faults } = select(workspace);
    const mending = chosen.filter(({ rule }) => rule.canFix && (!problem || rule.id === problem.rule));
    const files = problem ? [problem.file] : choice.files;
    const lintRun = new LintRun(shared.read(workspace), mending, shared.cache, { ...choice, files });
    const shown =
      workspace.preprocess && new Set(lintRun.files.flatMap((file) => lintRun.problemsOf(file).map(identify)));
    const isAsked = ({ line, column, message }: Problem): boolean =>
      !problem || (line === problem.line && message === problem.message && (column === problem.column || !!shown));
    const result = fixWorkspace(
      { ...workspace, output: { width: workspace.output?.width } },
      {
        grammar,
        ...(workspace.preprocess ? unexpanded : shared),
        rules: mending,
        files: new Set(lintRun.files.map(({ name }) => name)),
        editable: choice.files && new Set(choice.files),
        isWanted: (found) => isAsked(found) && shown?.has(identify(found)) !== false && !lintRun.isAllowed(found),
        isSingle: problem !== undefined,
      },
    );
    const diagnostics = [...placeFaults(faults, workspace), ...result.diagnostics];
    return { ...result, fixed: structuredClone(result.fixed), diagnostics };
  }

  function lintReport(workspace: Workspace, format: ReportFormat, options: LintReportOptions = {}): string {
    if (!REPORT_FORMATS.includes(format)) {
      throw new WorkspaceError(`The format must be one of ${REPORT_FORMATS.join(', ')}.`);
    }
    const files: FileReport[] = [];
    const [fault] = lint(workspace, { ...options, onFile: (report) => files.push(report) }).faults;
    if (fault !== undefined) throw new WorkspaceError(fault);

    return writeReport(format, files, { ...options, rules: listRules(parseWorkspace(workspace)) });
  }

  return { lint, fix, lintReport, rules };
}

const placeFaults = (faults: readonly string[], { files }: Workspace): Diagnostic[] =>
  faults.map((message) => ({ file: files[0]?.name ?? '', line: 1, column: 1, severity: 'error', message }));

/** For preprocessed files: a problem of an included file counts once, and has a fix if it has one in the given text. */
function createExpansionFilter(fixRun: LintRun): (problems: Problem[]) => Problem[] {
  const keyOf = (problem: Problem): string => `${problem.line} ${identify(problem)}`;
  const mendable = fixRun.files.flatMap((file) => fixRun.problemsOf(file)).filter(({ fixable }) => fixable);
  const fixable = new Set(mendable.map((problem) => keyOf(problem)));
  const isFirst = createRepeatFilter();
  const markFixable = (problem: Problem): Problem =>
    fixable.has(keyOf(problem)) ? problem : { ...problem, fixable: false, fixTitle: undefined };
  return (problems) => problems.filter(isFirst).map(markFixable);
}

function describeRule(rule: Rule): RuleDescription {
  const { id, presets, code, severity = 'warning', summary, why, canFix = false, schema, example } = rule;
  const options = z.toJSONSchema(schema, { io: 'input' });
  return { id, presets, code, severity, summary, why, canFix, options, example };
}
