import { hasAttribute, intentOf } from '../../../analysis/attributes.ts';
import { forEachCall } from '../../../analysis/call-sites.ts';
import { resolveCall, soleCalleeOf } from '../../../analysis/calls.ts';
import { definitionsOf } from '../../../analysis/procedures.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { storageOf, type Storage } from '../../../analysis/storage.ts';
import { isWrittenUnconditionally, sureWritesIn } from '../../../analysis/sure-writes.ts';
import { quote } from '../../../print/print-node.ts';
import { defineRule, type RuleContext } from '../../rule.ts';
import { placeOf } from './locals.ts';

export const intentInWrite = defineRule({
  id: 'IntentInWriteRule',
  presets: ['general'],
  severity: 'error',
  summary: 'An INTENT(IN) argument is not changed.',
  why:
    'Its caller may have passed a constant, or may rely on the old value. It counts as changed where it is assigned, ' +
    'read into, allocated, used as a loop index, or passed to a procedure that sets it. What a pointer points at may change.',
  options: {},
  example: {
    text: `subroutine count_down(steps)
  implicit none
  integer, intent(in) :: steps
  do while (steps > 0)
    print *, steps
    steps = steps - 1
  end do
end subroutine count_down
`,
  },
  check(unit, _, context) {
    const scope = context.analysis.scopeOf(unit);
    for (const [symbol, writes] of sureWritesIn(scope)) {
      for (const { node, storage, dummy } of writes) {
        if (!isProtected(storage)) continue;
        const act = dummy
          ? `is passed to the INTENT(${intentOf(dummy)?.toUpperCase()}) argument \`${dummy.name}\``
          : 'is changed here';
        const message = `${quote(node)} ${act}, but \`${symbol.name}\` is INTENT(IN).`;
        context.report(node, message, { related: [placeOf(symbol)] });
      }
    }
    checkUndeclaredIntents(scope, context);
  },
});

const isProtected = ({ root, pointer }: Storage): boolean => intentOf(root) === 'in' && !pointer;

/** A compiler does not see these, since the callee says nothing of its intent. */
function checkUndeclaredIntents(unitScope: Scope, { report }: RuleContext): void {
  forEachCall(unitScope, (call, scope) => {
    const callee = soleCalleeOf(resolveCall(call, scope));
    for (const { actual, dummy } of callee && !callee.isIndirect ? callee.associations : []) {
      const storage = dummy && !intentOf(dummy) ? storageOf(actual.expression, scope) : undefined;
      if (!callee?.procedure || !dummy || !storage || !isProtected(storage)) continue;
      const position = callee.procedure.dummies.indexOf(dummy);
      const bodies = definitionsOf(callee.symbol) ?? [];
      const isSet = bodies.every(({ dummies, scope: body }) => {
        const own = dummies[position];
        return own && hasAttribute(own, 'value') === 'no' && isWrittenUnconditionally(own, body);
      });
      if (bodies.length === 0 || !isSet) continue;
      const message = `\`${callee.procedure.name}\` sets ${quote(actual.expression)}, but \`${storage.root.name}\` is INTENT(IN).`;
      report(actual.expression, message, { severity: 'warning', related: [placeOf(storage.root)] });
    }
  });
}
