// Chooses the index of each new loop: a variable that is free at that point, or a new one.
import { attributeNamesOf, isSaved } from '../../../analysis/attributes.ts';
import { foldInteger } from '../../../analysis/constants.ts';
import { ancestorsOf } from '../../../analysis/context.ts';
import { designatorOf } from '../../../analysis/designators.ts';
import { effectsOf, mayRead, mayWrite } from '../../../analysis/effects.ts';
import { isNameFree, macroWordsOf, whyNameMayBeTaken } from '../../../analysis/fresh-names.ts';
import { isBuiltWhenever } from '../../../analysis/guards.ts';
import { differenceOf } from '../../../analysis/linear.ts';
import { isReadAfter } from '../../../analysis/liveness.ts';
import { memoise } from '../../../analysis/memo.ts';
import { rankOfSymbol } from '../../../analysis/ranks.ts';
import { lookUp, resolve } from '../../../analysis/resolve.ts';
import { isModuleScope, isWithin, unitScopeOf, walkScoped, type Scope } from '../../../analysis/scope.ts';
import { storageOfSymbol } from '../../../analysis/storage.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { DEFAULT_KIND, isSameType, typeOf, typeOfSymbol, type Type } from '../../../analysis/types.ts';
import { usagesIn } from '../../../analysis/usage.ts';
import * as build from '../../../ir/build.ts';
import { sameNode } from '../../../ir/equality.ts';
import { keyOf } from '../../../ir/kinds.ts';
import type { Expression, LoopControl, Node, TypeSpec } from '../../../ir/nodes.ts';
import { findFirst } from '../../../ir/walk.ts';
import { inCase } from '../../../print/habits.ts';
import type { Span } from '../../support/array-elements.ts';
import type { Draft } from './draft.ts';
import { followsDoctorNorm, indexHabitsOf, namesOutsideOwnLoops } from './index-habits.ts';
import { actionsOf, type Place } from './place.ts';
import { repeatSpec, specOf } from './type-specs.ts';

const PLAIN_NAMES = ['i', 'j', 'k', 'ii', 'jj', 'kk'];
const DOCTOR_NAMES = ['ji', 'jj', 'jk', 'jl', 'jm', 'jn'];

const mentions = (roots: Node | readonly Node[], key: string): boolean =>
  findFirst(roots, (node) => node.kind === 'name' && keyOf(node) === key) !== undefined;

/** The words that would change their meaning, or clash, if the unit declared them. */
const wordsBoundIn = memoise((unit: Scope): ReadonlySet<string> => {
  const words = new Set(usagesIn(unit).keys());
  walkScoped(unit.node, unit, (node, scope, parent) => {
    if (node.kind === 'identifier' && !/^(component|keyword-argument)$/.test(parent?.kind ?? ''))
      words.add(keyOf(node));
    if (node.kind === 'name') {
      const symbol = resolve(node, scope);
      const isInner = symbol.declarations.length > 0 && isWithin(symbol.scope, unit);
      if (!isInner || unitScopeOf(symbol.scope) === unit) words.add(keyOf(node));
    }
    return node.kind !== 'directive' || !node.sentinel.startsWith('$mnh_');
  });
  return words;
});

/** Procedures within the unit may have their own. A name that was asked for may also hide one of the host's. */
function canDeclare({ name, isAsked }: Candidate, scope: Scope): boolean {
  if (isNameFree(name, scope)) return true;
  const key = name.toLowerCase();
  const unit = unitScopeOf(scope);
  const hidden = isAsked && unit.outer ? lookUp(key, unit.outer) : undefined;
  return lookUp(key, scope) === hidden && !wordsBoundIn(unit).has(key) && !macroWordsOf(scope.analysis).has(key);
}

function isPlainInteger(symbol: FortranSymbol, { context, statement }: Place): boolean {
  const isOrdinary = symbol.category === 'variable' && !symbol.isDummy && !symbol.isResult && isSaved(symbol) === 'no';
  if (!isOrdinary || typeOfSymbol(symbol)?.base !== 'integer' || rankOfSymbol(symbol) !== 0) return false;
  return (
    attributeNamesOf(symbol).length === 0 &&
    symbol.declarations.every(
      (declarer) => declarer.role === 'declaration' && isBuiltWhenever(context.analysis, declarer.statement, statement),
    )
  );
}

