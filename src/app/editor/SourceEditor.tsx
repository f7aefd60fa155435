import { editor } from 'monaco-editor/editor';
import { useEffect, useRef, type ReactElement } from 'react';
import { useLink } from '../links/link-state.ts';
import { linkSourceEditor, REVEALING } from '../links/source-link.ts';
import { showLoopMarks } from '../loops/loop-marks.ts';
import { LoopMenu } from '../loops/LoopMenu.tsx';
import { showSkipMarks } from '../skips/skip-marks.ts';
import { SkipCard } from '../skips/SkipCard.tsx';
import { useView } from '../state/view.ts';
import { EDITOR_OPTIONS } from './options.ts';
import { getSourceModel } from './source-models.ts';
import { restoreViewState, saveViewState } from './view-states.ts';

const REVEAL_MILLISECONDS = 1200;

export function SourceEditor({ fileName }: { fileName: string }): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const instance = useRef<editor.IStandaloneCodeEditor>(undefined);
  const reveal = useView((view) => view.pendingReveal);

  useEffect(() => {
    if (!host.current) return;
    const created = editor.create(host.current, {
      ...EDITOR_OPTIONS,
      model: null,
      glyphMargin: true,
      lineNumbersMinChars: 3,
      ariaLabel: 'Fortran source. Escape, then Tab, leaves the editor.',
      placeholder: 'Paste Fortran here, or drop files on the page.',
    });
    created.onWillChangeModel(() => saveViewState(created));
    instance.current = created;
    const features = [showLoopMarks(created), showSkipMarks(created), linkSourceEditor(created)];
    return () => {
      for (const feature of features) feature.dispose();
      saveViewState(created);
      created.dispose();
    };
  }, []);

  useEffect(() => {
    if (!instance.current) return;
    instance.current.setModel(getSourceModel(fileName) ?? null);
    restoreViewState(instance.current);
  }, [fileName]);

  useEffect(() => {
    if (!instance.current || reveal?.file !== fileName) return;
    showPosition(instance.current, reveal.line, reveal.column);
    if (reveal.takesFocus) instance.current.focus();
    useView.setState({ pendingReveal: undefined });
  }, [fileName, reveal]);

  return (
    <>
      <div ref={host} className="editor-host" />
      <LoopMenu />
      <SkipCard />
    </>
  );
}

function showPosition(instance: editor.ICodeEditor, lineNumber: number, column = 1): void {
  instance.setPosition({ lineNumber, column }, REVEALING);
  instance.revealPositionInCenterIfOutsideViewport({ lineNumber, column }, editor.ScrollType.Immediate);
  // The link marks the line for as long as another pane leads it.
  if (useLink.getState().link?.from !== 'source') return;
  const range = { startLineNumber: lineNumber, startColumn: 1, endLineNumber: lineNumber, endColumn: 1 };
  const flash = instance.createDecorationsCollection([
    { range, options: { isWholeLine: true, className: 'revealed-line' } },
  ]);
  setTimeout(() => flash.clear(), REVEAL_MILLISECONDS);
}
