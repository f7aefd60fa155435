// Takes one action statement out, and with it what existed only to run it.
import { findAdjacentDirectives } from '../../analysis/directive-regions.ts';
import { phraseOf } from '../../analysis/directive-words.ts';
import { effectsOf, hasSideEffects } from '../../analysis/effects.ts';
import { isStatement } from '../../ir/kinds.ts';
import type { Call, InputOutput, Statement, Unit } from '../../ir/nodes.ts';
import { linesOf } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import type { StepContext } from '../step.ts';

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
    if (directive && BINDS_TO_STATEMENT.test(phraseOf(directive))) context.remove(directive);
    context.countApplied(1, line);
  }
}