function isHeldAround(key: string, { context, statement }: Place): boolean {
  return ancestorsOf(context.analysis, statement).some((outer) => {
    if (outer.kind === 'block') return outer.specification.some((item) => mentions(item, key));
    const control = outer.kind === 'do' ? outer.head.control : undefined;
    return control?.kind === 'loop-control' && keyOf(control.index) === key;
  });
}

/** Whether a loop at the place can count with the variable, and nothing notices. */
function isSpare(symbol: FortranSymbol, isAsked: boolean, place: Place): boolean {
  const { context, scope, statement, surroundings } = place;
  if (!isPlainInteger(symbol, place) || isHeldAround(symbol.key, place)) return false;
  const effects = effectsOf(statement, scope);
  const storage = storageOfSymbol(symbol);
  const isTouched = [mayRead, mayWrite].some((touches) => touches(effects, storage).answer !== 'no');
  let isNamed = false;
  // The index of an implied DO is not the variable of that name.
  walkScoped(statement, scope, (node, own) => !(isNamed ||= node.kind === 'name' && resolve(node, own) === symbol));
  if (isTouched || isNamed) return false;

  const [unit, owner] = [unitScopeOf(scope), unitScopeOf(symbol.scope)];
  const onlyCounts = (): boolean => !namesOutsideOwnLoops(owner.node).has(symbol.key);
  // A host's variable must have been asked for, and be one that this procedure counts with too.
  if (owner !== unit)
    return isAsked && !isModuleScope(owner) && indexHabitsOf(unit).indices.has(symbol) && onlyCounts();
  // A loop makes its index private to the whole parallel region.
  if (surroundings.isParallel && !onlyCounts()) return false;
  return isReadAfter(context.analysis, statement, symbol).answer === 'no';
}

/** The bound, if any, whose values may not fit a default integer. */
function findWideBound({ start, stop, step }: Span, scope: Scope): Expression | undefined {
  const isWide = (bound: Expression): boolean => {
    const type = typeOf(bound, scope);
    const mayBeWide = type?.base === 'integer' && (type.kind ? type.kind > DEFAULT_KIND : type.kindKey !== undefined);
    return mayBeWide && !(Math.abs(foldInteger(bound, scope) ?? Infinity) < 2 ** 31 - 1);
  };
  return [stop, start, step].find((bound) => bound && isWide(bound));
}

function canHold(index: Type | undefined, bound: Type | undefined): boolean {
  if (!bound) return (index?.kind ?? DEFAULT_KIND) >= DEFAULT_KIND;
  return isSameType(index, bound) === 'yes' || (index?.kind ?? 0) >= (bound.kind ?? Infinity);
}

function findUsualSpec(scope: Scope): TypeSpec {
  const [usual] = indexHabitsOf(unitScopeOf(scope)).indices;
  const isAlwaysDeclared = usual?.declarations.every(({ statement }) =>
    isBuiltWhenever(scope.analysis, statement, unitScopeOf(scope).node),
  );
  const type = usual && isAlwaysDeclared ? typeOfSymbol(usual) : undefined;
  const spec = usual && type?.base === 'integer' && canHold(type, undefined) ? repeatSpec(usual, scope) : undefined;
  return spec ?? build.typeSpec('integer');
}

export const isSameSpan = (first: Span, second: Span, scope: Scope): boolean =>
  (['start', 'stop', 'step'] as const).every(
    (part) => differenceOf(first[part] ?? build.integer(1), second[part] ?? build.integer(1), scope) === 0,
  );

interface Candidate {
  readonly name: string;
  /** A directive, an option or the loop before names it. */
  readonly isAsked?: boolean;
}

