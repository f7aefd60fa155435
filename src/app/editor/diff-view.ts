// Monaco's own diff editor won't do: it waits 200 ms after each edit, and then lays out every change of the file anew.
import { editor } from 'monaco-editor/editor';
import type { SourceForm } from '../../source/source-text.ts';
import { listRows, moveSpans, type LineSpan, type Side } from '../diff/diff-rows.ts';
import type { LineDiff } from '../diff/line-diff.ts';
import { DiffSheet } from './diff-sheet.ts';
import type { ViewerLink } from './viewer-link.ts';

/** From this width on, the sides stand next to each other. output.css places their labels by it too. */
const SPLIT_WIDTH = 1000;

export interface ShownDiff {
  readonly diff: LineDiff;
  readonly forms: Readonly<Record<Side, SourceForm>>;
  /** A diff of a new subject starts at its top with its folds closed, whereas an edit keeps both. */
  readonly subject?: string;
  readonly link?: ViewerLink;
}

export class DiffView {
  readonly #host: HTMLElement;
  readonly #observer = new ResizeObserver(([entry]) => this.#layOut(entry?.contentRect.width ?? 0));
  #parts: { readonly side: Side | undefined; readonly sheet: DiffSheet }[] = [];
  #shown: ShownDiff | undefined;
  #unfolded: readonly LineSpan[] = [];
  /** The lines that are open for the link's sake. They stay while the user moves about in the diff. */
  #followed: readonly LineSpan[] = [];
  #drawn: { readonly diff: LineDiff; readonly opened: string } | undefined;
  #lastMove: object | undefined;

  constructor(host: HTMLElement) {
    this.#host = host;
    this.#layOut(host.clientWidth);
    this.#observer.observe(host);
  }

  dispose(): void {
    this.#observer.disconnect();
    this.#removeSheets();
  }

  show(next: ShownDiff): void {
    const previous = this.#shown;
    const isNewSubject = previous !== undefined && previous.subject !== next.subject;
    this.#shown = next;
    if (isNewSubject) {
      [this.#unfolded, this.#followed] = [[], []];
      this.#lastMove = next.link?.move;
    } else if (previous && previous.diff !== next.diff) {
      this.#unfolded = moveSpans(this.#unfolded, previous.diff.after, next.diff.after);
    }
    if (next.link?.move && next.link.lines) this.#followed = next.link.lines.after;
    this.#draw();
    if (!isNewSubject) return;
    for (const { sheet } of this.#parts) {
      sheet.sheet.editor.setPosition({ lineNumber: 1, column: 1 });
      sheet.sheet.editor.setScrollPosition({ scrollTop: 0, scrollLeft: 0 }, editor.ScrollType.Immediate);
    }
  }

  #draw(): void {
    if (!this.#shown) return;
    const { diff, forms, link } = this.#shown;
    const spans = [...this.#unfolded, ...this.#followed];
    const opened = JSON.stringify([spans, forms]);
    if (this.#drawn?.diff !== diff || this.#drawn.opened !== opened) {
      for (const { side, sheet } of this.#parts) sheet.show(diff, listRows(diff, spans, side), forms[side ?? 'after']);
      this.#drawn = { diff, opened };
    }
    const targets = this.#parts.map(({ sheet }) => ({ sheet: sheet.sheet, rows: sheet.highlight(link?.lines) }));
    if (!link?.move || link.move === this.#lastMove) return;
    const target = targets.findLast(({ rows }) => rows.length > 0);
    target?.sheet.reveal(target.rows);
    if (link.isSettled) this.#lastMove = link.move;
  }

  #layOut(width: number): void {
    const sides = width >= SPLIT_WIDTH ? (['before', 'after'] as const) : [undefined];
    if (sides.length === this.#parts.length) return;
    this.#removeSheets();
    this.#parts = sides.map((side) => ({ side, sheet: this.#addSheet(side) }));
    const editors = this.#parts.map(({ sheet }) => sheet.sheet.editor);
    for (const leader of editors) {
      leader.onDidScrollChange(({ scrollTop, scrollTopChanged }) => {
        for (const other of editors) if (scrollTopChanged && other !== leader) other.setScrollTop(scrollTop);
      });
    }
    this.#draw();
  }

  #addSheet(side: Side | undefined): DiffSheet {
    const host = this.#host.appendChild(document.createElement('div'));
    host.className = `diff-sheet ${side ?? 'both'}`;
    return new DiffSheet(host, side, {
      onLead: (from, line) => this.#shown?.link?.onLead(from, line),
      onDismiss: () => this.#shown?.link?.onDismiss(),
      onUnfold: (hidden) => {
        this.#unfolded = [...this.#unfolded, hidden];
        this.#draw();
      },
    });
  }

  #removeSheets(): void {
    for (const { sheet } of this.#parts) sheet.sheet.dispose();
    this.#host.replaceChildren();
    this.#parts = [];
    this.#drawn = undefined;
  }
}
