import { intentOf } from '../../../analysis/attributes.ts';
import { bindingsOf, hasDictatedArguments } from '../../../analysis/call-sites.ts';
import { passedIndexOf } from '../../../analysis/calls.ts';
import { findMember } from '../../../analysis/derived-types.ts';
import { canReturn } from '../../../analysis/flow-graph.ts';
import { hasLifetime, isDynamic } from '../../../analysis/lifetime.ts';
import { procedureOfScope } from '../../../analysis/procedures.ts';
import { nearKinOf } from '../../../analysis/references/procedure-kin.ts';
import { mayHideUses, referencesReaching } from '../../../analysis/references/references.ts';
import { isUse } from '../../../analysis/references/unused.ts';
import { resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOfSymbol } from '../../../analysis/types.ts';
import { keyOf } from '../../../ir/kinds.ts';
import { defineRule } from '../../rule.ts';
import { isWhole, placeOf } from './locals.ts';

export const unusedArgument = defineRule({
  id: 'UnusedArgumentRule',
  readsCallers: true,
  presets: ['general'],
  summary: 'A procedure uses each of its arguments.',
  why:
    'Callers expect an argument to matter. Lists that something else dictates are left alone: those of callbacks, ' +
    'overriding and overridden bindings, operators, finalizers, the specifics of a generic, BIND(C) and separate ' +
    'module procedures. So are passed objects, and procedures that always stop.',
  options: {},
  example: {
    text: `function energy(mass, speed, height)
  implicit none
  real, intent(in) :: mass, speed, height
  real :: energy
  energy = mass * speed**2 / 2
end function energy
`,
  },
  check(unit, _, { analysis, report }) {
    const scope = analysis.scopeOf(unit);
    if (!procedureOfScope(scope) || !isWhole(analysis, unit) || mayHideUses(scope).answer !== 'no') return;
    const unused = [...declaredSymbols(scope).values()].filter((symbol) => symbol.isDummy && !isNeeded(symbol));
    if (unused.length === 0 || hasDictatedArguments(scope) || !canReturn(scope)) return;
    if (nearKinOf(scope).generics.some((specifics) => specifics.length > 1)) return;
    const objects = listPassedObjects(scope);
    for (const symbol of unused) {
      if (!objects.includes(symbol)) report(placeOf(symbol), `The argument \`${symbol.name}\` is never used.`);
    }
  },
});

/** INTENT(OUT) alone deallocates, finalizes or resets some arguments. */
function isNeeded(dummy: FortranSymbol): boolean {
  if (intentOf(dummy) === 'out' && (isDynamic(dummy) || hasLifetime(typeOfSymbol(dummy)))) return true;
  return referencesReaching(dummy.key, dummy.scope).some(
    (reference) =>
      isUse(reference) && reference.declarer?.role !== 'dummy' && reference.declarer?.role !== 'interface-body',
  );
}

function listPassedObjects(procedure: Scope): (FortranSymbol | undefined)[] {
  return bindingsOf(procedure).map(({ parent, scope: { node, outer } }) => {
    if (node.kind !== 'type-definition' || parent.kind !== 'entity' || !outer) return undefined;
    const binding = findMember(resolve(node.head.name, outer), keyOf(parent.name));
    return procedureOfScope(procedure)?.dummies[(binding && passedIndexOf(binding)) ?? -1];
  });
}
