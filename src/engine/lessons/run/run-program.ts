// Runs a small program from its IR, so that a lesson can tell whether a student's edit kept what it prints.
import type { Analysis } from '../../../analysis/analysis.ts';
import { intentOf } from '../../../analysis/attributes.ts';
import { takesJump } from '../../../analysis/jumps.ts';
import { shapeOf } from '../../../analysis/shapes.ts';
import { baseNameOf } from '../../../analysis/symbol.ts';
import { isTrivia, unitType } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll, firstLineOf } from '../../../ir/walk.ts';
import { blame, Evaluator } from './evaluator.ts';
import type { Observer } from './memory.ts';
import { isArray, layOut, ProgramFailure, refuse, RunFault, toLogical, toNumber, type Scalar } from './values.ts';

/** Why a list of statements was left before its end. */
type Jump = ir.Label | ir.Exit | ir.Cycle | ir.Return;

class Stopped extends Error {}

export interface ProgramRun {
  /** The items of its PRINT and WRITE statements, without their formats. */
  readonly printed: readonly Scalar[];
  /** For each value, the item that printed it. */
  readonly printers: readonly ir.Expression[];
  /** Why it did not reach its end. */
  readonly failure?: string;
}

export function runProgram(analysis: Analysis, observe?: Observer): ProgramRun {
  const main = findAll(analysis.program, 'unit').find((unit) => unitType(unit) === 'program');
  if (!main) return { printed: [], printers: [], failure: 'There is no main program to run.' };
  const machine = new Machine(analysis, observe);
  const { printed, printers } = machine;
  try {
    machine.runMain(main);
  } catch (error) {
    if (error instanceof ProgramFailure) return { printed, printers, failure: error.message };
    if (!(error instanceof Stopped)) throw error;
  }
  return { printed, printers };
}

class Machine {
  readonly printed: Scalar[] = [];
  readonly printers: ir.Expression[] = [];
  readonly #evaluator: Evaluator;

  constructor(analysis: Analysis, observe?: Observer) {
    this.#evaluator = new Evaluator(analysis, (unit) => this.#runBody(unit), observe);
  }

  runMain(main: ir.Unit): void {
    blame(main, () => this.#evaluator.memory.enter(main, () => this.#runBody(main)));
  }

  #runBody(unit: ir.Unit): void {
    const jump = this.#runItems(unit.body);
    if (jump && jump.kind !== 'return' && !isJumpTo(jump, unit.end))
      throw new RunFault('has a jump that leads nowhere');
  }

  #runItems(items: readonly ir.Item[]): Jump | undefined {
    let position = 0;
    for (let item = items[0]; item; item = items[position]) {
      const current = item;
      const jump = blame(current, () => this.#run(current));
      const leavesItem = jump && (isJumpTo(jump, 'end' in item ? item.end : undefined) || isExitOf(item, jump));
      if (!jump || leavesItem) position += 1;
      else position = items.findIndex((one) => isJumpTo(jump, firstLineOf(one)));
      if (position < 0) return jump;
    }
    return undefined;
  }

