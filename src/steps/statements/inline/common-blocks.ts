// COMMON blocks: the callee's members become the caller's in the same places, or the caller gains the block.
import { commonBlockOf, isInitialised } from '../../../analysis/attributes.ts';
import { isBuiltWhenever } from '../../../analysis/guards.ts';
import { forEachExpanded } from '../../../analysis/includes.ts';
import { has } from '../../../analysis/lifetime.ts';
import { hostOf, resolve } from '../../../analysis/resolve.ts';
import { unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import { constantBoundsOf, lengthOf } from '../../../analysis/shapes.ts';
import { hasRole, type Declarer, type FortranSymbol } from '../../../analysis/symbol.ts';
import { isSameType, typeOfSymbol } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { keyOf } from '../../../ir/kinds.ts';
import { refuse } from '../../support/refusal.ts';
import { declareAs } from '../../support/restate.ts';
import { spellName, type Copy } from './copy.ts';
import { Postponement } from './retries.ts';
import { restateLocal, translateRestatement } from './variables.ts';

function membersOf(block: string, scope: Scope): FortranSymbol[] {
  const members: FortranSymbol[] = [];
  const items = scope.node.kind === 'unit' ? scope.node.specification : [];
  forEachExpanded(scope.analysis, items, (item) => {
    const groups = item.kind === 'common' ? item.blocks : [];
    for (const { name, entities } of groups) {
      if ((name ? keyOf(name) : '') === block) members.push(...entities.map((one) => resolve(one.name.name, scope)));
    }
  });
  return members;
}

function isLaidOutAlike(first: FortranSymbol, second: FortranSymbol | undefined): boolean {
  if (!second || isSameType(typeOfSymbol(first), typeOfSymbol(second)) !== 'yes') return false;
  const describe = (symbol: FortranSymbol): string =>
    JSON.stringify([constantBoundsOf(symbol), lengthOf(build.name(symbol.name), symbol.scope), has(symbol, 'pointer')]);
  const isKnown = constantBoundsOf(first)?.every(({ lower, upper }) => lower !== undefined && upper !== undefined);
  return isKnown === true && describe(first) === describe(second);
}

export function carryCommonBlock(copy: Copy, symbol: FortranSymbol): string {
  const { routine, scope } = copy;
  const block = commonBlockOf(symbol) ?? '';
  const members = membersOf(block, routine.scope);
  const title = `The COMMON block \`/${block}/\``;
  const isGuarded = ({ statement, include }: Declarer): boolean =>
    !isBuiltWhenever(scope.analysis, include ?? statement, routine.node);
  if (members.some((member) => isInitialised(member) || member.declarations.some(isGuarded))) {
    refuse(`${title} gets its values or its layout in \`${routine.name}\`, so it can't be declared again.`);
  }
  for (let host: Scope | undefined = unitScopeOf(scope); host; host = hostOf(host, symbol.key)) {
    const theirs = membersOf(block, host);
    if (theirs.length === 0) continue;
    const position = members.indexOf(symbol);
    const twin = theirs[position];
    const isAligned = members.slice(0, position + 1).every((member, index) => isLaidOutAlike(member, theirs[index]));
    if (!twin || !isAligned) refuse(`${title} is laid out in one way in \`${routine.name}\`, and in another here.`);
    if (resolve(twin.name, scope) !== twin)
      refuse(`\`${twin.name}\` of \`/${block}/\` is hidden here. Rename what hides it.`);
    copy.names.set(symbol, twin.name);
    return twin.name;
  }
  declareBlock(copy, block, members);
  return copy.names.get(symbol) ?? symbol.name;
}

function declareBlock(copy: Copy, block: string, members: readonly FortranSymbol[]): void {
  const { additions, routine } = copy;
  if (members.some((member) => hasRole(member, 'equivalence'))) {
    refuse(`EQUIVALENCE may extend the COMMON block \`/${block}/\` in \`${routine.name}\`.`);
  }
  // A second COMMON statement would add to the block, so another routine's copy waits until this one is in place.
  const isFirst = additions.isFirstTo(`common ${block} ${members[0]?.id ?? 0}`);
  if (isFirst && !additions.isFirstTo(`common ${block}`)) throw new Postponement();
  const entities = members.map((member) => {
    const restatement = translateRestatement(copy, restateLocal(member));
    const { name, isNew } = additions.claim(member.name, `member ${member.id}`, true);
    if (isNew && !isFirst) throw new Postponement();
    copy.names.set(member, name);
    copy.frame.levels.set(name.toLowerCase(), 'unit');
    copy.frame.note(declareAs(restatement, name));
    if (isFirst) additions.declarations.push(declareAs(restatement, name));
    return build.entity(name);
  });
  const name = block === '' ? undefined : build.identifier(spellName(copy, block));
  if (isFirst) additions.declarations.push({ kind: 'common', blocks: [{ kind: 'common-block', name, entities }] });
}
