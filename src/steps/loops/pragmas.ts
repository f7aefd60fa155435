// `!$loki` pragmas and their clauses.
import type { Analysis } from '../../analysis/analysis.ts';
import { foldInteger } from '../../analysis/constants.ts';
import { listPositionOf } from '../../analysis/context.ts';
import { isRemark } from '../../ir/kinds.ts';
import type { Clause, Directive, Do, Node } from '../../ir/nodes.ts';

export const isLokiPragma = (node: Node): node is Directive => node.kind === 'directive' && node.sentinel === '$loki';

export const isPragma = (node: Node, name: string): node is Directive =>
  isLokiPragma(node) && node.clauses[0]?.name.toLowerCase() === name;

export const clauseOf = (pragma: Directive | undefined, name: string): Clause | undefined =>
  pragma?.clauses.find((clause) => clause.name.toLowerCase() === name);

/** The number in a clause such as `collapse(2)`. */
export function countOf(analysis: Analysis, pragma: Directive | undefined, name: string): number | undefined {
  const value = clauseOf(pragma, name)?.args?.[0];
  return value && foldInteger(value, analysis.scopeOf(value));
}

/** The directives that stand right above a loop, with only comments between them, the nearest first. */
export function listDirectivesAbove(analysis: Analysis, loop: Do): Directive[] {
  const { list = [], index = 0 } = listPositionOf(analysis, loop) ?? {};
  const directives: Directive[] = [];
  for (let at = index - 1, item = list[at]; item && (isRemark(item) || item.kind === 'directive'); item = list[--at]) {
    if (item.kind === 'directive') directives.push(item);
  }
  return directives;
}

/** Hints such as `!dir$ ivdep`, in their order. An OpenMP directive may stand above these, but not above GCC's. */
export const listHints = (analysis: Analysis, loop: Do): Directive[] =>
  listDirectivesAbove(analysis, loop)
    .filter(({ sentinel }) => !/^(\$|gcc)/.test(sentinel))
    .reverse();

export const findPragmaAbove = (analysis: Analysis, loop: Do, name: string): Directive | undefined =>
  listDirectivesAbove(analysis, loop).find((directive) => isPragma(directive, name));
