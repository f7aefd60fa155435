// A read-only editor that takes part in the link. It shows plain code, or the rows of a diff.
import { editor, KeyCode, Range } from 'monaco-editor/editor';
import { normaliseText } from '../state/text-edits.ts';
import { LANGUAGE_IDS } from './fortran-language.ts';
import { createModel, findModelEdits, type ShownText } from './model-text.ts';
import { VIEWER_OPTIONS } from './options.ts';

interface SheetHandlers {
  /** The user has put the cursor on a row, counted from 0. */
  readonly onPoint: (row: number) => void;
  /** With Enter, Space or a click. */
  readonly onPress?: (row: number) => void;
  readonly onDismiss: () => void;
}

/** A model keeps all the text that was ever put into it. Past this many characters, it starts afresh. */
const MOST_INSERTED = 1_000_000;

const MARKED_LINE = { isWholeLine: true, zIndex: 1 };
const LINKED: editor.IModelDecorationOptions = {
  ...MARKED_LINE,
  className: 'linked-line',
  overviewRuler: { color: '#7d6ff0', position: editor.OverviewRulerLane.Full },
};
const RELATED: editor.IModelDecorationOptions = { ...MARKED_LINE, className: 'related-line' };

export class ViewerSheet {
  readonly editor: editor.IStandaloneCodeEditor;
  readonly #model = createModel('', LANGUAGE_IDS.free);
  readonly #highlights: editor.IEditorDecorationsCollection;
  #insertedLength = 0;

  constructor(host: HTMLElement, options: editor.IEditorOptions, { onPoint, onPress, onDismiss }: SheetHandlers) {
    this.editor = editor.create(host, { ...VIEWER_OPTIONS, ...options, model: this.#model });
    this.#highlights = this.editor.createDecorationsCollection();
    // Monaco tells of a tap only by moving the cursor.
    let isTouched = false;
    host.addEventListener('pointerdown', ({ pointerType }) => (isTouched = pointerType === 'touch'), { capture: true });
    this.editor.onDidChangeCursorPosition(({ source, position }) => {
      const isTap = isTouched && source === 'mouse';
      if (isTap || source === 'keyboard') onPoint(position.lineNumber - 1);
      // The text must not change while the editor tells of its cursor.
      if (isTap) queueMicrotask(() => onPress?.(position.lineNumber - 1));
    });
    // Not before the button is up: the link may open folds, which would move the text under a drag.
    this.editor.onMouseUp(({ target, event }) => {
      const row = (target.position?.lineNumber ?? 0) - 1;
      if (row < 0 || isTouched || !event.leftButton || target.type === editor.MouseTargetType.SCROLLBAR) return;
      onPoint(row);
      if (this.editor.getSelection()?.isEmpty()) onPress?.(row);
    });
    this.editor.onKeyDown((event) => {
      if (event.keyCode === KeyCode.Escape) onDismiss();
      const isPress = event.equals(KeyCode.Enter) || event.equals(KeyCode.Space);
      if (!isPress || !onPress || !this.editor.hasTextFocus()) return;
      event.preventDefault();
      onPress((this.editor.getPosition()?.lineNumber ?? 1) - 1);
    });
  }

  dispose(): void {
    this.editor.dispose();
    this.#model.dispose();
  }

  /** The cursor and the scrolling stay, and nothing is left to undo. The caller sets its decorations anew. */
  show({ text, form }: ShownText): void {
    editor.setModelLanguage(this.#model, LANGUAGE_IDS[form]);
    const edits = findModelEdits(this.#model, text);
    this.#insertedLength += edits[0]?.text?.length ?? 0;
    if (this.#insertedLength <= MOST_INSERTED) return void this.#model.applyEdits(edits);
    const view = this.editor.saveViewState();
    this.#model.setValue(normaliseText(text));
    this.#model.setEOL(editor.EndOfLineSequence.LF);
    this.editor.restoreViewState(view);
    this.#insertedLength = 0;
  }

  highlight(linked: readonly number[], related: readonly number[]): void {
    const mark = (rows: readonly number[], options: editor.IModelDecorationOptions): editor.IModelDeltaDecoration[] =>
      rows.map((row) => ({ range: new Range(row + 1, 1, row + 1, 1), options }));
    this.#highlights.set([...mark(linked, LINKED), ...mark(related, RELATED)]);
  }

  /** Scrolls to the first of the rows, unless one of them is in sight, and leaves the cursor there. */
  reveal(rows: readonly number[]): void {
    const [visible] = this.editor.getVisibleRanges();
    const isInSight = (row: number): boolean =>
      visible !== undefined && visible.startLineNumber <= row + 1 && row + 1 <= visible.endLineNumber;
    const row = rows.find(isInSight) ?? rows[0];
    if (row === undefined) return;
    this.editor.setPosition({ lineNumber: row + 1, column: 1 });
    if (!isInSight(row)) this.editor.revealLineInCenter(row + 1, editor.ScrollType.Immediate);
  }
}
