import { hasAttribute } from '../../../analysis/attributes.ts';
import { resolveCall, soleCalleeOf } from '../../../analysis/calls.ts';
import { formOfApply, symbolOfPart } from '../../../analysis/designators.ts';
import { hasExplicitInterface } from '../../../analysis/procedures.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { shapeOf } from '../../../analysis/shapes.ts';
import { withoutKeyword } from '../../../ir/kinds.ts';
import type { Apply, Call, Expression } from '../../../ir/nodes.ts';
import { findInUnit } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { defineRule, type Fix } from '../../rule.ts';

export const wholeArrayArgument = defineRule({
  id: 'WholeArrayArgumentRule',
  presets: [],
  summary: 'A CALL passes a whole array as `a`, not as `a(:)`.',
  why:
    'A section has a descriptor of its own, and some compilers copy it. This is a house style, which PyForTool checks ' +
    'as `checkEmptyParensInCall`. There is a fix where the procedure cannot tell the two apart.',
  canFix: true,
  options: {},
  example: {
    text: `subroutine advance(field)
  real, intent(inout) :: field(100, 50)
  call smooth(field(:, :))
end subroutine advance
`,
  },
  check(unit, _, { analysis, report }) {
    for (const call of findInUnit(unit, 'call')) {
      const scope = analysis.scopeOf(call);
      const values = call.args.map(withoutKeyword);
      const sections = values.filter((value) => isWholeSection(value, scope));
      const plain = new Set(sections.filter((section) => meansTheSame(section, call, scope)));
      const fix: Fix = {
        title: 'Pass the whole arrays by name',
        apply: (context) => plain.forEach((section) => context.replace(section, section.target)),
      };
      for (const section of sections) {
        const message = `${quote(section)} is a whole array. Pass it as ${quote(section.target)}.`;
        report(section, message, { fix: plain.has(section) ? fix : undefined });
      }
    }
  },
});

function isWholeSection(value: Expression, scope: Scope): value is Apply {
  if (value.kind !== 'apply' || value.args.length === 0 || formOfApply(value, scope) === 'substring') return false;
  return value.args.every((one) => one.kind === 'range' && !one.lower && !one.upper && !one.stride);
}

/** The bare name has its own lower bounds, may be allocatable or a pointer, and may so pick another specific. */
function meansTheSame(section: Apply, call: Call, scope: Scope): boolean {
  const callee = soleCalleeOf(resolveCall(call, scope));
  const array = symbolOfPart(section.target, scope);
  const form = array && shapeOf(array)?.form;
  if (!callee || !form || call.variants || symbolOfPart(call.callee, scope)?.category === 'generic') return false;
  const dummy = callee.associations.find(({ actual }) => actual.expression === section)?.dummy;
  if (!dummy) return hasExplicitInterface(callee.symbol) === 'no';
  return (
    hasAttribute(dummy, 'pointer') === 'no' &&
    /^(explicit|assumed-(shape|size)|scalar)$/.test(shapeOf(dummy)?.form ?? '')
  );
}
