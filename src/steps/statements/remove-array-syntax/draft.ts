// The new variables of one expansion. Nothing is declared until the expansion is accepted.
import type { Analysis } from '../../../analysis/analysis.ts';
import { effectsOf, findCapturedName, mayChange } from '../../../analysis/effects.ts';
import { findFreeName } from '../../../analysis/fresh-names.ts';
import { isBuiltWhenever } from '../../../analysis/guards.ts';
import { hasIncluder } from '../../../analysis/includes.ts';
import { memoise, obtain } from '../../../analysis/memo.ts';
import { scopeInside, unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import { specificationOf } from '../../../analysis/specification.ts';
import * as build from '../../../ir/build.ts';
import { structureKey } from '../../../ir/equality.ts';
import { unitType } from '../../../ir/kinds.ts';
import type { Association, Declaration, Expression, Name, SourceFile, TypeSpec } from '../../../ir/nodes.ts';
import { findAll, linesOf } from '../../../ir/walk.ts';
import { inCase } from '../../../print/habits.ts';
import { followsDoctorNorm } from './index-habits.ts';
import { isPresumedHarmless, siteAt, type Place, type RankedSite } from './place.ts';

export interface Variable {
  readonly name: string;
  readonly spec: TypeSpec;
  readonly rank: number;
  readonly isAllocatable: boolean;
  /** It is declared in a BLOCK around the loops, rather than in the unit. */
  readonly isLocal: boolean;
}

export function declare({ name, spec, rank, isAllocatable }: Variable): Declaration {
  const shape = rank > 0 ? build.wholeRanges(rank) : undefined;
  return build.declaration(spec, [build.entity(name, shape)], isAllocatable ? [build.attribute('allocatable')] : []);
}

const signatureOf = (variable: Variable): string => structureKey(declare({ ...variable, name: '' }));

/** A name means one thing throughout a unit, so that expansions can share their variables. */
const variablesOf = memoise<Scope, Map<string, Variable>>(() => new Map());
const innerScopes = memoise<Scope, Map<string, Scope>>(() => new Map());

/** The scope as it will be once the variables are declared. */
export function scopeWith(variables: readonly Variable[], scope: Scope): Scope {
  if (variables.length === 0) return scope;
  const key = variables.map(({ name, isAllocatable }) => `${name} ${isAllocatable}`).join();
  return obtain(innerScopes(scope), key, () => scopeInside(build.block(variables.map(declare), []), scope));
}

const usesOpenMp = memoise((file: SourceFile): boolean =>
  linesOf(file).some((line) => line.kind === 'directive' && line.sentinel === '$omp'),
);

const isForInclusion = (file: SourceFile, analysis: Analysis): boolean =>
  /\.(h|fh|inc)$/i.test(file.name) || hasIncluder(analysis, file);

const DOCTOR_PREFIXES: Readonly<Record<string, string>> = { integer: 'i', logical: 'll', character: 'cl', type: 'yl' };

export class Draft {
  readonly place: Place;
  readonly variables: Variable[] = [];
  readonly needsOwnIndices: boolean;
  readonly #needsOwnTemporaries: boolean;
  readonly #unit: Scope;
  readonly #inUse = new Set<string>();
  readonly #arrays = new Map<string, number>();
  readonly #countedFromOne = new Set<string>();
  readonly #associations: Association[] = [];
  #site: RankedSite | undefined;

  constructor(place: Place) {
    this.place = place;
    this.#unit = unitScopeOf(place.scope);
    const { node, file } = this.#unit;
    const { isParallel, sharesIndices } = place.surroundings;
    const savesAll = specificationOf(this.#unit).defaults.has('save');
    // Statements that another file includes have no place for declarations.
    const isIncluded =
      node.kind === 'unit' && unitType(node) === 'fragment' && isForInclusion(file, place.context.analysis);
    this.needsOwnIndices = sharesIndices || isIncluded || (savesAll && usesOpenMp(file));
    this.#needsOwnTemporaries = isParallel || isIncluded || savesAll;
  }

  /** Knows the names that were added so far. */
  get site(): RankedSite {
    if (this.#site) return this.#site;
    // An array that is allocated from 1 has the bounds of an assumed-shape one.
    const asSeen = this.variables.map((variable) =>
      this.#countedFromOne.has(variable.name) ? { ...variable, isAllocatable: false } : variable,
    );
    const declared = scopeWith(asSeen, this.place.scope);
    const associations = [...this.#associations];
    const scope =
      associations.length > 0 ? scopeInside({ kind: 'associate-heading', associations }, declared) : declared;
    return (this.#site = siteAt(this.place, scope, this.#arrays));
  }

  get scope(): Scope {
    return this.site.scope;
  }

  /** Whether the statement leaves the value of the expression alone. */
  holdsStill(expression: Expression): boolean {
    const { scope, statement } = this.place;
    const verdict = mayChange(expression, scope, effectsOf(statement, scope));
    return verdict.answer === 'no' || (verdict.answer === 'unknown' && isPresumedHarmless(verdict.cause, this.place));
  }

  /** The name as it is spelled, or undefined where it already stands for something that doesn't fit. */
  addIndex(name: string, spec: TypeSpec, needsThatKind: boolean): string | undefined {
    const isLocal = this.needsOwnIndices || this.#isHidden(spec) || (needsThatKind && this.#mayBeUnbuilt(spec));
    const wanted = { name, spec, rank: 0, isAllocatable: false, isLocal };
    const known = obtain(variablesOf(this.#unit), name.toLowerCase(), () => wanted);
    const isCounter = known.rank === 0 && known.spec.base === 'integer' && !this.#inUse.has(name.toLowerCase());
    if (!isCounter || (needsThatKind && signatureOf(known) !== signatureOf(wanted))) return undefined;
    const variable = { ...wanted, name: known.name, spec: wanted.isLocal ? spec : known.spec };
    if (!wanted.isLocal && this.#isHidden(known.spec)) return undefined;
    if (!this.variables.some((one) => one.name === known.name)) this.#add(variable);
    return known.name;
  }

  addTemporary(stem: string, spec: TypeSpec, details: { rank?: number; countsFromOne?: boolean } = {}): Name {
    const { rank = 0, countsFromOne } = details;
    const hasDeferredLength = spec.args?.some((one) => one.kind === 'keyword-argument' && one.value.kind === 'range');
    const isLocal = this.#needsOwnTemporaries || this.#isHidden(spec) || this.#mayBeUnbuilt(spec);
    const wanted = { name: '', spec, rank, isAllocatable: rank > 0 || !!hasDeferredLength, isLocal };
    const known = variablesOf(this.#unit);
    const fits = (key: string): boolean => signatureOf(known.get(key) ?? wanted) === signatureOf(wanted);
    const variable = { ...wanted, name: this.#findName(stem, spec, fits) };
    known.set(variable.name.toLowerCase(), variable);
    if (countsFromOne) this.#countedFromOne.add(variable.name);
    this.#add(variable);
    return build.name(variable.name);
  }

  /** A name for a value that needs no declaration, since ASSOCIATE gives it. */
  addAssociation(stem: string, selector: Expression, rank: number): Association & { readonly name: Name } {
    const name = this.#findName(stem, undefined, (key) => !variablesOf(this.#unit).has(key));
    const association = { kind: 'association', name: build.name(name), selector } as const;
    this.#associations.push(association);
    this.#arrays.set(name.toLowerCase(), rank);
    this.#site = undefined;
    return association;
  }

  #add(variable: Variable): void {
    this.variables.push(variable);
    this.#site = undefined;
  }

  /** Whether the type has a name only within a construct. */
  #isHidden(spec: TypeSpec): boolean {
    return findCapturedName(spec, this.place.scope, this.#unit) !== undefined;
  }

  /** Under `#if`, the name of a kind or type may exist only in the builds that have the statement. */
  #mayBeUnbuilt(spec: TypeSpec): boolean {
    const { context, statement } = this.place;
    return findAll(spec, 'name').length > 0 && !isBuiltWhenever(context.analysis, statement, this.#unit.node);
  }

  #findName(stem: string, spec: TypeSpec | undefined, fits: (key: string) => boolean): string {
    const { context, scope, statement } = this.place;
    const prefix = followsDoctorNorm(scope.file) ? (DOCTOR_PREFIXES[spec?.base ?? ''] ?? 'z') : '';
    const wanted = inCase(prefix + stem, context.habitsAt(statement).nameCase);
    const passedOver = new Set(this.#inUse);
    let name = findFreeName(wanted, scope, passedOver);
    while (!fits(name.toLowerCase())) name = findFreeName(wanted, scope, passedOver.add(name.toLowerCase()));
    this.#inUse.add(name.toLowerCase());
    return name;
  }
}
