// An OpenMP WORKSHARE can't hold DO loops. It shares out each independent nest instead, and gives the rest to one thread.
import { phraseOf } from '../../../analysis/directive-words.ts';
import { isRemark } from '../../../ir/kinds.ts';
import type { Directive, Item } from '../../../ir/nodes.ts';
import { linesOf } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';
import { buildDirective } from './write-loops.ts';

interface Workshare {
  readonly opener: Directive;
  readonly end: Directive;
  readonly items: readonly Item[];
}

const isOpenMp = (item: Item): item is Directive => item.kind === 'directive' && item.sentinel === '$omp';

export const opensWorkshare = (item: Item): item is Directive =>
  isOpenMp(item) && /^(parallel )?workshare\b/.test(phraseOf(item));

export const endsWorkshare = (item: Item): item is Directive =>
  isOpenMp(item) && /^end (parallel )?workshare\b/.test(phraseOf(item));

/** The region that starts at this index, where it ends in the same list and holds no other. */
export function findWorkshare(items: readonly Item[], start: number): Workshare | undefined {
  const opener = items[start];
  if (!opener || !opensWorkshare(opener)) return undefined;
  for (let index = start + 1; index < items.length; index++) {
    const end = items[index];
    if (end && endsWorkshare(end)) return { opener, end, items: items.slice(start + 1, index) };
    if (end && linesOf(end).some((line) => opensWorkshare(line) || endsWorkshare(line))) break;
  }
  return undefined;
}

/** Loops can't be shared out within a CRITICAL or another construct. */
export const canShareLoops = ({ items }: Workshare): boolean => !linesOf(items).some(isOpenMp);

function dropWorkshare(directive: Directive): Item[] {
  if (!/\bparallel\b/.test(phraseOf(directive))) return [];
  const clauses = directive.clauses.flatMap((clause) => {
    const name = clause.name.replace(/workshare$/i, '');
    return name === '' ? [] : name === clause.name ? clause : { ...clause, name };
  });
  return [{ ...directive, clauses }];
}

/** `shared` are the items that are now loops under `!$omp do`, or that went into those. */
export function replaceWorkshare(workshare: Workshare, shared: ReadonlySet<Item>, context: StepContext): void {
  const { opener, end, items } = workshare;
  const site = { context, scope: context.analysis.scopeOf(opener) };
  let run: Item[] = [];
  const endRun = (): void => {
    const [first, last] = [run[0], run.at(-1)];
    if (first) context.insertBefore(first, [buildDirective('$omp', 'single', site)]);
    if (last) context.insertAfter(last, [buildDirective('$omp', 'end single', site)]);
    run = [];
  };
  for (const item of items) {
    if (shared.has(item)) endRun();
    else if (!isRemark(item) && (item.kind !== 'directive' || isOpenMp(item))) run.push(item);
  }
  endRun();
  for (const directive of [opener, end]) context.replace(directive, dropWorkshare(directive));
}
