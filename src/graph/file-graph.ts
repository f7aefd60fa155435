import { append } from '../analysis/memo.ts';
import type { Scope } from '../analysis/scope.ts';
import { mergeEdges, type Graph, type GraphEdge, type GraphNode } from './graph.ts';
import { prerequisitesOf } from './imports.ts';
import { locate } from './item-graph.ts';
import type { Item } from './items.ts';
import type { GraphOptions } from './options.ts';
import { testPatterns, type Reach } from './reach.ts';

export interface FileGraph extends Graph {
  /** The edges that bind the order of compilation. */
  readonly imports: readonly GraphEdge[];
  /** The items that brought each file in. */
  readonly contents: ReadonlyMap<string, readonly Item[]>;
}

/** The files of the items reached, and of every module that those files need in order to compile. */
export function buildFileGraph({ items, seeds }: Reach, options: GraphOptions): FileGraph {
  const isDisabled = testPatterns(options.disable);
  const isBlocked = testPatterns(options.block);
  const isIgnored = testPatterns(options.ignore);
  const contents = new Map<string, Item[]>();
  const uses: GraphEdge[] = [];
  for (const [item, dependencies] of items) {
    if (!item.scope) continue;
    const from = item.scope.file.name;
    append(contents, from, item);
    for (const { target, kind, node } of dependencies) {
      const to = target.scope?.file.name;
      if (to !== undefined && to !== from) uses.push({ from, to, kind, ...locate(node) });
    }
  }

  const imports: GraphEdge[] = [];
  for (const [from, held] of contents) {
    const scope = held[0]?.scope;
    for (const { module, line } of scope ? prerequisitesOf(fileScopeOf(scope)) : []) {
      const to = module.scope?.file.name;
      if (to === undefined || to === from || isDisabled(module)) continue;
      if (!contents.has(to) && !held.every(isBlocked)) contents.set(to, [module]);
      imports.push({ from, to, kind: 'import', ...locate(line) });
    }
  }
  const inside = imports.filter(({ to }) => contents.has(to));

  const nodes = [...contents].map(([id, held]): GraphNode => {
    const slash = id.lastIndexOf('/');
    return {
      id,
      kind: 'file',
      depth: 0,
      name: id.slice(slash + 1),
      ...(slash > 0 && { group: id.slice(0, slash) }),
      position: { file: id, line: 1, column: 1 },
      ...(held.some((item) => seeds.has(item)) && { isSeed: true }),
      ...(held.every(isBlocked) && { isBlocked: true }),
      ...(held.every(isIgnored) && { isIgnored: true }),
    };
  });
  return { nodes, edges: mergeEdges([...uses, ...inside]), imports: inside, contents };
}

const fileScopeOf = ({ analysis, file }: Scope): Scope => analysis.scopeOf(file);
