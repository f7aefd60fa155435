// Where each statement of an output file came from.
import { memoise } from '../analysis/memo.ts';
import { isConstruct, isLine } from '../ir/kinds.ts';
import type { Item, Line, SourceFile } from '../ir/nodes.ts';
import { sectionsOf } from '../ir/sections.ts';
import { linesOf, walk } from '../ir/walk.ts';
import { locatePrintedLines } from '../print/printed-lines.ts';
import type { Position } from '../source/diagnostic.ts';
import { positionInLine } from '../source/logical-line.ts';
import { positionAt, startOfLine } from '../source/source-text.ts';
import type { LineRange } from './loop-info.ts';
import { findOutputOptions, printWorkspace } from './print-workspace.ts';
import type { Outcome } from './runner.ts';

/** A statement, directive, comment or blank line of the output. */
export interface MappedStatement {
  /** Its first and last line in the output. For a blank line that is not printed, `endLine` is less than `line`. */
  readonly line: number;
  readonly endLine: number;
  /** What it was read from, or made in place of. */
  readonly source?: LineRange;
  /** What else it does the work of: the calls that it was inlined at, or the loops that were fused with it. */
  readonly standsFor?: readonly LineRange[];
  /** Other statements that parts of it come from, such as an associate's selector or a function's formula. */
  readonly borrowsFrom?: readonly LineRange[];
  /** The index of the statement that opens the construct or unit around it, or the one that it divides or ends. */
  readonly parent?: number;
}

export interface SourceMap {
  /** The file's name in the output. */
  readonly file: string;
  /** In the order of the output. `Outline.statements` holds indices into it. */
  readonly statements: readonly MappedStatement[];
}

/** `name` is the file's in the input or in the output. */
export function makeSourceMap(outcome: Outcome, name: string): SourceMap | undefined {
  const { input, analysis, workspace } = outcome;
  const outputs = printWorkspace(outcome);
  const given = workspace.files.findIndex((file) => file.name === name);
  const at = given >= 0 ? given : outputs.findIndex((output) => output.name === name);
  const index = input.indices[at];
  const { files } = analysis.program;
  const file = at < workspace.files.length ? files[index ?? -1] : files.findLast((made) => made.name === name);
  if (!file) return undefined;

  const printed = locatePrintedLines(file, findOutputOptions(outcome));
  const widen = createWidener(input.analysis.program.files, input.analysis.program.files[index ?? -1]);
  let next = 1;
  const statements = listWithParents(file).map(({ node, parent }): MappedStatement => {
    const { line, endLine } = printed.get(node) ?? { line: next, endLine: next - 1 };
    next = endLine + 1;
    return { line, endLine, ...findSources(node, widen), ...(parent !== undefined && { parent }) };
  });
  return { file: outputs[at]?.name ?? name, statements };
}

/** In the order of `linesOf`. */
function listWithParents(file: SourceFile): { node: Line; parent?: number }[] {
  const lines: { node: Line; parent?: number }[] = [];
  const addItem = (item: Item, outer: number | undefined): void => {
    if (!isConstruct(item)) return void lines.push({ node: item, parent: outer });
    const sections = sectionsOf(item);
    const opening = sections[0]?.head ? lines.length : outer;
    for (const [index, { head, items }] of sections.entries()) {
      if (head) lines.push({ node: head, parent: index === 0 ? outer : opening });
      for (const inner of items) addItem(inner, opening);
    }
    if (item.end) lines.push({ node: item.end, parent: opening });
  };
  for (const item of file.body) addItem(item, undefined);
  return lines;
}

type Widener = (position: Position) => LineRange;
type Sources = Pick<MappedStatement, 'source' | 'standsFor' | 'borrowsFrom'>;

const keyOf = ({ file, line }: Pick<Position, 'file' | 'line'>): string => `${line} ${file}`;

function findSources(node: Line, widen: Widener): Sources {
  const source = node.place?.file ? widen(node.place) : undefined;
  if (source && node.origin?.original === node) return { source };

  const replaced: Position[] = [];
  const borrowed: Position[] = [];
  walk(node, (part) => {
    if (isLine(part)) for (const position of part.place?.standsFor ?? []) replaced.push(position);
    const origin = 'origin' in part ? part.origin : undefined;
    if (origin && origin.line !== node.origin?.line) borrowed.push(positionInLine(origin.line, origin.start));
  });
  const seen = new Set(source && [keyOf(source)]);
  // Text from a step's options is in no file.
  const listNew = (positions: readonly Position[]): LineRange[] =>
    positions.map(widen).filter((range) => range.file !== '' && !seen.has(keyOf(range)) && seen.add(keyOf(range)));
  const [standsFor, borrowsFrom] = [listNew(replaced), listNew(borrowed)];
  return {
    ...(source && { source }),
    ...(standsFor.length > 0 && { standsFor }),
    ...(borrowsFrom.length > 0 && { borrowsFrom }),
  };
}

/** Gives all the lines of the statement at a position. `includer` holds what the preprocessor copied into it. */
function createWidener(inputs: readonly SourceFile[], includer: SourceFile | undefined): Widener {
  const byName = new Map(inputs.map((file) => [file.name, file]));
  return ({ file, line }) => {
    const holder = byName.get(file) ?? includer;
    const continued = holder && indexContinued(holder);
    return { ...(continued?.get(keyOf({ file, line })) ?? { file, line, endLine: line }) };
  };
}

const indexContinued = memoise((file: SourceFile): ReadonlyMap<string, LineRange> => {
  const ranges = new Map<string, LineRange>();
  for (const { origin } of linesOf(file)) {
    const chunk = origin?.line.chunk;
    if (!chunk || chunk.endLine - chunk.firstLine < 2) continue;
    const first = positionAt(chunk.source, startOfLine(chunk.source, chunk.firstLine));
    const last = positionAt(chunk.source, startOfLine(chunk.source, chunk.endLine - 1));
    const range = { file: first.file, line: first.line, endLine: last.file === first.file ? last.line : first.line };
    if (ranges.has(keyOf(range))) continue;
    for (let { line } = range; line <= range.endLine; line++) ranges.set(keyOf({ file: range.file, line }), range);
  }
  return ranges;
});
