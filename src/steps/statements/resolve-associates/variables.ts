// The variables that keep what a selector or a subscript was on entry.
import { hasAttribute, selectorOf } from '../../../analysis/attributes.ts';
import { findMember, isFinalizable, resolveTypeName, typesWithin } from '../../../analysis/derived-types.ts';
import { symbolOfPart } from '../../../analysis/designators.ts';
import { findCapturedName } from '../../../analysis/effects.ts';
import { workspaceMacros } from '../../../analysis/macros.ts';
import { constructNameOf } from '../../../analysis/jumps.ts';
import { memoise } from '../../../analysis/memo.ts';
import { resolveAssignment } from '../../../analysis/operators.ts';
import { rankOf } from '../../../analysis/ranks.ts';
import { lookUp, resolve } from '../../../analysis/resolve.ts';
import { unitScopeOf, walkScoped, type Scope } from '../../../analysis/scope.ts';
import { extentsOf, lengthOf } from '../../../analysis/shapes.ts';
import { specificationOf } from '../../../analysis/specification.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { defaultType, isSameType, typeOf, typeOfSpec, typeSpecsOf, type Type } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { keyOf, unitName, unitType } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findInUnit } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';
import { makeName } from '../../support/declare.ts';
import { findHiddenWords } from './uses.ts';

/** A variable that is yet to be named. */
export interface Keeper {
  readonly value: ir.Expression;
  readonly type: ir.TypeSpec;
  readonly shape?: readonly ir.Expression[];
  readonly attribute?: 'allocatable' | 'pointer';
}

export const declareKeeper = ({ type, shape, attribute }: Keeper, name: string): ir.Declaration =>
  build.declaration(type, [build.entity(name, shape)], attribute ? [build.attribute(attribute)] : []);

export function fillKeeper({ value, attribute }: Keeper, name: string): ir.Item {
  const target = build.name(name);
  if (attribute === 'pointer') return { kind: 'pointer-assignment', target, value };
  return build.assignment(target, value.kind === 'parentheses' ? value.inner : value);
}

/** A variable for a subscript's value. */
export function designIndex(value: ir.Expression, scope: Scope): Keeper {
  const type = typeOf(value, scope);
  return { value, type: (type && spellType(type, value, scope)) ?? build.typeSpec('integer') };
}

/** A variable for a copy of a value, where an assignment makes a plain copy. */
export function designCopy(value: ir.Expression, scope: Scope): Keeper | undefined {
  const type = typeOf(value, scope);
  const extents = extentsOf(value, scope);
  if (!type || !extents || (type.derived && !isPlainToCopy(type.derived, value, scope))) return undefined;
  const length = type.base === 'character' ? lengthOf(value, scope) : 0;
  const spec = spellType(type, value, scope, length === undefined ? build.range() : build.integer(length));
  if (!spec) return undefined;
  const isFixed = length !== undefined && !type.isPolymorphic && extents.every((extent) => extent !== undefined);
  const shape = extents.map((extent) => (isFixed ? build.integer(extent ?? 0) : build.range()));
  return {
    value,
    type: spec,
    shape: shape.length > 0 ? shape : undefined,
    attribute: isFixed ? undefined : 'allocatable',
  };
}

function isPlainToCopy(derived: FortranSymbol, value: ir.Expression, scope: Scope): boolean {
  if (isFinalizable(derived) !== 'no' || resolveAssignment(build.assignment(value, value), scope)) return false;
  return typesWithin(derived).every((type) => !findMember(type, 'assignment(=)'));
}

/** A pointer to a variable that is a pointer's target. */
export function designPointer(value: ir.Expression, scope: Scope): Keeper | undefined {
  const type = typeOf(value, scope);
  const rank = rankOf(value, scope);
  const spec = type && spellType(type, value, scope, build.range());
  if (!spec || rank === undefined) return undefined;
  const shape = rank > 0 ? build.wholeRanges(rank) : undefined;
  return { value, type: spec, shape, attribute: 'pointer' };
}

export const isPointer = (symbol: FortranSymbol | undefined): boolean =>
  symbol !== undefined && hasAttribute(symbol, 'pointer') === 'yes';

