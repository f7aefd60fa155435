// Whether the turns of one horizontal loop can be taken apart, and what each then needs of its own.
import type { Access } from '../../../analysis/access.ts';
import { ancestorsOf } from '../../../analysis/context.ts';
import { findExposedRead } from '../../../analysis/dependence/coverage.ts';
import { variableOf, type Dependence } from '../../../analysis/dependence/dependences.ts';
import { describeNest, findCarriedWithRoles } from '../../../analysis/dependence/loop-summary.ts';
import { isDirect, type VariableRole } from '../../../analysis/dependence/roles.ts';
import { findSettingSwitch, findWriteSwitches } from '../../../analysis/dependence/switches.ts';
import { effectsOf } from '../../../analysis/effects.ts';
import { findReferencesInto } from '../../../analysis/jumps.ts';
import { append, obtain } from '../../../analysis/memo.ts';
import { rankOfSymbol } from '../../../analysis/ranks.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import type { Expression, Unit } from '../../../ir/nodes.ts';
import type { StepContext } from '../../step.ts';
import type { Obstacle } from '../../support/obstacles.ts';
import { findWeightiest, obstacleOf } from '../explain.ts';
import { findExitObstacle, objectTo } from '../nests.ts';
import { isHorizontalLoop, isTemporary, type Horizontal, type HorizontalLoop } from './horizontal.ts';

export interface ColumnLoop {
  readonly loop: HorizontalLoop;
  /** No turn, and nothing after the loop, reads what another turn left in them. */
  readonly privates: ReadonlySet<FortranSymbol>;
  readonly reductions: ReadonlySet<FortranSymbol>;
  /** Private as long as these expressions hold still, and only this loop uses them. */
  readonly switched: ReadonlyMap<FortranSymbol, readonly Expression[]>;
}

/** The horizontal loops of one unit. Each is judged once, however many groupings it is tried in. */
export class ColumnLoops {
  readonly #context: StepContext;
  readonly #unit: Unit;
  readonly #horizontal: Horizontal;
  readonly #verdicts = new Map<HorizontalLoop, ColumnLoop | Obstacle>();
  readonly #selectors = new Map<FortranSymbol, Expression | undefined>();
  readonly #accesses = new Map<FortranSymbol, Access[]>();

  constructor(context: StepContext, horizontal: Horizontal, unit: Unit) {
    this.#context = context;
    this.#unit = unit;
    this.#horizontal = horizontal;
    const { accesses } = effectsOf(unit, context.analysis.scopeOf(unit));
    for (const access of accesses) append(this.#accesses, access.storage.root, access);
  }

  read(loop: HorizontalLoop): ColumnLoop | Obstacle {
    return obtain(this.#verdicts, loop, () => this.#findFormObstacle(loop) ?? this.#readVariables(loop));
  }

  /** The selector whose listed values are all that a scalar's being private rests on, once a loop has needed that. */
  assumedSelectorOf(symbol: FortranSymbol): Expression | undefined {
    return this.#selectors.get(symbol);
  }

  #findFormObstacle(loop: HorizontalLoop): Obstacle | undefined {
    const { head } = loop;
    if (head.conditional || head.variants) return objectTo(head, 'differs between builds. Turn on preprocessing.');
    const entry = findReferencesInto([loop], this.#unit).find(({ use }) => use === 'jump');
    return entry ? objectTo(entry.statement, 'jumps to the loop, or into it.') : findExitObstacle(loop);
  }

  #readVariables(loop: HorizontalLoop): ColumnLoop | Obstacle {
    const { analysis, trust } = this.#context;
    const nest = describeNest(analysis, [loop], trust);
    const privates = new Set<FortranSymbol>();
    const reductions = new Set<FortranSymbol>();
    const switched = new Map<FortranSymbol, readonly Expression[]>();
    const binding = new Map<Dependence, VariableRole | undefined>();
    const lift = (symbol: FortranSymbol, role: VariableRole | undefined): boolean => {
      if (role?.kind === 'reduction') {
        if (!role.isRounded && !role.isArray) reductions.add(symbol);
      } else if (role?.kind === 'private' || this.#isSetUnderSwitch(symbol)) privates.add(symbol);
      else if (isTemporary(symbol)) {
        const switches = findWriteSwitches(nest, symbol);
        if (switches) switched.set(symbol, switches);
      }
      return privates.has(symbol) || reductions.has(symbol) || switched.has(symbol);
    };
    const lifted = new Map<FortranSymbol, boolean>();
    for (const [dependence, role] of findCarriedWithRoles(nest)) {
      const symbol = dependence.cause ? undefined : variableOf(dependence);
      if (!symbol || !obtain(lifted, symbol, () => lift(symbol, role))) binding.set(dependence, role);
    }
    const dependence = findWeightiest(this.#context, loop, binding.keys());
    if (!dependence) return { loop, privates, reductions, switched };
    const role = binding.get(dependence);
    const consequence =
      role?.kind === 'last-private'
        ? `The last column's \`${role.symbol.name}\` is used after the loop.`
        : 'So the columns must keep their order.';
    return obstacleOf(dependence, consequence);
  }

  /**
   * A scalar that only horizontal loops use, and that each of their turns sets first, if need be in every branch of a
   * choice among numbered schemes. With a number that no branch lists, the original reads a leftover or nothing at all.
   */
  #isSetUnderSwitch(symbol: FortranSymbol): boolean {
    return obtain(this.#selectors, symbol, () => this.#findSelector(symbol)) !== undefined;
  }

  #findSelector(symbol: FortranSymbol): Expression | undefined {
    const { analysis, trust } = this.#context;
    const scope = analysis.scopeOf(this.#unit);
    const isOwn = symbol.scope === scope && isTemporary(symbol) && rankOfSymbol(symbol) === 0;
    if (!isOwn || effectsOf(this.#unit, scope).unknowns.some(({ reach }) => reach === 'anything')) return undefined;
    const users = (this.#accesses.get(symbol) ?? []).map((access) =>
      isDirect(access)
        ? ancestorsOf(analysis, access.node).find((node) => isHorizontalLoop(this.#horizontal, node))
        : undefined,
    );
    let selector: Expression | undefined;
    for (const loop of new Set(users)) {
      if (!loop) return undefined;
      const nest = describeNest(analysis, [loop], trust);
      if (!findExposedRead(nest.region, symbol)) continue;
      selector = findSettingSwitch(nest, symbol);
      if (!selector) return undefined;
    }
    return selector;
  }
}
