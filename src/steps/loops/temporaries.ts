// New variables that loop steps declare.
import { unitOf } from '../../analysis/context.ts';
import { findCapturedName } from '../../analysis/effects.ts';
import { hasIncluder } from '../../analysis/includes.ts';
import { memoise } from '../../analysis/memo.ts';
import type { Scope } from '../../analysis/scope.ts';
import type { FortranSymbol } from '../../analysis/symbol.ts';
import { DEFAULT_KIND, typeOfSymbol, typeSpecsOf } from '../../analysis/types.ts';
import * as build from '../../ir/build.ts';
import { unitType } from '../../ir/kinds.ts';
import type { Block, Do, Item, TypeSpec, Unit } from '../../ir/nodes.ts';
import { clone } from '../../ir/rewrite.ts';
import type { StepContext } from '../step.ts';
import { addDeclarations, spellIntrinsic } from '../support/declare.ts';

export interface Home {
  readonly owner: Unit | Block;
  readonly scope: Scope;
}

/** Where a variable for the loop is declared. Code that is no whole unit may be included among other statements. */
export function findHome({ analysis }: StepContext, loop: Do): Home | undefined {
  const unit = unitOf(analysis, loop);
  const file = analysis.fileOf(loop);
  const isIncluded = unit && file && unitType(unit) === 'fragment' && hasIncluder(analysis, file);
  for (let scope: Scope | undefined = analysis.scopeOf(loop); scope; scope = scope.outer) {
    const { node } = scope;
    if (node.kind === 'block' || (node.kind === 'unit' && !isIncluded)) return { owner: node, scope };
  }
  return undefined;
}

const pendingIn = memoise<Scope, Item[]>(() => []);

/** All of a commit's declarations go in together, since finding their place takes a pass over the others. */
export function declareTemporary(context: StepContext, { owner, scope }: Home, declaration: Item): void {
  const pending = pendingIn(scope);
  // The list is read only at the commit.
  if (pending.length === 0) addDeclarations(context, owner, pending);
  pending.push(declaration);
}

/** The type of a number or a logical variable, as it can be written in `scope`. */
export function spellTypeOf(
  context: StepContext,
  symbol: FortranSymbol,
  name: string,
  scope: Scope,
): TypeSpec | undefined {
  const type = typeOfSymbol(symbol);
  if (!type || type.base === 'derived' || type.base === 'any' || type.base === 'character') return undefined;
  const [declared, rival] = typeSpecsOf(symbol);
  if (declared && !rival && !declared.entity?.length && !findCapturedName(declared.spec, declared.scope, scope))
    return clone(declared.spec);
  const kind = build.apply(spellIntrinsic(context, 'kind', scope), [build.name(name)]);
  return build.typeSpec(type.base, type.kind === DEFAULT_KIND ? undefined : [kind]);
}
