// Whether a turn of a loop reads only those elements of a variable that it has itself written before.
import { append, memoise, obtain } from '../memo.ts';
import type { FortranSymbol } from '../symbol.ts';
import * as affine from './affine.ts';
import type { Constraint, Variable } from './affine.ts';
import { factsAround, pairSubscripts } from './directions.ts';
import { countCommonLevels, subscriptsOf, type Choice, type Reference, type Region } from './reference.ts';
import { mayHold } from './solver.ts';

/** Bounds on the search for one read. Past them it counts as not covered. */
const MOST_WRITES = 64;
const MOST_GAPS = 16;

export const referencesByVariable = memoise((region: Region): ReadonlyMap<FortranSymbol, readonly Reference[]> => {
  const byRoot = new Map<FortranSymbol, Reference[]>();
  for (const reference of region.references) {
    if (reference.access) append(byRoot, reference.access.storage.root, reference);
  }
  return byRoot;
});

/** Whether the write sets whole elements of the sort that the read takes. */
function hasFittingParts({ elements: written, access }: Reference, { elements: read }: Reference): boolean {
  if (!access?.defines || !written?.isComplete || written.substring || written.base !== read?.base) return false;
  return written.parts.every(({ key, subscripts }, position) => {
    const other = read.parts[position];
    return other?.key === key && (!subscripts || subscripts.length === other.subscripts?.length);
  });
}

/** Constraints that hold just when some value of the variable meets the given ones. */
function projectOut(constraints: readonly Constraint[], variable: Variable): Constraint[] | undefined {
  const coefficientIn = ({ form }: Constraint): number => form.terms.get(variable) ?? 0;
  const equation = constraints.find((one) => one.isEquality && Math.abs(coefficientIn(one)) === 1);
  if (equation) {
    const value = affine.add(affine.formOf(variable), equation.form, -coefficientIn(equation));
    return constraints.map((one) => ({ ...one, form: affine.substitute(one.form, variable, value) }));
  }
  if (constraints.some((one) => Math.abs(coefficientIn(one)) > 1)) return undefined;
  const [uppers = [], others = [], lowers = []] = [-1, 0, 1].map((sign) =>
    constraints.filter((one) => coefficientIn(one) === sign),
  );
  return [
    ...others,
    ...lowers.flatMap((lower) => uppers.map((upper) => ({ form: affine.add(lower.form, upper.form) }))),
  ];
}

/**
 * When the write has set the read's element, if no choice leads past it. The two share `shared` loops, and with
 * `isEarlierTurn` the write is that of an earlier turn of the next one.
 */
function findCondition(
  write: Reference,
  read: Reference,
  shared: number,
  isEarlierTurn: boolean,
): Constraint[] | undefined {
  const own = write.levels.slice(shared);
  if (own.some(({ isInterrupted, step }) => isInterrupted || !step)) return undefined;
  const forms = [...own.map(({ variable }) => affine.formOf(variable)), ...subscriptsOf(write)];
  const variables = [...affine.variablesBehind(forms)].filter(({ depth }) => depth > shared);
  if (variables.some(({ sort }) => sort === 'opaque')) return undefined;

  const rename = (form: affine.Affine): affine.Affine => affine.inOtherTurn(form, shared);
  let constraints: Constraint[] | undefined = [
    ...variables.flatMap(({ facts }) => facts.map((fact) => ({ ...fact, form: rename(fact.form) }))),
    ...pairSubscripts(write, read).map(([written, taken]) => affine.equal(rename(written), taken)),
  ];
  if (isEarlierTurn && own[0]) {
    const now = affine.scale(affine.formOf(own[0].variable), Math.sign(own[0].step ?? 1));
    constraints.push(affine.exceeds(now, rename(now)));
  }
  for (const variable of variables) constraints &&= projectOut(constraints, affine.twinOf(variable));
  return constraints?.filter(
    ({ form, isEquality }) => form.terms.size > 0 || (isEquality ? form.constant !== 0 : form.constant < 0),
  );
}

