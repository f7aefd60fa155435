// Copies that give each column the value that a variable had before the loop.
import { hasAttribute } from '../../../analysis/attributes.ts';
import { referencesByVariable } from '../../../analysis/dependence/coverage.ts';
import type { Region } from '../../../analysis/dependence/reference.ts';
import { isBuiltWhenever } from '../../../analysis/guards.ts';
import { resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { shapeOf } from '../../../analysis/shapes.ts';
import { storageOfSymbol } from '../../../analysis/storage.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { sameNode } from '../../../ir/equality.ts';
import * as build from '../../../ir/build.ts';
import type * as ir from '../../../ir/nodes.ts';
import type { StepContext } from '../../step.ts';
import { addDeclarations, makeName } from '../../support/declare.ts';
import type { Obstacle } from '../../support/obstacles.ts';
import { objectTo } from '../nests.ts';
import { spellTypeOf } from '../temporaries.ts';

interface Place {
  readonly context: StepContext;
  readonly unit: ir.Unit;
  readonly scope: Scope;
}

function declareLike({ context, unit, scope }: Place, symbol: FortranSymbol, name: string): ir.Declaration | undefined {
  const { analysis } = context;
  const home = analysis.scopeOf(unit);
  const shape = shapeOf(symbol);
  const isSimple = shape?.form === 'scalar' || (shape?.form === 'explicit' && shape.scope === home);
  const isNamed = [scope, home].every((one) => resolve(symbol.name, one) === symbol);
  const isAlwaysThere =
    hasAttribute(symbol, 'optional') === 'no' &&
    !storageOfSymbol(symbol).isDynamic &&
    symbol.declarations.every(({ statement }) => symbol.scope !== home || isBuiltWhenever(analysis, statement, unit));
  const type = isSimple && isNamed && isAlwaysThere && spellTypeOf(context, symbol, symbol.name, home);
  if (!type) return undefined;
  const bounds = shape.dimensions.map(({ lower, upper }) =>
    upper && sameNode(lower, build.integer(1)) ? upper : build.range(lower, upper),
  );
  return build.declaration(type, [build.entity(name, bounds.length > 0 ? bounds : undefined)]);
}

export function findCopyObstacle(place: Place, symbol: FortranSymbol, region: Region): Obstacle | undefined {
  const write = referencesByVariable(region)
    .get(symbol)
    ?.find(({ mode }) => mode === 'write');
  if (!write || declareLike(place, symbol, symbol.name)) return undefined;
  return objectTo(
    write.node,
    `changes \`${symbol.name}\`, whose earlier value each column needs, and no copy of it can be declared here.`,
  );
}

/** Declares the copies, and returns the statements that fill them and those that start a column with them. */
export function keepStartValues(
  place: Place,
  symbols: readonly FortranSymbol[],
): { saves: ir.Item[]; restores: ir.Item[] } {
  const { context, unit, scope } = place;
  const copies = symbols.map((symbol) => ({ symbol, name: makeName(context, `${symbol.name}_start`, scope) }));
  const declarations = copies.flatMap(({ symbol, name }) => declareLike(place, symbol, name) ?? []);
  if (declarations.length > 0) addDeclarations(context, unit, declarations);
  const assign = (target: string, value: string): ir.Item => build.assignment(build.name(target), build.name(value));
  return {
    saves: copies.map(({ symbol, name }) => assign(name, symbol.name)),
    restores: copies.map(({ symbol, name }) => assign(symbol.name, name)),
  };
}
