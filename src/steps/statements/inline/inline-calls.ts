import { z } from 'zod';
import { lineOf } from '../../../analysis/context.ts';
import { formOfApply } from '../../../analysis/designators.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findInUnit } from '../../../ir/walk.ts';
import { defineStep, type StepContext } from '../../step.ts';
import { simplifyAround, simplifyOption } from '../../support/simplify/simplify.ts';
import { inlineInRounds } from './rounds.ts';
import { findMark, type Candidate } from './sites.ts';

const EXAMPLE = `module thermodynamics
  implicit none
  real, parameter :: freezing = 273.15
contains
  pure real function celsius(kelvin)
    real, intent(in) :: kelvin
    celsius = kelvin - freezing
  end function celsius
end module thermodynamics

program report
  use thermodynamics, only: celsius
  implicit none
  real :: heat(2) = [280.0, 268.0]
  print '(f6.2)', 1.8 * celsius(heat(1) + 2.0) + 32.0
end program report
`;

/** A mark picks the CALL after it, or else the functions of the workspace that the statement after it uses. */
function isMarked({ node, scope, routines }: Candidate): boolean {
  if (!findMark(scope.analysis, node)) return false;
  if (node.kind === 'call') return true;
  const line = lineOf(scope.analysis, node);
  const action = line?.kind === 'if-statement' ? line.action : line;
  return action?.kind !== 'call' && (routines.length > 0 || formOfApply(node, scope) === 'function');
}

function inlineNamed(context: StepContext, names: readonly string[]): void {
  const wanted = new Set(names.map((name) => name.toLowerCase()));
  const met = new Set<string>();
  const selects = ({ invocation, routines }: Candidate): boolean => {
    const matches = [invocation, ...routines].map(({ name }) => name.toLowerCase()).filter((key) => wanted.has(key));
    for (const key of matches) met.add(key);
    return matches.length > 0;
  };
  inlineInRounds(context, { mayCall: () => true, selects });
  for (const name of names) {
    if (!met.has(name.toLowerCase())) context.warn(undefined, `No call of \`${name}\` was found to inline.`);
  }
}

export const inlineCalls = defineStep({
  id: 'inline-calls',
  group: 'statements',
  summary: 'Puts the bodies of chosen subroutines, functions and statement functions in the place of their calls.',
  why:
    'It works as `inline-contained` does, on procedures from anywhere in the workspace, and the caller gains the ' +
    'imports and COMMON blocks that the body needs. A function that is one expression is written in place, converted ' +
    'to its type. Any other runs ahead of its statement, for which a DO WHILE or an ELSE IF is opened up. A call ' +
    'stays where its target is settled only at run time, or the body needs what is private to its module or saved in ' +
    'it. Module and external procedures keep their definitions.',
  options: {
    names: z
      .array(z.string())
      .default([])
      .describe('The procedures, generics or bindings to inline. Empty: each call that follows a `!$loki inline`.'),
    simplify: simplifyOption,
  },
  example: { text: EXAMPLE, options: { names: ['celsius'] } },
  runOnProgram({ names, simplify }, context) {
    const hasMark = (unit: ir.Unit): boolean =>
      findInUnit(unit, 'directive').some(({ sentinel }) => sentinel === '$loki');
    simplifyAround(context, simplify, () => {
      if (names.length > 0) inlineNamed(context, names);
      else inlineInRounds(context, { mayCall: hasMark, selects: isMarked, followsMarks: true });
    });
  },
});
