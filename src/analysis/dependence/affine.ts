// Sums of integer variables, and what is known about those variables.

export interface Variable {
  readonly id: number;
  /** How many of the region's loops stand around the place that sets it. At 0 it has one value throughout. */
  readonly depth: number;
  /** A `free` one takes every value that its facts allow: an index, or an element of a section. */
  readonly sort: 'free' | 'opaque';
  /** They hold wherever the variable has a value. */
  readonly facts: Constraint[];
  /** It is `stride * factor`, and the stride is the same throughout. */
  readonly product?: { readonly stride: Affine; readonly factor: Affine };
  /** It counts the turns of the loop with this index, so it differs wherever that does. */
  counts?: Variable;
  twin?: Variable;
}

export interface Affine {
  readonly constant: number;
  /** No coefficient is zero. */
  readonly terms: ReadonlyMap<Variable, number>;
}

/** `form >= 0`, or `form == 0`. */
export interface Constraint {
  readonly form: Affine;
  readonly isEquality?: boolean;
}

let variableCount = 0;

export function createVariable(sort: Variable['sort'], depth: number, product?: Variable['product']): Variable {
  return { id: ++variableCount, depth, sort, facts: [], product, counts: undefined, twin: undefined };
}

export const constant = (value: number): Affine => ({ constant: value, terms: new Map() });
export const formOf = (variable: Variable): Affine => ({ constant: 0, terms: new Map([[variable, 1]]) });
export const constantOf = (form: Affine): number | undefined => (form.terms.size === 0 ? form.constant : undefined);

/** `first + factor * second` */
export function add(first: Affine, second: Affine, factor = 1): Affine {
  const terms = new Map(first.terms);
  for (const [variable, coefficient] of second.terms) {
    const sum = (terms.get(variable) ?? 0) + factor * coefficient;
    if (sum === 0) terms.delete(variable);
    else terms.set(variable, sum);
  }
  return { constant: first.constant + factor * second.constant, terms };
}

export const subtract = (first: Affine, second: Affine): Affine => add(first, second, -1);
export const scale = (form: Affine, factor: number): Affine => add(constant(0), form, factor);
const shift = (form: Affine, amount: number): Affine => ({ ...form, constant: form.constant + amount });

export const atLeast = (larger: Affine, smaller: Affine): Constraint => ({ form: subtract(larger, smaller) });
export const exceeds = (larger: Affine, smaller: Affine): Constraint => atLeast(larger, shift(smaller, 1));
export const equal = (first: Affine, second: Affine): Constraint => ({
  form: subtract(first, second),
  isEquality: true,
});

/** The ways in which a constraint can fail. */
export function negate({ form, isEquality }: Constraint): Constraint[] {
  const below = exceeds(constant(0), form);
  return isEquality ? [below, exceeds(form, constant(0))] : [below];
}

export function substitute(form: Affine, variable: Variable, value: Affine): Affine {
  const coefficient = form.terms.get(variable);
  return coefficient ? add(add(form, formOf(variable), -coefficient), value, coefficient) : form;
}

export function depthOf({ terms }: Affine): number {
  let deepest = 0;
  for (const { depth } of terms.keys()) deepest = Math.max(deepest, depth);
  return deepest;
}

/** The variables of the forms, and those that their facts speak of. */
export function variablesBehind(forms: readonly Affine[]): Set<Variable> {
  const variables = new Set(forms.flatMap(({ terms }) => [...terms.keys()]));
  for (const { facts } of variables) {
    for (const { form } of facts) for (const variable of form.terms.keys()) variables.add(variable);
  }
  return variables;
}

export const factsBehind = (forms: readonly Affine[]): Constraint[] =>
  [...variablesBehind(forms)].flatMap(({ facts }) => facts);

export const twinOf = (variable: Variable): Variable =>
  (variable.twin ??= createVariable(variable.sort, variable.depth));

/** The form as another turn sees it, which has the outermost `sharedDepth` loops in common with this one. */
export function inOtherTurn(form: Affine, sharedDepth = 0): Affine {
  const terms = new Map<Variable, number>();
  for (const [variable, coefficient] of form.terms) {
    terms.set(variable.depth > sharedDepth ? twinOf(variable) : variable, coefficient);
  }
  return { constant: form.constant, terms };
}

export const keyOfForm = ({ constant, terms }: Affine): string =>
  [constant, ...[...terms].map(([{ id }, coefficient]) => `${coefficient}v${id}`).sort()].join();
