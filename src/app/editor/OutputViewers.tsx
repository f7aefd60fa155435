import { editor } from 'monaco-editor/editor';
import { useEffect, useRef, type ReactElement } from 'react';
import type { SourceForm } from '../../source/source-text.ts';
import { LANGUAGE_IDS } from './fortran-language.ts';
import { createModel, findModelEdits } from './model-text.ts';
import { EDITOR_OPTIONS } from './options.ts';

export interface ShownText {
  readonly text: string;
  readonly form: SourceForm;
}

const VIEWER_OPTIONS: editor.IEditorOptions = {
  ...EDITOR_OPTIONS,
  readOnly: true,
  readOnlyMessage: { value: 'This is the result. Edit the source or the pipeline.' },
  renderLineHighlight: 'none',
};

const DIFF_OPTIONS: editor.IStandaloneDiffEditorConstructionOptions = {
  ...VIEWER_OPTIONS,
  originalAriaLabel: 'Code before',
  modifiedAriaLabel: 'Code after',
  glyphMargin: false,
  hideUnchangedRegions: { enabled: true, contextLineCount: 3, minimumLineCount: 6 },
  ignoreTrimWhitespace: false,
  lineDecorationsWidth: 18,
  renderGutterMenu: false,
  renderMarginRevertIcon: false,
  renderOverviewRuler: false,
  renderSideBySideInlineBreakpoint: 1000,
};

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
  const instance = useRef<editor.IStandaloneDiffEditor>(undefined);

  useEffect(() => {
    if (!host.current) return;
    const created = editor.createDiffEditor(host.current, DIFF_OPTIONS);
    instance.current = created;
    return () => {
      const models = created.getModel();
      created.setModel(null);
      created.dispose();
      models?.original.dispose();
      models?.modified.dispose();
    };
  }, []);

  useEffect(() => {
    const models = instance.current?.getModel();
    if (models) {
      showText(models.original, before);
      showText(models.modified, after);
      return;
    }
    instance.current?.setModel({
      original: createModel(before.text, LANGUAGE_IDS[before.form]),
      modified: createModel(after.text, LANGUAGE_IDS[after.form]),
    });
  }, [before, after]);

  return <div ref={host} className="editor-host" />;
}

function showText(model: editor.ITextModel, { text, form }: ShownText): void {
  editor.setModelLanguage(model, LANGUAGE_IDS[form]);
  model.applyEdits(findModelEdits(model, text));
}
