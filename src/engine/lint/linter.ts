import { z } from 'zod';
import { hashText } from '../../lint/hashes.ts';
import { compareProblems, type FileReport, type Problem } from '../../lint/problem.ts';
import { RULES } from '../../lint/registry.ts';
import type { Rule, Severity } from '../../lint/rule.ts';
import { selectRules, type ChosenRule } from '../../lint/select-rules.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import type { Grammar } from '../../syntax/grammar.ts';
import type { Outcome } from '../runner.ts';
import { parseWorkspace, type Workspace } from '../workspace.ts';
import { fixWorkspace, type FixResult } from './fix-workspace.ts';
import { ProblemCache } from './problem-cache.ts';

export type { FixResult };

/** Lint looks at the source as given: the pipeline is not run. */
export interface Linter {
  lint(workspace: Workspace, options?: LintOptions): LintResult;
  /** Makes the fixes of all problems until none is left, or the fix of one. */
  fix(workspace: Workspace, options?: FixOptions): FixResult;
  /** The rules that `lint` can name; with a workspace, those of its plugins too. */
  rules(workspace?: Workspace): RuleDescription[];
}

interface FileChoice {
  /** The names of the files to look at. The others still lend their modules and procedures. Absent: all. */
  readonly files?: readonly string[];
}

export interface LintOptions extends FileChoice {
  /** Called as each file is finished. */
  onFile?(report: FileReport): void;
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

export function createLinter(
  grammar: Grammar,
  run: (workspace: Workspace) => Outcome,
  findExtraRules: RuleSource = () => [],
): Linter {
  const cache = new ProblemCache();
  const read = (workspace: Workspace): Outcome => run({ ...workspace, pipeline: [] });
  const listRules = (workspace?: Workspace): Rule[] => [...RULES, ...(workspace ? findExtraRules(workspace) : [])];

  function select(workspace: Workspace): { chosen: readonly ChosenRule[]; faults: Diagnostic[] } {
    const { chosen, faults } = selectRules(listRules(workspace), workspace.lint ?? {});
    const start = { file: workspace.files[0]?.name ?? '', line: 1, column: 1 };
    return { chosen, faults: faults.map((message) => ({ ...start, severity: 'error', message })) };
  }

  return {
    lint(given, { files, onFile } = {}) {
      const { workspace, analysis, diagnostics } = read(parseWorkspace(given));
      const { chosen, faults } = select(workspace);
      const wanted = files && new Set(files);
      const problems = analysis.program.files.flatMap((file) => {
        if (wanted?.has(file.name) === false) return [];
        const found = chosen.flatMap((one) => cache.problemsOf(analysis, file, one)).sort(compareProblems);
        const copies = structuredClone(found);
        const rules = chosen.map(({ rule }) => rule.id);
        onFile?.({ file: file.name, fileHash: hashText(file.source?.text ?? ''), rules, problems: copies });
        return copies;
      });
      return { problems, diagnostics: [...faults, ...diagnostics] };
    },

    fix(given, { files, problem } = {}) {
      const workspace = parseWorkspace(given);
      const { chosen, faults } = select(workspace);
      const source = { ...workspace, preprocess: undefined, output: { width: workspace.output?.width } };
      const result = fixWorkspace(source, {
        grammar,
        read,
        cache,
        rules: chosen.filter(({ rule }) => rule.canFix && (!problem || rule.id === problem.rule)),
        files: new Set(problem ? [problem.file] : (files ?? workspace.files.map(({ name }) => name))),
        isWanted: ({ line, column, message }) =>
          !problem || (line === problem.line && column === problem.column && message === problem.message),
        isSingle: problem !== undefined,
      });
      return { ...result, fixed: structuredClone(result.fixed), diagnostics: [...faults, ...result.diagnostics] };
    },

    rules: (workspace) => listRules(workspace && parseWorkspace(workspace)).map(describeRule),
  };
}

function describeRule(rule: Rule): RuleDescription {
  const { id, presets, code, severity = 'warning', summary, why, canFix = false, schema, example } = rule;
  const options = z.toJSONSchema(schema, { io: 'input' });
  return { id, presets, code, severity, summary, why, canFix, options, example };
}
