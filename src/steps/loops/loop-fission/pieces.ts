// A loop's body as a row of pieces between which it can be cut, and the parts that cuts make of it.
import type { Reference, Region } from '../../../analysis/dependence/reference.ts';
import { constructNameOf } from '../../../analysis/jumps.ts';
import * as build from '../../../ir/build.ts';
import { isRemark } from '../../../ir/kinds.ts';
import type { Directive, If, Item } from '../../../ir/nodes.ts';
import { isLokiPragma, isPragma } from '../pragmas.ts';

export interface Piece {
  readonly item: Item;
  readonly references: readonly Reference[];
  /** The IF constructs around it that a mark cuts open. */
  readonly within: readonly If[];
  /** The mark that stands before it. */
  readonly mark?: Directive;
}

const isMark = (item: Item): item is Directive => isPragma(item, 'loop-fission');

const isOpened = (item: Item): item is If =>
  item.kind === 'if' && constructNameOf(item) === undefined && listMarks([item]).length > 0;

/** The marks among the items and within their IF constructs. */
export function listMarks(items: readonly Item[]): Directive[] {
  return items.flatMap((item) =>
    isMark(item) ? item : item.kind === 'if' ? item.branches.flatMap(({ body }) => listMarks(body)) : [],
  );
}

const isIdle = (item: Item): boolean =>
  isRemark(item) || isLokiPragma(item) || item.kind === 'continue' || item.kind === 'format';

export function listPieces(body: readonly Item[], region: Region): Piece[] {
  const pieces: Piece[] = [];
  let mark: Directive | undefined;
  const visit = (items: readonly Item[], within: readonly If[]): void => {
    for (const item of items) {
      if (isMark(item)) mark = item;
      else if (isOpened(item)) for (const branch of item.branches) visit(branch.body, [...within, item]);
      else if (!isIdle(item)) {
        pieces.push({ item, references: region.referencesIn(item), within, mark });
        mark = undefined;
      }
    }
  };
  visit(body, []);
  return pieces;
}

/** What the conditions of an IF construct read. */
export function listConditionReferences(construct: If, region: Region): Reference[] {
  return region
    .referencesIn(construct)
    .filter(({ statement }) => construct.branches.some(({ head }) => head === statement));
}

/**
 * Deals the items out to their parts. `partOf` gives the part of each piece. A comment goes with the statement below
 * it, unless a mark that was used stands between them.
 */
export function dealOut(
  items: readonly Item[],
  partOf: ReadonlyMap<Item, number>,
  usedMarks: ReadonlySet<Item>,
  start = 0,
): Map<number, Item[]> {
  const parts = new Map<number, Item[]>();
  let current = start;
  let waiting: Item[] = [];
  const put = (part: number, added: readonly Item[]): void => {
    const list = parts.get(part) ?? [];
    const isBlank = ({ kind }: Item): boolean => kind === 'blank';
    for (const item of [...waiting, ...added]) if (list.length > 0 || part === 0 || !isBlank(item)) list.push(item);
    if (list.length > 0) parts.set(part, list);
    [current, waiting] = [part, []];
  };
  for (const item of items) {
    const part = partOf.get(item);
    if (usedMarks.has(item)) put(current, []);
    else if (part !== undefined) put(part, [item]);
    else if (isOpened(item))
      for (const [own, copy] of dealOutBranches(item, partOf, usedMarks, current)) put(own, [copy]);
    else waiting.push(item);
  }
  put(current, []);
  return parts;
}

/** Each part gets the construct with the branches up to its last statement, since the earlier ones choose too. */
function dealOutBranches(
  construct: If,
  partOf: ReadonlyMap<Item, number>,
  usedMarks: ReadonlySet<Item>,
  start: number,
): [number, If][] {
  let current = start;
  const dealt = construct.branches.map(({ body }) => {
    const parts = dealOut(body, partOf, usedMarks, current);
    current = Math.max(current, ...parts.keys());
    return parts;
  });
  const numbers = [...new Set(dealt.flatMap((parts) => [...parts.keys()]))].sort((a, b) => a - b);
  return numbers.map((part, position) => {
    const branches = construct.branches
      .slice(0, dealt.findLastIndex((parts) => parts.has(part)) + 1)
      .map((branch, index) => {
        const head = position === 0 ? branch.head : { ...branch.head, label: undefined, comment: undefined };
        return { ...branch, head, body: dealt[index]?.get(part) ?? [] };
      });
    return [part, { ...construct, branches, end: position === numbers.length - 1 ? construct.end : build.end('if') }];
  });
}
