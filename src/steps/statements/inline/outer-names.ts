// Makes a name that the callee has from elsewhere mean the same in the caller.
import { isLockedAt } from '../../../analysis/definable.ts';
import { componentsOf, isPrivateMember } from '../../../analysis/derived-types.ts';
import { formOfApply, memberOf } from '../../../analysis/designators.ts';
import { findUnsharing } from '../../../analysis/directive-regions.ts';
import { isIntrinsicModule } from '../../../analysis/intrinsic-modules.ts';
import { has } from '../../../analysis/lifetime.ts';
import { isExternal } from '../../../analysis/procedures.ts';
import { lookUp, lookUpAll, resolve } from '../../../analysis/resolve.ts';
import { isModuleScope, isWithin, unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOf } from '../../../analysis/types.ts';
import { usageOf } from '../../../analysis/usage.ts';
import * as build from '../../../ir/build.ts';
import { keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { quote } from '../../../print/print-node.ts';
import { refuse } from '../../support/refusal.ts';
import type { Copy } from './copy.ts';
import { carryExternal, carryInterfaceInclude } from './externals.ts';
import { uncover } from './hidden-names.ts';
import { importName, importUnlisted } from './imports.ts';
import { carryMacro } from './macros.ts';
import { declareConstant } from './own-names.ts';
import { definitionsIn, isOwn } from './routine.ts';

/** For an entity of a host or module, an external procedure, an intrinsic or a macro. */
export function carryOuterName(copy: Copy, name: ir.Name, symbol: FortranSymbol, from: Scope): string {
  const { scope, routine } = copy;
  const key = keyOf(name);
  const there = resolve(name, scope);
  if (symbol.category === 'macro') return carryMacro(copy, name, from);
  if (symbol.category === 'variable') checkVariable(copy, name, symbol);
  const meanings = symbol.category === 'generic' || symbol.category === 'type' ? lookUpAll(key, from) : [symbol];
  const seen = meanings.length > 1 ? lookUpAll(key, scope) : [there];
  if (meanings.every((one) => seen.includes(one))) return name.name;
  if (symbol.category === 'intrinsic' && !isIntrinsicModule(symbol.scope)) {
    if (there.category !== 'intrinsic') return uncover(copy, name, there);
    const isPassed = usageOf(name, from)?.bare && there.declarations.length === 0;
    if (isPassed && copy.additions.isFirstTo(`intrinsic ${key}`)) {
      copy.additions.declarations.push(build.attributeStatement('intrinsic', [name.name]));
    }
    return name.name;
  }
  if (isExternal(symbol) && (isOwn(symbol, routine) || symbol.declarations.length === 0)) {
    return carryExternal(copy, name, symbol, from);
  }
  if (symbol.category === 'unknown' && !lookUp(key, from)) {
    return carryInterfaceInclude(copy, symbol) ? name.name : importUnlisted(copy, name, symbol, from);
  }
  const isCovered = isWithin(scope, symbol.scope) && symbol.category !== 'unknown';
  if (isCovered || resolve(name, unitScopeOf(scope)) === symbol) return uncover(copy, name, there);
  const imported = importName(copy, name, meanings, from);
  if (imported !== undefined) return imported;
  if (symbol.alternatives) refuse(`\`${name.name}\` differs between builds. Turn on preprocessing to choose one.`);
  if (symbol.category === 'constant') return declareConstant(copy, symbol);
  if (isExternal(symbol)) return carryExternal(copy, name, symbol, symbol.scope);
  const declared = symbol.declarations.map((declarer) => declarer.name);
  return refuse(
    `\`${routine.name}\` uses \`${name.name}\`, which is private to its module. Make it public.`,
    ...declared,
  );
}

function checkVariable({ routine, scope, place }: Copy, name: ir.Name, symbol: FortranSymbol): void {
  const isShielded = has(symbol, 'protected') && !isWithin(scope, symbol.scope);
  if (isShielded && definitionsIn(routine).get(symbol) === 'assigned') {
    refuse(`\`${routine.name}\` changes \`${name.name}\`, which is PROTECTED outside its module.`, name);
  }
  if (definitionsIn(routine).get(symbol) === 'assigned' && isLockedAt(symbol, place)) {
    refuse(`\`${routine.name}\` assigns to \`${name.name}\`, which counts a loop around the call.`, name);
  }
  const directive = routine.node.kind === 'unit' ? findUnsharing(scope.analysis, place, keyOf(name)) : undefined;
  if (directive) {
    refuse(
      `\`${routine.name}\` uses the original \`${name.name}\`, which ${quote(directive)} doesn't share. Pass it as an argument.`,
      directive,
      name,
    );
  }
}

/** Refuses where the node uses a component or binding that the caller can't see. */
export function checkMembers({ scope }: Copy, node: ir.Node, from: Scope): void {
  const listMembers = (): (FortranSymbol | undefined)[] => {
    if (node.kind === 'component') return [memberOf(node, from)];
    const isConstructor = node.kind === 'apply' && node.args.length > 0 && formOfApply(node, from) === 'constructor';
    const whole = node.kind === 'io' ? node.items : isConstructor ? [node] : [];
    return whole.flatMap((one) => typeOf(one, from)?.derived ?? []).flatMap(componentsOf);
  };
  for (const member of listMembers()) {
    const home = member && unitScopeOf(member.scope);
    if (!member || !home || !isModuleScope(home) || isWithin(scope, home) || !isWithin(from, home)) continue;
    if (isPrivateMember(member))
      refuse(`${quote(node)} uses \`${member.name}\`, which is private to its module. Make it public.`, node);
  }
}
