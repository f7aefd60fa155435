// Takes one action statement out, and with it what existed only to run it.
import { listPositionOf } from '../../analysis/context.ts';
import type { Analysis } from '../../analysis/analysis.ts';
import { effectsOf, hasSideEffects } from '../../analysis/effects.ts';
import { isRemark, isStatement } from '../../ir/kinds.ts';
import type { Call, Directive, InputOutput, Item, Statement, Unit } from '../../ir/nodes.ts';
import { linesOf } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import type { StepContext } from '../step.ts';

/** The directives that stand right before an item (-1) or after it (1), nearest first. */
export function findAdjacentDirectives(analysis: Analysis, item: Item, direction: 1 | -1): Directive[] {
  const { list = [], index = 0 } = listPositionOf(analysis, item) ?? {};
  const directives: Directive[] = [];
  for (let at = index + direction; ; at += direction) {
    const neighbour = list[at];
    // A directive often stands alone between `#ifdef` and `#endif`.
    const lines = neighbour?.kind === 'preprocessor-if' ? linesOf(neighbour) : neighbour ? [neighbour] : [];
    const isQuiet = (line: Item): boolean => isRemark(line) || /^(directive|preprocessor-line)$/.test(line.kind);
    if (!neighbour || !lines.every(isQuiet)) return directives;
    const found = lines.filter((line) => line.kind === 'directive');
    directives.push(...(direction < 0 ? found.reverse() : found));
  }
}

/** The words of a directive, in lower case and joined by blanks. */
export const wordsOf = ({ clauses }: Directive): string => clauses.map(({ name }) => name.toLowerCase()).join(' ');

const BINDS_TO_STATEMENT = /^(inline|noinline|forceinline|dispatch)\b/;

/** Removes the unit's actions that `isUnwanted` picks. A one-line IF goes too, unless its condition has an effect. */
export function removeActions(
  context: StepContext,
  unit: Unit,
  isUnwanted: (action: Call | InputOutput) => boolean,
): void {
  const { analysis } = context;
  const actionOf = (statement: Statement): Statement =>
    statement.kind === 'if-statement' ? statement.action : statement;
  const isPicked = (statement: Statement): boolean => {
    const action = actionOf(statement);
    return (action.kind === 'call' || action.kind === 'io') && isUnwanted(action);
  };
  for (const line of linesOf(unit.body)) {
    if (!isStatement(line)) continue;
    const readings = [line, ...(line.variants ?? [])];
    if (!readings.some(isPicked)) continue;
    const isNoticed = (reading: Statement): boolean =>
      reading.kind === 'if-statement' &&
      hasSideEffects(effectsOf(reading.condition, analysis.scopeOf(line))).answer !== 'no';
    if (line.variants && (!readings.every(isPicked) || readings.some(isNoticed))) {
      context.skip(line, `${quote(line)} differs between builds. Turn on preprocessing to choose one.`);
      continue;
    }
    context.remove(isNoticed(line) ? actionOf(line) : line);
    const [directive] = findAdjacentDirectives(analysis, line, -1);
    if (directive && BINDS_TO_STATEMENT.test(wordsOf(directive))) context.remove(directive);
    context.countApplied();
  }
}
