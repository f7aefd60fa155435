// Whether linear constraints have a solution in integers. Equations are solved exactly, which includes the GCD test.
// Inequalities go through Fourier-Motzkin elimination, which proves all that Banerjee's bounds prove.
import { constant, negate, type Affine, type Constraint, type Variable } from './affine.ts';

export interface Bounds {
  readonly lower: number;
  readonly upper: number;
}

/** The constant, the coefficient of the measured value, then one coefficient for each variable. */
type Row = number[];

const MEASURED = 1;
const FIRST_VARIABLE = 2;
const UNBOUNDED: Bounds = { lower: -Infinity, upper: Infinity };

/** Past these the answer is "there may be a solution". Products of two such numbers are still exact. */
const LARGEST_COEFFICIENT = 2 ** 20;
const LARGEST_CONSTANT = 2 ** 32;
const MOST_ROWS = 400;

const at = (row: Row, column: number): number => row[column] ?? 0;

function findCommonDivisor(row: Row): number {
  let divisor = 0;
  for (let column = MEASURED; column < row.length && divisor !== 1; column++) {
    let other = Math.abs(at(row, column));
    while (other !== 0) {
      const remainder = divisor % other;
      divisor = other;
      other = remainder;
    }
  }
  return divisor;
}

function isTooLarge(row: Row): boolean {
  for (let column = MEASURED; column < row.length; column++) {
    if (Math.abs(at(row, column)) > LARGEST_COEFFICIENT) return true;
  }
  return Math.abs(at(row, 0)) > LARGEST_CONSTANT;
}

function findSmallestColumn(row: Row): number {
  let best = 0;
  for (let column = FIRST_VARIABLE; column < row.length; column++) {
    const size = Math.abs(at(row, column));
    if (size > 0 && (best === 0 || size < Math.abs(at(row, best)))) best = column;
  }
  return best;
}

/** Takes one variable out of `others`, by Euclid's algorithm on the columns. */
function solveEquation(equation: Row, others: readonly Row[]): 'solved' | 'impossible' | 'too-large' {
  const divisor = findCommonDivisor(equation);
  if (divisor === 0) return at(equation, 0) === 0 ? 'solved' : 'impossible';
  if (at(equation, 0) % divisor !== 0) return 'impossible';
  const row = equation.map((value) => value / divisor);
  for (;;) {
    if (isTooLarge(row) || others.some(isTooLarge)) return 'too-large';
    const pivot = findSmallestColumn(row);
    const isUnit = Math.abs(at(row, pivot)) === 1;
    const quotients = row.map((value, column) =>
      column === pivot && !isUnit ? 0 : Math.trunc(value / at(row, pivot)),
    );
    for (const other of [...others, row]) {
      const factor = at(other, pivot);
      if (factor !== 0)
        quotients.forEach((quotient, column) => (other[column] = at(other, column) - factor * quotient));
    }
    if (isUnit) return 'solved';
  }
}

/** Rounds each row to the integers, and adds it to `kept` if it says anything. False where one can't hold. */
function tighten(rows: readonly Row[], kept: Row[]): boolean {
  for (const given of rows) {
    const divisor = findCommonDivisor(given);
    if (divisor === 0 && at(given, 0) < 0) return false;
    const row = divisor > 1 ? given.map((value) => Math.floor(value / divisor)) : given;
    if (divisor === 0 || isTooLarge(row)) continue;
    const parallel = kept.findIndex((other) => other.every((value, column) => column === 0 || value === row[column]));
    if (parallel < 0) kept.push(row);
    else if (at(row, 0) < at(kept[parallel] ?? row, 0)) kept[parallel] = row;
  }
  return true;
}

/** The variable whose elimination makes the fewest rows. With unit coefficients on one side it loses nothing. */
function chooseColumn(rows: readonly Row[], width: number): number | undefined {
  let best: number | undefined;
  let leastCost = Infinity;
  for (let column = FIRST_VARIABLE; column < width && leastCost > 0; column++) {
    let [lowers, uppers, least, greatest] = [0, 0, 0, 0];
    for (const row of rows) {
      const coefficient = at(row, column);
      if (coefficient > 0) lowers++;
      if (coefficient < 0) uppers++;
      least = Math.min(least, coefficient);
      greatest = Math.max(greatest, coefficient);
    }
    const cost = lowers * uppers + (least < -1 && greatest > 1 ? MOST_ROWS : 0);
    if (lowers + uppers > 0 && cost < leastCost) [best, leastCost] = [column, cost];
  }
  return best;
}

/** What each lower bound on a variable and each upper bound say together. */
function combineBounds(rows: readonly Row[], column: number): Row[] {
  const combined: Row[] = [];
  const uppers = rows.filter((row) => at(row, column) < 0);
  for (const lower of rows.filter((row) => at(row, column) > 0)) {
    for (const upper of uppers) {
      combined.push(lower.map((value, index) => at(upper, index) * at(lower, column) - value * at(upper, column)));
    }
  }
  return combined;
}

function project(inequalities: readonly Row[], width: number): Bounds | undefined {
  let rows: Row[] = [];
  let added = inequalities;
  for (;;) {
    if (rows.length + added.length > MOST_ROWS) return UNBOUNDED;
    if (!tighten(added, rows)) return undefined;
    const column = chooseColumn(rows, width);
    if (column === undefined) break;
    added = combineBounds(rows, column);
    rows = rows.filter((row) => at(row, column) === 0);
  }
  const lower = 0 - (rows.find((row) => at(row, MEASURED) > 0)?.[0] ?? Infinity);
  const upper = 0 + (rows.find((row) => at(row, MEASURED) < 0)?.[0] ?? Infinity);
  return lower <= upper ? { lower, upper } : undefined;
}

/** Bounds on a form's value over all solutions. Undefined only where there is surely no solution. */
export function findBounds(constraints: readonly Constraint[], measured: Affine): Bounds | undefined {
  const columns = new Map<Variable, number>();
  for (const { terms } of [measured, ...constraints.map(({ form }) => form)]) {
    for (const variable of terms.keys())
      if (!columns.has(variable)) columns.set(variable, FIRST_VARIABLE + columns.size);
  }
  const width = FIRST_VARIABLE + columns.size;
  const toRow = (form: Affine): Row => {
    const row = new Array<number>(width).fill(0);
    row[0] = form.constant;
    for (const [variable, coefficient] of form.terms) row[columns.get(variable) ?? 0] = coefficient;
    return row;
  };
  const usable = constraints.map(({ form, isEquality }) => ({ row: toRow(form), isEquality }));
  const rowsOf = (wantsEquality: boolean): Row[] =>
    usable
      .filter(({ row, isEquality = false }) => isEquality === wantsEquality && !isTooLarge(row))
      .map(({ row }) => row);
  const equations = rowsOf(true);
  const atMost = toRow(measured).with(MEASURED, -1);
  const inequalities = [...rowsOf(false), atMost, atMost.map((value) => -value)];
  for (let equation = equations.pop(); equation; equation = equations.pop()) {
    const outcome = solveEquation(equation, [...equations, ...inequalities]);
    if (outcome !== 'solved') return outcome === 'impossible' ? undefined : UNBOUNDED;
  }
  return project(inequalities, width);
}

export const mayHold = (constraints: readonly Constraint[]): boolean =>
  findBounds(constraints, constant(0)) !== undefined;

export const implies = (facts: readonly Constraint[], claim: Constraint): boolean =>
  !negate(claim).some((failure) => mayHold([...facts, failure]));
