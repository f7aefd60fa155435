// Gives the caller what the callee declares for itself: variables, constants, types and statement functions.
import type { Analysis } from '../../../analysis/analysis.ts';
import { isInitialised, isSaved } from '../../../analysis/attributes.ts';
import { valueOfSymbol } from '../../../analysis/constants.ts';
import { findEnclosing } from '../../../analysis/context.ts';
import { isFinalizable } from '../../../analysis/derived-types.ts';
import { findCapturedName } from '../../../analysis/effects.ts';
import { has, hasLifetime } from '../../../analysis/lifetime.ts';
import { memoise } from '../../../analysis/memo.ts';
import { lookUp, resolve } from '../../../analysis/resolve.ts';
import { unitScopeOf } from '../../../analysis/scope.ts';
import { declaredLengthOf } from '../../../analysis/shapes.ts';
import { equivalentsOf } from '../../../analysis/storage.ts';
import { declarersOf, hasRole, type FortranSymbol } from '../../../analysis/symbol.ts';
import { isSameType, typeOfSymbol } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { sameNode, structureKey } from '../../../ir/equality.ts';
import { keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { refuse } from '../../support/refusal.ts';
import { declareAs } from '../../support/restate.ts';
import { carryCommonBlock } from './common-blocks.ts';
import { spellName, type Copy } from './copy.ts';
import type { Level } from './frame.ts';
import { keepsState, planSharedState } from './saved-locals.ts';
import { declareVariable, isInSightOfUnit, restateLocal, translateRestatement, type Wish } from './variables.ts';

const inProgress = memoise<Copy, Set<FortranSymbol>>(() => new Set());

/** The name in the caller of a symbol that is no dummy argument, or of a dummy that is to be a local. */
export function carryOwnName(copy: Copy, symbol: FortranSymbol): string {
  const known = copy.names.get(symbol);
  if (known !== undefined) return known;
  const within = `\`${copy.routine.name}\``;
  if (inProgress(copy).has(symbol)) refuse(`\`${symbol.name}\` of ${within} is declared in terms of itself.`);
  inProgress(copy).add(symbol);
  const tie = symbol.declarations.find(({ role }) => role.startsWith('cray-'));
  if (tie) refuse(`${quote(tie.statement)} ties names of ${within} together, and can't be moved.`, tie.statement);
  if (hasRole(symbol, 'procedure')) {
    refuse(`${within} uses \`${symbol.name}\`, which it contains. Inline that first.`, ...statementsOf(symbol));
  }
  if (symbol.category === 'generic')
    refuse(`${within} has a generic \`${symbol.name}\` of its own. Move it to a module.`);
  if (symbol === copy.routine.result) return declareResult(copy, symbol);
  if (symbol.category === 'namelist') return declareNamelist(copy, symbol);
  if (symbol.category === 'type') return declareType(copy, symbol);
  if (symbol.category === 'statement-function') return declareStatementFunction(copy, symbol);
  if (symbol.category === 'constant') return declareConstant(copy, symbol);
  return hasRole(symbol, 'common') ? carryCommonBlock(copy, symbol) : declareLocal(copy, symbol);
}

const statementsOf = (symbol: FortranSymbol): ir.Node[] => symbol.declarations.map(({ statement }) => statement);

function remember(copy: Copy, symbol: FortranSymbol, name: string): string {
  copy.names.set(symbol, name);
  return name;
}

export const wishFor = (symbol: FortranSymbol, level: Level): Wish => ({
  name: symbol.name,
  isCalleesOwn: true,
  purpose: `local ${symbol.id}`,
  level,
  isFleeting: !has(symbol, 'pointer') && hasLifetime(typeOfSymbol(symbol)),
});

/** Also for a module's private constant, which the caller can't import. */
export function declareConstant(copy: Copy, symbol: FortranSymbol): string {
  const namesake = lookUp(symbol.key, copy.scope);
  const [value, other] = [valueOfSymbol(symbol), namesake?.category === 'constant' && valueOfSymbol(namesake)];
  const isTwin =
    value && other && value.value === other.value && namesake === lookUp(symbol.key, unitScopeOf(copy.scope));
  if (isTwin && namesake && isSameType(typeOfSymbol(symbol), typeOfSymbol(namesake)) === 'yes') {
    return remember(copy, symbol, symbol.name);
  }
  const restatement = translateRestatement(copy, restateLocal(symbol));
  return remember(copy, symbol, declareVariable(copy, restatement, wishFor(symbol, 'body')));
}

function declareLocal(copy: Copy, symbol: FortranSymbol): string {
  const restatement = translateRestatement(copy, restateLocal(symbol));
  const keepsValue = isInitialised(symbol) || keepsState(symbol, copy.routine);
  if (keepsState(symbol, copy.routine) && copy.preparations.length === 0) {
    copy.preparations.push(planSharedState(copy, symbol));
  }
  const own = wishFor(symbol, 'body');
  // No two copies run at once, so the plain `i` of one routine can serve as that of another.
  const isPlain = symbol.declarations.every(({ role }) => role === 'declaration' || role === 'attribute');
  const wish = keepsValue ? { ...own, isFleeting: false } : isPlain ? { ...own, purpose: `local ${symbol.key}` } : own;
  const name = remember(copy, symbol, declareVariable(copy, restatement, wish));
  copyData(copy, symbol);
  copyEquivalences(copy, symbol);
  return name;
}

/** The sets of DATA statements that give the symbol its value, beside its declaration. */
function copyData(copy: Copy, symbol: FortranSymbol): void {
  const { additions, frame } = copy;
  for (const { statement, scope } of declarersOf(symbol, 'data')) {
    if (statement.kind !== 'data') continue;
    for (const set of statement.sets) {
      if (!findAll(set.objects, 'name').some((name) => keyOf(name) === symbol.key) || copiedSets(copy).has(set))
        continue;
      copiedSets(copy).add(set);
      const data: ir.Data = { kind: 'data', sets: [copy.translate(set, scope)] };
      if (frame.mentions(data, 'body')) frame.body.declarations.push(data);
      else if (additions.isFirstTo(structureKey(data))) additions.declarations.push(data);
    }
  }
}

const copiedSets = memoise<Copy, Set<ir.DataSet | ir.ObjectSet>>(() => new Set());

/** No BLOCK can hold EQUIVALENCE or NAMELIST, so what they list must be among the caller's own variables. */
function addToUnit({ frame, additions, routine }: Copy, statement: ir.Item, original: ir.Node): void {
  if (frame.mentions(statement, 'entry', 'body')) {
    refuse(
      `${quote(original)} in \`${routine.name}\` lists a variable that needs a BLOCK here, and no BLOCK can hold it.`,
      original,
    );
  }
  if (additions.isFirstTo(structureKey(statement))) additions.declarations.push(statement);
}

function copyEquivalences(copy: Copy, symbol: FortranSymbol): void {
  for (const { group, statement, scope } of declarersOf(symbol, 'equivalence')) {
    if (group?.kind !== 'object-set' || copiedSets(copy).has(group)) continue;
    copiedSets(copy).add(group);
    if ([...equivalentsOf(symbol)].some((one) => isSaved(one) !== 'no' || one.isResult)) {
      refuse(`${quote(statement)} ties \`${symbol.name}\` to storage that outlives the call.`, statement);
    }
    addToUnit(copy, { kind: 'equivalence', sets: [copy.translate(group, scope)] }, statement);
  }
}

/** The names of a group and its members are part of what is read and written, so none may change. */
function declareNamelist(copy: Copy, symbol: FortranSymbol): string {
  const { name } = copy.additions.claim(symbol.name, `namelist ${symbol.id}`, true);
  remember(copy, symbol, name);
  for (const { group, statement, scope } of declarersOf(symbol, 'namelist')) {
    if (group?.kind !== 'namelist-group') continue;
    const translated = copy.translate(group, scope);
    const isSeen = !findCapturedName(translated, copy.scope, unitScopeOf(copy.scope));
    if (!isSeen || !sameNode(translated, group) || group.members.some((member) => resolve(member, scope).isDummy)) {
      refuse(
        `The names in ${quote(statement)} are read and written with their values, and would change in the caller.`,
        statement,
      );
    }
    addToUnit(copy, { kind: 'namelist', groups: [translated] }, statement);
  }
  return name;
}

/** An associate name goes on referring to a result while other copies run, so they can't share its variable. */
export const isHeldByName = (analysis: Analysis, call: ir.Node): boolean =>
  findEnclosing(analysis, call, 'association') !== undefined;

function declareResult(copy: Copy, result: FortranSymbol): string {
  const { routine, place, scope } = copy;
  const name = `\`${routine.name}\``;
  const derived = has(result, 'pointer') ? undefined : typeOfSymbol(result)?.derived;
  if (derived && isFinalizable(derived) === 'yes')
    refuse(`The result of ${name} has a FINAL procedure, which a variable would run at another time.`);
  if (declaredLengthOf(result)?.length.kind === 'star') refuse(`The length of ${name} is left to each caller.`);
  if (result.category === 'procedure') refuse(`${name} returns a procedure.`);
  const isNamedApart = result.key !== routine.name.toLowerCase();
  const wish = wishFor(result, 'body');
  const variable = declareVariable(copy, translateRestatement(copy, restateLocal(result)), {
    ...wish,
    name: isNamedApart ? result.name : result.name + spellName(copy, '_result'),
    isCalleesOwn: isNamedApart,
    purpose: isHeldByName(scope.analysis, place) ? undefined : wish.purpose,
  });
  return remember(copy, result, variable);
}

function declareType(copy: Copy, symbol: FortranSymbol): string {
  const [declarer, rival] = declarersOf(symbol, 'type');
  if (declarer?.statement.kind !== 'type-definition' || rival)
    refuse(`The type \`${symbol.name}\` can't be defined in the caller.`);
  const { name, isNew } = copy.additions.claim(symbol.name, `type ${symbol.id}`, true);
  copy.additions.staticKeys.add(name.toLowerCase());
  remember(copy, symbol, name);
  const { end, ...rest } = copy.translate(declarer.statement, declarer.scope);
  const definition = { ...rest, end: end?.name ? { ...end, name: build.identifier(name) } : end };
  if (!isInSightOfUnit(copy, definition)) refuse(`The type \`${symbol.name}\` depends on the arguments of the call.`);
  copy.frame.note(definition);
  if (isNew) copy.additions.declarations.push(definition);
  return name;
}

function declareStatementFunction(copy: Copy, symbol: FortranSymbol): string {
  const { additions, routine } = copy;
  const [declarer, rival] = declarersOf(symbol, 'statement-function');
  const stays = (): never =>
    refuse(
      `The statement function \`${symbol.name}\` uses variables of \`${routine.name}\` that the caller can't keep. Inline it first, with \`inline-calls\`.`,
    );
  if (declarer?.statement.kind !== 'statement-function' || rival) return stays();
  // Its name is settled last, since copies share it only where its text comes out the same.
  remember(copy, symbol, symbol.name);
  const definition = copy.translate(declarer.statement, routine.scope);
  const restatement = translateRestatement(copy, restateLocal(symbol));
  if (copy.frame.mentions(definition, 'entry', 'body')) stays();
  if (findCapturedName(definition.value, copy.scope, unitScopeOf(copy.scope))) stays();
  const { name, isNew } = additions.claim(symbol.name, `function ${symbol.id} ${structureKey(definition)}`, true);
  if (isNew) {
    additions.declarations.push(declareAs(restatement, name));
    additions.statementFunctions.push({ ...definition, name: { ...definition.name, name } });
  }
  return remember(copy, symbol, name);
}
