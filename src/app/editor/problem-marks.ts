import { editor, languages, MarkerSeverity, type IRange } from 'monaco-editor/editor';
import { convertFix, isCurrent, listProblems, type Problem } from '../problems/problems.ts';
import { useRun } from '../state/run.ts';
import { LANGUAGE_IDS } from './fortran-language.ts';
import { convertEdit } from './model-text.ts';
import { getSourceName } from './source-models.ts';

export const SEVERITIES: Record<Problem['severity'], MarkerSeverity> = {
  error: MarkerSeverity.Error,
  warning: MarkerSeverity.Warning,
  skipped: MarkerSeverity.Info,
  info: MarkerSeverity.Info,
};

/** Underlines the problems of each run in the source, and offers their fixes. */
export function showProblemMarks(): void {
  editor.onDidCreateModel(markProblems);
  useRun.subscribe(({ finished }, previous) => {
    if (finished !== previous.finished) editor.getModels().forEach(markProblems);
  });
  languages.registerCodeActionProvider(Object.values(LANGUAGE_IDS), { provideCodeActions: offerFixes });
}

function markProblems(model: editor.ITextModel): void {
  if (getSourceName(model) === undefined) return;
  const markers = findProblems(model).map((problem) => ({
    ...findRange(model, problem),
    severity: SEVERITIES[problem.severity],
    message: problem.message,
    source: problem.step,
  }));
  editor.setModelMarkers(model, 'refort', markers);
}

function offerFixes(model: editor.ITextModel, range: IRange): languages.CodeActionList {
  const actions = findProblems(model).flatMap(({ line, fix }) => {
    if (!fix || line < range.startLineNumber || line > range.endLineNumber) return [];
    const edits = convertFix(fix).map((edit) => ({
      resource: model.uri,
      versionId: model.getVersionId(),
      textEdit: convertEdit(edit),
    }));
    return [{ title: fix.title, kind: 'quickfix', isPreferred: true, edit: { edits } }];
  });
  return { actions, dispose: () => undefined };
}

function findProblems(model: editor.ITextModel): Problem[] {
  const run = useRun.getState().finished;
  const name = getSourceName(model);
  if (!run || name === undefined || !isCurrent(run, name)) return [];
  return listProblems(run.result).filter(({ file }) => file === name);
}

/** The word at the problem's place, or else one character. */
function findRange(model: editor.ITextModel, { line, column }: Problem): IRange {
  const { lineNumber, column: start } = model.validatePosition({ lineNumber: line, column });
  const wordEnd = model.getWordAtPosition({ lineNumber, column: start })?.endColumn ?? start;
  return {
    startLineNumber: lineNumber,
    startColumn: start,
    endLineNumber: lineNumber,
    endColumn: Math.max(wordEnd, start + 1),
  };
}
