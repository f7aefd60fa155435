import { z } from 'zod';
import type { Node } from '../../../ir/nodes.ts';
import { isLine } from '../../../ir/kinds.ts';
import { forEachChild } from '../../../ir/children.ts';
import { defineRule } from '../../rule.ts';

export const codeBody = defineRule({
  id: 'CodeBodyRule',
  presets: ['ifs'],
  code: '1.3',
  summary: 'IF and SELECT constructs are not nested too deep.',
  why:
    'A reader must keep every enclosing condition in mind. Loops, ELSE IF and the one-line IF add no level. Return ' +
    'early, join conditions, or move the inner part to a routine of its own.',
  options: {
    max_nesting_depth: z.int().min(0).default(3).describe('How many may stand inside each other.'),
  },
  example: {
    options: { max_nesting_depth: 1 },
    text: `subroutine melt(t, ice)
  real :: t, ice
  if (ice > 0) then
    if (t > 273) then
      ice = 0
    end if
  end if
end subroutine melt
`,
  },
  check(unit, { max_nesting_depth: limit }, { report }) {
    const visit = (node: Node, outerDepth: number): void => {
      if (isLine(node)) return;
      const isConditional = node.kind === 'if' || node.kind === 'select';
      const depth = outerDepth + Number(isConditional);
      if (isConditional && depth > limit)
        report(node, `Conditionals nest ${depth} deep here, and the limit is ${limit}.`);
      forEachChild(node, (child) => visit(child, depth));
    };
    for (const item of unit.body) visit(item, 0);
  },
});