function* listCandidates(spans: readonly Span[], dimension: number, draft: Draft): Generator<Candidate> {
  const { mark, options, previous, scope, statement, context } = draft.place;
  const spell = (name: string): string => inCase(name, context.habitsAt(statement).nameCase);
  const marked = mark?.loops.length === spans.length ? mark.loops[dimension]?.index.name : undefined;
  for (const name of [marked, options.loopVariables[dimension]]) if (name) yield { name, isAsked: true };

  const isShared =
    previous?.length === spans.length && spans.every((span, at) => isSameSpan(span, previous[at] ?? span, draft.scope));
  const shared = isShared ? previous[dimension]?.index.name : undefined;
  if (shared) yield { name: shared, isAsked: true };

  const target = actionsOf(statement).find((action) => action.target)?.target;
  const [part, inner] = (target && designatorOf(target, scope)?.parts) ?? [];
  const ranged = part?.subscripts?.args.flatMap((subscript, at) => (subscript.kind === 'range' ? at : []));
  const position = ranged?.length === spans.length ? ranged[dimension] : ranged ? undefined : dimension;
  const array = inner || position === undefined ? undefined : part?.symbol;
  const stop = spans[dimension]?.stop ?? build.integer(0);
  const habits = indexHabitsOf(unitScopeOf(scope));
  yield* habits.favouritesFor(array, position ?? 0, stop, draft.scope);
  const alike = habits.marked
    .filter((loops) => loops.length === spans.length)
    .flatMap((loops) => loops[dimension] ?? []);
  const asLong = habits.marked.flat().filter((loop) => sameNode(loop.stop, stop));
  for (const { index } of [...asLong, ...alike]) yield { name: index.name };

  const names = followsDoctorNorm(scope.file) ? DOCTOR_NAMES : PLAIN_NAMES;
  for (const name of [...names.slice(dimension), ...names.slice(0, dimension)]) {
    // A module that we can't see into may well have an `i`.
    if (lookUp(name, scope) || whyNameMayBeTaken(name, scope)?.kind !== 'missing-module') yield { name: spell(name) };
  }
  const stem = names === DOCTOR_NAMES ? 'jidx' : 'idx';
  for (let count = dimension + 1; ; count++) yield { name: spell(`${stem}${count}`) };
}

function chooseIndex(spans: readonly Span[], dimension: number, taken: readonly string[], draft: Draft): string {
  const { place } = draft;
  const { scope } = place;
  const span = spans[dimension];
  const wide = span && findWideBound(span, draft.scope);
  const wideType = wide && typeOf(wide, draft.scope);
  const spec = (wide && specOf(wide, draft.site)) ?? findUsualSpec(scope);
  const { indices } = indexHabitsOf(unitScopeOf(scope));
  const tried = new Set(taken.map((name) => name.toLowerCase()));
  const isForCounting = (symbol: FortranSymbol): boolean =>
    indices.has(symbol) || !namesOutsideOwnLoops(unitScopeOf(symbol.scope).node).has(symbol.key);
  for (const candidate of listCandidates(spans, dimension, draft)) {
    const { name, isAsked = false } = candidate;
    const key = name.toLowerCase();
    if (tried.has(key)) continue;
    tried.add(key);
    const symbol = lookUp(key, scope) ?? (usagesIn(unitScopeOf(scope)).has(key) ? resolve(name, scope) : undefined);
    const isFitting = symbol && (isAsked || isForCounting(symbol)) && canHold(typeOfSymbol(symbol), wideType);
    if (isFitting && !draft.needsOwnIndices && isSpare(symbol, isAsked, place)) return symbol.name;
    const declared = canDeclare(candidate, scope) ? draft.addIndex(name, spec, wideType !== undefined) : undefined;
    if (declared) return declared;
  }
  throw new Error('it ran out of index names');
}

/** A directive's bounds replace a statement's own where both make the same number of turns. */
function adoptMarkedSpans(spans: readonly Span[], draft: Draft): readonly Span[] {
  const { mark } = draft.place;
  if (mark?.loops.length !== spans.length) return spans;
  const lengthOf = ({ start, stop }: Span): Expression => build.binary(stop, '-', start);
  return spans.map((own, dimension) => {
    const marked = mark.loops[dimension] ?? own;
    const isAsLong = differenceOf(lengthOf(own), lengthOf(marked), draft.scope) === 0;
    const isSteady = [marked.start, marked.stop].every((bound) => draft.holdsStill(bound));
    return isAsLong && isSteady && !own.step && !marked.step ? marked : own;
  });
}

/** First dimension first. */
export function chooseLoops(ownSpans: readonly Span[], draft: Draft): LoopControl[] {
  const spans = adoptMarkedSpans(ownSpans, draft);
  const names: string[] = [];
  return spans.map(({ start, stop, step }, dimension) => {
    const name = chooseIndex(spans, dimension, names, draft);
    names.push(name);
    return build.loopControl(build.name(name), start, stop, step);
  });
}