  #run(item: ir.Item): Jump | undefined {
    if (isTrivia(item)) return undefined;
    const evaluator = this.#evaluator;
    evaluator.memory.spend(1);
    switch (item.kind) {
      case 'continue':
      case 'format':
        return undefined;
      case 'return':
      case 'exit':
      case 'cycle':
        return item;
      case 'goto':
        return item.target;
      case 'computed-goto':
        return item.targets[evaluator.evaluateInteger(item.selector) - 1];
      case 'arithmetic-if':
        return item.targets[Math.sign(toNumber(evaluator.evaluate(item.value))) + 1];
      case 'if-statement':
        return this.#holds(item.condition) ? this.#run(item.action) : undefined;
      case 'if':
        return this.#runItems(item.branches.find(({ head }) => this.#holds(head.condition))?.body ?? []);
      case 'select':
        return this.#runItems(this.#chooseCase(item)?.body ?? []);
      case 'block':
        return this.#runItems(item.body);
      case 'associate':
        for (const { name, selector } of item.head.associations) evaluator.bind(name ?? refuse(), selector);
        return this.#runItems(item.body);
      case 'do':
        return this.#runLoop(item);
      default:
        this.#act(item);
        return undefined;
    }
  }

  #act(item: ir.Item): void {
    const evaluator = this.#evaluator;
    switch (item.kind) {
      case 'assignment':
        return this.#assign(item);
      case 'call':
        evaluator.invoke(item);
        return;
      case 'allocation':
        return item.args.forEach((object) => this.#allocate(item.verb, object));
      case 'stop':
        throw new Stopped();
      case 'io':
        if (item.verb !== 'print' && item.verb !== 'write') refuse();
        return item.items.forEach((printer) => this.#print(printer));
      default:
        refuse();
    }
  }

  #print(printer: ir.Expression): void {
    for (const value of this.#evaluator.evaluateList([printer])) {
      this.printed.push(value);
      this.printers.push(printer);
    }
  }

  #holds(condition: ir.Expression | undefined): boolean {
    return !condition || toLogical(this.#evaluator.evaluate(condition));
  }

  #assign({ target, value: expression }: ir.Assignment): void {
    const evaluator = this.#evaluator;
    const symbol = evaluator.symbolOf(baseNameOf(target) ?? refuse());
    if (intentOf(symbol) === 'in' || symbol.category === 'constant') {
      throw new RunFault(`changes \`${symbol.name}\`, which is declared not to change`);
    }
    const value = evaluator.evaluate(expression);
    if (target.kind === 'name' && isArray(value) && shapeOf(symbol)?.form === 'deferred') {
      const axes = evaluator.memory.variablesOf(symbol).get(symbol)?.axes;
      const fits = axes?.map(({ extent }) => extent).join() === value.extents.join();
      if (!fits) evaluator.memory.allocate(symbol, layOut(value.extents.map((extent) => [1, extent])));
    }
    const view = blame(target, () => evaluator.locate(target));
    evaluator.memory.write(view, value);
  }

  #allocate(verb: ir.Allocation['verb'], object: ir.Expression): void {
    const evaluator = this.#evaluator;
    const symbol = evaluator.symbolOf(object.kind === 'apply' ? object.target : object);
    if (verb !== 'allocate') {
      evaluator.memory.variablesOf(symbol).delete(symbol);
      return;
    }
    const bounds = (object.kind === 'apply' ? object.args : []).map((bound): [number, number] => {
      const { lower, upper } = bound.kind === 'range' ? bound : { lower: undefined, upper: bound };
      return [evaluator.evaluateInteger(lower), evaluator.evaluateInteger(upper)];
    });
    evaluator.memory.allocate(symbol, layOut(bounds));
  }

  #chooseCase({ head, branches }: ir.Select): ir.Branch | undefined {
    const evaluator = this.#evaluator;
    const selector = evaluator.evaluateInteger(head.association.selector);
    const fits = (value: ir.Expression): boolean => {
      const { lower, upper } = value.kind === 'range' ? value : { lower: value, upper: value };
      return (
        evaluator.evaluateInteger(lower, -Infinity) <= selector &&
        selector <= evaluator.evaluateInteger(upper, Infinity)
      );
    };
    return (
      branches.find((branch) => branch.head.values.some(fits)) ??
      branches.find((branch) => branch.head.guard === 'case default')
    );
  }

  #runLoop(loop: ir.Do): Jump | undefined {
    const turns = this.#listTurns(loop.head.control);
    while (!turns.next().done) {
      const jump = this.#runItems(loop.body);
      const endsTurn = !jump || isJumpTo(jump, loop.end) || (jump.kind === 'cycle' && takesJump(loop, jump));
      if (!endsTurn) return jump;
    }
    return undefined;
  }

  *#listTurns(control: ir.DoHeading['control']): Generator<void> {
    if (control?.kind === 'loop-control') yield* this.#evaluator.count(control);
    else if (control?.kind === 'concurrent-control') yield* this.#listConcurrentTurns(control.ranges, control.mask);
    else {
      while (this.#holds(control?.condition)) {
        this.#evaluator.memory.spend(1);
        yield;
      }
    }
  }

  *#listConcurrentTurns([outer, ...inner]: readonly ir.LoopControl[], mask?: ir.Expression): Generator<void> {
    if (!outer) {
      if (this.#holds(mask)) yield;
      return;
    }
    const turns = this.#evaluator.count(outer);
    while (!turns.next().done) yield* this.#listConcurrentTurns(inner, mask);
  }
}

const isJumpTo = (jump: Jump, line: ir.Line | undefined): boolean =>
  jump.kind === 'label' && line !== undefined && 'label' in line && line.label === jump.value;

const isExitOf = (construct: ir.Item, jump: Jump): boolean => jump.kind === 'exit' && takesJump(construct, jump);
