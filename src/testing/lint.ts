import type { Workspace } from '../engine/workspace.ts';
import type { Problem } from '../lint/problem.ts';
import { engine } from './engine.ts';
import { toFiles, type Sources } from './parse.ts';

export interface RuleOutcome {
  readonly problems: readonly Problem[];
  /** Each problem as `line: message`. */
  readonly found: string[];
  /** The first file, after all fixes. */
  readonly fixed: string;
  readonly fixedFiles: Workspace['files'];
}

/** Settings that turn on one rule alone. */
export function onlyRule(id: string, options: Record<string, unknown> = {}): Workspace['lint'] {
  return { rules: { ...Object.fromEntries(engine.rules().map((rule) => [rule.id, false])), [id]: options } };
}

/**
 * Runs one rule, and then its fixes. Throws where the input has an error, the rule throws, or a fix is dropped,
 * adds an error or leaves a fixable problem behind. A question mark makes a statement unreadable on purpose.
 */
export function runRule(sources: Sources, id: string, options?: Record<string, unknown>): RuleOutcome {
  const workspace = { files: toFiles(sources), lint: onlyRule(id, options) };
  const problems = lintSoundly(workspace);
  const { files, diagnostics } = engine.fix(workspace);
  const fixed = files[0]?.text ?? '';
  if (diagnostics[0]) throw new Error(`Line ${diagnostics[0].line}: ${diagnostics[0].message}`);
  const left = lintSoundly({ ...workspace, files: [...files] }).find(({ fixable }) => fixable);
  if (left) throw new Error(`The fixes left line ${left.line}: ${left.message} Is \`canFix\` set?\n${fixed}`);
  return { problems, found: problems.map(({ line, message }) => `${line}: ${message}`), fixed, fixedFiles: [...files] };
}

function lintSoundly(workspace: Workspace): readonly Problem[] {
  const { problems, diagnostics } = engine.lint(workspace);
  const textOf = (name: string) => workspace.files.find((file) => file.name === name)?.text ?? '';
  const isMeant = (file: string, line: number) => textOf(file).split('\n')[line - 1]?.includes('?');
  const error =
    diagnostics.find(({ severity, file, line }) => severity === 'error' && !isMeant(file, line)) ??
    problems.find(({ message }) => message.startsWith('The rule failed'));
  if (error) throw new Error(`${error.file}:${error.line}: ${error.message}\n${textOf(error.file)}`);
  return problems;
}
