// Evaluates the expressions of a running program.
import type { Analysis } from '../../../analysis/analysis.ts';
import { hasAttribute } from '../../../analysis/attributes.ts';
import { resolveCall, soleCalleeOf } from '../../../analysis/calls.ts';
import { foldConstant } from '../../../analysis/constants.ts';
import { formOfApply } from '../../../analysis/designators.ts';
import { memoiseIn } from '../../../analysis/memo.ts';
import { definitionsOf } from '../../../analysis/procedures.ts';
import { rankOfSymbol } from '../../../analysis/ranks.ts';
import { symbolOf } from '../../../analysis/resolve.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOf } from '../../../analysis/types.ts';
import { keyOf, withoutKeyword } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { quote } from '../../../print/print-node.ts';
import { Memory, type Observer } from './memory.ts';
import { applyBinary, applyIntrinsic, applyUnary } from './operations.ts';
import {
  convert,
  countElements,
  createView,
  isArray,
  itemsOf,
  layOut,
  ProgramFailure,
  refuse,
  RunFault,
  toInteger,
  type Axis,
  type Scalar,
  type Value,
  type View,
} from './values.ts';

export function blame<Result>(node: ir.Node, run: () => Result): Result {
  try {
    return run();
  } catch (error) {
    throw error instanceof RunFault ? new ProgramFailure(`${quote(node)} ${error.message}.`) : error;
  }
}

const symbolOfName = memoiseIn((name: ir.Name, analysis: Analysis) => symbolOf(analysis, name));
const formOf = memoiseIn((apply: ir.Apply, analysis: Analysis) => formOfApply(apply, analysis.scopeOf(apply)));

const constantOf = memoiseIn(
  (expression: ir.Expression, analysis: Analysis) => foldConstant(expression, analysis.scopeOf(expression))?.value,
);

const valueOfLiteral = memoiseIn((literal: ir.Literal, analysis: Analysis): Scalar => {
  const { type, text } = literal;
  if (type === 'integer') return BigInt(text);
  if (type === 'logical') return /true/i.test(text);
  if (type === 'character') return text.slice(1, -1);
  if (type !== 'real') return refuse();
  return convert(Number(text.replace(/[dq]/i, 'e')), typeOf(literal, analysis.scopeOf(literal)) ?? refuse());
});

export class Evaluator {
  readonly memory: Memory;

  constructor(
    readonly analysis: Analysis,
    private readonly runBody: (unit: ir.Unit) => void,
    observe?: Observer,
  ) {
    this.memory = new Memory((expression) => this.evaluate(expression), observe);
  }

  symbolOf(expression: ir.Expression): FortranSymbol {
    return (expression.kind === 'name' ? symbolOfName(expression, this.analysis) : undefined) ?? refuse();
  }

