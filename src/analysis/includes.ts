import { forEachChild } from '../ir/children.ts';
import { includedPath, isLine, unitType } from '../ir/kinds.ts';
import type { Item, Kind, Line, Node, Program, SourceFile } from '../ir/nodes.ts';
import { LIMITS } from '../source/limits.ts';
import { createIncludeFinder } from '../source/preprocess/find-include.ts';
import type { Analysis } from './analysis.ts';
import { append, memoise, memoiseIn } from './memo.ts';

export interface Included {
  readonly path: string;
  /** Absent where the workspace lacks it, or it is past a limit. */
  readonly file?: SourceFile;
  /** The limit that it passes with all that it includes, in words. */
  readonly excess?: string;
}

const finderOf = memoise((program: Program) => {
  const files = new Map(program.files.map((file) => [file.name, file]));
  const findName = createIncludeFinder([...files.keys()]);
  return (path: string, from: string): SourceFile | undefined => files.get(findName(path, from) ?? '');
});

/** Spares indexing the whole of a file for the sake of its include lines. */
const holdersOfIncludes = memoise((program: Program): ReadonlyMap<Node, SourceFile> => {
  const holders = new Map<Node, SourceFile>();
  for (const file of program.files) for (const line of includeLinesOf(file)) holders.set(line, file);
  return holders;
});

/** What an INCLUDE or `#include` line brings in. Undefined for any other node. */
export function findIncluded(analysis: Analysis, node: Node): Included | undefined {
  const path = includedPath(node);
  if (path === undefined) return undefined;
  const holder = holdersOfIncludes(analysis.program).get(node) ?? analysis.fileOf(node);
  const file = finderOf(analysis.program)(path, holder?.name ?? '');
  const excess = file && findExcess(file, analysis.program);
  return excess ? { path, excess } : { path, file };
}

/** Follows the includes as the analyses will: every time that they are named, but not into themselves. */
const findExcess = memoiseIn((root: SourceFile, program: Program): string => {
  const find = finderOf(program);
  const open = new Set<SourceFile>();
  let count = 0;
  const enter = (file: SourceFile | undefined): string => {
    if (!file || open.has(file)) return '';
    if (open.size >= LIMITS.nestingDepth) return `nests includes more than ${LIMITS.nestingDepth} deep`;
    if (++count > LIMITS.inclusions) return `brings in files more than ${LIMITS.inclusions} times`;
    open.add(file);
    for (const line of includeLinesOf(file)) {
      const excess = enter(find(includedPath(line) ?? '', file.name));
      if (excess) return excess;
    }
    open.delete(file);
    return '';
  };
  return enter(root);
});

const LINKING_KINDS: ReadonlySet<Kind> = new Set([
  'use',
  'include',
  'preprocessor-line',
  'unit-heading',
  'interface-heading',
  'generic',
]);

/** The few lines that may tie a file to others, and those that `#if` cuts. Several questions share this one walk. */
export const linkingLinesOf = memoise((file: SourceFile): readonly Line[] => {
  const lines: Line[] = [];
  const add = (node: Node): void => {
    if (!isLine(node)) forEachChild(node, add);
    else if (LINKING_KINDS.has(node.kind) || ('variants' in node && node.variants)) lines.push(node);
  };
  add(file);
  return lines;
});

/** The `#` lines and INCLUDE lines of a file. */
export const preprocessorLinesOf = memoise((file: SourceFile): readonly Line[] =>
  linkingLinesOf(file).filter(({ kind }) => kind === 'preprocessor-line' || kind === 'include'),
);

/** The INCLUDE and `#include` lines of a file. */
export const includeLinesOf = memoise((file: SourceFile): readonly Line[] =>
  preprocessorLinesOf(file).filter((line) => includedPath(line) !== undefined),
);

/** The files that others of the workspace include. */
export const includedFiles = memoise(({ program }: Analysis): ReadonlySet<SourceFile | undefined> => {
  const included = new Set<SourceFile | undefined>();
  for (const file of program.files) {
    for (const line of includeLinesOf(file)) included.add(finderOf(program)(includedPath(line) ?? '', file.name));
  }
  return included;
});

/** Whether a file of the workspace includes this one. */
export const hasIncluder = (analysis: Analysis, file: SourceFile): boolean => includedFiles(analysis).has(file);

const includersOf = memoise((analysis: Analysis): ReadonlyMap<SourceFile | undefined, readonly SourceFile[]> => {
  const includers = new Map<SourceFile | undefined, SourceFile[]>();
  for (const file of analysis.program.files) {
    for (const line of includeLinesOf(file)) append(includers, findIncluded(analysis, line)?.file, file);
  }
  return includers;
});

/** The files, and all that include one of them, however indirectly. */
export function withIncluders(analysis: Analysis, files: Iterable<SourceFile>): Set<SourceFile> {
  const reached = new Set(files);
  for (const file of reached) for (const includer of includersOf(analysis).get(file) ?? []) reached.add(includer);
  return reached;
}

/** Whether a file of the workspace includes this one, or its name says that it is there to be included. */
export const isIncluded = (analysis: Analysis, file: SourceFile): boolean =>
  /\.(h|inc)$/i.test(file.name) || hasIncluder(analysis, file);

/** By convention such a file holds one interface block and nothing else. */
export const isInterfaceInclude = (path: string): boolean => /\.intfb\.h$/i.test(path);

/** The items of an included file, with its bare statements taken out of their fragment. */
export const itemsOfIncluded = memoise((file: SourceFile): readonly Item[] => unwrapFragments(file.body));

function unwrapFragments(items: readonly Item[]): Item[] {
  return items.flatMap((item): Item | Item[] => {
    if (item.kind === 'unit' && unitType(item) === 'fragment') {
      return [...item.specification, ...item.body, ...item.members];
    }
    if (item.kind !== 'preprocessor-if') return item;
    return { ...item, branches: item.branches.map((branch) => ({ ...branch, body: unwrapFragments(branch.body) })) };
  });
}

/**
 * Visits the items of a list, those of every `#if` branch and included file, and every variant of a statement.
 * `include` is the outermost line that brought an item in. An include line is itself visited too.
 */
export function forEachExpanded(
  analysis: Analysis,
  items: readonly Item[],
  visit: (item: Item, include: Item | undefined) => void,
): void {
  const seen = new Set<SourceFile>();
  const enter = (list: readonly Item[], include: Item | undefined): void => {
    for (const item of list) {
      if (item.kind === 'preprocessor-if') {
        for (const branch of item.branches) enter(branch.body, include);
        continue;
      }
      visit(item, include);
      if ('variants' in item && item.variants) enter(item.variants, include);
      const file = findIncluded(analysis, item)?.file;
      if (!file || seen.has(file)) continue;
      seen.add(file);
      enter(itemsOfIncluded(file), include ?? item);
    }
  };
  enter(items, undefined);
}
