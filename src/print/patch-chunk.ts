// Prints statements on their own source lines, changing only the lines, and the tokens, that have to change.
import { isStatement } from '../ir/kinds.ts';
import { labelOf } from '../ir/labels.ts';
import type { Line } from '../ir/nodes.ts';
import { findIndentation, measureColumns } from '../source/indentation.ts';
import type { Chunk } from '../source/logical-line.ts';
import { FIXED_MARGIN, readPhysicalLines, type PhysicalLine } from '../source/physical-line.ts';
import { startOfLine } from '../source/source-text.ts';
import { layOut, measureBytes } from './layout.ts';
import { commentLine, defuse, indentation, statementMargin, type Style } from './margins.ts';
import { buildRows, type Row } from './patch-rows.ts';
import { marginsFor } from './print-fresh.ts';
import { isCodeLine, type CodeLine } from './statement-doc.ts';

/** A physical line in parts. */
interface Draft {
  readonly line: PhysicalLine;
  readonly row?: Row;
  prefix: string;
  code: string;
  /** The `&` and the comment. */
  suffix: string;
  /** What stands past the last column of fixed form. */
  readonly sequence: string;
}

export interface Patch {
  readonly chunk: Chunk;
  /** All the chunk's statements, in their order. */
  readonly statements: readonly [CodeLine, ...CodeLine[]];
  readonly indent: number;
  /** How many columns further in than in the source. */
  readonly shift: number;
  readonly style: Style;
}

const isConditional = (line: Line | undefined): boolean => !!line && isStatement(line) && line.conditional === true;
const commentOf = (line: Line | undefined): string | undefined => (line && isCodeLine(line) ? line.comment : undefined);

/** The lines with their line ends; or nothing, where the change is beyond a patch. */
export function patchChunk(patch: Patch): string | undefined {
  const { chunk, statements, style } = patch;
  const rows = canPatch(statements) ? buildRows(statements, style) : undefined;
  if (!rows) return undefined;
  const drafts = readPhysicalLines(chunk).map((line) => toDraft(line, rows.get(line.index), style));
  for (const draft of drafts) shiftDraft(draft, patch);
  if (!closeGaps(drafts, patch)) return undefined;
  relabel(drafts, patch);
  recomment(drafts, patch);
  let text = '';
  for (const draft of drafts) {
    const lines = finishDraft(draft, patch);
    if (!lines) return undefined;
    const { index, offset, text: old } = draft.line;
    const lineEnd =
      chunk.source.text.slice(offset + old.length, startOfLine(chunk.source, index + 1)) || style.habits.lineEnd;
    text += lines.map((line) => line + lineEnd).join('');
  }
  return text;
}

function canPatch(statements: readonly CodeLine[]): boolean {
  return statements.every((node, index) => {
    const original = node.origin?.original;
    const sameSentinel =
      node.kind !== 'directive' || (original?.kind === 'directive' && original.sentinel === node.sentinel);
    const sameLabel = index === 0 || labelOf(node) === labelOf(original);
    const sameComment = index === statements.length - 1 || node.comment === commentOf(original);
    return sameSentinel && sameLabel && sameComment && isConditional(node) === isConditional(original);
  });
}

function toDraft(line: PhysicalLine, row: Row | undefined, style: Style): Draft {
  if (!row || line.kind === 'comment') return { line, prefix: line.text, code: '', suffix: '', sequence: '' };
  const [start, end] = row.isCut
    ? [line.text.length, line.text.length]
    : [row.start - line.offset, row.end - line.offset];
  const isNumbered =
    style.form === 'fixed' && line.text.length > line.limit && !line.text.slice(end, line.limit).includes('!');
  const limit = isNumbered && !row.isCut ? line.limit : line.text.length;
  const suffix = line.text.slice(end, limit);
  return {
    line,
    row,
    prefix: line.text.slice(0, start),
    code: row.isTouched ? row.code : line.text.slice(start, end),
    suffix: isNumbered ? suffix.trimEnd() : suffix,
    sequence: line.text.slice(limit),
  };
}

