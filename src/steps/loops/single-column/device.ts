// Which kernels can become OpenACC routines, and what else must then be made known to the device.
import type { Analysis } from '../../../analysis/analysis.ts';
import { commonBlockOf, hasAttribute } from '../../../analysis/attributes.ts';
import { directivesOf, isParallelDirective } from '../../../analysis/dependence/directives.ts';
import { lineOf } from '../../../analysis/context.ts';
import { wordsOf } from '../../../analysis/directive-words.ts';
import { effectsOf } from '../../../analysis/effects.ts';
import { listInvocations } from '../../../analysis/invocations.ts';
import { append, obtain } from '../../../analysis/memo.ts';
import { definitionsOf, procedureOfScope } from '../../../analysis/procedures.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { isModuleScope } from '../../../analysis/scope.ts';
import { storageOfSymbol } from '../../../analysis/storage.ts';
import { declarersOf, hasRole, type FortranSymbol } from '../../../analysis/symbol.ts';
import { isThreadPrivate } from '../../../analysis/thread-private.ts';
import * as build from '../../../ir/build.ts';
import { keyOf, unitName } from '../../../ir/kinds.ts';
import type { Directive, Item, Unit } from '../../../ir/nodes.ts';
import { findAll } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';
import { addDeclarations } from '../../support/declare.ts';
import { declines, weigh, type Obstacle } from '../../support/obstacles.ts';
import { findHiddenUse, objectTo } from '../nests.ts';
import { whyUnlistable } from '../parallelise/hazards.ts';
import { buildDirective } from './acc-directives.ts';
import { listHorizontalLoops, type Horizontal } from './horizontal.ts';
import { callsIn, directivesIn, isMarkedSequential, reachFrom, type CallSite, type Survey } from './survey.ts';
import type { KernelPlan } from './write-kernel.ts';

const isAcc = (directive: Directive, word: string): boolean =>
  directive.sentinel === '$acc' && wordsOf(directive)[0] === word;

const findRoutineDirective = (unit: Unit): Directive | undefined =>
  directivesIn(unit).find((one) => isAcc(one, 'routine') && !one.clauses[0]?.args);

export const isModuleVariable = (symbol: FortranSymbol): boolean =>
  symbol.category === 'variable' && isModuleScope(symbol.scope);

function isOnDevice({ scope: { node }, key }: FortranSymbol): boolean {
  const declares = node.kind === 'unit' ? directivesIn(node).filter((one) => isAcc(one, 'declare')) : [];
  return findAll(declares, 'name').some((name) => keyOf(name) === key);
}

/** The procedures that run for one column at a time, and so can have no vector loop of their own. */
function findSequential(analysis: Analysis, horizontal: Horizontal, { units }: Survey): Set<Unit> {
  const isInVectorLoop = ({ node }: CallSite): boolean => {
    const line = lineOf(analysis, node);
    return !!line && directivesOf(analysis, line).around.some((one) => wordsOf(one).includes('vector'));
  };
  const roots = units.flatMap((unit) => {
    const directives = directivesIn(unit);
    if (directives.some(isMarkedSequential)) return unit;
    const inColumns = listHorizontalLoops(horizontal, unit.body).flatMap((loop) => callsIn(analysis, loop));
    const inVectors = directives.length > 0 ? callsIn(analysis, unit).filter(isInVectorLoop) : [];
    return [...inColumns, ...inVectors].map(({ callee }) => callee);
  });
  return reachFrom(analysis, roots);
}

function findDataObstacle(context: StepContext, unit: Unit): Obstacle | undefined {
  for (const { node, storage } of effectsOf(unit, context.analysis.scopeOf(unit)).accesses) {
    const { root } = storage;
    const { name, cause } = root;
    if (commonBlockOf(root) !== undefined) return objectTo(node, `uses \`${name}\`, which is in a COMMON block.`);
    if (cause?.kind === 'missing-module') {
      const doubt = (): string => 'an imported name may be a variable that the device lacks';
      const obstacle = weigh(context, unit, { answer: 'unknown', cause, node }, doubt);
      if (obstacle) return obstacle;
    }
    if (!isModuleVariable(root) || isOnDevice(root)) continue;
    if (
      storageOfSymbol(root).isDynamic ||
      storage.isDynamic ||
      isThreadPrivate(root) ||
      !context.isSelected(root.scope.node)
    )
      return objectTo(node, `uses the module variable \`${name}\`, which needs an \`!$acc declare\` first.`);
  }
  return undefined;
}

function findLoopObstacle({ kernel, sections }: KernelPlan): Obstacle | undefined {
  const { context, horizontal, unit } = kernel;
  const { analysis } = context;
  if (sections.length > 0 && procedureOfScope(analysis.scopeOf(unit))?.isPure)
    return { reason: 'The routine is pure, which rules out loop directives.' };
  for (const { items, privates, reductions, control, scope } of sections) {
    const index = resolve(control.index, scope);
    for (const loop of listHorizontalLoops(horizontal, items)) {
      const hidden = findHiddenUse(context, { loop, control, index, scope: analysis.scopeOf(loop) });
      if (hidden) return hidden;
    }
    const [loop] = listHorizontalLoops(horizontal, items);
    for (const symbol of [index, ...privates, ...reductions.map((reduction) => reduction.symbol)]) {
      const why = isModuleVariable(symbol)
        ? 'belongs to a module'
        : loop && whyUnlistable(analysis, loop, symbol, 'openacc');
      if (why) return { reason: `Each column needs its own \`${symbol.name}\`, but that ${why}.` };
    }
  }
  return undefined;
}

