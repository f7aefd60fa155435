// The goals of the lesson on plugins.
import type { Analysis } from '../../analysis/analysis.ts';
import { foldInteger } from '../../analysis/constants.ts';
import { effectsOf, hasSideEffects } from '../../analysis/effects.ts';
import { sameNode } from '../../ir/equality.ts';
import type * as ir from '../../ir/nodes.ts';
import { findInUnit } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import { findRoutine, inRoutine, type Goal } from './goal.ts';

const KERNEL = 'weigh';

function isExpandable(power: ir.Operation, analysis: Analysis): boolean {
  const [base, exponent] = power.operands;
  if (power.operators.join() !== '**' || !base || !exponent) return false;
  const scope = analysis.scopeOf(power);
  const factors = foldInteger(exponent, scope);
  return (factors === 2 || factors === 3) && hasSideEffects(effectsOf([base], scope)).answer === 'no';
}

export const PLUGIN_GOALS: readonly Goal[] = [
  inRoutine(KERNEL, 'Squares and cubes are products, where that is safe', (routine, analysis) => {
    const power = findInUnit(routine, 'operation').find((one) => isExpandable(one, analysis));
    return power && `${quote(power)} is still a power.`;
  }),
  {
    text: 'The plugin does the work',
    findLack(_, { source, start }) {
      const [given = [], kept = []] = [start, source].map((analysis) => {
        const routine = findRoutine(analysis, KERNEL);
        return routine ? findInUnit(routine, 'assignment') : [];
      });
      const changed = given.find((assignment) => !kept.some((one) => sameNode(one, assignment)));
      return changed && `The source no longer has ${quote(changed)}.`;
    },
  },
];
