// All that the declarations say about one name, gathered so that it can be declared somewhere else.
import { valueOfSymbol } from '../../analysis/constants.ts';
import type { Scope } from '../../analysis/scope.ts';
import { attributesIn, declarersOf, hasRole, type FortranSymbol } from '../../analysis/symbol.ts';
import { findTypeParameter, typeSpecsOf } from '../../analysis/types.ts';
import * as build from '../../ir/build.ts';
import { structureKey } from '../../ir/equality.ts';
import { keyOf } from '../../ir/kinds.ts';
import type * as ir from '../../ir/nodes.ts';
import { findAll } from '../../ir/walk.ts';

/** A declaration that lacks only its name. */
export interface Restatement {
  readonly type: ir.TypeSpec;
  readonly attributes: readonly ir.Attribute[];
  readonly entity: Omit<ir.Entity, 'kind' | 'name'>;
  /** The user's statement that it stems from. */
  readonly source?: ir.Declaration;
}

/** Undefined where its type is out of sight, or `#if` branches declare it differently. Its nodes are in the tree. */
export function restate(symbol: FortranSymbol): (Restatement & { readonly scope: Scope }) | undefined {
  const [typed, rival] = typeSpecsOf(symbol);
  if (!typed || rival || typed.spec.base === 'macro') return undefined;
  const entities = symbol.declarations.flatMap(({ entity }) => entity ?? []);
  const given = symbol.declarations.flatMap(attributesIn);
  const shape = entities.find((entity) => entity.shape)?.shape;
  const attributes = given.filter(({ name, args }) => name !== 'dimension' || (args && !shape));
  const declarer = declarersOf(symbol, 'declaration')[0];
  const source = declarer?.statement.kind === 'declaration' ? declarer.statement : undefined;
  const scope = declarer?.scope ?? symbol.scope;
  if (typed.spec.base === 'enumerator') {
    const value = valueOfSymbol(symbol);
    if (value?.type !== 'integer') return undefined;
    const entity = { initial: build.integer(value.value) };
    return { type: build.typeSpec('integer'), attributes: [build.attribute('parameter')], entity, scope };
  }
  if (hasRole(symbol, 'parameter')) attributes.push(build.attribute('parameter'));
  const { initial, pointsTo, data } = entities.find((entity) => entity.initial ?? entity.data) ?? {};
  const entity = { shape, coshape: typed.entity?.coshape, length: typed.entity?.length, initial, pointsTo, data };
  return { type: typed.spec, attributes, entity, source, scope };
}

export const withoutAttributes = <T extends Restatement>(restatement: T, unwanted: RegExp): T => ({
  ...restatement,
  attributes: restatement.attributes.filter(({ name }) => !unwanted.test(name)),
});

/** With these bounds in the place of its own. None make it a scalar. */
export function withShape<T extends Restatement>(restatement: T, shape: readonly ir.Expression[]): T {
  const entity = { ...restatement.entity, shape: shape.length > 0 ? shape : undefined };
  return { ...withoutAttributes(restatement, /^dimension$/), entity };
}

/** With another character length. */
export function withLength<T extends Restatement>(restatement: T, length: ir.Expression): T {
  const kind = findTypeParameter(restatement.type, 'kind', 1);
  const args = [build.keywordArgument('len', length), ...(kind ? [build.keywordArgument('kind', kind)] : [])];
  return {
    ...restatement,
    type: build.typeSpec('character', args),
    entity: { ...restatement.entity, length: undefined },
  };
}

export const withAttribute = <T extends Restatement>(restatement: T, attribute: ir.Attribute): T => ({
  ...restatement,
  attributes: [...restatement.attributes.filter(({ name }) => name !== attribute.name), attribute],
});

/** The comment of a statement that declares several names may be about any of them, so it stays behind. */
export function declareAs({ type, attributes, entity, source }: Restatement, name: string): ir.Declaration {
  const declaration = build.declaration(type, [{ ...build.entity(name), ...entity }], attributes);
  const comment = source?.entities.length === 1 ? source.comment : undefined;
  return { ...declaration, doubleColon: !entity.data, comment };
}

/** Joins neighbours that differ only in their names and bounds into one statement. */
export function joinDeclarations(items: readonly ir.Item[]): ir.Item[] {
  const MOST_ENTITIES = 8;
  const isPlain = (item: ir.Item | undefined): item is ir.Declaration =>
    item?.kind === 'declaration' && !item.comment && item.entities.every(({ initial, data }) => !initial && !data);
  const keyOfKind = ({ type, attributes }: ir.Declaration): string => structureKey([type, ...attributes]);
  const joined: ir.Item[] = [];
  for (const item of items) {
    const last = joined.at(-1);
    const fits = isPlain(last) && isPlain(item) && last.entities.length < MOST_ENTITIES;
    if (fits && keyOfKind(last) === keyOfKind(item) && !mentionsEntityOf(item, last)) {
      joined[joined.length - 1] = { ...last, entities: [...last.entities, ...item.entities] };
    } else joined.push(item);
  }
  return joined;
}

function mentionsEntityOf(user: ir.Declaration, { entities }: ir.Declaration): boolean {
  const keys = new Set(entities.map(({ name }) => keyOf(name)));
  return findAll(user, 'name').some((name) => keys.has(keyOf(name)));
}