/** As a declaration at the start of the unit would name the type. */
function spellType(type: Type, value: ir.Expression, scope: Scope, length?: ir.Expression): ir.TypeSpec | undefined {
  const unit = unitScopeOf(scope);
  const { base, kind, derived } = type;
  if (base === 'any') return { kind: 'type-spec', base: 'class', of: { kind: 'star' } };
  if (base === 'derived') {
    const name = derived && build.name(derived.name);
    const isInSight = name && lookUp(keyOf(name), unit) && resolveTypeName(name, unit) === derived;
    const hasParameters = derived?.declarations.some(
      ({ statement }) => statement.kind === 'type-definition' && statement.head.parameters,
    );
    if (!isInSight || hasParameters || resolveTypeName(name, scope) !== derived) return undefined;
    return { kind: 'type-spec', base: type.isPolymorphic ? 'class' : 'type', of: name };
  }
  if (base === 'character') {
    return kind === 1 && length ? build.typeSpec(base, [build.keywordArgument('len', length)]) : undefined;
  }
  const borrowed = findTypeSpecs(value, scope).find(
    ({ spec, scope: from }) =>
      isSameType(typeOfSpec(spec, from), type) === 'yes' &&
      spec.base !== 'procedure' &&
      spec.base !== 'enumerator' &&
      !findCapturedName(spec, from, unit) &&
      !findCapturedName(spec, from, scope),
  );
  if (borrowed) return borrowed.spec;
  if (kind === undefined) return undefined;
  const isDefault = kind === defaultType(base).kind;
  return build.typeSpec(base, isDefault ? undefined : [build.keywordArgument('kind', build.integer(kind))]);
}

/** The types that the operands were declared with, so that a kind keeps its name. */
function findTypeSpecs(value: ir.Expression, scope: Scope): { spec: ir.TypeSpec; scope: Scope }[] {
  const specs: { spec: ir.TypeSpec; scope: Scope }[] = [];
  walkScoped(value, scope, (node, own) => {
    if (node.kind === 'literal' && node.kindParameter && (node.type === 'real' || node.type === 'integer')) {
      specs.push({ spec: build.typeSpec(node.type, [node.kindParameter]), scope: own });
    }
    const symbol = node.kind === 'name' || node.kind === 'component' ? symbolOfPart(node, own) : undefined;
    const selector = symbol && selectorOf(symbol);
    const [declared, rival] = symbol ? typeSpecsOf(symbol) : [];
    if (selector) specs.push(...findTypeSpecs(selector.expression, selector.scope));
    else if (declared && !rival) specs.push(declared);
  });
  return specs;
}

/** Whether a new variable of the unit would be shared by threads, turns of a loop or recursive calls. */
export const isUnitShared = memoise((unit: Scope): boolean => {
  const { node } = unit;
  if (node.kind !== 'unit' || unitType(node) === 'fragment' || specificationOf(unit).defaults.has('save')) return true;
  return findInUnit(node, 'directive').some(({ sentinel }) => sentinel === '$omp' || sentinel === '$acc');
});

/** The words of a unit that mean anything but an associate name, and the names that new variables took. */
const takenWordsOf = memoise((unit: Scope): Set<string> => {
  const words = new Set([...workspaceMacros(unit.analysis).keys()].map((name) => name.toLowerCase()));
  walkScoped(unit.node, unit, (node, scope) => {
    if (node.kind === 'name' && resolve(node, scope).category !== 'associate') words.add(keyOf(node));
    else if (node.kind === 'unit') words.add(unitName(node));
    else if (node.kind === 'use') words.add(keyOf(node.module));
    else words.add(constructNameOf(node) ?? '');
    for (const word of findHiddenWords(node, scope)) words.add(word.toLowerCase());
  });
  return words;
});

/** The associate name itself where the unit has no other use for it, so that the block needn't change. */
export function nameKeeper(context: StepContext, name: ir.Name, scope: Scope): string {
  const taken = takenWordsOf(unitScopeOf(scope));
  if (taken.has(keyOf(name)) || lookUp(keyOf(name), scope)) return makeName(context, name.name, scope);
  taken.add(keyOf(name));
  return name.name;
}
