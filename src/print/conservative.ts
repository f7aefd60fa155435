// What no step touched comes out byte for byte. What one touched keeps as much of its text as it can.
import type { Line, SourceFile } from '../ir/nodes.ts';
import { STANDARD_COLUMNS } from '../source/form-detection.ts';
import { measureColumns, TAB_WIDTH } from '../source/indentation.ts';
import { textOfChunk, type Chunk } from '../source/logical-line.ts';
import { FIXED_MARGIN } from '../source/physical-line.ts';
import { byteOrderMarkOf, lineAt, withoutLastLineEnd, type SourceText } from '../source/source-text.ts';
import { habitsOf } from './habits.ts';
import { indentLines, type IndentedLine } from './indent-lines.ts';
import { indentation, type Style } from './margins.ts';
import { patchChunk } from './patch-chunk.ts';
import { printItem } from './print-item.ts';
import { recallPrinting, type Printing } from './printings.ts';
import { printAfresh } from './regenerate.ts';
import { isCodeLine } from './statement-doc.ts';

/** The text of one or more lines of the IR that share their physical lines, with its line ends. */
export interface PrintedRun {
  readonly nodes: readonly Line[];
  readonly text: string;
  /** Copied from the source as it stood. */
  readonly isCopy: boolean;
  /** For a changed statement that has its lines to itself. */
  readonly printing?: Printing;
}

export const printRuns = (file: SourceFile, width: number, macros?: ReadonlySet<string>): PrintedRun[] =>
  printLines(file, width, macros, false);

/** Quicker than `printRuns`: a stretch of lines that no step touched is one copy, whose nodes are not listed. */
export const printStretches = (file: SourceFile, width: number, macros?: ReadonlySet<string>): PrintedRun[] =>
  printLines(file, width, macros, true);

function printLines(
  file: SourceFile,
  width: number,
  macros: ReadonlySet<string> | undefined,
  joinsCopies: boolean,
): PrintedRun[] {
  const { source } = file;
  const habits = habitsOf(source);
  const columns = source?.form === 'fixed' ? source.lastColumn : STANDARD_COLUMNS;
  const tabColumns = habits.usesTabs ? TAB_WIDTH : undefined;
  const style: Style = { form: file.form, width: file.form === 'fixed' ? columns : width, habits, tabColumns, macros };
  const setting = JSON.stringify({ ...style, macros: [...(macros ?? [])] });
  const lines = indentLines(file.body, habits.indent);
  const runs: PrintedRun[] = [];
  for (let at = 0, line = lines[0]; line; line = lines[at]) {
    const untouched = joinsCopies && source?.form === file.form ? findUntouched(lines, at, source) : undefined;
    const run = untouched
      ? { nodes: [], text: textOfChunk(untouched), isCopy: true }
      : printChanged(file, lines, at, style, setting);
    runs.push(run);
    at += untouched?.count ?? run.nodes.length;
  }
  return runs;
}

/** The lines from `from` on that follow each other as they did in the source, as one chunk. */
function findUntouched(lines: readonly IndentedLine[], from: number, source: SourceText): Chunk | undefined {
  const firstLine = lines[from]?.node.origin?.line.chunk.firstLine;
  if (firstLine === undefined) return undefined;
  let endLine = firstLine;
  let at = from;
  for (let line = lines[at]; line; line = lines[++at]) {
    const { node, indent, layout } = line;
    const { origin } = node;
    if (layout || origin?.original !== node || indent !== node.place?.indent) break;
    const { chunk } = origin.line;
    if (chunk.source !== source || chunk.firstLine !== endLine || chunk.count > 1) break;
    endLine = chunk.endLine;
  }
  return at > from ? { source, firstLine, endLine, count: at - from } : undefined;
}

