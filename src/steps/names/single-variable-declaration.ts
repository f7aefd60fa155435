import { z } from 'zod';
import { append } from '../../analysis/memo.ts';
import { structureKey } from '../../ir/equality.ts';
import * as build from '../../ir/build.ts';
import { keyOf } from '../../ir/kinds.ts';
import type { Declaration, Entity, Item, Node } from '../../ir/nodes.ts';
import { findAll } from '../../ir/walk.ts';
import { defuse } from '../../print/margins.ts';
import { quote } from '../../print/print-node.ts';
import { defineStep, type StepContext } from '../step.ts';
import { forEachOwnItem } from './own-items.ts';

export const singleVariableDeclaration = defineStep({
  id: 'single-variable-declaration',
  group: 'names',
  summary: 'Gives each variable, or each shape, a declaration of its own.',
  why:
    'A variable that is declared on its own can get an attribute or a comment without touching the others, and a ' +
    'diff shows just that variable. Components keep their order, and nothing moves ahead of a name that it uses.',
  options: {
    variables: z
      .array(z.string())
      .default([])
      .describe('Only these get their own declarations, and the others stay together. Empty: all.'),
    groupByShape: z.boolean().default(false).describe('Keep variables of one shape together. Scalars are one shape.'),
  },
  staysInFile: true,
  example: {
    text: `program grid
  implicit none
  integer, parameter :: rows = 2, columns = 3
  real :: field(rows, columns), total
  field = 1.5
  total = sum(field)
  print *, total
end program grid
`,
  },
  run(unit, { variables, groupByShape }, context) {
    const wanted = new Set(variables.map((name) => name.toLowerCase()));
    const isWanted = ({ name }: Entity): boolean => wanted.has(keyOf(name));
    forEachOwnItem(context, unit, (item, scope) => {
      if (item.kind !== 'declaration' || item.type.base === 'enumerator') return;
      const entities = [item, ...(item.variants ?? [])].flatMap((reading) => findAll(reading, 'entity'));
      if (wanted.size > 0 && !entities.some(isWanted)) return;
      const groupOf = (entity: Entity): string => {
        if (isWanted(entity) || (wanted.size === 0 && !groupByShape)) return keyOf(entity.name);
        return groupByShape ? shapeKeyOf(entity, item) : '';
      };
      if (new Set(entities.map(groupOf)).size < 2) return;
      const keepsOrder = scope.node.kind === 'type-definition' || context.analysis.parentOf(item)?.kind === 'structure';
      split(context, item, groupEntities(item.entities, groupOf, keepsOrder));
    });
  },
});

function shapeKeyOf({ shape }: Entity, { attributes }: Declaration): string {
  const bounds = shape ?? attributes.find(({ name }) => name === 'dimension')?.args ?? [];
  const withoutOne = (bound: Node): Node =>
    bound.kind === 'range' && bound.upper && bound.lower?.kind === 'literal' && bound.lower.text === '1'
      ? bound.upper
      : bound;
  return structureKey(bounds.map(withoutOne));
}

/** An entity joins an earlier group unless it would pass a name that it uses, or the order matters. */
function groupEntities(
  entities: readonly Entity[],
  groupOf: (entity: Entity) => string,
  keepsOrder: boolean,
): Entity[][] {
  const groups: Entity[][] = [];
  const lastByKey = new Map<string, number>();
  const positions = new Map<string, number>();
  for (const entity of entities) {
    const key = groupOf(entity);
    const earlier = lastByKey.get(key) ?? -1;
    const passesName = findAll(entity, 'name').some((name) => (positions.get(keyOf(name)) ?? -1) > earlier);
    const joins = earlier >= 0 && !passesName && (!keepsOrder || earlier === groups.length - 1);
    const position = joins ? earlier : groups.push([]) - 1;
    groups[position]?.push(entity);
    lastByKey.set(key, position);
    positions.set(keyOf(entity.name), position);
  }
  return groups;
}

function split(context: StepContext, declaration: Declaration, groups: readonly Entity[][]): void {
  if (declaration.variants) {
    return context.skip(declaration, 'Preprocessor or `!$` lines cut this declaration, so it differs between builds.');
  }
  const declared = new Set(declaration.entities.map(({ name }) => keyOf(name)));
  const shared = findAll([declaration.type, ...declaration.attributes], 'name');
  const redeclared =
    context.analysis.scopeOf(declaration).node.kind === 'type-definition'
      ? undefined
      : shared.find((name) => declared.has(keyOf(name)));
  if (redeclared) {
    return context.skip(
      declaration,
      `The type uses ${quote(redeclared)}, which this statement declares, so a second statement would read it differently.`,
    );
  }
  const chunk = declaration.origin?.line.chunk;
  const isContinued = chunk !== undefined && chunk.endLine > chunk.firstLine + 1;
  const items = isContinued
    ? splitContinued(declaration, groups)
    : groups.map((entities) => ({ ...declaration, entities }));
  context.replace(declaration, items);
  context.countApplied(1, declaration);
}

/** A comment at the end of a line goes with the variable before it, and one on its own line with the next. */
function splitContinued(declaration: Declaration, groups: readonly Entity[][]): Item[] {
  const above = new Map<Entity | undefined, string[]>();
  const beside = new Map<Entity | undefined, string[]>();
  const { entities, origin, comment } = declaration;
  let next = 0;
  for (const { at, text, ownLine } of origin?.line.comments ?? []) {
    while ((entities[next]?.origin?.start ?? Infinity) < at) next++;
    if (ownLine || next === 0) append(above, entities[next] ?? entities.at(-1), text);
    else append(beside, entities[next - 1], text);
  }
  if (comment !== undefined) append(beside, entities.at(-1), comment);
  return groups.flatMap((group) => {
    const own = group.flatMap((entity) => beside.get(entity) ?? []);
    const leading = [...group.flatMap((entity) => above.get(entity) ?? []), ...own.slice(0, -1)];
    const statement = { ...declaration, origin: undefined, entities: group, comment: own.at(-1) };
    return [...leading.map((text) => build.comment(defuse(text))), statement];
  });
}
