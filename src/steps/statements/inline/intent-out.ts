import { intentOf, isInitialised } from '../../../analysis/attributes.ts';
import { componentsOf, isFinalizable, isPrivateMember, whyAnyIncomplete } from '../../../analysis/derived-types.ts';
import { has, hasLifetime, isDynamic } from '../../../analysis/lifetime.ts';
import { rankOf } from '../../../analysis/ranks.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOfSymbol } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import type * as ir from '../../../ir/nodes.ts';
import { quote } from '../../../print/print-node.ts';
import { refuse, refuseUnlessTrusted } from '../../support/refusal.ts';
import { viewOf } from './array-view.ts';
import { callInCaller, ifPresent, spellName, type Argument, type Copy } from './copy.ts';
import { ONE } from './layout.ts';
import { needsSource, restateType } from './stand-ins.ts';
import { declareVariable } from './variables.ts';

/** Does to an INTENT(OUT) argument what entering the procedure did. */
export function resetOnEntry(copy: Copy, dummy: FortranSymbol, argument: Argument): void {
  const { expression, presence } = argument;
  const { frame, context, place } = copy;
  const deallocate = (variable: ir.Expression): ir.Item => {
    const statement: ir.Allocation = { kind: 'allocation', verb: 'deallocate', args: [variable] };
    return ifPresent(presence, build.ifStatement(callInCaller(copy, 'allocated', variable), statement));
  };
  if (intentOf(dummy) !== 'out' || has(dummy, 'pointer')) return;
  if (has(dummy, 'allocatable')) return void frame.body.statements.push(deallocate(expression));
  const declared = typeOfSymbol(dummy);
  const type = declared?.isPolymorphic ? argument.type : declared;
  const resets = `INTENT(OUT) resets ${quote(expression)}`;
  if (declared?.isPolymorphic && type?.isPolymorphic !== false && (!type || type.derived || type.base === 'any')) {
    refuse(`${resets} as its dynamic type demands, which no statement can do.`, expression);
  }
  const derived = type?.derived;
  if (!derived || !hasLifetime(type)) return;
  const missing = whyAnyIncomplete(derived);
  if (missing)
    return refuseUnlessTrusted(context, place, missing, `INTENT(OUT) may reset components of ${quote(expression)}`);
  if (isFinalizable(derived) === 'yes')
    refuse(`${resets} and runs its FINAL procedure, which no statement can do.`, expression);

  const components = componentsOf(derived);
  const isSimple = (part: FortranSymbol): boolean =>
    !isInitialised(part) && !isPrivateMember(part) && (isDynamic(part) || !hasLifetime(typeOfSymbol(part)));
  if (rankOf(expression, frame.scope) === 0 && components.every(isSimple)) {
    for (const { name } of components.filter((part) => has(part, 'allocatable'))) {
      frame.body.statements.push(deallocate({ kind: 'component', parent: expression, member: build.identifier(name) }));
    }
    return;
  }
  const view = viewOf(copy, dummy, argument);
  const whole = !view || view.hasSameShape ? expression : view.selectAll();
  const isExact = derived === declared?.derived && !argument.type?.isPolymorphic;
  if (!whole || !isExact || needsSource(copy, { ...type, isPolymorphic: false })) {
    refuse(`${resets} to its default values, which an assignment would not do in the same way here.`, expression);
  }
  const { type: spec } = restateType(copy, dummy, ONE);
  const wish = {
    name: dummy.name + spellName(copy, '_default'),
    purpose: `default ${dummy.id}`,
    level: 'body',
  } as const;
  const blank = declareVariable(copy, { type: { ...spec, base: 'type' }, attributes: [], entity: {} }, wish);
  frame.body.statements.push(ifPresent(presence, build.assignment(whole, build.name(blank))));
}
