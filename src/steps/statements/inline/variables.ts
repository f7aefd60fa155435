// Declares the new variables of a copy: among the caller's own where that is the same, or else in a BLOCK.
import { describeCause } from '../../../analysis/answer.ts';
import { intentOf, isCoarray } from '../../../analysis/attributes.ts';
import { foldInteger } from '../../../analysis/constants.ts';
import { formOfApply, memberOf, whySymbolUnknown } from '../../../analysis/designators.ts';
import { has, isDynamic } from '../../../analysis/lifetime.ts';
import { hasEntries } from '../../../analysis/procedures.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { DEFAULT_KIND, findTypeParameter, typeOf } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { structureKey } from '../../../ir/equality.ts';
import { keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll, findFirst } from '../../../ir/walk.ts';
import { refuse } from '../../support/refusal.ts';
import { declareAs, restate, withAttribute, withoutAttributes, type Restatement } from '../../support/restate.ts';
import { spellName, type Copy } from './copy.ts';
import type { Level } from './frame.ts';

export interface Wish {
  readonly name: string;
  /** The name is what the callee calls this very thing. */
  readonly isCalleesOwn?: boolean;
  /** Copies share the variables of one purpose. Absent for one that must be kept apart. */
  readonly purpose?: string;
  readonly level: Level;
  /** It must come into being at each call, and go at its end. */
  readonly isFleeting?: boolean;
}

const OF_INTERFACE = /^(intent|optional|value|save|public|private|protected|contiguous|bind)$/;

/** A symbol's declaration in the callee's terms, without what only a dummy argument or a module can have. */
export function restateLocal(symbol: FortranSymbol): Restatement & { readonly scope: Scope } {
  const restatement = restate(symbol);
  if (!restatement) {
    const cause = whySymbolUnknown(symbol);
    refuse(`\`${symbol.name}\` can't be declared in the caller${cause ? `: ${describeCause(cause)}` : ''}.`);
  }
  if (isCoarray(symbol)) refuse(`\`${symbol.name}\` is a coarray.`);
  const local = withoutAttributes(restatement, OF_INTERFACE);
  return has(symbol, 'contiguous') && has(symbol, 'pointer')
    ? withAttribute(local, build.attribute('contiguous'))
    : local;
}

export function translateRestatement(copy: Copy, restatement: Restatement & { readonly scope: Scope }): Restatement {
  const { scope, source } = restatement;
  const bare: ir.Entity = { kind: 'entity', name: build.identifier(''), ...restatement.entity };
  const { shape, length, initial, pointsTo, data } = copy.translate(bare, scope);
  return {
    type: copy.translate(restatement.type, scope),
    attributes: restatement.attributes.map((attribute) => copy.translate(attribute, scope)),
    entity: { shape, length, initial, pointsTo, data },
    source,
  };
}

export function declareVariable(copy: Copy, restatement: Restatement, wish: Wish): string {
  const { additions, frame } = copy;
  const nameless = declareAs(restatement, '');
  const isConstant = restatement.attributes.some(({ name }) => name === 'parameter');
  const isAllocatable = restatement.attributes.some(({ name }) => name === 'allocatable');
  const isBound = !isConstant && (copy.needsBlock || wish.isFleeting === true || isAllocatable);
  const level = !isBound && canStandInUnit(copy, nameless) ? 'unit' : wish.level;
  const purpose = wish.purpose && `${wish.purpose} ${level === 'unit' ? structureKey(nameless) : 'in a block'}`;
  const { name, isNew } = additions.claim(wish.name, purpose, wish.isCalleesOwn === true);
  const declaration = declareAs(restatement, name);
  frame.note(declaration);
  if (level === 'unit' && isConstant) additions.staticKeys.add(name.toLowerCase());
  else frame.levels.set(name.toLowerCase(), level);
  if (level !== 'unit') frame[level].declarations.push(declaration);
  else if (isNew) additions.declarations.push(declaration);
  return name;
}

/** Whether every name in it means the same at the start of the caller. */
export function isInSightOfUnit({ frame, scope }: Copy, node: ir.Node): boolean {
  if (frame.mentions(node, 'entry', 'body', 'unit')) return false;
  const unit = unitScopeOf(scope);
  return findAll(node, 'name').every((name) => name.name === '' || resolve(name, scope) === resolve(name, unit));
}

/** Bounds and lengths are evaluated when the caller starts, so they must already have their values then. */
function canStandInUnit(copy: Copy, declaration: ir.Declaration): boolean {
  if (!isInSightOfUnit(copy, declaration)) return false;
  const { type, attributes, entities } = declaration;
  const lengths = type.base === 'character' ? [type.size ?? findTypeParameter(type, 'len', 0)] : [];
  const bounds = [
    ...lengths,
    ...(type.of?.kind === 'apply' ? type.of.args : []),
    ...attributes.flatMap(({ name, args = [] }) => (name === 'dimension' ? args : [])),
    ...entities.flatMap(({ shape = [], length }) => [...shape, length]),
  ].filter((bound) => bound !== undefined);
  const divides = findFirst(bounds, (node) => node.kind === 'operation' && isDividedByVariable(node, copy.scope));
  const picks = findFirst(bounds, (node) => node.kind === 'apply' && formOfApply(node, copy.scope) !== 'intrinsic');
  return !divides && !picks && findAll(bounds, 'name').every((name) => isSetOnEntry(copy, name, bounds));
}

const isDividedByVariable = ({ operands, operators }: ir.Operation, scope: Scope): boolean =>
  operators.some((operator, index) => operator === '/' && !foldInteger(operands[index + 1] ?? build.integer(0), scope));

function isSetOnEntry({ additions, scope }: Copy, name: ir.Name, bounds: readonly ir.Node[]): boolean {
  const symbol = resolve(name, scope);
  if (additions.staticKeys.has(keyOf(name)) || symbol.category === 'constant') return true;
  if (symbol.category === 'intrinsic') return !/^(mod|modulo|present)$/.test(symbol.key);
  if (intentOf(symbol) !== 'in' || has(symbol, 'optional') || isDynamic(symbol)) return false;
  return !hasEntries(symbol.scope) && !findAll(bounds, 'component').some((part) => isDynamic(memberOf(part, scope)));
}

/** A variable that keeps what an integer was at the call. */
export function keepInteger(copy: Copy, value: ir.Expression, wanted: string, purpose: string): ir.Expression {
  const { kind = DEFAULT_KIND } = typeOf(value, copy.frame.scope) ?? {};
  const type = build.typeSpec('integer', kind === DEFAULT_KIND ? undefined : [build.integer(kind)]);
  const wish = { name: spellName(copy, wanted), purpose, level: 'entry' } as const;
  const name = build.name(declareVariable(copy, { type, attributes: [], entity: {} }, wish));
  copy.frame.entry.statements.push(build.assignment(name, value));
  return name;
}
