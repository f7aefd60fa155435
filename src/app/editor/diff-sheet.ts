// Draws the rows of a diff in one editor, which lays out only those in sight.
import { editor, Range } from 'monaco-editor/editor';
import type { SourceForm } from '../../source/source-text.ts';
import type { LineSpan, Row, Side } from '../diff/diff-rows.ts';
import type { Block, LineDiff } from '../diff/line-diff.ts';
import { diffWords, narrowBlock, type WordMarks } from '../diff/word-diff.ts';
import type { LinkedLines } from './viewer-link.ts';
import { ViewerSheet } from './viewer-sheet.ts';

interface DiffSheetHandlers {
  readonly onLead: (side: Side, line: number) => void;
  readonly onUnfold: (hidden: LineSpan) => void;
  readonly onDismiss: () => void;
}

const LABELS = { both: 'Diff of the code', before: 'Code before', after: 'Code after' };
const BLANK = '\u00a0';

const paintRows = (
  name: string,
  overviewRuler?: editor.IModelDecorationOverviewRulerOptions,
): editor.IModelDecorationOptions => ({
  isWholeLine: true,
  className: `line-${name}`,
  marginClassName: `line-${name}`,
  linesDecorationsClassName: `diff-sign sign-${name}`,
  overviewRuler,
});

const ROW_STYLES: Record<Row['kind'], editor.IModelDecorationOptions | undefined> = {
  same: undefined,
  shifted: {
    isWholeLine: true,
    linesDecorationsClassName: 'diff-sign sign-shift',
    linesDecorationsTooltip: 'Re-indented',
  },
  removed: paintRows('delete', { color: '#e5484d80', position: editor.OverviewRulerLane.Left }),
  added: paintRows('insert', { color: '#2da44e80', position: editor.OverviewRulerLane.Center }),
  fold: { ...paintRows('fold'), inlineClassName: 'fold-text' },
  filler: { isWholeLine: true, className: 'line-filler' },
};

const SPOKEN_KINDS = {
  same: '',
  shifted: 'Re-indented',
  removed: 'Removed',
  added: 'Added',
  fold: 'Enter shows them',
  filler: '',
};

export class DiffSheet {
  readonly sheet: ViewerSheet;
  readonly #side: Side | undefined;
  readonly #rowMarks: editor.IEditorDecorationsCollection;
  readonly #wordMarks: editor.IEditorDecorationsCollection;
  #diff: LineDiff = { before: [], after: [], blocks: [] };
  #rows: readonly Row[] = [];
  #words = new Map<number, WordMarks>();

