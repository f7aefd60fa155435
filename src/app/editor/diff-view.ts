import { editor } from 'monaco-editor/editor';
import { findEdit, normaliseText } from '../state/text-edits.ts';
import { LANGUAGE_IDS } from './fortran-language.ts';
import { createModel, showText, type ShownText } from './model-text.ts';
import { VIEWER_OPTIONS } from './options.ts';

const LABELS: editor.IDiffEditorConstructionOptions = {
  originalAriaLabel: 'Code before',
  modifiedAriaLabel: 'Code after',
};

/** Past this many characters, an edit is not typing but a paste or a change of steps. */
const TYPING_LENGTH = 200;
const MOST_LINES_COLOURED_AT_ONCE = 4000;

const DIFF_OPTIONS: editor.IStandaloneDiffEditorConstructionOptions = {
  ...VIEWER_OPTIONS,
  glyphMargin: false,
  hideUnchangedRegions: { enabled: true, contextLineCount: 3, minimumLineCount: 6 },
  ignoreTrimWhitespace: false,
  lineDecorationsWidth: 18,
  renderGutterMenu: false,
  renderMarginRevertIcon: false,
  renderOverviewRuler: false,
  renderSideBySideInlineBreakpoint: 1000,
};

export class DiffView {
  readonly #editor: editor.IStandaloneDiffEditor;
  #diff?: editor.IDiffEditorViewModel;

  constructor(host: HTMLElement) {
    this.#editor = editor.createDiffEditor(host, DIFF_OPTIONS);
  }

  /** Small changes keep the scrolling and the folds. After a large one, the old folds would be in the wrong places. */
  show(before: ShownText, after: ShownText): void {
    const models = this.#diff?.model;
    if (models && isNear(models.original, before) && isNear(models.modified, after)) {
      showText(models.original, before);
      showText(models.modified, after);
      colourAtOnce(models.original);
      return;
    }
    const original = createModel(before.text, LANGUAGE_IDS[before.form]);
    const modified = createModel(after.text, LANGUAGE_IDS[after.form]);
    colourAtOnce(original);
    this.#replaceDiff(this.#editor.createViewModel({ original, modified }));
    // Monaco forgets the labels whenever it updates other options.
    this.#editor.updateOptions(LABELS);
  }

  dispose(): void {
    this.#replaceDiff(undefined);
    this.#editor.dispose();
  }

  /** The diff must end before its texts do, or a computation under way throws. */
  #replaceDiff(diff: editor.IDiffEditorViewModel | undefined): void {
    const old = this.#diff;
    this.#diff = diff;
    this.#editor.setModel(diff ?? null);
    old?.dispose();
    old?.model.original.dispose();
    old?.model.modified.dispose();
  }
}

function isNear(model: editor.ITextModel, { text }: ShownText): boolean {
  const shown = model.getValue();
  const wanted = normaliseText(text);
  return Math.abs(shown.length - wanted.length) + findEdit(shown, wanted).text.length <= TYPING_LENGTH;
}

/** The inline diff draws removed lines once, with the colours that they have by then. */
function colourAtOnce(model: editor.ITextModel): void {
  editor.colorizeModelLine(model, Math.min(model.getLineCount(), MOST_LINES_COLOURED_AT_ONCE));
}