  evaluate(expression: ir.Expression): Value {
    switch (expression.kind) {
      case 'literal':
        return valueOfLiteral(expression, this.analysis) ?? refuse();
      case 'parentheses':
        return this.evaluate(expression.inner);
      case 'keyword-argument':
        return keyOf(expression.keyword) === 'kind' ? this.evaluate(expression.value) : refuse();
      case 'unary':
        return applyUnary(expression.operator, this.evaluate(expression.operand));
      case 'operation': {
        const values = expression.operands.map((operand) => this.evaluate(operand));
        const { operators } = expression;
        return operators[0] === '**'
          ? values.reduceRight((exponent, base) => applyBinary('**', base, exponent))
          : values.reduce((left, right, index) => applyBinary(operators[index - 1] ?? '', left, right));
      }
      case 'array-constructor': {
        const items = this.evaluateList(expression.items);
        return { extents: [items.length], items };
      }
      case 'name':
      case 'apply':
        return blame(expression, () => {
          const constant = constantOf(expression, this.analysis);
          if (constant !== undefined) return constant;
          if (expression.kind === 'apply' && !this.#isVariable(expression)) return this.#callFunction(expression);
          return this.memory.read(this.locate(expression));
        });
      default:
        return refuse();
    }
  }

  evaluateInteger(expression: ir.Expression | undefined, otherwise = 1): number {
    return expression ? toInteger(this.evaluate(expression)) : otherwise;
  }

  /** The items of an array constructor or a PRINT. */
  evaluateList(items: readonly ir.Expression[]): Scalar[] {
    return items.flatMap((item) => {
      if (item.kind !== 'implied-do') return itemsOf(this.evaluate(item));
      const turns: Scalar[][] = [];
      const counter = this.count(item.control);
      while (!counter.next().done) turns.push(this.evaluateList(item.items));
      return turns.flat();
    });
  }

  /** Sets the index for each turn, and once more past the last. */
  *count(control: ir.LoopControl): Generator<void> {
    const start = this.evaluateInteger(control.start);
    const stop = this.evaluateInteger(control.stop);
    const step = this.#evaluateStep(control.step);
    const index = this.locate(control.index);
    for (let value = start; ; value += step) {
      this.memory.write(index, BigInt(value));
      if ((stop - value) * step < 0) return;
      yield;
    }
  }

  /** The memory that a variable, an element or a section stands for. */
  locate(designator: ir.Expression): View {
    if (designator.kind !== 'apply') return this.memory.find(this.symbolOf(designator));
    const array = this.locate(designator.target);
    if (designator.args.length !== array.axes.length) throw new RunFault('has the wrong number of subscripts');
    let { offset } = array;
    const axes: Axis[] = [];
    array.axes.forEach(({ lower, extent, stride }, position) => {
      const upper = lower + extent - 1;
      const subscript = designator.args[position];
      const range = subscript?.kind === 'range' ? subscript : undefined;
      const first = this.evaluateInteger(range ? range.lower : subscript, lower);
      const step = this.#evaluateStep(range?.stride);
      const count = range ? Math.max(0, Math.floor((this.evaluateInteger(range.upper, upper) - first) / step) + 1) : 1;
      const stray =
        count > 0 ? [first, first + (count - 1) * step].find((one) => one < lower || one > upper) : undefined;
      if (stray !== undefined) throw new RunFault(`has the subscript ${stray}, outside the bounds ${lower}:${upper}`);
      offset += (first - lower) * stride;
      if (range) axes.push({ lower: 1, extent: count, stride: stride * step });
    });
    return { ...array, offset, axes };
  }

  /** Runs a procedure of the workspace. A subroutine gives no value. */
  invoke(node: ir.Call | ir.Apply): Value | undefined {
    const callee = soleCalleeOf(resolveCall(node, this.analysis.scopeOf(node))) ?? refuse();
    const [procedure] = definitionsOf(callee.symbol) ?? [];
    if (!procedure) throw new RunFault('calls a procedure that the workspace lacks');
    const passed = callee.associations.flatMap(({ actual, dummy }) => {
      if (!dummy) throw new RunFault('passes an argument that the procedure does not take');
      const isCopied = !this.#isVariable(actual.expression) || hasAttribute(dummy, 'value') === 'yes';
      return { dummy, view: isCopied ? this.#copy(actual.expression) : this.locate(actual.expression) };
    });
    // The bounds of an array may depend on the scalars.
    passed.sort((one, other) => (rankOfSymbol(one.dummy) ?? 0) - (rankOfSymbol(other.dummy) ?? 0));
    const { unit, result } = procedure;
    return this.memory.enter(unit, () => {
      for (const { dummy, view } of passed) this.memory.associate(dummy, view);
      this.runBody(unit);
      return result && this.memory.read(this.memory.find(result));
    });
  }

  /** Gives an associate name the memory of its selector. */
  bind(name: ir.Name, selector: ir.Expression): void {
    const symbol = this.symbolOf(name);
    this.memory
      .variablesOf(symbol)
      .set(symbol, this.#isVariable(selector) ? this.locate(selector) : this.#copy(selector));
  }

  #isVariable(expression: ir.Expression): boolean {
    return expression.kind === 'apply'
      ? formOf(expression, this.analysis) === 'subscripts'
      : expression.kind === 'name';
  }

  #copy(expression: ir.Expression): View {
    const value = this.evaluate(expression);
    const type = typeOf(expression, this.analysis.scopeOf(expression)) ?? refuse();
    const view = createView(type, layOut(isArray(value) ? value.extents.map((extent) => [1, extent]) : []));
    this.memory.write(view, value);
    return view;
  }

  #evaluateStep(step: ir.Expression | undefined): number {
    const value = this.evaluateInteger(step);
    if (value === 0) throw new RunFault('has a step of zero');
    return value;
  }

  #callFunction(apply: ir.Apply): Value {
    const { category, key } = this.symbolOf(apply.target);
    if (category !== 'intrinsic') return this.invoke(apply) ?? refuse();
    const [first = refuse(), second] = apply.args;
    if (key === 'present' || key === 'allocated') {
      return this.memory.variablesOf(this.symbolOf(first)).has(this.symbolOf(first));
    }
    if (key !== 'size' && key !== 'lbound' && key !== 'ubound') {
      const args = apply.args.map((argument) => this.evaluate(argument));
      return applyIntrinsic(key, args);
    }
    const { axes } = this.#isVariable(first) ? this.locate(first) : this.#copy(first);
    if (!second) return key === 'size' ? BigInt(countElements(axes)) : refuse();
    const dimension = this.evaluateInteger(withoutKeyword(second));
    const { lower, extent } = axes[dimension - 1] ?? refuse();
    return BigInt({ size: extent, lbound: lower, ubound: lower + extent - 1 }[key]);
  }
}
