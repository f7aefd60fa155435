import { z } from 'zod';
import { isAction, isLine } from '../../../ir/kinds.ts';
import type { Node } from '../../../ir/nodes.ts';
import { defineRule } from '../../rule.ts';
import { isRoutine, walkOwn } from './units.ts';

export const limitSubroutineStatements = defineRule({
  id: 'LimitSubroutineStatementsRule',
  presets: ['ifs'],
  code: '2.2',
  summary: 'A routine does not have too many executable statements.',
  why:
    'A long routine is hard to follow and to test. Assignments, calls, WHERE, allocations, jumps, and input and output ' +
    'other than PRINT count. The lines of IF, DO and SELECT do not, nor do contained routines.',
  options: {
    max_num_statements: z.int().min(0).default(300).describe('How many a routine may have.'),
  },
  example: {
    options: { max_num_statements: 2 },
    text: `subroutine swap(a, b)
  real :: a, b, kept
  kept = a
  a = b
  b = kept
end subroutine swap
`,
  },
  check(unit, { max_num_statements: limit }, { report }) {
    if (!isRoutine(unit)) return;
    let count = 0;
    walkOwn(unit, (node, parent) => {
      const isVariant =
        parent && isLine(parent) && 'variants' in parent && parent.variants?.some((one) => one === node);
      if (isVariant) return false;
      if (isCounted(node)) count++;
      return !isLine(node) || 'action' in node;
    });
    if (count > limit) report(unit, `The routine has ${count} executable statements, and the limit is ${limit}.`);
  },
});

function isCounted(node: Node): boolean {
  if (node.kind === 'io') return node.verb !== 'print';
  return node.kind === 'where' || (isAction(node) && node.kind !== 'if-statement' && node.kind !== 'forall-statement');
}
