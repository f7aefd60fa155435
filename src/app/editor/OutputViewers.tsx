import { useEffect, useEffectEvent, useRef, type ReactElement } from 'react';
import type { LineSpan } from '../diff/diff-rows.ts';
import { DiffView, type ShownDiff } from './diff-view.ts';
import type { ShownText } from './model-text.ts';
import type { ViewerLink } from './viewer-link.ts';
import { ViewerSheet } from './viewer-sheet.ts';

const listLines = (spans: readonly LineSpan[] = []): number[] =>
  spans.flatMap(({ start, end }) => Array.from({ length: end - start }, (_, offset) => start + offset));

export function CodeViewer({ code, link }: { code: ShownText; link?: ViewerLink }): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const sheet = useRef<ViewerSheet>(undefined);
  const lastMove = useRef<object>(undefined);
  const lead = useEffectEvent((line: number) => link?.onLead('after', line));
  const dismiss = useEffectEvent(() => link?.onDismiss());
  const { text, form } = code;
  const { lines, move, isSettled } = link ?? {};

  useEffect(() => {
    if (!host.current) return;
    const handlers = { onPoint: (line: number) => lead(line), onDismiss: () => dismiss() };
    const created = new ViewerSheet(host.current, { ariaLabel: 'Resulting code' }, handlers);
    sheet.current = created;
    return () => created.dispose();
  }, []);

  useEffect(() => {
    sheet.current?.show({ text, form });
  }, [text, form]);

  useEffect(() => {
    const linked = listLines(lines?.after);
    sheet.current?.highlight(linked, listLines(lines?.related));
    if (!move || move === lastMove.current) return;
    sheet.current?.reveal(linked);
    if (isSettled) lastMove.current = move;
  }, [text, lines, move, isSettled]);

  return <div ref={host} className="editor-host" />;
}

export function DiffViewer(shown: ShownDiff): ReactElement {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<DiffView>(undefined);

  useEffect(() => {
    if (!host.current) return;
    const created = new DiffView(host.current);
    view.current = created;
    return () => created.dispose();
  }, []);

  useEffect(() => view.current?.show(shown), [shown]);

  return <div ref={host} className="editor-host diff-host" />;
}