  /** Without a `side`, it shows both, one under the other. */
  constructor(host: HTMLElement, side: Side | undefined, { onLead, onUnfold, onDismiss }: DiffSheetHandlers) {
    this.#side = side;
    // Colours and signs tell a screen reader nothing.
    const speech = Object.assign(document.createElement('p'), { className: 'visually-hidden', ariaLive: 'polite' });
    host.append(speech);
    const options = {
      ariaLabel: LABELS[side ?? 'both'],
      folding: false,
      lineDecorationsWidth: 20,
      guides: { indentation: false },
    };
    this.sheet = new ViewerSheet(host, options, {
      onPoint: (index) => {
        const { kind = 'filler', before, after } = this.#rows[index] ?? {};
        speech.textContent = SPOKEN_KINDS[kind];
        if (after !== undefined) onLead('after', after);
        else if (before !== undefined) onLead('before', before);
      },
      onPress: (index) => {
        const hidden = this.#rows[index]?.hidden;
        if (hidden) onUnfold(hidden);
      },
      onDismiss,
    });
    this.#rowMarks = this.sheet.editor.createDecorationsCollection();
    this.#wordMarks = this.sheet.editor.createDecorationsCollection();
    this.sheet.editor.onDidScrollChange(({ scrollTopChanged }) => scrollTopChanged && this.#markWords());
    this.sheet.editor.onDidLayoutChange(() => this.#markWords());
    host.addEventListener('copy', (event) => this.#copy(event), { capture: true });
  }

  show(diff: LineDiff, rows: readonly Row[], form: SourceForm): void {
    const isRenumbered =
      diff.before.length !== this.#diff.before.length ||
      diff.after.length !== this.#diff.after.length ||
      !haveSameShape(rows, this.#rows);
    if (diff !== this.#diff) this.#words = new Map();
    this.#diff = diff;
    this.#rows = rows;
    this.sheet.show({ text: rows.map(({ text }) => text).join('\n'), form });
    this.#rowMarks.set(decorateRows(rows));
    if (isRenumbered) this.#renumber();
    this.#markWords();
  }

  /** Gives the rows to scroll to: those of the result, or else those that it has lost. */
  highlight({ before = [], after = [], related = [] }: Partial<LinkedLines> = {}): number[] {
    const findRows = (side: Side, spans: readonly LineSpan[]): number[] => {
      const isInSpans = new Uint8Array(spans.length === 0 ? 0 : this.#diff[side].length);
      for (const { start, end } of spans) isInSpans.fill(1, start, end);
      const isLinked = (row: Row): boolean =>
        isInSpans[row[side] ?? -1] === 1 && (side === 'after' || row.kind === 'removed');
      return spans.length === 0 ? [] : this.#rows.flatMap((row, index) => (isLinked(row) ? index : []));
    };
    const [kept, lost] = [findRows('after', after), findRows('before', before)];
    this.sheet.highlight([...kept, ...lost], findRows('after', related));
    return kept.length > 0 ? kept : lost;
  }

  #renumber(): void {
    const sides = this.#side ? [this.#side] : (['before', 'after'] as const);
    const digits = String(Math.max(this.#diff.before.length, this.#diff.after.length, 10)).length;
    const spell = (line: number | undefined): string =>
      (line === undefined ? '' : String(line + 1)).padStart(digits, BLANK);
    this.sheet.editor.updateOptions({
      lineNumbers: (number) => sides.map((side) => spell(this.#rows[number - 1]?.[side])).join(BLANK.repeat(2)),
      lineNumbersMinChars: sides.length * (digits + 2) - 1,
    });
  }

  /** Only for the rows in sight, since comparing words costs more than all the rest. */
  #markWords(): void {
    const [visible] = this.sheet.editor.getVisibleRanges();
    const decorations: editor.IModelDeltaDecoration[] = [];
    for (let number = (visible?.startLineNumber ?? 1) - 1; number <= (visible?.endLineNumber ?? 0) + 1; number++) {
      const row = this.#rows[number - 1];
      const side = row?.kind === 'removed' ? 'before' : 'after';
      const line = row?.[side];
      const part = row?.block && line !== undefined ? narrowBlock(row.block, line - row.block[side]) : undefined;
      const className = side === 'before' ? 'word-delete' : 'word-insert';
      for (const mark of part ? this.#compareWords(part)[side] : []) {
        if (mark.line !== line) continue;
        decorations.push({ range: new Range(number, mark.column, number, mark.endColumn), options: { className } });
      }
    }
    this.#wordMarks.set(decorations);
  }

  #compareWords(block: Block): WordMarks {
    const marks = this.#words.get(block.before) ?? diffWords(this.#diff, block);
    this.#words.set(block.before, marks);
    return marks;
  }

  /** A selection across folds or both sides is copied as the lines of one side, so that it is code. */
  #copy(event: ClipboardEvent): void {
    const selection = this.sheet.editor.getSelection();
    if (!selection || !this.sheet.editor.hasTextFocus()) return;
    const { startLineNumber, endLineNumber, endColumn } = selection;
    const rows = this.#rows.slice(startLineNumber - 1, endColumn === 1 ? endLineNumber - 1 : endLineNumber);
    const side = this.#side ?? (rows.every(({ kind }) => kind === 'removed') ? 'before' : 'after');
    if (rows.every((row) => row[side] !== undefined)) return;
    const lines = rows.flatMap((row) => {
      if (row.hidden) return this.#diff.after.slice(row.hidden.start, row.hidden.end);
      return row[side] === undefined ? [] : row.text;
    });
    event.clipboardData?.setData('text/plain', lines.map((line) => `${line}\n`).join(''));
    event.preventDefault();
    event.stopPropagation();
  }
}

const haveSameShape = (rows: readonly Row[], others: readonly Row[]): boolean =>
  rows.length === others.length &&
  rows.every(({ before, after }, index) => before === others[index]?.before && after === others[index]?.after);

/** One decoration for each run of rows of a kind. */
function decorateRows(rows: readonly Row[]): editor.IModelDeltaDecoration[] {
  const decorations: editor.IModelDeltaDecoration[] = [];
  let start = 0;
  rows.forEach(({ kind, text }, index) => {
    if (rows[index + 1]?.kind === kind) return;
    const options = ROW_STYLES[kind];
    if (options) decorations.push({ range: new Range(start + 1, 1, index + 1, text.length + 1), options });
    start = index + 1;
  });
  return decorations;
}