/** Whether every way through the constructs takes one of these paths. */
function isExhaustive(paths: readonly (readonly Choice[])[]): boolean {
  if (paths.some((path) => path.length === 0)) return true;
  const byConstruct = new Map<unknown, (readonly Choice[])[]>();
  for (const path of paths) append(byConstruct, path[0]?.construct, path);
  return [...byConstruct.values()].some((within) => {
    const branches = Array.from({ length: within[0]?.[0]?.branchCount ?? 1 }, (_, branch) =>
      within.filter(([first]) => first?.branch === branch).map((path) => path.slice(1)),
    );
    return branches.every((rests) => rests.length > 0 && isExhaustive(rests));
  });
}

/** The choices on the way to the write that reaching the read has not already made. */
function listOpenChoices(write: Reference, read: Reference, shared: number): readonly Choice[] | undefined {
  const open = write.choices.findIndex((choice, index) => choice.depth > shared || choice !== read.choices[index]);
  if (open < 0) return [];
  const first = write.choices[open];
  const isOtherBranch = first && first.depth <= shared && first.construct === read.choices[open]?.construct;
  return isOtherBranch ? undefined : write.choices.slice(open);
}

/** The conditions under which each write, or each set of writes in all branches, has set the read's element. */
function* findConditions(writes: readonly Reference[], read: Reference, depth: number): Generator<Constraint[]> {
  const pathsByForm = new Map<string, (readonly Choice[])[]>();
  for (const write of writes) {
    if (!hasFittingParts(write, read)) continue;
    const common = countCommonLevels(write, read);
    const precedes = write.position < read.position && write.statement !== read.statement;
    for (let shared = precedes ? common : common - 1; shared >= depth; shared--) {
      const choices = listOpenChoices(write, read, shared);
      const condition = choices && findCondition(write, read, shared, shared < common);
      if (!choices || !condition) continue;
      // A choice within the write's own loops may differ from turn to turn, so all its branches must write alike.
      const varies = choices.some((choice) => choice.depth > shared);
      const forms = varies
        ? [...write.levels.map(({ variable }) => affine.formOf(variable)), ...subscriptsOf(write)]
        : [];
      const spelled = condition.map(({ form, isEquality }) => `${affine.keyOfForm(form)} ${isEquality}`).sort();
      const paths = obtain(
        pathsByForm,
        [shared, shared < common, ...spelled, ...forms.map(affine.keyOfForm)].join('|'),
        () => [],
      );
      paths.push(choices);
      if (isExhaustive(paths)) yield condition;
    }
  }
}

function isCovered(region: Region, read: Reference, writes: readonly Reference[], depth: number): boolean {
  let gaps = [[...factsAround(read), ...region.factsOfBounds(read)]];
  for (const condition of findConditions(writes, read, depth)) {
    const failures = condition.flatMap(affine.negate);
    const remaining = gaps.flatMap((gap) => failures.map((failure) => [...gap, failure])).filter(mayHold);
    if (remaining.length === 0) return true;
    if (remaining.length <= MOST_GAPS) gaps = remaining;
  }
  return false;
}

/** The first read that may see a value from before its own turn of the region's first `depth` loops. */
export function findExposedRead(region: Region, symbol: FortranSymbol, depth = 1): Reference | undefined {
  const references = (referencesByVariable(region).get(symbol) ?? []).filter(({ levels }) => levels.length >= depth);
  const writes = references.filter(({ mode }) => mode === 'write');
  let passed = 0;
  return references.find((reference) => {
    if (reference.mode === 'write') passed++;
    if (reference.mode !== 'read') return false;
    // The first writes often fill a work array, and the nearest ones set a scalar.
    const nearest = writes.slice(Math.max(0, passed - MOST_WRITES / 2), passed).reverse();
    const candidates = new Set([
      ...nearest,
      ...writes.slice(0, MOST_WRITES / 4),
      ...writes.slice(passed, passed + MOST_WRITES / 4),
    ]);
    return !region.isStructured || !isCovered(region, reference, [...candidates], depth);
  });
}