export class DeviceCode {
  readonly #context: StepContext;
  readonly #plans: ReadonlyMap<Unit, KernelPlan>;
  readonly #sequential: ReadonlySet<Unit>;
  readonly #obstacles = new Map<Unit, Obstacle | undefined>();

  constructor(context: StepContext, horizontal: Horizontal, survey: Survey, plans: readonly KernelPlan[]) {
    this.#context = context;
    this.#plans = new Map(plans.map((plan) => [plan.kernel.unit, plan]));
    this.#sequential = findSequential(context.analysis, horizontal, survey);
  }

  /** Makes routines of the kernels and of all that they call. Returns the kernels whose loops are to be vector loops. */
  annotate(): Set<Unit> {
    const { analysis } = this.#context;
    const candidates = [...this.#plans.keys()].filter((unit) => unit.head && !this.#sequential.has(unit));
    const kernels = new Set(candidates.filter((unit) => !declines(this.#context, unit, this.#findObstacle(unit))));
    const routines = reachFrom(analysis, kernels);
    const isVector = (unit: Unit): boolean => {
      const directive = findRoutineDirective(unit);
      return kernels.has(unit) || (directive !== undefined && !isMarkedSequential(directive));
    };
    const levels = new Map<Unit, string>();
    for (const unit of routines) {
      if (findRoutineDirective(unit)) continue;
      const level = [...reachFrom(analysis, [unit])].some(isVector) ? 'vector' : 'seq';
      levels.set(unit, level);
      this.#declare(unit, ['routine', level]);
    }
    this.#declareInCallers(levels);
    this.#declareModuleVariables(kernels);
    return kernels;
  }

  #findObstacle(kernel: Unit): Obstacle | undefined {
    for (const unit of reachFrom(this.#context.analysis, [kernel])) {
      const obstacle = obtain(this.#obstacles, unit, () => this.#findOwnObstacle(unit));
      if (obstacle)
        return { ...obstacle, reason: `${obstacle.reason} So \`${unitName(kernel)}\` gets no OpenACC directives.` };
    }
    return undefined;
  }

  #findOwnObstacle(unit: Unit): Obstacle | undefined {
    const routine = findRoutineDirective(unit);
    if (routine) {
      const fits = isMarkedSequential(routine) || (!this.#sequential.has(unit) && wordsOf(routine).includes('vector'));
      return fits ? undefined : objectTo(routine, "asks for parallelism that its caller can't spare.");
    }
    const parallel = directivesIn(unit).find(isParallelDirective);
    if (parallel) return objectTo(parallel, "can't stand in a routine that runs on the device.");
    if (!this.#context.isSelected(unit))
      return {
        reason: `\`${unitName(unit)}\` would have to run on the device too, but is not among the chosen routines.`,
      };
    const plan = this.#sequential.has(unit) ? undefined : this.#plans.get(unit);
    return findDataObstacle(this.#context, unit) ?? (plan && findLoopObstacle(plan));
  }

  #declare(unit: Unit, words: Parameters<typeof buildDirective>[2], ahead: readonly Item[] = []): void {
    const context = this.#context;
    addDeclarations(context, unit, [...ahead, buildDirective(context, context.analysis.scopeOf(unit), words)]);
  }

  /** A caller learns of an external routine's parallelism from its interface block, or from a directive that names it. */
  #declareInCallers(levels: ReadonlyMap<Unit, string>): void {
    const { analysis, units } = this.#context;
    const told = new Set<object>();
    for (const caller of levels.size > 0 ? units : []) {
      for (const { callees } of listInvocations(caller, analysis.scopeOf(caller))) {
        for (const { symbol } of callees) {
          const [body] = definitionsOf(symbol) ?? [];
          const level = body && analysis.parentOf(body.unit)?.kind === 'file' ? levels.get(body.unit) : undefined;
          if (!level || told.has(symbol)) continue;
          told.add(symbol);
          this.#tell(caller, symbol, level, told);
        }
      }
    }
  }

  #tell(caller: Unit, symbol: FortranSymbol, level: string, told: Set<object>): void {
    const block = declarersOf(symbol, 'interface-body')[0]?.statement;
    if (block?.kind === 'unit') {
      if (!told.has(block) && !findRoutineDirective(block)) this.#declare(block, ['routine', level]);
      told.add(block);
      return;
    }
    const isNamed = findAll(directivesIn(caller), 'name').some((name) => keyOf(name) === symbol.key);
    if (isNamed || symbol.cause || symbol.scope.node !== caller || hasRole(symbol, 'procedure')) return;
    const external = build.attributeStatement('external', [symbol.name]);
    const ahead = hasAttribute(symbol, 'external') === 'no' ? [external] : [];
    this.#declare(caller, [{ clause: 'routine', names: [symbol.name] }, level], ahead);
  }

  #declareModuleVariables(kernels: ReadonlySet<Unit>): void {
    const { analysis } = this.#context;
    const accesses = [...kernels].flatMap((unit) => effectsOf(unit, analysis.scopeOf(unit)).accesses);
    const byModule = new Map<Unit, string[]>();
    for (const symbol of new Set(accesses.map(({ storage }) => storage.root))) {
      const { node } = symbol.scope;
      if (node.kind === 'unit' && isModuleVariable(symbol) && !isOnDevice(symbol)) append(byModule, node, symbol.name);
    }
    for (const [module, names] of byModule) {
      this.#declare(module, ['declare', { clause: 'create', names }]);
      this.#context.warn(
        module,
        `The device now has its own copy of \`${names.join('`, `')}\`. Device code that this step did not annotate needs an \`!$acc update device\` first.`,
      );
    }
  }
}
