// Puts the planned loops in the place of a kernel's sections.
import { listPositionOf } from '../../../analysis/context.ts';
import { referencesByVariable } from '../../../analysis/dependence/coverage.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { isWithin } from '../../../analysis/scope.ts';
import { baseNameOf, type FortranSymbol } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import { isTrivia } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { rewrite } from '../../../ir/rewrite.ts';
import { makeName } from '../../support/declare.ts';
import { locate } from '../explain.ts';
import { isLokiPragma } from '../pragmas.ts';
import { buildLoopDirective } from './acc-directives.ts';
import { demoteDeclarations, makeDemoter, type Demotion } from './demote.ts';
import { isHorizontalLoop } from './horizontal.ts';
import type { Kernel, Plan } from './plan.ts';
import { keepStartValues } from './start-values.ts';
import { copyOnceOnly, dissolveLoops } from './versions.ts';

export interface KernelPlan {
  readonly kernel: Kernel;
  readonly sections: readonly Plan[];
  readonly demotions: readonly Demotion[];
}

const standsAbove = (item: ir.Item | undefined): boolean =>
  item?.kind === 'comment' || item?.kind === 'directive' || item?.kind === 'blank';

/** Each hoisted item takes along the comments and hints above it. */
function separateHoisted(items: readonly ir.Item[], hoisted: ReadonlySet<ir.Item>): [ir.Item[], ir.Item[]] {
  const [ahead, staying]: [ir.Item[], ir.Item[]] = [[], []];
  let above: ir.Item[] = [];
  for (const item of items) {
    above.push(item);
    if (isTrivia(item)) continue;
    for (const one of above) (hoisted.has(item) ? ahead : staying).push(one);
    above = [];
  }
  return [ahead, staying];
}

/** The code ahead of the new loop, and the loop. */
function mergeLoops(kernel: Kernel, plan: Plan, items: readonly ir.Item[]): [ir.Item[], ir.Do] {
  const { context } = kernel;
  const { scope, split, control } = plan;
  const [ahead, staying] = separateHoisted(items, plan.hoisted);
  const { saves, restores } = keepStartValues({ ...kernel, scope }, plan.restored);
  const once = split ? copyOnceOnly(context, staying, split, scope) : [];
  const body = dissolveLoops(kernel, staying, () => makeName(context, 'column', scope), split?.columns);
  const gap: ir.Item[] = ahead.some(({ kind }) => kind === 'blank') ? [{ kind: 'blank' }] : [];
  const firstText = ahead.findIndex(({ kind }) => kind !== 'blank');
  return [[...ahead.slice(firstText), ...gap, ...saves, ...once], build.doLoop(control, [...restores, ...body])];
}

function buildVectorDirective({ context }: Kernel, plan: Plan, demoted: ReadonlySet<FortranSymbol>): ir.Directive {
  const references = referencesByVariable(plan.region);
  // A USE may have renamed it.
  const spell = (symbol: FortranSymbol): string => {
    const node = references.get(symbol)?.[0]?.node;
    const name = node && baseNameOf(node);
    return name && resolve(name, plan.scope) === symbol ? name.name : symbol.name;
  };
  // The variables of a BLOCK within the loop are private as it is.
  const isOuter = (symbol: FortranSymbol): boolean =>
    symbol.scope === plan.scope || !isWithin(symbol.scope, plan.scope);
  const privates = new Set([...plan.privates, ...[...references.keys()].filter((symbol) => demoted.has(symbol))]);
  return buildLoopDirective(context, plan.scope, ['loop', 'vector'], {
    privates: [...privates].filter(isOuter).map(spell),
    reductions: plan.reductions.map(({ symbol, operator }) => ({ name: spell(symbol), operator })),
  });
}

function warnOfAssumptions({ context, loops }: Kernel, { privates }: Plan): void {
  for (const symbol of privates) {
    const selector = loops.assumedSelectorOf(symbol);
    if (!selector) continue;
    context.warn(
      selector,
      `${locate(selector)} is taken to have one of the values that it is tested for. With any other, \`${symbol.name}\` is used without being set for that column.`,
    );
  }
}

export function writeKernel({ kernel, sections, demotions }: KernelPlan, annotates: boolean): void {
  const { context, horizontal } = kernel;
  const { analysis } = context;
  const demote = makeDemoter(demotions);
  const demoted = new Set(demotions.map(({ symbol }) => symbol));
  demoteDeclarations(kernel, demotions);
  // From the last one up, so that the positions of the others in their list still hold.
  for (const plan of sections.toReversed()) {
    const [first] = plan.items;
    const owner = first && analysis.parentOf(first);
    const { list = [], index = 0 } = (first && listPositionOf(analysis, first)) ?? {};
    if (!first || !owner || !('body' in owner)) throw new Error('it planned a section that stands in no list');
    let start = index;
    while (standsAbove(list[start - 1])) start--;
    while (list[start]?.kind === 'blank') start++;
    const items = list.slice(start, index + plan.items.length);

    const isAlone = plan.items.length === 1 && isHorizontalLoop(horizontal, first) && plan.restored.length === 0;
    const isHint = (item: ir.Item): boolean => annotates && item.kind === 'directive' && !isLokiPragma(item);
    const [ahead, merged] = isAlone
      ? [items.slice(0, -1).filter((item) => !isHint(item)), first]
      : mergeLoops(kernel, plan, items);
    const loop = rewrite(merged, demote);
    if (loop === first && !annotates) continue;
    const replacement = [...ahead, ...(annotates ? [buildVectorDirective(kernel, plan, demoted)] : []), loop];
    context.update(owner, (current) => ({
      ...current,
      body: [...current.body.slice(0, start), ...replacement, ...current.body.slice(start + items.length)],
    }));
    warnOfAssumptions(kernel, plan);
    context.countApplied();
  }
}
