// Local arrays lose their horizontal dimension where no value passes from one loop over the columns to another.
import { findEnclosing } from '../../../analysis/context.ts';
import { findExposedRead, referencesByVariable } from '../../../analysis/dependence/coverage.ts';
import { append } from '../../../analysis/memo.ts';
import { mayHideUses, referencesTo } from '../../../analysis/references/references.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOfSymbol } from '../../../analysis/types.ts';
import { structureKey } from '../../../ir/equality.ts';
import { labelReferencesIn } from '../../../ir/labels.ts';
import type * as ir from '../../../ir/nodes.ts';
import { declines, weigh, type Obstacle } from '../../support/obstacles.ts';
import { locate } from '../explain.ts';
import { horizontalDimensionOf, isColumnAccess, isTemporary } from './horizontal.ts';
import type { Kernel, Plan } from './plan.ts';

export interface Demotion {
  readonly symbol: FortranSymbol;
  readonly dimension: number;
  readonly declaration: ir.Declaration;
  readonly entity: ir.Entity;
  /** The elements and sections that name it. */
  readonly uses: ReadonlySet<ir.Node>;
}

/** One cut in a big kernel holds up dozens of arrays, whose reasons would bury that of the cut. */
const MOST_REPORTS = 4;

function runsOnce({ context, unit }: Kernel, { items: [first] }: Plan): boolean {
  const jumps = [...labelReferencesIn(unit).values()].flat().some(({ use }) => use === 'jump');
  return !jumps && first !== undefined && !findEnclosing(context.analysis, first, 'do');
}

function findObstacle(
  { symbol, uses }: Demotion,
  users: readonly Plan[],
  firstUser: Plan | undefined,
): Obstacle | undefined {
  const keeps = (node: ir.Node, why: string): Obstacle => ({
    reason: `\`${symbol.name}\` keeps a value for each column, since ${locate(node)} ${why}.`,
    related: [node],
  });
  const stray = referencesTo(symbol).find(
    ({ role, parent }) => role !== 'declaration' && (role !== 'use' || !uses.has(parent)),
  );
  if (stray) {
    const isSubscripted = stray.parent.kind === 'apply' && stray.parent.target === stray.node;
    return keeps(isSubscripted ? stray.parent : stray.node, 'is not confined to one column of a rewritten loop');
  }
  for (const user of users) {
    const read = user === firstUser ? undefined : findExposedRead(user.region, symbol);
    if (read) return keeps(read.node, 'reads what an earlier loop over the columns left there');
  }
  return undefined;
}

/** The arrays that stay as they are are reported as skipped. */
export function findDemotions(kernel: Kernel, plans: readonly Plan[]): Demotion[] {
  const { context, horizontal, unit } = kernel;
  const scope = context.analysis.scopeOf(unit);
  const usersOf = new Map<FortranSymbol, Plan[]>();
  for (const plan of plans)
    for (const symbol of referencesByVariable(plan.region).keys()) append(usersOf, symbol, plan);
  const singleRuns = new Set(plans.filter((plan) => runsOnce(kernel, plan)));

  const demotions: Demotion[] = [];
  const kept: [ir.Entity, Obstacle][] = [];
  for (const symbol of plans.length > 0 ? declaredSymbols(scope).values() : []) {
    const dimension = horizontalDimensionOf(horizontal, symbol);
    const [declarer, rival] = symbol.declarations;
    const { statement: declaration, entity, include } = declarer ?? {};
    const users = usersOf.get(symbol) ?? [];
    if (dimension === undefined || !isTemporary(symbol) || typeOfSymbol(symbol)?.base === 'derived') continue;
    if (declaration?.kind !== 'declaration' || declaration.variants || !entity || include || rival) continue;
    const accesses = users.flatMap(({ region }) => referencesByVariable(region).get(symbol) ?? []);
    const uses = new Set(
      accesses.flatMap(({ access }) => (access && isColumnAccess(horizontal, access) ? access.node : [])),
    );
    const demotion = { symbol, dimension, declaration, entity, uses };
    // Before the first loop that uses it, it holds nothing that a valid program reads.
    const firstUser = users[0] && singleRuns.has(users[0]) ? users[0] : undefined;
    const obstacle = findObstacle(demotion, users, firstUser);
    if (obstacle) kept.push([entity, obstacle]);
    else demotions.push(demotion);
  }
  for (const [position, [entity, obstacle]] of kept.slice(0, MOST_REPORTS).entries()) {
    const others =
      position === MOST_REPORTS - 1 ? kept.slice(MOST_REPORTS).map(([{ name }]) => `\`${name.name}\``) : [];
    const reason =
      others.length > 0 ? `${obstacle.reason} So do, for like reasons, ${others.join(', ')}.` : obstacle.reason;
    context.skip(entity, reason, obstacle);
  }
  if (demotions.length === 0) return [];
  const doubt = (): string => 'the local arrays keep their horizontal dimension, since unseen code may use them';
  const hidden = weigh(context, unit, mayHideUses(scope), doubt);
  return declines(context, unit, hidden) ? [] : demotions;
}

const isDimension = ({ name }: ir.Attribute): boolean => name === 'dimension';

/** Entities that share a DIMENSION attribute part company with it, unless all of them lose the same dimension. */
function redeclare(declaration: ir.Declaration, dimensions: ReadonlyMap<ir.Node, number>): ir.Declaration[] {
  const attribute = declaration.attributes.find(isDimension);
  // The arguments of DIMENSION are bounds, never identifiers.
  const common = attribute?.args as readonly ir.Expression[] | undefined;
  const groups = new Map<string, { shape?: readonly ir.Expression[]; entities: ir.Entity[] }>();
  for (const entity of declaration.entities) {
    const dimension = dimensions.get(entity);
    const rest = dimension === undefined ? entity.shape : (entity.shape ?? common)?.toSpliced(dimension, 1);
    const own = entity.shape && rest?.length ? rest : undefined;
    const shape = dimension === undefined || own ? common : rest;
    const key = structureKey(shape ?? []);
    const group = groups.get(key) ?? { shape, entities: [] };
    group.entities.push(own === entity.shape ? entity : { ...entity, shape: own });
    groups.set(key, group);
  }
  return [...groups.values()].map(({ shape, entities }) => {
    if (!attribute || shape === common) return { ...declaration, entities };
    const attributes = declaration.attributes.flatMap((one) =>
      one !== attribute ? one : shape?.length ? { ...one, args: shape } : [],
    );
    return { ...declaration, attributes, entities };
  });
}

export function demoteDeclarations({ context }: Kernel, demotions: readonly Demotion[]): void {
  const dimensions = new Map<ir.Node, number>(demotions.map(({ entity, dimension }) => [entity, dimension]));
  for (const declaration of new Set(demotions.map((demotion) => demotion.declaration)))
    context.replace(declaration, redeclare(declaration, dimensions));
}

/** A function for `rewrite` that takes the horizontal subscript out of each use. */
export function makeDemoter(demotions: readonly Demotion[]): (node: ir.Node, before: ir.Node) => ir.Node | undefined {
  const dimensions = new Map(demotions.flatMap(({ uses, dimension }) => [...uses].map((use) => [use, dimension])));
  return (node, before) => {
    const dimension = dimensions.get(before);
    if (dimension === undefined || node.kind !== 'apply') return undefined;
    return node.args.length === 1 ? node.target : { ...node, args: node.args.toSpliced(dimension, 1) };
  };
}
