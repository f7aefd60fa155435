// The loops over the blocks of columns, which become gang loops.
import { ancestorsOf } from '../../../analysis/context.ts';
import { findCarriedDependences, variableOf, type Dependence } from '../../../analysis/dependence/dependences.ts';
import { directivesOf, isParallelDirective } from '../../../analysis/dependence/directives.ts';
import { describeNest, findCarriedWithRoles, summariseLoop } from '../../../analysis/dependence/loop-summary.ts';
import type { VariableRole } from '../../../analysis/dependence/roles.ts';
import { effectsOf, mayWrite } from '../../../analysis/effects.ts';
import { isNameFree } from '../../../analysis/fresh-names.ts';
import { differenceOf } from '../../../analysis/linear.ts';
import { obtain } from '../../../analysis/memo.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { storageOfSymbol } from '../../../analysis/storage.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOf } from '../../../analysis/types.ts';
import { isPublic } from '../../../analysis/use-association.ts';
import * as build from '../../../ir/build.ts';
import { isRemark, unitName } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import type { StepContext } from '../../step.ts';
import { addImports, importOf } from '../../support/declare.ts';
import { declines, isObstacle, type Obstacle } from '../../support/obstacles.ts';
import { findWeightiest, obstacleOf } from '../explain.ts';
import * as nests from '../nests.ts';
import { objectTo, type CountedLoop } from '../nests.ts';
import { findHazard } from '../parallelise/hazards.ts';
import { findPragmaAbove } from '../pragmas.ts';
import { listLoops } from '../selection.ts';
import { buildDirective, buildLoopDirective } from './acc-directives.ts';
import { isModuleVariable } from './device.ts';
import { listHorizontalLoops, type Horizontal } from './horizontal.ts';
import { callsIn, isMarkedDriver, type Survey } from './survey.ts';

/**
 * `do first = 1, n, size` with `block = (first - 1) / size + 1` counts its turns, which no test on affine subscripts
 * can see. This is the same loop over `block`.
 */
function countBlocks({ loop, control, scope }: CountedLoop): ir.Do | undefined {
  const { index, start, stop, step } = control;
  const position = loop.body.findIndex((item) => !isRemark(item));
  const counter = loop.body[position];
  if (!step || counter?.kind !== 'assignment' || counter.target.kind !== 'name') return undefined;
  if (counter.conditional || counter.variants || typeOf(counter.target, scope)?.base !== 'integer') return undefined;
  const quotientOf = (end: ir.Expression): ir.Expression =>
    build.binary(build.parentheses(build.binary(end, '-', start)), '/', step);
  const offset = differenceOf(counter.value, quotientOf(index), scope);
  const rest = loop.body.slice(position + 1);
  const storage = storageOfSymbol(resolve(counter.target, scope));
  if (offset === undefined || mayWrite(effectsOf(rest, scope), storage).answer !== 'no') return undefined;
  const first = build.integer(offset);
  const turn = build.parentheses(build.binary(counter.target, '-', first));
  const setIndex = build.assignment(index, build.binary(start, '+', build.binary(turn, '*', step)));
  const blocks = build.loopControl(counter.target, first, build.binary(quotientOf(stop), '+', first));
  return build.doLoop(blocks, [setIndex, ...rest]);
}

function readRoles(context: StepContext, counted: CountedLoop): VariableRole[] | Obstacle {
  const { loop, scope, index } = counted;
  const roles = new Set<VariableRole>();
  let binding: Dependence[] = [];
  for (const [dependence, role] of findCarriedWithRoles(describeNest(context.analysis, [loop], context.trust))) {
    if (role && !(role.kind === 'reduction' && role.isRounded)) roles.add(role);
    else binding.push(dependence);
  }
  const overBlocks = binding.length > 0 ? countBlocks(counted) : undefined;
  if (overBlocks) {
    const own = new Set<FortranSymbol | undefined>([index, ...[...roles].map(({ symbol }) => symbol)]);
    binding = findCarriedDependences(overBlocks, scope, { trusts: context.trust }).filter(
      (dependence) => !own.has(variableOf(dependence)),
    );
  }
  const dependence = findWeightiest(context, loop, binding);
  return dependence ? obstacleOf(dependence, 'So the blocks must run one after another.') : [...roles];
}

function buildDirectiveFor(
  context: StepContext,
  { scope }: CountedLoop,
  words: readonly string[],
  roles: readonly VariableRole[],
): ir.Directive {
  return buildLoopDirective(context, scope, words, {
    privates: roles.filter(({ kind }) => kind === 'private').map(({ symbol }) => symbol.name),
    reductions: roles.flatMap((role) => (role.kind === 'reduction' ? { ...role, name: role.symbol.name } : [])),
  });
}

/** The module variables that the kernels use have copies on the device, which the driver must bring up to date. */
function findDeviceCopies({ loop, scope }: CountedLoop): FortranSymbol[] | Obstacle {
  const { accesses } = effectsOf(loop, scope);
  const copies = new Set(
    accesses
      .filter(({ callee }) => callee)
      .map(({ storage }) => storage.root)
      .filter(isModuleVariable),
  );
  for (const { node, mode, storage } of accesses) {
    const { root } = storage;
    if (!copies.has(root)) continue;
    if (mode === 'write') return objectTo(node, `changes \`${root.name}\`, of which the device has its own copy.`);
    const canBeNamed =
      resolve(root.name, scope) === root || (isPublic(root.key, root.scope) && isNameFree(root.name, scope));
    if (!canBeNamed)
      return objectTo(node, `uses \`${root.name}\`, which can't be named here to copy it to the device.`);
  }
  return [...copies];
}

