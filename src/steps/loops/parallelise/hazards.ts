// What keeps a loop serial although its turns are independent: rules of the language and of the programming models.
import type { Analysis } from '../../../analysis/analysis.ts';
import { hasAttribute } from '../../../analysis/attributes.ts';
import { isDeclaredPure, type Invocation } from '../../../analysis/calls.ts';
import { ancestorsOf } from '../../../analysis/context.ts';
import { isParallelDirective } from '../../../analysis/dependence/directives.ts';
import type { VariableRole } from '../../../analysis/dependence/roles.ts';
import { hasComponentWith } from '../../../analysis/derived-types.ts';
import { phraseOf, wordsOf } from '../../../analysis/directive-words.ts';
import { effectsOf } from '../../../analysis/effects.ts';
import { isIntrinsicAvailable } from '../../../analysis/fresh-names.ts';
import { isBuiltWhenever } from '../../../analysis/guards.ts';
import { bodiesOf, listInvocations } from '../../../analysis/invocations.ts';
import { memoise } from '../../../analysis/memo.ts';
import { procedureOfScope } from '../../../analysis/procedures.ts';
import { unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import { constantBoundsOf, declaredLengthOf, shapeOf } from '../../../analysis/shapes.ts';
import { declarersOf, hasRole, type FortranSymbol } from '../../../analysis/symbol.ts';
import { isThreadPrivate } from '../../../analysis/thread-private.ts';
import { typeOfSymbol } from '../../../analysis/types.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll, linesOf } from '../../../ir/walk.ts';
import type { Obstacle } from '../../support/obstacles.ts';
import { objectTo, type CountedLoop } from '../nests.ts';

export const MODELS = ['openmp', 'openmp-target', 'openacc', 'do-concurrent'] as const;
export type Model = (typeof MODELS)[number];

/** Each thread's copy lies on its stack, which is small. */
const LARGEST_COPY = 65_536;

const calleesOf = memoise((scope: Scope): Scope[] => listInvocations(scope.node, scope).flatMap(bodiesOf));

const directivesIn = memoise(({ node }: Scope): ir.Directive[] =>
  node.kind === 'unit' || node.kind === 'block'
    ? linesOf([...node.specification.filter(({ kind }) => kind !== 'interface'), ...node.body])
        .filter((line) => line.kind === 'directive')
        .filter(isParallelDirective)
    : [],
);

/** A worksharing directive or barrier in a called procedure would bind to the new region. */
function findOrphan(invocation: Invocation): ir.Directive | undefined {
  const reached = new Set(bodiesOf(invocation));
  for (const scope of reached) {
    const orphan = directivesIn(scope).find((directive) =>
      /^(do|sections|single|workshare|barrier|master|masked)$/.test(wordsOf(directive)[0] ?? ''),
    );
    if (orphan) return orphan;
    for (const callee of calleesOf(scope)) reached.add(callee);
  }
  return undefined;
}

const marksDeviceCode = (directive: ir.Directive): boolean => /^(routine|declare target)/.test(phraseOf(directive));

const hasDeferredLength = (symbol: FortranSymbol): boolean => declaredLengthOf(symbol)?.length.kind === 'range';

function findCallHazard({ loop, scope }: CountedLoop, model: Model): Obstacle | undefined {
  for (const invocation of listInvocations(loop, scope)) {
    const { node, callees } = invocation;
    if (model === 'do-concurrent') {
      if (isDeclaredPure(invocation) === 'no' || callees.some(({ procedure }) => !procedure)) {
        return objectTo(node, 'calls a procedure that is not declared PURE, which DO CONCURRENT forbids.');
      }
      continue;
    }
    if (callees.some(({ procedure }) => procedure?.result && hasDeferredLength(procedure.result))) {
      return objectTo(node, 'returns a string of deferred length, which gfortran keeps where all threads share it.');
    }
    const orphan = findOrphan(invocation);
    if (orphan) return objectTo(orphan, 'is reached from the loop, and would bind to its new parallel region.');
    const sentinel = model === 'openacc' ? '$acc' : '$omp';
    const isOnHost = (body: Scope): boolean =>
      !directivesIn(body).some((one) => one.sentinel === sentinel && marksDeviceCode(one));
    if (model !== 'openmp' && bodiesOf(invocation).some(isOnHost)) {
      return objectTo(
        node,
        `calls a procedure that the device doesn't have. Inline it, or give it \`${model === 'openacc' ? '!$acc routine seq' : '!$omp declare target'}\`.`,
      );
    }
  }
  return undefined;
}

function findDataHazard({ loop, scope }: CountedLoop, model: Model): Obstacle | undefined {
  if (model === 'do-concurrent') return undefined;
  for (const { node, storage } of effectsOf(loop.body, scope).accesses) {
    const { root } = storage;
    if (isThreadPrivate(root)) return objectTo(node, `uses \`${root.name}\`, of which each thread has its own copy.`);
    if (hasDeferredLength(root))
      return objectTo(node, 'is a string of deferred length, which gfortran loses on the way into a parallel region.');
    if (root.isResult && hasAttribute(root, 'allocatable') === 'yes' && shapeOf(root)?.form === 'scalar') {
      return objectTo(
        node,
        'uses an allocatable scalar result, which gfortran loses on the way out of a parallel region.',
      );
    }
    if (model === 'openmp') continue;
    if (shapeOf(root)?.form === 'assumed-size')
      return objectTo(node, `uses \`${root.name}\`, whose size is not declared, so it can't be copied to the device.`);
    const { derived, isPolymorphic } = typeOfSymbol(root) ?? {};
    const isDeep =
      isPolymorphic ||
      (derived && ['allocatable', 'pointer'].some((attribute) => hasComponentWith(derived, attribute) === 'yes'));
    if (isDeep)
      return objectTo(
        node,
        `uses \`${root.name}\`, whose parts lie elsewhere in memory and would not be copied to the device.`,
      );
  }
  return undefined;
}

function findContextHazard(analysis: Analysis, { loop, scope }: CountedLoop, model: Model): Obstacle | undefined {
  if (model === 'do-concurrent') return undefined;
  const unit = unitScopeOf(scope);
  if (procedureOfScope(unit)?.isPure)
    return objectTo(
      loop.head,
      'stands in a pure procedure, where no parallel region may start. Use the model `do-concurrent`.',
    );
  const routine = directivesIn(unit).find(
    (directive) => marksDeviceCode(directive) && findAll(directive, 'name').length === 0,
  );
  if (routine) return objectTo(routine, 'makes this procedure part of parallel code already.');
  const critical = ancestorsOf(analysis, loop).find(({ kind }) => kind === 'image-construct');
  return critical && objectTo(loop.head, 'stands in a CRITICAL or CHANGE TEAM construct.');
}

/** Several declarations are taken to be the branches of one `#if`. */
function isDeclaredWherever(analysis: Analysis, symbol: FortranSymbol, loop: ir.Do): boolean {
  const [only, other] = declarersOf(symbol, 'declaration');
  if (!only || other || analysis.fileOf(only.statement) !== analysis.fileOf(loop)) return true;
  return isBuiltWhenever(analysis, only.statement, loop);
}

/** Why the variable can't stand in a clause, as the rest of a sentence. */
export function whyUnlistable(
  analysis: Analysis,
  loop: ir.Do,
  symbol: FortranSymbol,
  model: Model,
): string | undefined {
  if (symbol.category === 'associate' || hasAttribute(symbol, 'pointer') === 'yes')
    return 'is another name for a variable';
  if (model === 'do-concurrent') return undefined;
  if (hasRole(symbol, 'namelist-member')) return 'belongs to a namelist';
  if (hasRole(symbol, 'equivalence')) return 'is in an EQUIVALENCE';
  if (hasAttribute(symbol, 'optional') === 'yes') return 'may be absent';
  if (isThreadPrivate(symbol)) return 'is THREADPRIVATE';
  if (shapeOf(symbol)?.form === 'assumed-size') return 'has no declared size';
  if (model !== 'openmp' && hasAttribute(symbol, 'allocatable') === 'yes') return 'is allocatable';
  if (!isDeclaredWherever(analysis, symbol, loop)) return 'is not declared in every build';
  const size =
    constantBoundsOf(symbol)?.reduce((total, { lower = 1, upper = lower }) => total * (upper - lower + 1), 1) ?? 1;
  return size > LARGEST_COPY ? `has ${size} elements, too many for a thread's stack` : undefined;
}

function whyUnsupported(role: VariableRole, model: Model): string | undefined {
  if (model === 'openmp' || role.kind === 'private') return undefined;
  if (role.kind === 'induction')
    return 'grows from turn to turn. Work it out from the index, or use the model `openmp`';
  if (model === 'openmp-target') return undefined;
  if (role.kind !== 'reduction')
    return "keeps the last turn's value after the loop, which only the OpenMP models can express";
  if (model === 'do-concurrent')
    return "is a reduction, which DO CONCURRENT can't express before Fortran 2023. Use another model";
  return role.isArray ? 'is an array reduction. Use an OpenMP model' : undefined;
}

export function findHazard(
  analysis: Analysis,
  counted: CountedLoop,
  roles: readonly VariableRole[],
  model: Model,
): Obstacle | undefined {
  for (const role of roles) {
    const isHidden =
      role.kind === 'reduction' && /^\w/.test(role.operator) && !isIntrinsicAvailable(role.operator, counted.scope);
    const why = isHidden
      ? `needs a reduction with \`${role.operator}\`, but that name means something else here`
      : whyUnsupported(role, model);
    if (why) return { reason: `\`${role.symbol.name}\` ${why}.` };
  }
  for (const symbol of [counted.index, ...roles.map((role) => role.symbol)]) {
    const why = whyUnlistable(analysis, counted.loop, symbol, model);
    if (why) return { reason: `Each turn needs its own \`${symbol.name}\`, but that ${why}.` };
  }
  return (
    findContextHazard(analysis, counted, model) ?? findCallHazard(counted, model) ?? findDataHazard(counted, model)
  );
}
