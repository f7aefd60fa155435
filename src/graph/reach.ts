// Which items the seeds reach, under the patterns that disable, block and ignore.
import type { Analysis } from '../analysis/analysis.ts';
import { obtain } from '../analysis/memo.ts';
import { dependenciesOf, type Dependency } from './dependencies.ts';
import { itemOfUnit, listItems, listMembers, type Item } from './items.ts';
import type { GraphOptions } from './options.ts';
import { matchFiles, matchItems, matchWithMembers, type Matcher } from './patterns.ts';

export type ItemTest = (item: Item) => boolean;

function testItems(byId: Matcher, byFile: Matcher): ItemTest {
  return ({ id, scope }) => byId(id) || (scope !== undefined && byFile(scope.file.name));
}

export const testSeeds = (seeds: readonly string[] | undefined): ItemTest =>
  testItems(matchItems(seeds), matchFiles(seeds));

/** For `disable`, `block` and `ignore`. */
export function testPatterns(patterns: readonly string[] | undefined): ItemTest {
  const test = testItems(matchWithMembers(patterns), matchFiles(patterns));
  const answers = new Map<Item, boolean>();
  return (item) => obtain(answers, item, () => test(item));
}

export const isContained = (item: Item): boolean => item.node?.kind === 'unit' && item.owner !== undefined;

export interface Reach {
  /** Each item with what it uses, the seeds first. */
  readonly items: ReadonlyMap<Item, readonly Dependency[]>;
  readonly seeds: ReadonlySet<Item>;
}

export function findReach(analysis: Analysis, options: GraphOptions): Reach {
  const isDisabled = testPatterns(options.disable);
  const isBlocked = testPatterns(options.block);
  const toShown = (item: Item): Item => (!options.contained && isContained(item) && item.owner) || item;
  const all = listItems(analysis).filter((item) => !isDisabled(item));
  const seeds = new Set(options.seeds?.length ? all.filter(testSeeds(options.seeds)).map(toShown) : []);

  function listDependencies(item: Item): Dependency[] {
    const isHost = !options.contained && item.kind === 'procedure' && item.node?.kind === 'unit';
    const members = isHost && item.scope ? listMembers(item.scope).map(itemOfUnit) : [];
    return [item, ...members.filter((member) => !isDisabled(member) && !isBlocked(member))]
      .flatMap(dependenciesOf)
      .filter(({ target }) => !isDisabled(target) && toShown(target) === target);
  }

  const pending = new Set(options.seeds?.length ? seeds : all.map(toShown));
  const items = new Map<Item, readonly Dependency[]>();
  for (const item of pending) {
    const dependencies = isBlocked(item) ? [] : listDependencies(item);
    items.set(item, dependencies);
    for (const { target } of dependencies) pending.add(target);
  }
  return { items, seeds };
}