function printChanged(
  file: SourceFile,
  lines: readonly IndentedLine[],
  at: number,
  style: Style,
  setting: string,
): PrintedRun {
  const line = lines[at];
  if (!line) throw new Error('A line was printed that the file does not have.');
  const { node, indent, layout } = line;
  const print = (): PrintedRun =>
    (layout ? undefined : printFromSource(file, lines, at, style)) ?? printAlone(line, style);
  const chunk = node.origin?.line.chunk;
  const isOwn = !chunk || (chunk.source === file.source && chunk.count === 1);
  if (layout || !isOwn || !isCodeLine(node) || isUnchanged(node)) return print();
  const printing = recallPrinting(node, indent, setting, () => print().text);
  return { nodes: [node], text: printing.text, isCopy: false, printing };
}

const endsLine = (text: string): boolean => text.endsWith('\n') || text.endsWith('\r');

export function printConservatively(file: SourceFile, width: number, macros?: ReadonlySet<string>): string {
  const source = file.source?.text ?? '';
  const { lineEnd } = habitsOf(file.source);
  const texts = printStretches(file, width, macros).map(({ text }) => (endsLine(text) ? text : text + lineEnd));
  const text = byteOrderMarkOf(source) + texts.join('');
  return source === '' || endsLine(source) ? text : withoutLastLineEnd(text);
}

function printAlone(line: IndentedLine, style: Style): PrintedRun {
  const { node, indent, layout } = line;
  const lines = layout ? printAfresh(line, layout, style) : printItem(node, indent, style, 'case-and-spacing');
  return { nodes: [node], text: lines.map((text) => text + style.habits.lineEnd).join(''), isCopy: false };
}

function printFromSource(
  file: SourceFile,
  lines: readonly IndentedLine[],
  at: number,
  style: Style,
): PrintedRun | undefined {
  const { node, indent } = lines[at] ?? {};
  const original = node?.origin?.original;
  if (!node?.origin || !original?.place || indent === undefined) return undefined;
  const { chunk } = node.origin.line;
  const fitsFile =
    chunk.source.form === style.form && (style.form === 'free' || chunk.source.lastColumn === style.width);
  if (!fitsFile || node.origin.line.index > 0) return undefined;
  const nodes = lines.slice(at, at + chunk.count).map((line) => line.node);
  const isWhole =
    nodes.length === chunk.count &&
    nodes.every(({ origin }, index) => origin?.original && origin.line.chunk === chunk && origin.line.index === index);
  if (!isWhole) return undefined;
  const shift = indent - original.place.indent;
  const isCopy =
    nodes.every(isUnchanged) && (shift === 0 || node.kind === 'blank' || node.kind === 'preprocessor-line');
  const [first, ...rest] = nodes.filter(isCodeLine);
  const text = isCopy
    ? textOfChunk(chunk)
    : first
      ? patchChunk({ chunk, statements: [first, ...rest], indent, shift, style })
      : shiftComment(node, shift, style);
  if (text === undefined) return undefined;
  return { nodes, text: chunk.source === file.source ? text : text.replace(/\r\n?|\n/g, style.habits.lineEnd), isCopy };
}

/** A copy that differs only in its place prints as the original does. */
function isUnchanged(node: Line): boolean {
  const original = node.origin?.original as Readonly<Record<string, unknown>> | undefined;
  if (original === (node as unknown)) return true;
  const fields = node as unknown as Readonly<Record<string, unknown>>;
  if (!original) return false;
  for (const key in fields) if (key !== 'place' && fields[key] !== original[key]) return false;
  for (const key in original) if (key !== 'place' && fields[key] !== original[key]) return false;
  return true;
}

function shiftComment(node: Line, shift: number, style: Style): string | undefined {
  if (!node.origin || !isUnchanged(node)) return undefined;
  const { chunk } = node.origin.line;
  const text = textOfChunk(chunk);
  const blanks = /^[ \t]*/.exec(lineAt(chunk.source, chunk.firstLine))?.[0] ?? '';
  if (blanks === '' && (style.form === 'fixed' || (node.origin.original?.place?.listIndent ?? 0) > 0)) return text;
  const columns = Math.max(measureColumns(blanks) + shift, style.form === 'fixed' ? FIXED_MARGIN : 0);
  return indentation(columns, { ...style, width: Infinity }) + text.slice(blanks.length);
}
