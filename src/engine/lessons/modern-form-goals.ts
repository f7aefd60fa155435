// The goals of the lesson on Fortran 77.
import type { Analysis } from '../../analysis/analysis.ts';
import { findEnclosing } from '../../analysis/context.ts';
import { unitName } from '../../ir/kinds.ts';
import type * as ir from '../../ir/nodes.ts';
import { canonicalOperator } from '../../ir/operators.ts';
import { findAll, findFirst, findInUnit } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import type { Goal } from './goal.ts';

const NO_CODE = 'There is no code.';

function isOldForm(node: ir.Node): boolean {
  if (node.kind === 'do-heading') return node.terminal !== undefined;
  if (node.kind === 'operation') return node.operators.some((operator) => operator !== canonicalOperator(operator));
  return node.kind === 'arithmetic-if' || node.kind === 'computed-goto';
}

const isJump = ({ kind }: ir.Node): boolean => kind.endsWith('goto') || kind === 'arithmetic-if';

function hasImplicitNone(unit: ir.Unit, analysis: Analysis): boolean {
  if (findInUnit(unit, 'implicit').length > 0) return false;
  const host = findEnclosing(analysis, unit, 'unit');
  return findInUnit(unit, 'implicit-none').length > 0 || (host !== undefined && hasImplicitNone(host, analysis));
}

/** No code at all would have none of the faults. */
function inProgram(text: string, findLack: (analysis: Analysis) => string | undefined): Goal {
  return {
    text,
    findLack: (analysis) => (findAll(analysis.program, 'unit').length > 0 ? findLack(analysis) : NO_CODE),
  };
}

export const MODERN_FORM_GOALS: readonly Goal[] = [
  inProgram('Free form, with END DO and symbols such as `>`', ({ program }) => {
    const fixed = program.files.find(({ form }) => form === 'fixed');
    if (fixed) return `${fixed.name} is in fixed form.`;
    const old = findFirst(program, isOldForm);
    return old && `${quote(old)} is in the old form.`;
  }),
  inProgram('Every name is declared, under IMPLICIT NONE', (analysis) => {
    const unit = findAll(analysis.program, 'unit').find((one) => !hasImplicitNone(one, analysis));
    return unit && `\`${unitName(unit) || 'The main program'}\` types names by their first letter.`;
  }),
  inProgram('Nothing jumps to a label', ({ program }) => {
    const jump = findFirst(program, isJump);
    return jump && `${quote(jump)} does.`;
  }),
];
