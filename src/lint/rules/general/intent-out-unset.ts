import { hasAttribute, intentOf } from '../../../analysis/attributes.ts';
import { hasDictatedArguments } from '../../../analysis/call-sites.ts';
import { effectsOf } from '../../../analysis/effects.ts';
import { canReturn } from '../../../analysis/flow-graph.ts';
import { memoise } from '../../../analysis/memo.ts';
import { mayHideUses } from '../../../analysis/references/references.ts';
import type { Scope } from '../../../analysis/scope.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { isAction } from '../../../ir/kinds.ts';
import { findFirst } from '../../../ir/walk.ts';
import { defineRule } from '../../rule.ts';
import { listVariables, placeOf } from './locals.ts';
import { mayBeSetUnseen, startsUndefined } from './unset.ts';

export const intentOutUnset = defineRule({
  id: 'IntentOutUnsetRule',
  readsCallers: true,
  presets: ['general'],
  summary: 'Something sets each INTENT(OUT) argument, and the result of each function.',
  why:
    'The old value is lost on entry, so the caller gets an undefined one. Allocatables and types with default ' +
    'values are left alone, since INTENT(OUT) itself resets them, and so are procedures that always stop.',
  options: {},
  example: {
    text: `subroutine divide(top, bottom, quotient, remainder)
  implicit none
  integer, intent(in) :: top, bottom
  integer, intent(out) :: quotient, remainder
  quotient = top / bottom
end subroutine divide
`,
  },
  check(unit, _, { analysis, report }) {
    const scope = analysis.scopeOf(unit);
    const unset = listVariables(analysis, unit).filter(isNeverSet);
    if (unset.length === 0 || mayHideUses(scope).answer !== 'no' || !canReturn(scope)) return;
    const isStub = !findFirst(
      unit.body,
      (node) => isAction(node) && node.kind !== 'return' && node.kind !== 'continue',
    );
    if (isStub && hasDictatedArguments(scope)) return;
    for (const symbol of unset) {
      const role = symbol.isResult ? 'result' : 'INTENT(OUT) argument';
      report(placeOf(symbol), `The ${role} \`${symbol.name}\` is never set.`);
    }
  },
});

function isNeverSet(symbol: FortranSymbol): boolean {
  if (intentOf(symbol) !== 'out' && !symbol.isResult) return false;
  const isReset = symbol.isDummy && hasAttribute(symbol, 'allocatable') !== 'no';
  const written = writtenIn(symbol.scope);
  return !!written && !written.has(symbol) && !isReset && startsUndefined(symbol) && !mayBeSetUnseen(symbol);
}

/** Undefined where it may write anything. */
const writtenIn = memoise((scope: Scope): ReadonlySet<FortranSymbol> | undefined => {
  const { accesses, unknowns } = effectsOf(scope.node, scope);
  if (unknowns.some(({ reach }) => reach === 'anything')) return undefined;
  return new Set(accesses.filter(({ mode }) => mode === 'write').map(({ storage }) => storage.root));
});
