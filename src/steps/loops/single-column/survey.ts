// Which procedures are kernels, which drive them, and which the step leaves alone.
import type { Analysis } from '../../../analysis/analysis.ts';
import { describeCause } from '../../../analysis/answer.ts';
import { intentOf } from '../../../analysis/attributes.ts';
import { findEnclosing } from '../../../analysis/context.ts';
import { isParallelDirective } from '../../../analysis/dependence/directives.ts';
import { phraseOf } from '../../../analysis/directive-words.ts';
import { effectsOf, mayChange } from '../../../analysis/effects.ts';
import { findEntanglement } from '../../../analysis/guards.ts';
import { bodiesOf, listInvocations } from '../../../analysis/invocations.ts';
import { append, memoiseIn } from '../../../analysis/memo.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { unitType } from '../../../ir/kinds.ts';
import type { Directive, Do, Item, Node, Unit } from '../../../ir/nodes.ts';
import { findAll, findInUnit, linesOf } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';
import type { Obstacle } from '../../support/obstacles.ts';
import { objectTo } from '../nests.ts';
import { findPragmaAbove, isLokiPragma, isPragma } from '../pragmas.ts';
import { listLoops } from '../selection.ts';
import { listHorizontalLoops, type Horizontal } from './horizontal.ts';

export interface CallSite {
  readonly node: Node;
  readonly callee: Unit;
}

export interface Survey {
  readonly units: readonly Unit[];
  /** The procedures that work on one block of columns, in loops of their own or by handing it on. */
  readonly kernels: ReadonlySet<Unit>;
}

const listCalls = memoiseIn((item: Item, analysis: Analysis): CallSite[] =>
  listInvocations(item, analysis.scopeOf(item)).flatMap((invocation) =>
    bodiesOf(invocation).flatMap(({ node }) => (node.kind === 'unit' ? { node: invocation.node, callee: node } : [])),
  ),
);

/** The calls that an item, or a unit's own statements, make to procedures of the workspace. */
export const callsIn = (analysis: Analysis, item: Item): readonly CallSite[] => listCalls(item, analysis) ?? [];

/** The units and all that they call, however indirectly. */
export function reachFrom(analysis: Analysis, units: Iterable<Unit>): Set<Unit> {
  const reached = new Set(units);
  for (const unit of reached) for (const { callee } of callsIn(analysis, unit)) reached.add(callee);
  return reached;
}

export const directivesIn = (unit: Unit): Directive[] => findInUnit(unit, 'directive');

export const isMarkedSequential = (directive: Directive): boolean =>
  /^\$(loki|acc)$/.test(directive.sentinel) && phraseOf(directive).startsWith('routine seq');

export const isMarkedDriver = (analysis: Analysis, loop: Do): boolean =>
  findPragmaAbove(analysis, loop, 'driver-loop') !== undefined;

/** It sets the bounds for one block after another. */
function isDriver(analysis: Analysis, { lower, upper }: Horizontal, unit: Unit): boolean {
  if (unitType(unit) === 'program' || directivesIn(unit).some((one) => isPragma(one, 'driver-loop'))) return true;
  const scope = analysis.scopeOf(unit);
  if (findAll([lower, upper], 'name').every((name) => intentOf(resolve(name, scope)) === 'in')) return false;
  return listLoops(unit).some(
    (loop) =>
      !findEnclosing(analysis, loop, 'do') &&
      [lower, upper].some((bound) => mayChange(bound, scope, effectsOf(loop, analysis.scopeOf(loop))).answer === 'yes'),
  );
}

export function surveyProgram(analysis: Analysis, horizontal: Horizontal): Survey {
  const units = findAll(analysis.program, 'unit').filter(({ body }) => body.length > 0);
  const kernels = new Set(
    units.filter(
      (unit) => listHorizontalLoops(horizontal, unit.body).length > 0 && !isDriver(analysis, horizontal, unit),
    ),
  );
  if (kernels.size === 0) return { units, kernels };

  const bounds = findAll([horizontal.lower, horizontal.upper], 'name');
  const callers = new Map<Unit, Unit[]>();
  for (const unit of units) {
    if (!bounds.every((bound) => resolve(bound, analysis.scopeOf(unit)).isDummy)) continue;
    for (const { callee } of callsIn(analysis, unit)) append(callers, callee, unit);
  }
  const handsBlockOn = (unit: Unit): boolean =>
    callsIn(analysis, unit).every(({ node, callee }) => !kernels.has(callee) || !findEnclosing(analysis, node, 'do'));
  for (const kernel of kernels) {
    for (const caller of callers.get(kernel) ?? []) if (handsBlockOn(caller)) kernels.add(caller);
  }
  return { units, kernels };
}

/** Why a routine is not rewritten at all. */
export function whyLeftAlone(context: StepContext, horizontal: Horizontal, unit: Unit): Obstacle | undefined {
  const directives = directivesIn(unit);
  const sequential = directives.find(isMarkedSequential);
  if (sequential) return objectTo(sequential, 'marks this routine as sequential, so it stays as it is.');
  const parallel = directives.find(isParallelDirective);
  if (parallel) return objectTo(parallel, 'shows that this routine is annotated already, so it stays as it is.');
  const foreign = directives.find((one) => one.sentinel.startsWith('$') && !isLokiPragma(one));
  if (foreign) return objectTo(foreign, 'applies to the code as it stands. Resolve or remove it first.');
  const loose = findEntanglement(context.analysis, unit) ?? linesOf(unit.body).find(({ kind }) => kind === 'entry');
  if (loose) return objectTo(loose, "cuts across the routine, so its statements can't be regrouped.");
  return context.trust ? undefined : findMissingPart(context.analysis, horizontal, unit);
}

/** A kernel pasted without its modules or includes would be cut at each use of them, which helps nobody. */
function findMissingPart(analysis: Analysis, horizontal: Horizontal, unit: Unit): Obstacle | undefined {
  for (const loop of listHorizontalLoops(horizontal, unit.body)) {
    const unknown = effectsOf(loop, analysis.scopeOf(loop)).unknowns.find(
      ({ cause: { kind } }) => kind === 'missing-include' || kind === 'missing-module',
    );
    if (!unknown) continue;
    const complaint = `may be a call that ties the columns together, since ${describeCause(unknown.cause)}.`;
    return { ...objectTo(unknown.node, complaint), trustWouldHelp: true };
  }
  return undefined;
}
