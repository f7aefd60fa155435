import { editor, languages, type IRange } from 'monaco-editor/editor';
import type { Problem } from '../../lint/problem.ts';
import { fixProblems, turnRuleOff } from '../problems/lint-actions.ts';
import { useLint } from '../problems/lint-run.ts';
import { isCurrent } from '../problems/problems.ts';
import { LANGUAGE_IDS } from './fortran-language.ts';
import { SEVERITIES } from './problem-marks.ts';
import { getSourceName } from './source-models.ts';

const FIX = 'refort.fixLint';
const TURN_OFF = 'refort.turnRuleOff';

/** Underlines what lint found, and offers its fixes. Between two runs, Monaco moves the marks with the text. */
export function showLintMarks(): void {
  editor.onDidCreateModel(markProblems);
  useLint.subscribe(({ finished }, previous) => {
    if (finished !== previous.finished) editor.getModels().forEach(markProblems);
  });
  editor.registerCommand(FIX, (_services, options: Parameters<typeof fixProblems>[0]) => fixProblems(options));
  editor.registerCommand(TURN_OFF, (_services, id: string) => turnRuleOff(id));
  languages.registerCodeActionProvider(Object.values(LANGUAGE_IDS), { provideCodeActions: offerFixes });
}

function findProblems(model: editor.ITextModel): Problem[] {
  const { finished } = useLint.getState();
  const name = getSourceName(model);
  if (!finished || name === undefined || !isCurrent(finished, name)) return [];
  return finished.result.problems.filter(({ file }) => file === name);
}

function markProblems(model: editor.ITextModel): void {
  if (getSourceName(model) === undefined) return;
  const markers = findProblems(model).map((problem) => ({
    ...model.validateRange(findRange(problem)),
    severity: SEVERITIES[problem.severity],
    message: problem.message,
    source: problem.rule,
  }));
  editor.setModelMarkers(model, 'lint', markers);
}

/** Only the first line: a heading may be continued over a whole screen. */
function findRange({ line, column, endLine, endColumn }: Problem): IRange {
  const end = endLine > line ? Number.MAX_SAFE_INTEGER : Math.max(endColumn, column + 1);
  return { startLineNumber: line, startColumn: column, endLineNumber: line, endColumn: end };
}

function offerFixes(
  model: editor.ITextModel,
  range: IRange,
  { trigger }: languages.CodeActionContext,
): languages.CodeActionList {
  const all = findProblems(model);
  const near = all.filter(({ line, endLine }) => line <= range.endLineNumber && endLine >= range.startLineNumber);
  // By title: problems that share a fix are offered it once.
  const actions = new Map<string, languages.CodeAction>();
  function offer(title: string, id: string, argument: unknown, isPreferred = false): void {
    if (!actions.has(title))
      actions.set(title, { title, kind: 'quickfix', isPreferred, command: { id, title, arguments: [argument] } });
  }
  for (const problem of near) {
    if (problem.fixTitle !== undefined) offer(problem.fixTitle.replaceAll('`', ''), FIX, { problem }, true);
  }
  if (actions.size > 0 && all.filter(({ fixable }) => fixable).length > 1) {
    offer('Fix all in this file', FIX, { files: [getSourceName(model)] });
  }
  // The bulb should promise a fix, so this alone does not light it.
  if (actions.size > 0 || trigger === languages.CodeActionTriggerType.Invoke) {
    for (const { rule } of near) offer(`Turn off ${rule}`, TURN_OFF, rule);
  }
  return { actions: [...actions.values()], dispose: () => undefined };
}
