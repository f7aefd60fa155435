// Taking names out of a list that `#if` or `!$` lines cut, where a comma may belong to another branch than its item.
import type { Analysis } from '../../analysis/analysis.ts';
import { lineOf } from '../../analysis/context.ts';
import { append } from '../../analysis/memo.ts';
import { isStatement } from '../../ir/kinds.ts';
import type { Node, Statement } from '../../ir/nodes.ts';
import { rewrite } from '../../ir/rewrite.ts';
import { printConservatively } from '../../print/conservative.ts';
import { UnprintableError } from '../../print/print-split.ts';
import { DEFAULT_LAYOUT } from '../../print/regenerate.ts';

export const CUT_REASON =
  'but preprocessor or `!$` lines cut its statement in such a way that it must be removed by hand';

function listOf(statement: Statement): readonly Node[] {
  return 'entities' in statement ? statement.entities : 'items' in statement ? statement.items : [];
}

function canPrintWithout(analysis: Analysis, statement: Statement, parts: ReadonlySet<Node>): boolean {
  const file = analysis.fileOf(statement);
  const emptied = [statement, ...(statement.variants ?? [])].map((reading) =>
    listOf(reading).every((part) => parts.has(part)),
  );
  if (!file || emptied.includes(true)) return !emptied.includes(false);
  try {
    const shortened = rewrite(statement, (_, before) => (parts.has(before) ? [] : undefined));
    printConservatively({ ...file, body: [shortened] }, DEFAULT_LAYOUT.width);
    return true;
  } catch (error) {
    if (error instanceof UnprintableError) return false;
    throw error;
  }
}

/** Of the things to remove, each with its entities or USE items, those that must stay for the sake of a cut statement. */
export function findStuck<T>(analysis: Analysis, things: readonly T[], partsOf: (thing: T) => readonly Node[]): Set<T> {
  const byStatement = new Map<Statement, T[]>();
  for (const thing of things) {
    for (const line of new Set(partsOf(thing).map((part) => lineOf(analysis, part)))) {
      if (line && isStatement(line) && line.variants) append(byStatement, line, thing);
    }
  }
  const stuck = new Set<T>();
  for (const [statement, own] of byStatement) {
    const fits = (chosen: readonly T[]): boolean =>
      canPrintWithout(analysis, statement, new Set(chosen.flatMap(partsOf)));
    if (fits(own)) continue;
    const ends = new Set(
      [statement, ...(statement.variants ?? [])].flatMap((reading) => [listOf(reading)[0], listOf(reading).at(-1)]),
    );
    const inner = own.filter((thing) => !partsOf(thing).some((part) => ends.has(part)));
    const removable = new Set(fits(inner) ? inner : []);
    for (const thing of own) if (!removable.has(thing)) stuck.add(thing);
  }
  return stuck;
}
