// Saved locals. All calls share one of each, so they move to the host before the body is copied.
import { isInitialised, isSaved } from '../../../analysis/attributes.ts';
import { mayWrite } from '../../../analysis/effects.ts';
import { has, hasLifetime, isDynamic } from '../../../analysis/lifetime.ts';
import { isReadOnEntry } from '../../../analysis/liveness.ts';
import { referencesTo } from '../../../analysis/references/references.ts';
import { impliedSymbols, lookUp } from '../../../analysis/resolve.ts';
import { isModuleScope, isWithin, type Scope } from '../../../analysis/scope.ts';
import { specificationOf } from '../../../analysis/specification.ts';
import { storageOfSymbol } from '../../../analysis/storage.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import { declarersOf, hasRole, type FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOfSymbol } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { unitType } from '../../../ir/kinds.ts';
import { refuse } from '../../support/refusal.ts';
import { removeVariables } from '../../support/remove-names.ts';
import { declareAs, withAttribute } from '../../support/restate.ts';
import type { Copy } from './copy.ts';
import type { Preparation } from './retries.ts';
import { effectsOfBody, isOwn, type Routine } from './routine.ts';
import { restateLocal, translateRestatement } from './variables.ts';

/** Whether one call may see what an earlier one left in it. A table that nothing changes can be had twice. */
export function keepsState(symbol: FortranSymbol, routine: Routine): boolean {
  const isData =
    symbol.category === 'variable' ? isSaved(symbol) !== 'no' : has(symbol, 'save') || isInitialised(symbol);
  if (!isData || hasRole(symbol, 'common') || symbol.category === 'constant') return false;
  if (isDynamic(symbol) || has(symbol, 'target') || hasLifetime(typeOfSymbol(symbol))) return true;
  if (mayWrite(effectsOfBody(routine), storageOfSymbol(symbol)).answer === 'no') return false;
  return isInitialised(symbol) || isReadOnEntry(symbol, routine.scope).answer !== 'no';
}

export function planSharedState(copy: Copy, symbol: FortranSymbol): Preparation {
  const { context, routine } = copy;
  const host = routine.scope.outer;
  const keeps = `\`${routine.name}\` keeps \`${symbol.name}\` from one call to the next`;
  if (host?.node.kind !== 'unit' || !isWithin(copy.scope, host)) {
    refuse(
      `${keeps}, and a copy would have one of its own. Make it a public variable of a module.`,
      ...symbol.declarations.map(({ name }) => name),
    );
  }
  const unit = host.node;
  const own = [...declaredSymbols(routine.scope).values(), ...impliedSymbols(routine.scope)];
  const saved = own.filter((one) => keepsState(one, routine) || (hasRole(one, 'data') && one.category === 'variable'));
  const references = saved.flatMap(referencesTo);
  const isFixed = saved.some((one) =>
    one.declarations.some(({ role, include }) => include ?? /^(common|equiv|cray)/.test(role)),
  );
  const isHidden = references.some(({ role }) => role === 'macro-body' || role === 'text');
  if (isFixed || isHidden || saved.some((one) => isOwnType(one, routine))) {
    refuse(`${keeps}, and its declaration can't move to the host. Move it there yourself.`);
  }
  const { additions, frame } = declareInHost(copy, host, saved);
  const isStray = additions.imports.length + additions.staticKeys.size > 0 && isModuleScope(host);
  if (isStray || !frame.isEmpty) refuse(`${keeps}, and its declaration needs names that the host lacks.`);

  const apply = (): void => {
    // Another routine's locals may have taken some of the names since.
    const moved = declareInHost(copy, host, saved);
    moved.additions.commit(context, unit);
    removeVariables(context, saved);
    for (const { statement } of saved.flatMap((one) => declarersOf(one, 'data'))) context.remove(statement);
    for (const { node, symbol: meant } of references) {
      const name = moved.names.get(meant) ?? node.name;
      if (name !== meant.name) context.replace(node, { ...node, name });
    }
  };
  return { unit, subject: routine, apply };
}

function isOwnType(symbol: FortranSymbol, routine: Routine): boolean {
  const derived = typeOfSymbol(symbol)?.derived;
  return derived?.category === 'type' && isOwn(derived, routine);
}

function declareInHost(copy: Copy, host: Scope, saved: readonly FortranSymbol[]): Copy {
  const moved = copy.restartIn(host);
  const { defaults } = specificationOf(host);
  const isModule = host.node.kind === 'unit' && unitType(host.node) === 'module';
  const attributes = [
    ...(defaults.has('save') ? [] : [build.attribute('save')]),
    ...(isModule && !defaults.has('private') ? [build.attribute('private')] : []),
  ];
  for (const symbol of saved) {
    const isSeenAtCall = lookUp(symbol.key, copy.scope) === undefined;
    moved.names.set(symbol, moved.additions.claim(symbol.name, undefined, isSeenAtCall).name);
  }
  for (const symbol of saved) {
    const restatement = attributes.reduce(withAttribute, translateRestatement(moved, restateLocal(symbol)));
    moved.additions.declarations.push(declareAs(restatement, moved.names.get(symbol) ?? symbol.name));
  }
  for (const statement of new Set(saved.flatMap((one) => declarersOf(one, 'data')).map((one) => one.statement))) {
    if (statement.kind === 'data') moved.additions.declarations.push(moved.translate(statement, copy.routine.scope));
  }
  return moved;
}
