import type { ReactElement, ReactNode } from 'react';
import { familyOf, splitLabel } from '../../print/outline/outline.ts';

/** Past this, a label only slows the browser down. The source has the rest. */
const LONGEST_LINE = 1000;

export function markMatch(text: string, filter: string): ReactNode {
  const query = filter.trim().toLowerCase();
  const at = query === '' ? -1 : text.toLowerCase().indexOf(query);
  if (at < 0) return text;
  return (
    <>
      {text.slice(0, at)}
      <mark>{text.slice(at, at + query.length)}</mark>
      {text.slice(at + query.length)}
    </>
  );
}

/** Reads as the tree's text does, in colour. */
export function RowLabel({ label, note, filter }: { label: string; note?: string; filter: string }): ReactElement {
  const { kind, text } = splitLabel(label);
  const isCut = text.length > LONGEST_LINE && !text.includes('\n');
  return (
    <span className={`ir-label family-${familyOf(kind)}`}>
      <span className="ir-mark">{'<'}</span>
      <span className="ir-kind">{markMatch(kind, filter)}</span>
      <span className="ir-mark">{label.slice(kind.length + 1, label.length - text.length - 1)}</span>
      <span className="ir-text">{markMatch(isCut ? `${text.slice(0, LONGEST_LINE)}…` : text, filter)}</span>
      <span className="ir-mark">{'>'}</span>
      {note && <span className="ir-note"> {markMatch(note, filter)}</span>}
    </span>
  );
}
