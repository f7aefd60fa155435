import { withoutKeyword } from '../../../ir/kinds.ts';
import { findInUnit } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { defineRule } from '../../rule.ts';

export const operationArgument = defineRule({
  id: 'OperationArgumentRule',
  presets: [],
  summary: 'No argument of a CALL is an operation.',
  why:
    'An operation needs a temporary that the code does not show, and that a tool can neither put on a GPU nor take ' +
    'from a pool. This is a house style, which PyForTool checks as `checkOpInCall`.',
  options: {},
  example: {
    text: `subroutine advance(speed, time)
  real, intent(in) :: speed(100), time
  call move(speed * time)
end subroutine advance
`,
  },
  check(unit, _, { report }) {
    for (const argument of findInUnit(unit, 'call').flatMap(({ args }) => args)) {
      const value = withoutKeyword(argument);
      if (value.kind !== 'operation' && value.kind !== 'unary') continue;
      report(value, `The argument ${quote(value)} is an operation. Assign it to a variable first.`);
    }
  },
});
