// The variables of a running program.
import { initialValuesOf, isSaved } from '../../../analysis/attributes.ts';
import { unitOf } from '../../../analysis/context.ts';
import { memoise } from '../../../analysis/memo.ts';
import { shapeOf } from '../../../analysis/shapes.ts';
import { hasRole, type FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOfSymbol } from '../../../analysis/types.ts';
import { unitName } from '../../../ir/kinds.ts';
import type { Expression, Unit } from '../../../ir/nodes.ts';
import {
  convert,
  countElements,
  createView,
  isArray,
  itemsOf,
  layOut,
  listOffsets,
  ProgramFailure,
  refuse,
  RunFault,
  toInteger,
  type Axis,
  type Value,
  type View,
} from './values.ts';

/** Told of each read and write of an element of an array, with the names of the procedures that are running. */
export type Observer = (array: object, offset: number, running: readonly string[]) => void;

type Variables = Map<FortranSymbol, View>;

const MOST_ACCESSES = 300_000;
const DEEPEST_CALL = 50;

const isStatic = memoise((symbol: FortranSymbol) => symbol.category === 'constant' || isSaved(symbol) === 'yes');
const ownerOf = memoise(({ scope }: FortranSymbol) => unitOf(scope.analysis, scope.node));

export class Memory {
  readonly #statics: Variables = new Map();
  readonly #frames: { readonly unit: Unit; readonly variables: Variables }[] = [];
  readonly #running: string[] = [];
  #accesses = 0;

  constructor(
    private readonly evaluate: (expression: Expression) => Value,
    private readonly observe?: Observer,
  ) {}

  /** Runs a unit with variables of its own. */
  enter<Result>(unit: Unit, run: () => Result): Result {
    if (this.#frames.push({ unit, variables: new Map() }) > DEEPEST_CALL) throw new RunFault('calls itself too often');
    this.#running.push(unitName(unit));
    const result = run();
    this.#frames.pop();
    this.#running.pop();
    return result;
  }

  /** Ends a run that goes on for too long. */
  spend(accesses: number): void {
    this.#accesses += accesses;
    if (this.#accesses > MOST_ACCESSES) throw new ProgramFailure('The program runs far too long. Does each loop end?');
  }

  variablesOf(symbol: FortranSymbol): Variables {
    if (isStatic(symbol)) return this.#statics;
    return this.#frames.findLast(({ unit }) => unit === ownerOf(symbol))?.variables ?? refuse();
  }

  /** A variable comes into being when it is first used. */
  find(symbol: FortranSymbol): View {
    const variables = this.variablesOf(symbol);
    const known = variables.get(symbol);
    if (known) return known;
    if (symbol.isDummy) throw new RunFault(`uses \`${symbol.name}\`, which the call does not pass`);
    if (shapeOf(symbol)?.form === 'deferred') throw new RunFault(`uses \`${symbol.name}\`, which is not allocated`);
    if ((['common', 'equivalence', 'data'] as const).some((role) => hasRole(symbol, role))) refuse();
    const view = this.allocate(symbol, this.#layOutDeclared(symbol));
    const [initial] = initialValuesOf(symbol);
    if (initial) this.write(view, this.evaluate(initial.expression));
    return view;
  }

  allocate(symbol: FortranSymbol, axes: readonly Axis[]): View {
    const view = createView(typeOfSymbol(symbol) ?? refuse(), axes);
    this.spend(view.cells.length);
    this.variablesOf(symbol).set(symbol, view);
    return view;
  }

  /** Gives a dummy argument the memory of the actual one, under its own bounds. */
  associate(dummy: FortranSymbol, actual: View): void {
    const { form, dimensions } = shapeOf(dummy) ?? refuse();
    const type = typeOfSymbol(dummy);
    if (type?.base !== actual.type.base || type.kind !== actual.type.kind) {
      throw new RunFault(`passes \`${dummy.name}\` an argument of another type`);
    }
    let axes = actual.axes;
    if (form === 'explicit' || form === 'assumed-size') {
      if (listOffsets(actual).some((offset, index) => offset !== actual.offset + index)) refuse();
      axes = this.#layOutDeclared(dummy, actual.cells.length - actual.offset);
    } else if (axes.length !== dimensions.length) {
      throw new RunFault(`passes \`${dummy.name}\` an argument of another rank`);
    } else if (form === 'assumed-shape') {
      axes = axes.map((axis, index) => ({ ...axis, lower: this.#evaluateBound(dimensions[index]?.lower, 1) }));
    }
    this.variablesOf(dummy).set(dummy, { ...actual, axes });
  }

  read(view: View): Value {
    const items = listOffsets(view).map((offset) => {
      this.#touch(view, offset);
      const item = view.cells[offset];
      if (item === undefined) throw new RunFault('is read before it has a value');
      return item;
    });
    return view.axes.length > 0 ? { extents: view.axes.map(({ extent }) => extent), items } : (items[0] ?? refuse());
  }

  write(view: View, value: Value): void {
    const items = itemsOf(value);
    if (isArray(value) && (value.extents.length !== view.axes.length || items.length !== countElements(view.axes))) {
      throw new RunFault('has different shapes on its two sides');
    }
    listOffsets(view).forEach((offset, index) => {
      this.#touch(view, offset);
      view.cells[offset] = convert(items[isArray(value) ? index : 0] ?? refuse(), view.type);
    });
  }

  #touch({ cells }: View, offset: number): void {
    this.spend(1);
    if (offset >= cells.length) throw new RunFault('goes past the end of the array that was passed');
    if (cells.length > 1) this.observe?.(cells, offset, this.#running);
  }

  #layOutDeclared(symbol: FortranSymbol, assumedSize = 0): Axis[] {
    const { dimensions } = shapeOf(symbol) ?? refuse();
    return layOut(
      dimensions.map(({ lower, upper }) => [this.#evaluateBound(lower, 1), this.#evaluateBound(upper, assumedSize)]),
    );
  }

  #evaluateBound(bound: Expression | undefined, otherwise: number): number {
    return bound && bound.kind !== 'star' ? toInteger(this.evaluate(bound)) : otherwise;
  }
}
