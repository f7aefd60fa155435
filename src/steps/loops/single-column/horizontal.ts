// The horizontal dimension, and how loops, subscripts and declarations show it.
import { z } from 'zod';
import type { Access } from '../../../analysis/access.ts';
import { hasAttribute, isSaved } from '../../../analysis/attributes.ts';
import { isDirect } from '../../../analysis/dependence/roles.ts';
import { shapeOf } from '../../../analysis/shapes.ts';
import { isReachableByCalls, mayBeAliased, storageOfSymbol } from '../../../analysis/storage.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import { sameNode } from '../../../ir/equality.ts';
import { keyOf } from '../../../ir/kinds.ts';
import type { Do, DoHeading, Expression, Item, LoopControl, Node } from '../../../ir/nodes.ts';
import { walk } from '../../../ir/walk.ts';
import { OptionError, type StepContext } from '../../step.ts';
import type { Span } from '../../support/array-elements.ts';
import { holdsItems } from '../selection.ts';

export const horizontalOption = z.strictObject({
  index: z.string().default('jl').describe('The index of the loops over the columns.'),
  size: z.string().default('klon').describe('The declared extent of the horizontal dimension.'),
  bounds: z
    .tuple([z.string().describe('first'), z.string().describe('last')])
    .default(['kidia', 'kfdia'])
    .describe('The first and the last column that a kernel works on.'),
});

export interface Horizontal {
  /** In lower case. */
  readonly index: string;
  readonly size: Expression;
  readonly lower: Expression;
  readonly upper: Expression;
}

export type HorizontalLoop = Do & { readonly head: DoHeading & { readonly control: LoopControl } };

const ONE = build.integer(1);

export function readHorizontal(context: StepContext, option: z.output<typeof horizontalOption>): Horizontal {
  const read = (text: string): Expression => {
    const [statement, other] = context.parse(`value = ${text}`);
    if (statement?.kind !== 'assignment' || other) throw new OptionError(`\`${text}\` is not an expression.`);
    return statement.value;
  };
  const index = read(option.index);
  if (index.kind !== 'name') throw new OptionError(`The horizontal index \`${option.index}\` is not a name.`);
  return { index: keyOf(index), size: read(option.size), lower: read(option.bounds[0]), upper: read(option.bounds[1]) };
}

const isUnitStep = ({ step }: Span): boolean => !step || sameNode(step, ONE);

/** `kidia:kfdia`, the columns that the kernel works on. */
export const spansColumns = ({ lower, upper }: Horizontal, span: Span): boolean =>
  isUnitStep(span) && sameNode(span.start, lower) && sameNode(span.stop, upper);

/** `1:klon`, which in a partly filled block is more. */
export const spansBlock = ({ size }: Horizontal, span: Span): boolean =>
  isUnitStep(span) && sameNode(span.start, ONE) && sameNode(span.stop, size);

export const isIndex = ({ index }: Horizontal, node: Node | undefined): boolean =>
  node?.kind === 'name' && keyOf(node) === index;

export function isHorizontalLoop(horizontal: Horizontal, node: Node): node is HorizontalLoop {
  const control = node.kind === 'do' ? node.head.control : undefined;
  return control?.kind === 'loop-control' && isIndex(horizontal, control.index) && spansColumns(horizontal, control);
}

export function listHorizontalLoops(horizontal: Horizontal, items: Item | readonly Item[]): HorizontalLoop[] {
  const loops: HorizontalLoop[] = [];
  walk(items, (node) => {
    if (!isHorizontalLoop(horizontal, node)) return holdsItems(node);
    loops.push(node);
    return false;
  });
  return loops;
}

/** Counted from 0. */
export function horizontalDimensionOf(horizontal: Horizontal, symbol: FortranSymbol): number | undefined {
  const dimension = shapeOf(symbol)?.dimensions.findIndex(
    ({ lower: start, upper: stop }) =>
      start && stop && (spansBlock(horizontal, { start, stop }) || spansColumns(horizontal, { start, stop })),
  );
  return dimension === -1 ? undefined : dimension;
}

/** Whether it names the array, with the index alone in the horizontal dimension. */
export function isColumnAccess(horizontal: Horizontal, access: Access): boolean {
  const { designator, storage } = access;
  const dimension = horizontalDimensionOf(horizontal, storage.root);
  if (dimension === undefined || designator?.kind !== 'apply' || designator.target.kind !== 'name') return false;
  return isDirect(access) && isIndex(horizontal, designator.args[dimension]);
}

/** A variable that lives for one call, under its own name alone. */
export function isTemporary(symbol: FortranSymbol): boolean {
  const storage = storageOfSymbol(symbol);
  const isLocal = symbol.category === 'variable' && !symbol.isDummy && !symbol.isResult && isSaved(symbol) === 'no';
  return isLocal && !mayBeAliased(storage) && !isReachableByCalls(storage) && hasAttribute(symbol, 'volatile') === 'no';
}
