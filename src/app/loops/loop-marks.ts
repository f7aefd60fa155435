// The marks of the loops in the source editor's margin, and the highlights of a reason's accesses.
import { editor, KeyCode, KeyMod, Range, type IDisposable } from 'monaco-editor/editor';
import type { LoopInfo } from '../../engine/loop-info.ts';
import { callEngine } from '../../worker/engine-client.ts';
import { toMarkdown } from '../editor/markdown.ts';
import { toRange } from '../editor/model-text.ts';
import { getSourceName } from '../editor/source-models.ts';
import { showNotice } from '../state/notices.ts';
import { useRun } from '../state/run.ts';
import { useWorkspace } from '../state/workspace.ts';
import { highlightSource, STRIDE_TITLES, useLoops, VERDICT_TITLES } from './loop-state.ts';

/** Typing and scrolling come first: the marks are asked for once both rest. */
const REST_MILLISECONDS = 150;
/** Lines beyond those in sight that get their marks too. */
const MARGIN_LINES = 40;

function toDecoration(loop: LoopInfo): editor.IModelDeltaDecoration {
  const { span, verdict, hasUnitStride } = loop;
  const paragraphs = [
    `**${VERDICT_TITLES[verdict]}.** ${toMarkdown(loop.explanation)}`,
    `**${STRIDE_TITLES[hasUnitStride]}.** ${toMarkdown(loop.strideExplanation)}`,
    'Click for its steps and dependences.',
  ];
  return {
    range: new Range(span.line, span.column, span.line, span.column + 1),
    options: {
      glyphMarginClassName: `loop-mark loop-${verdict} stride-${hasUnitStride}`,
      glyphMarginHoverMessage: paragraphs.map((value) => ({ value })),
      stickiness: editor.TrackedRangeStickiness.NeverGrowsWhenTypingAtEdges,
    },
  };
}

class LoopMarks implements IDisposable {
  readonly #editor: editor.IStandaloneCodeEditor;
  readonly #marks: editor.IEditorDecorationsCollection;
  readonly #highlights: editor.IEditorDecorationsCollection;
  readonly #subscriptions: IDisposable[];
  #timer: ReturnType<typeof setTimeout> | undefined;
  #request = new AbortController();
  /** What the marks are for, so that a scroll within their lines asks for nothing. */
  #marked: { readonly line: number; readonly endLine: number } | undefined;

  constructor(instance: editor.IStandaloneCodeEditor) {
    this.#editor = instance;
    this.#marks = instance.createDecorationsCollection();
    this.#highlights = instance.createDecorationsCollection();
    this.#subscriptions = [
      instance.onDidChangeModel(() => {
        this.#marked = undefined;
        this.#highlight();
        this.#schedule();
      }),
      instance.onDidScrollChange(() => this.#schedule()),
      instance.onDidLayoutChange(() => this.#schedule()),
      instance.onMouseUp(({ target, event }) => {
        const isMark = target.element?.classList.contains('loop-mark') && event.leftButton;
        if (isMark && target.position) void this.#openMenu(target.position.lineNumber);
      }),
      instance.onKeyDown(({ keyCode }) => keyCode === KeyCode.Escape && highlightSource(undefined)),
      instance.addAction({
        id: 'refort.openLoopMenu',
        label: 'Steps and Dependences of This Loop',
        keybindings: [KeyMod.Alt | KeyCode.Enter],
        contextMenuGroupId: 'navigation',
        contextMenuOrder: 9,
        run: () => this.#openMenu(instance.getPosition()?.lineNumber ?? 1),
      }),
      { dispose: useLoops.subscribe((now, before) => now.highlighted !== before.highlighted && this.#highlight()) },
      {
        dispose: useWorkspace.subscribe((now, before) => {
          if (now.files === before.files && now.preprocess === before.preprocess) return;
          this.#marked = undefined;
          this.#request.abort();
        }),
      },
      { dispose: useRun.subscribe(() => this.#schedule()) },
    ];
  }

  dispose(): void {
    clearTimeout(this.#timer);
    this.#request.abort();
    for (const subscription of this.#subscriptions) subscription.dispose();
    useLoops.setState({ menu: undefined });
  }

  get #file(): string | undefined {
    return getSourceName(this.#editor.getModel());
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#refresh(), REST_MILLISECONDS);
  }

  async #refresh(): Promise<void> {
    const visible = this.#editor.getVisibleRanges();
    const [first, last] = [visible[0]?.startLineNumber ?? 1, visible.at(-1)?.endLineNumber ?? 1];
    const { isRunning, finished } = useRun.getState();
    const isMarked = this.#marked && this.#marked.line <= first && last <= this.#marked.endLine;
    // The main run comes first, and its end asks again.
    if (isMarked || isRunning || !finished) return;
    this.#request.abort();
    this.#request = new AbortController();
    const [line, endLine] = [first - MARGIN_LINES, last + MARGIN_LINES];
    const loops = await this.#ask(line, endLine, this.#request.signal);
    if (!loops) return;
    this.#marked = { line, endLine };
    // Of loops that start on one line, the outermost has the mark.
    this.#marks.set(loops.filter(({ span }, index) => span.line !== loops[index - 1]?.span.line).map(toDecoration));
  }

  /** Undefined where the answer is no longer about the text in the editor. */
  async #ask(line: number, endLine: number, signal?: AbortSignal): Promise<LoopInfo[] | undefined> {
    const [file, workspace] = [this.#file, useWorkspace.getState()];
    if (file === undefined) return undefined;
    try {
      const loops = await callEngine('loops', [workspace, { file, line, endLine }], signal);
      return file === this.#file && workspace.files === useWorkspace.getState().files ? loops : undefined;
    } catch {
      // The status bar already tells why the engine gives no answers.
      return undefined;
    }
  }

  async #openMenu(line: number): Promise<void> {
    const loops = await this.#ask(line, line);
    const [loop] = loops ?? [];
    if (loops && !loop) showNotice({ kind: 'info', message: 'The cursor is in no DO loop.' });
    if (!loop) return;
    const top = this.#editor.getScrolledVisiblePosition({ lineNumber: line, column: 1 })?.top ?? 0;
    useLoops.setState({ menu: { loop, top, onClose: () => this.#editor.focus() }, highlighted: loop.related });
  }

  #highlight(): void {
    const spans = useLoops.getState().highlighted?.filter(({ file }) => file === this.#file) ?? [];
    this.#highlights.set(
      spans.map((span) => ({
        range: toRange(span),
        options: {
          className: 'related-access',
          overviewRuler: { color: '#d9922e', position: editor.OverviewRulerLane.Full },
        },
      })),
    );
  }
}

export const showLoopMarks = (instance: editor.IStandaloneCodeEditor): IDisposable => new LoopMarks(instance);
