// The code of a section as one column runs it, and the part of it that runs once.
import type { Scope } from '../../../analysis/scope.ts';
import * as build from '../../../ir/build.ts';
import { isRemark, isStatement, isTrivia, keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { clone, rewriteAll } from '../../../ir/rewrite.ts';
import { obtain } from '../../../analysis/memo.ts';
import type { StepContext } from '../../step.ts';
import { makeName } from '../../support/declare.ts';
import { plainBodyOf, rebuildLoop } from '../nests.ts';
import { isLokiPragma } from '../pragmas.ts';
import { removeCycles, renameConstruct } from '../turn-jumps.ts';
import { isHorizontalLoop, listHorizontalLoops, type Horizontal } from './horizontal.ts';
import { isFrame, type Frame } from './uniform-code.ts';

interface Setting {
  readonly context: StepContext;
  readonly horizontal: Horizontal;
}

type MapItems = (items: readonly ir.Item[]) => readonly ir.Item[];

function mapFrame(context: StepContext, frame: Frame, map: MapItems): ir.Item {
  if (frame.kind === 'associate') return { ...frame, body: map(frame.body) };
  if (frame.kind !== 'do') {
    const branches = frame.branches.map((branch) => ({ ...branch, body: map(branch.body) }));
    return { ...frame, branches } as Frame;
  }
  const body = map(frame.body);
  return frame.head.terminal ? rebuildLoop(frame, plainBodyOf(context, frame, body)) : { ...frame, body };
}

/** A hint such as `!dir$ ivdep` goes with the statement under it. */
function dropHints(items: readonly ir.Item[], isGone: (item: ir.Item) => boolean): ir.Item[] {
  let isAboveGone = false;
  const kept = items.toReversed().filter((item) => {
    if (item.kind === 'directive') return !isAboveGone || isLokiPragma(item);
    if (!isRemark(item)) isAboveGone = isGone(item);
    return true;
  });
  return kept.reverse();
}

const commentsOn = (line: ir.Statement | undefined): ir.Item[] =>
  line?.comment === undefined ? [] : [build.comment(line.comment)];

/** The items with each horizontal loop replaced by its body. With `kept`, other statements are left out. */
export function dissolveLoops(
  setting: Setting,
  items: readonly ir.Item[],
  makeBlockName: () => string,
  kept?: ReadonlySet<ir.Item>,
): ir.Item[] {
  const { context, horizontal } = setting;
  const isLeftOut = (item: ir.Item): boolean => kept?.has(item) === false && !isTrivia(item);
  const isGone = (item: ir.Item): boolean => isHorizontalLoop(horizontal, item) || isLeftOut(item);
  return dropHints(items, isGone).flatMap((item) => {
    if (isLeftOut(item)) return [];
    if (isHorizontalLoop(horizontal, item)) {
      const body = removeCycles(item, plainBodyOf(context, item), makeBlockName);
      return [...commentsOn(item.head), ...body, ...commentsOn(item.end)];
    }
    const isTouched = isFrame(item) && (kept || listHorizontalLoops(horizontal, item).length > 0);
    return isTouched ? mapFrame(context, item, (inner) => dissolveLoops(setting, inner, makeBlockName, kept)) : item;
  });
}

/** A copy of the items in `once`, with the comments that the loop doesn't keep, and with construct names of its own. */
export function copyOnceOnly(
  context: StepContext,
  items: readonly ir.Item[],
  { once, columns }: { readonly once: ReadonlySet<ir.Item>; readonly columns: ReadonlySet<ir.Item> },
  scope: Scope,
): readonly ir.Item[] {
  const select = (list: readonly ir.Item[], keepsComments: boolean): ir.Item[] =>
    list.flatMap((item) => {
      if (!once.has(item)) return keepsComments && isRemark(item) ? item : [];
      return isFrame(item) ? mapFrame(context, item, (inner) => select(inner, !columns.has(item))) : item;
    });
  const names = new Map<string, string>();
  const rename = (name: ir.Identifier): ir.Identifier =>
    build.identifier(obtain(names, keyOf(name), () => makeName(context, `${name.name}_once`, scope)));
  return rewriteAll(select(items, false).map(clone), (node) => {
    if (!isStatement(node)) return undefined;
    const bare = node.label === undefined ? node : { ...node, label: undefined };
    return renameConstruct(bare, rename);
  });
}
