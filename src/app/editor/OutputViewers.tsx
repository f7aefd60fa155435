import { editor } from 'monaco-editor/editor';
import { useEffect, useRef, type ReactElement } from 'react';
import { DiffView } from './diff-view.ts';
import { LANGUAGE_IDS } from './fortran-language.ts';
import { createModel, showText, type ShownText } from './model-text.ts';
import { VIEWER_OPTIONS } from './options.ts';

export function CodeViewer({ code }: { code: ShownText }): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const model = useRef<editor.ITextModel>(undefined);

  useEffect(() => {
    if (!host.current) return;
    const shown = createModel('', LANGUAGE_IDS.free);
    const instance = editor.create(host.current, { ...VIEWER_OPTIONS, ariaLabel: 'Resulting code', model: shown });
    model.current = shown;
    return () => {
      instance.dispose();
      shown.dispose();
    };
  }, []);

  useEffect(() => {
    if (model.current) showText(model.current, code);
  }, [code]);

  return <div ref={host} className="editor-host" />;
}

export function DiffViewer({ before, after }: { before: ShownText; after: ShownText }): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<DiffView>(undefined);

  useEffect(() => {
    if (!host.current) return;
    const created = new DiffView(host.current);
    view.current = created;
    return () => created.dispose();
  }, []);

  useEffect(() => view.current?.show(before, after), [before, after]);

  return <div ref={host} className="editor-host" />;
}