/** Horizontal loops that stand in the driver loop itself. */
function annotateColumns(context: StepContext, horizontal: Horizontal, driver: ir.Do): void {
  const { analysis, trust } = context;
  for (const loop of listHorizontalLoops(horizontal, driver.body)) {
    const counted = nests.readCounted(context, loop);
    const { verdict, roles } = summariseLoop(analysis, loop, trust);
    if (isObstacle(counted) || verdict !== 'independent' || callsIn(analysis, loop).length > 0) continue;
    if (nests.isNeeded(context, loop, counted.index) || findHazard(analysis, counted, roles, 'openacc')) continue;
    context.insertBefore(loop, [buildDirectiveFor(context, counted, ['loop', 'vector'], roles)]);
  }
}

function annotateDriver(
  context: StepContext,
  horizontal: Horizontal,
  unit: ir.Unit,
  loop: ir.Do,
): Obstacle | undefined {
  const { analysis } = context;
  const { own, around } = directivesOf(analysis, loop);
  const parallel = [...own, ...around].find(isParallelDirective);
  if (parallel) {
    const advice =
      parallel.sentinel === '$acc'
        ? ''
        : " OpenACC can't stand inside it: remove it first to run the blocks on a device.";
    return objectTo(parallel, `has made this driver loop parallel already, so it stays as it is.${advice}`);
  }
  const counted = nests.readCounted(context, loop);
  if (isObstacle(counted)) return counted;
  const shape = nests.findExitObstacle(loop) ?? nests.findDirectiveWithin(loop.body, false);
  const roles = shape ?? readRoles(context, counted);
  if (isObstacle(roles)) return roles;
  if (nests.isNeeded(context, loop, counted.index))
    return objectTo(
      loop.head,
      'leaves a value in its index that is used afterwards, which a device does not hand back.',
    );
  const copies =
    nests.findChangingBound(context, counted, loop) ??
    nests.findHiddenUse(context, counted) ??
    findHazard(analysis, counted, roles, 'openacc') ??
    findDeviceCopies(counted);
  if (isObstacle(copies)) return copies;

  const { scope } = counted;
  for (const { name, scope: home } of copies.filter((symbol) => resolve(symbol.name, scope) !== symbol)) {
    if (home.node.kind === 'unit')
      addImports(context, unit, { module: build.identifier(unitName(home.node)) }, [importOf(name)]);
  }
  const update = buildDirective(context, scope, [
    'update',
    { clause: 'device', names: copies.map(({ name }) => name) },
  ]);
  const pragma = findPragmaAbove(analysis, loop, 'driver-loop');
  if (pragma) context.remove(pragma);
  context.replace(loop, [
    ...(copies.length > 0 ? [update] : []),
    buildDirectiveFor(context, counted, ['parallel', 'loop', 'gang'], roles),
    loop.end ? loop : nests.rebuildLoop(loop, nests.plainBodyOf(context, loop)),
    buildDirective(context, scope, ['end', 'parallel', 'loop']),
  ]);
  annotateColumns(context, horizontal, loop);
  context.countApplied();
  return undefined;
}

/** Each list holds the loops around a call of a kernel, innermost first. A marked loop is the only choice. */
function listChoices({ analysis }: StepContext, horizontal: Horizontal, { kernels }: Survey, unit: ir.Unit): ir.Do[][] {
  const marked = listLoops(unit).filter((loop) => isMarkedDriver(analysis, loop));
  if (marked.length > 0) return marked.map((loop) => [loop]);
  const calls = callsIn(analysis, unit).filter(({ callee }) => kernels.has(callee));
  return [...calls.map(({ node }) => node), ...listHorizontalLoops(horizontal, unit.body)].map((node) =>
    ancestorsOf(analysis, node).filter((ancestor) => ancestor.kind === 'do'),
  );
}

export function annotateDrivers(context: StepContext, horizontal: Horizontal, survey: Survey, unit: ir.Unit): void {
  const obstacles = new Map<ir.Do, Obstacle | undefined>();
  const holdsAnnotated = new Set<ir.Node>();
  const isAnnotated = (loop: ir.Do): boolean => obstacles.has(loop) && !obstacles.get(loop);
  for (const loops of listChoices(context, horizontal, survey, unit)) {
    const [innermost] = loops;
    if (!innermost || ancestorsOf(context.analysis, innermost).some((one) => one.kind === 'do' && isAnnotated(one)))
      continue;
    const chosen = loops.find(
      (loop) =>
        !holdsAnnotated.has(loop) && !obtain(obstacles, loop, () => annotateDriver(context, horizontal, unit, loop)),
    );
    if (chosen) for (const ancestor of ancestorsOf(context.analysis, chosen)) holdsAnnotated.add(ancestor);
    else declines(context, innermost, obstacles.get(innermost));
  }
}
