import { analyse, type Analysis } from '../analysis/analysis.ts';
import { resolve } from '../analysis/resolve.ts';
import type { Scope } from '../analysis/scope.ts';
import type { FortranSymbol } from '../analysis/symbol.ts';
import { isConstruct, isItem, isStatement } from '../ir/kinds.ts';
import type { Expression, Item, Node } from '../ir/nodes.ts';
import { findFirst, firstLineOf } from '../ir/walk.ts';
import { parseProgram, type Sources } from './parse.ts';

export interface Marked {
  readonly analysis: Analysis;
  readonly item: Item;
  readonly scope: Scope;
  /** What a name means there. */
  symbol(name: string): FortranSymbol;
  /** Asks about each item of the marked PRINT statement. */
  each<T>(ask: (expression: Expression, scope: Scope) => T): T[];
}

/** The source text of an expression or statement. */
export const textOf = (node: Node | undefined): string | undefined =>
  node && 'origin' in node ? node.origin?.line.text.slice(node.origin.start, node.origin.end) : undefined;

/** Finds the statement, or the construct that it opens, whose line ends in `! mark`. */
export async function analyseMarked(sources: Sources): Promise<(mark?: string) => Marked> {
  const analysis = analyse(await parseProgram(sources));
  // A question mark makes a statement unreadable on purpose.
  const unparsed = findFirst(analysis.program, ({ kind }) => kind === 'unparsed');
  if (unparsed && !textOf(unparsed)?.includes('?')) {
    throw new Error(`The test's Fortran doesn't parse: ${textOf(unparsed)}`);
  }
  return (mark = 'here') => {
    const item = findFirst(analysis.program, (node) => {
      const line = isConstruct(node) && node.kind !== 'unit' ? firstLineOf(node) : node;
      return line !== undefined && isStatement(line) && line.comment === `! ${mark}`;
    });
    if (!item || !isItem(item)) throw new Error(`No line is marked "${mark}".`);
    const scope = analysis.scopeOf(item);
    return {
      analysis,
      item,
      scope,
      symbol: (name) => resolve(name, scope),
      each: (ask) => (item.kind === 'io' ? item.items.map((expression) => ask(expression, scope)) : []),
    };
  };
}
