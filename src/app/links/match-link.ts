// Finds, among the statements of a result, those that a link is about.
import type { LineRange } from '../../engine/loop-info.ts';
import type { MappedStatement, SourceMap } from '../../engine/source-map.ts';

/** One file of the result after the first `stage` steps. It goes by its name in the input, if it has one. */
export interface ResultFile {
  readonly file: string;
  readonly stage: number;
}

/** What the cursor of one pane is on, told by its source, which is what all panes have in common. */
export interface Link extends Pick<MappedStatement, 'standsFor' | 'borrowsFrom'> {
  readonly from: 'source' | 'output' | 'ir' | 'graph';
  readonly source: LineRange;
  /** In the first line of `source`. */
  readonly column?: number;
  /** Which of several copies it is, for a pane that shows the same result. */
  readonly copy?: ResultFile & { readonly index: number };
}

/** Indices into the map's statements. */
export interface Matches {
  readonly main: readonly number[];
  /** Those that only borrow a part. */
  readonly related: readonly number[];
}

export const overlaps = (one: LineRange, other: LineRange | undefined): boolean =>
  one.file === other?.file && one.line <= other.endLine && other.line <= one.endLine;

export function matchLink(link: Link, { statements }: SourceMap, shown: ResultFile): Matches {
  const { copy, source } = link;
  if (copy?.file === shown.file && copy.stage === shown.stage) return { main: [copy.index], related: [] };
  const select = (test: (statement: MappedStatement) => boolean): number[] =>
    statements.flatMap((statement, index) => (test(statement) ? index : []));
  const touches = (ranges: readonly LineRange[] | undefined, range = source): boolean =>
    ranges?.some((other) => overlaps(range, other)) ?? false;

  const main = select((statement) => overlaps(source, statement.source) || touches(statement.standsFor));
  const [outermost] = link.standsFor?.slice(-1) ?? [];
  const ofSameCall = main.filter((index) => outermost && touches(statements[index]?.standsFor, outermost));
  if (ofSameCall.length > 0) return { main: ofSameCall, related: [] };
  const related = select(({ borrowsFrom }) => touches(borrowsFrom));
  return main.length > 0 ? { main, related } : { main: related, related: [] };
}

/** The source of the statement that a link is about, and of each construct and unit around it, from the inside out. */
export function listHolders(link: Link, map: SourceMap, shown: ResultFile): LineRange[] {
  const { statements } = map;
  const { file, line } = link.source;
  // A statement that a step removed stood in the same unit as the one before it.
  const isEarlier = ({ source, standsFor }: MappedStatement): boolean =>
    source?.file === file && source.line <= line && !standsFor;
  const holders: LineRange[] = [];
  let index: number | undefined = matchLink(link, map, shown).main[0] ?? statements.findLastIndex(isEarlier);
  for (; index !== undefined; index = statements[index]?.parent) {
    const source = statements[index]?.source;
    if (source) holders.push(source);
  }
  return holders;
}
