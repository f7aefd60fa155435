// Marks the number of each line that a step left alone, and opens its reasons.
import { editor, KeyCode, KeyMod, Range, type IDisposable } from 'monaco-editor/editor';
import { toMarkdown } from '../editor/markdown.ts';
import { getSourceName } from '../editor/source-models.ts';
import { highlightSource } from '../loops/loop-state.ts';
import { showNotice } from '../state/notices.ts';
import { useRun } from '../state/run.ts';
import { useWorkspace } from '../state/workspace.ts';
import { groupSkips, useOpenSkips, wouldTrustHelp, type Skip } from './skip-state.ts';

/** The card opens below the accesses that the reason names, if they are this near. */
const SPARED_LINES = 8;

function toDecoration([line, skips]: [number, readonly Skip[]]): editor.IModelDeltaDecoration {
  const paragraphs = [
    ...skips.map(({ place, entry }) => `**Skipped by ${toMarkdown(entry.step)}.** ${toMarkdown(place.reason)}`),
    skips.some(wouldTrustHelp) ? 'Click to trust the step, or to see it.' : 'Click to see the step.',
  ];
  return {
    range: new Range(line, 1, line, 1),
    options: { lineNumberClassName: 'skip-mark', lineNumberHoverMessage: paragraphs.map((value) => ({ value })) },
  };
}

export function showSkipMarks(instance: editor.IStandaloneCodeEditor): IDisposable {
  const marks = instance.createDecorationsCollection();
  /** In the order of the marks, which move with the text until the next run ends. */
  let marked: (readonly Skip[])[] = [];
  let pressedLine: number | undefined;

  function refresh(): void {
    const { finished } = useRun.getState();
    const file = getSourceName(instance.getModel());
    const isCurrent = finished?.workspace.files === useWorkspace.getState().files;
    const lines = finished && isCurrent && file !== undefined ? [...groupSkips(finished, file)] : [];
    marked = lines.map(([, skips]) => skips);
    marks.set(lines.map(toDecoration));
  }

  const listLines = (): number[] => marked.map((_, index) => marks.getRange(index)?.startLineNumber ?? 0);

  function open(lineNumber: number): void {
    const skips = marked[listLines().indexOf(lineNumber)];
    if (!skips) return;
    const column = skips[0]?.place.column ?? 1;
    instance.setPosition({ lineNumber, column });
    instance.revealLineInCenterIfOutsideViewport(lineNumber, editor.ScrollType.Immediate);
    const related = skips.flatMap(({ place }) => place.related ?? []);
    highlightSource(related);
    const lastInSight = instance.getVisibleRanges().at(-1)?.endLineNumber ?? lineNumber;
    const spared = related
      .map(({ endLine }) => endLine)
      .filter((line) => line <= Math.min(lastInSight, lineNumber + SPARED_LINES));
    const findTop = (line: number): number =>
      instance.getScrolledVisiblePosition({ lineNumber: line, column: 1 })?.top ?? 0;
    const [top, bottom] = [
      findTop(lineNumber),
      findTop(Math.max(lineNumber, ...spared)) + instance.getOption(editor.EditorOption.lineHeight),
    ];
    useOpenSkips.setState({ open: { skips, top, height: bottom - top, onClose: () => instance.focus() } });
  }

  function openNext(): void {
    const lines = listLines().sort((a, b) => a - b);
    const next = lines.find((line) => line >= (instance.getPosition()?.lineNumber ?? 1)) ?? lines[0];
    if (next === undefined) showNotice({ kind: 'info', message: 'No step skipped a place in this file.' });
    else open(next);
  }

  const subscriptions = [
    instance.onDidChangeModel(refresh),
    instance.onMouseDown(({ target, event }) => {
      const isOnNumber = event.leftButton && target.type === editor.MouseTargetType.GUTTER_LINE_NUMBERS;
      pressedLine = isOnNumber ? target.position.lineNumber : undefined;
    }),
    // A drag over several numbers selects their lines.
    instance.onMouseUp(({ target }) => {
      if (pressedLine !== undefined && pressedLine === target.position?.lineNumber) open(pressedLine);
    }),
    instance.addAction({
      id: 'refort.openSkips',
      label: 'Why a Step Skipped This or the Next Place',
      keybindings: [KeyMod.Alt | KeyMod.Shift | KeyCode.Enter],
      contextMenuGroupId: 'navigation',
      contextMenuOrder: 10,
      run: openNext,
    }),
    { dispose: useRun.subscribe(({ finished }, previous) => finished !== previous.finished && refresh()) },
    { dispose: () => useOpenSkips.setState({ open: undefined }) },
  ];
  return { dispose: () => subscriptions.forEach((subscription) => subscription.dispose()) };
}
