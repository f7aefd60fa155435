// The `!$mnh_expand_array` and `!$mnh_expand_where` blocks of Méso-NH.
import * as build from '../../../ir/build.ts';
import type { Directive, Expression, Item, LoopControl, Node } from '../../../ir/nodes.ts';
import { quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';

export interface Mark {
  readonly opener: Directive;
  readonly end: Directive;
  /** First dimension first. */
  readonly loops: readonly LoopControl[];
  /** Of the statements in it, so far. */
  readonly counts: { expanded: number; declined: number };
}

const isOpener = ({ sentinel }: Directive): boolean => /^\$mnh_expand_(array|where)$/.test(sentinel);
const isEnd = ({ sentinel }: Directive): boolean => /^\$mnh_end_expand_(array|where)$/.test(sentinel);

/** The loops that an opening directive names, first dimension first. Undefined for any other node, or where one lacks a bound. */
export function loopsOfDirective(node: Node): LoopControl[] | undefined {
  if (node.kind !== 'directive' || !isOpener(node)) return undefined;
  const { clauses } = node;
  // `OPENACC='gang'` is an option for PHYEX's own tools.
  const isOption = (argument: Expression): boolean =>
    argument.kind === 'keyword-argument' && argument.value.kind === 'literal' && argument.value.type === 'character';
  const args = clauses.flatMap((clause) => clause.args ?? []).filter((argument) => !isOption(argument));
  const loops = args.flatMap((argument) => {
    if (argument.kind !== 'keyword-argument' || argument.value.kind !== 'range') return [];
    const { lower, upper, stride } = argument.value;
    return lower && upper ? build.loopControl(build.name(argument.keyword.name), lower, upper, stride) : [];
  });
  return loops.length > 0 && loops.length === args.length ? loops : undefined;
}

/** The blocks of one list of items, by their opening directives. Reports the directives that make no block. */
export function findMarks(items: readonly Item[], context: StepContext): Map<Item, Mark> {
  const marks = new Map<Item, Mark>();
  const open: Directive[] = [];
  for (const item of items) {
    if (item.kind !== 'directive') continue;
    if (isOpener(item)) open.push(item);
    const opener = isEnd(item) ? open.pop() : undefined;
    if (!opener) continue;
    const loops = loopsOfDirective(opener);
    if (loops) marks.set(opener, { opener, end: item, loops, counts: { expanded: 0, declined: 0 } });
    else context.skip(opener, `${quote(opener)} must give each index its bounds, as in \`(ji=1:ni, jk=1:nk)\`.`);
  }
  for (const opener of open) {
    context.skip(opener, `${quote(opener)} has no matching end directive in the same block of statements. Add one.`);
  }
  return marks;
}

/** The directives would put the new loops inside others, so they stay only where nothing was expanded. */
export function closeMark({ opener, end, counts }: Mark, context: StepContext): void {
  if (counts.expanded === 0 && counts.declined > 0) return;
  for (const line of [opener, end]) context.replace(line, line.comment ? [build.comment(line.comment)] : []);
}
