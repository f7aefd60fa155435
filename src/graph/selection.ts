// What the graph's options let a step touch.
import type { Analysis } from '../analysis/analysis.ts';
import { isLine } from '../ir/kinds.ts';
import type { Node, SourceFile } from '../ir/nodes.ts';
import { walk } from '../ir/walk.ts';
import { itemOfUnit, listItems, type Item } from './items.ts';
import type { GraphOptions } from './options.ts';
import { findReach, isContained, testPatterns, type ItemTest } from './reach.ts';

/** The options that decide what a step may touch. Undefined where it may touch everything. */
export function pickLimits(options: GraphOptions = {}, isReachedOnly = false): GraphOptions | undefined {
  const { seeds, disable, block, ignore } = options;
  if (isReachedOnly) return { seeds, disable, block, ignore };
  return ignore?.length ? { ignore } : undefined;
}

/** It goes by ids, so that it holds while a step rewrites the program, and lets through the units that it adds. */
export class Selection {
  readonly #isIgnored: ItemTest;
  readonly #unreached = new Set<string>();

  constructor(analysis: Analysis, limits: GraphOptions) {
    this.#isIgnored = testPatterns(limits.ignore);
    if (![limits.seeds, limits.disable, limits.block].some((patterns) => patterns?.length)) return;
    const isBlocked = testPatterns(limits.block);
    const isDisabled = testPatterns(limits.disable);
    const { items } = findReach(analysis, limits);
    for (const item of listItems(analysis)) {
      const isReached = items.has(isContained(item) && item.owner ? item.owner : item);
      if (!isReached || isBlocked(item) || isDisabled(item)) this.#unreached.add(keyOfItem(item));
    }
  }

  /** A file is allowed only if all that it holds is. */
  allows(analysis: Analysis, node: Node): boolean {
    const items = node.kind === 'file' ? listUnitItems(analysis, node) : findHolders(analysis, node);
    return items.every((item) => !this.#isIgnored(item) && !this.#unreached.has(keyOfItem(item)));
  }

  /** The id of the ignored unit that holds a node. */
  findIgnored(analysis: Analysis, node: Node): string | undefined {
    return findHolders(analysis, node).find(this.#isIgnored)?.id;
  }
}

/** The nearest unit around a node, if any. An interface body belongs to the unit around it. */
function findHolders(analysis: Analysis, node: Node): Item[] {
  for (let at: Node | undefined = node; at; at = analysis.parentOf(at)) {
    const scope = at.kind === 'unit' ? analysis.scopeOf(at) : undefined;
    if (scope && !scope.isInterfaceBody) return [itemOfUnit(scope)];
  }
  return [];
}

function listUnitItems(analysis: Analysis, file: SourceFile): Item[] {
  const items: Item[] = [];
  walk(file, (node) => {
    if (node.kind === 'unit') items.push(itemOfUnit(analysis.scopeOf(node)));
    return !isLine(node) && node.kind !== 'interface';
  });
  return items;
}

const keyOfItem = ({ id, kind, scope }: Item): string => `${kind} ${id} ${scope?.file.name}`;
