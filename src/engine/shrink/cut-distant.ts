import type { Analysis } from '../../analysis/analysis.ts';
import type { Node } from '../../ir/nodes.ts';
import { linesOf } from '../../ir/walk.ts';
import { cutStatements } from './cut-statements.ts';
import type { Cut } from './cut.ts';
import { cutDirectives } from './directives.ts';
import type { Message } from './symptom.ts';

/** What holds none of the lines that the message names. One cut for each depth of nesting, the deepest first. */
export function cutDistant(analysis: Analysis, { file, line, text }: Message): Cut[] {
  const named = [line, ...[...text.matchAll(/\bline (\d+)/g)].map(([, number]) => Number(number))];
  const isNamed = (node: Node): boolean =>
    linesOf(node).some(({ origin }) => {
      const { source, firstLine = 0, endLine = 0 } = origin?.line.chunk ?? {};
      return source?.name === file && named.some((number) => firstLine < number && number <= endLine);
    });
  const listDistant = (cuts: readonly Cut[]): Node[] =>
    cuts.flatMap(({ remove = [] }) => (remove.some(isNamed) ? [] : remove));

  const directives = listDistant(cutDirectives(analysis));
  const cuts: Cut[] = [];
  for (let depth = 0; ; depth++) {
    const level = cutStatements(analysis, depth);
    if (level.length === 0) return cuts;
    cuts.unshift({ remove: [...listDistant(level), ...directives] });
  }
}
