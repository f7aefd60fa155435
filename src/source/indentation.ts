import { sourceOffset, type LogicalLine } from './logical-line.ts';
import { FIXED_MARGIN, readPhysicalLine, type PhysicalLine } from './physical-line.ts';
import { lineIndexAt, startOfLine, type SourceForm } from './source-text.ts';

export const TAB_WIDTH = 8;

/** Blanks that neither a tab nor a label follows. */
const PLAIN_INDENTATION = / *(?![ \t\d])/y;

/** The columns that a text takes from the start of a line. */
export function measureColumns(text: string): number {
  if (!text.includes('\t')) return text.length;
  return text
    .split('\t')
    .reduce((column, part, index) => (index > 0 ? column + TAB_WIDTH - (column % TAB_WIDTH) : 0) + part.length, 0);
}

/** Where a physical line's indentation lies in its text: after the fixed-form margin, and around a free-form label. */
export function findIndentation(line: PhysicalLine, form: SourceForm): readonly [start: number, end: number] {
  const inMargin = form === 'fixed' && line.kind === 'code';
  const start = inMargin ? Math.min(line.start, line.text.length) : 0;
  return [start, start + line.text.slice(start).search(/[^ \t]|$/)];
}

/** How far a statement, comment or directive is indented, counted from the start of the statement field. */
export function measureIndent(logical: LogicalLine): number {
  const { source, firstLine, endLine } = logical.chunk;
  const mayStartLater = logical.index === 0 && logical.text !== '' && endLine > firstLine + 1;
  const index = mayStartLater ? lineIndexAt(source, sourceOffset(logical, 0)) : firstLine;
  if (source.form === 'free') {
    const from = startOfLine(source, index);
    PLAIN_INDENTATION.lastIndex = from;
    if (PLAIN_INDENTATION.test(source.text)) return PLAIN_INDENTATION.lastIndex - from;
  }
  const line = readPhysicalLine(source, index);
  const [start, end] = findIndentation(line, source.form);
  if (source.form === 'fixed' && line.kind !== 'code')
    return Math.max(0, measureColumns(line.text.slice(0, end)) - FIXED_MARGIN);
  const label =
    source.form === 'free' && line.kind === 'code' ? (/^\d+[ \t]+/.exec(line.text.slice(end))?.[0] ?? '') : '';
  return measureColumns(line.text.slice(start, end) + label);
}
