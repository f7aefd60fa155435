// The source editor's part in the link: its cursor leads, or its lines light up.
import { editor, KeyCode, Range, type IDisposable } from 'monaco-editor/editor';
import type { LineRange } from '../../engine/loop-info.ts';
import { getSourceName } from '../editor/source-models.ts';
import { setLink, useLink } from './link-state.ts';
import { overlaps } from './match-link.ts';

/** Tells the cursor's moves for `revealSource` from the user's own. */
export const REVEALING = 'reveal';

export function linkSourceEditor(instance: editor.IStandaloneCodeEditor): IDisposable {
  const highlights = instance.createDecorationsCollection();
  const findFile = (): string | undefined => getSourceName(instance.getModel());

  function lead(cause: 'pointing' | 'typing' | 'revealing'): void {
    const [file, position, { link }] = [findFile(), instance.getPosition(), useLink.getState()];
    if (file === undefined || !position) return;
    const source = { file, line: position.lineNumber, endLine: position.lineNumber };
    const isThere = link !== undefined && overlaps(source, link.source);
    if (isThere && (cause === 'revealing' || (cause === 'typing' && link.from === 'source'))) return;
    setLink({ from: 'source', source, column: position.column });
  }

  function follow(): void {
    const [file, { link }] = [findFile(), useLink.getState()];
    const mark = (ranges: readonly LineRange[], className: string): editor.IModelDeltaDecoration[] =>
      ranges
        .filter((range) => range.file === file)
        .map(({ line, endLine }) => ({
          range: new Range(line, 1, endLine, 1),
          options: { isWholeLine: true, className },
        }));
    if (!link || link.from === 'source') return highlights.clear();
    const { source, standsFor = [], borrowsFrom = [] } = link;
    highlights.set([...mark([source, ...standsFor], 'linked-line'), ...mark(borrowsFrom, 'related-line')]);
  }

  const subscriptions = [
    instance.onDidChangeCursorPosition(({ source, reason }) => {
      if (source === REVEALING) lead('revealing');
      else if (instance.hasWidgetFocus() && source !== 'restoreState') {
        lead(reason === editor.CursorChangeReason.Explicit ? 'pointing' : 'typing');
      }
    }),
    // A click where the cursor already is moves nothing.
    instance.onMouseUp(({ target }) => {
      const isOnText = [editor.MouseTargetType.CONTENT_TEXT, editor.MouseTargetType.CONTENT_EMPTY].includes(
        target.type,
      );
      if (isOnText && useLink.getState().link?.from !== 'source') lead('pointing');
    }),
    instance.onKeyDown(({ keyCode }) => keyCode === KeyCode.Escape && setLink(undefined)),
    instance.onDidChangeModel(follow),
    { dispose: useLink.subscribe(follow) },
  ];
  return { dispose: () => subscriptions.forEach((subscription) => subscription.dispose()) };
}