function shiftDraft(draft: Draft, { shift, style }: Patch): void {
  const { line, prefix } = draft;
  if (shift === 0 || line.kind === 'hash' || line.kind === 'blank') return;
  const [start, end] = findIndentation(line, style.form);
  const isMarginNote = end === 0 && (line.kind === 'comment' || style.form === 'fixed');
  if (isMarginNote) return;
  const columns = measureColumns(line.text.slice(start, end)) + shift;
  const lowest = style.form === 'fixed' && line.kind !== 'code' ? FIXED_MARGIN : 0;
  draft.prefix =
    prefix.slice(0, start) + indentation(Math.max(columns, lowest), { ...style, width: Infinity }) + prefix.slice(end);
}

/** Takes the `&` off the line before lines that lost all their code. False where that can't be done safely. */
function closeGaps(drafts: readonly Draft[], { statements: [first], style }: Patch): boolean {
  const coded = drafts.filter(({ row }) => row);
  const isEmptied = ({ row, code }: Draft): boolean => row?.isTouched === true && code === '';
  const last = coded.findLast((draft) => !isEmptied(draft));
  if (!last || (coded[0] && isEmptied(coded[0]))) return false;
  if (last === coded.at(-1)) return true;
  if (last.row?.isCut || (first.kind !== 'directive' && first.variants)) return false;
  if (style.form === 'free' || first.kind === 'directive') last.suffix = last.suffix.replace(/^\s*&/, '');
  return true;
}

function relabel(drafts: readonly Draft[], { statements: [node], indent, shift, style }: Patch): void {
  const draft = drafts.find(({ row }) => row);
  if (!draft || node.kind === 'directive') return;
  const isShiftedLabel = shift !== 0 && node.label !== undefined && style.form === 'free';
  if (node.label === labelOf(node.origin?.original) && !isShiftedLabel) return;
  const code = draft.row?.isCut ? draft.line.text.slice(draft.row.start - draft.line.offset) : '';
  draft.prefix = statementMargin(node.label, node.conditional, indent, style) + code;
}

function recomment(drafts: readonly Draft[], { statements }: Patch): void {
  const node = statements.at(-1);
  const old = commentOf(node?.origin?.original);
  const draft = drafts.findLast(({ row }) => row);
  if (!draft || node?.comment === old) return;
  const part = draft.row?.isCut ? 'prefix' : 'suffix';
  const kept = old === undefined ? draft[part] : draft[part].slice(0, draft[part].lastIndexOf(old));
  draft[part] = kept.trimEnd() + (node?.comment === undefined ? '' : ` ${node.comment}`);
}

function finishDraft({ line, row, prefix, code, suffix, sequence }: Draft, patch: Patch): string[] | undefined {
  const { statements, indent, shift, style } = patch;
  if (!row) return [prefix];
  if (row.isCut) {
    const staysSound = shift === 0 || (style.form === 'free' && prefix.length <= style.width);
    return row.isTouched || !staysSound ? undefined : [prefix];
  }
  const comment = /!.*/s.exec(suffix)?.[0];
  if (code === '') {
    const columns = measureColumns(/^\s*/.exec(prefix)?.[0] ?? '');
    return comment === undefined ? [] : [commentLine(defuse(comment), columns, style)];
  }
  const marks = (comment === undefined ? suffix : suffix.slice(0, suffix.indexOf('!'))).trimEnd();
  const limit = style.form === 'fixed' && line.limit !== line.text.length ? line.limit : style.width;
  const withSequence = (text: string): string => (sequence ? text.padEnd(limit) + sequence : text);
  const measure = (text: string): number => (style.form === 'free' ? measureBytes(text) : text.length);
  const oldLength = measure(line.text.slice(0, row.end - line.offset) + marks);
  if (measure(prefix + code + marks) <= Math.max(limit, oldLength)) return [withSequence(prefix + code + suffix)];
  // The blanks that lined the `&` up with its neighbours may be all that is too long.
  const shortSuffix = suffix.replace(/^\s+(?=&)/, ' ');
  const reserve = marks.replace(/^\s+/, ' ').length;
  if (measure(prefix + code) + reserve <= limit) return [withSequence(prefix + code + shortSuffix)];
  if (statements.length > 1) return undefined;
  const [node] = statements;
  const margins = marginsFor(
    node.kind === 'directive' ? node : { ...node, conditional: line.conditional },
    indent,
    style,
    'case',
  );
  const [first = '', ...rest] = layOut(row.tokens, { ...margins, first: prefix, reserve });
  const last = rest.pop();
  return last === undefined ? [withSequence(first + shortSuffix)] : [withSequence(first), ...rest, last + shortSuffix];
}
