// Picks the specific procedures of a generic by type, kind and rank.
import { keyOf } from '../ir/kinds.ts';
import { toAnswer, type Answer } from './answer.ts';
import { hasAttribute } from './attributes.ts';
import type { ArgumentAssociation, Callee } from './calls.ts';
import { derivedTypeOf, findMember, lineageOf, maySameType } from './derived-types.ts';
import { symbolOfPart } from './designators.ts';
import { isProcedurePointer, specificsOf } from './procedures.ts';
import { rankOf, rankOfSymbol } from './ranks.ts';
import { resolve } from './resolve.ts';
import type { Scope } from './scope.ts';
import { shapeOf } from './shapes.ts';
import type { FortranSymbol } from './symbol.ts';
import { isSameType, typeOf, typeOfSymbol, type Type } from './types.ts';

/** The specific procedures of generics, as `lookUpAll` gives them. */
export function findSpecifics(generics: readonly FortranSymbol[]): FortranSymbol[] {
  const specifics = generics.flatMap((generic) => specificsOf(generic).map(({ name }) => resolve(name, generic.scope)));
  return [...new Set(specifics)];
}

/** The specific bindings of a generic binding, inherited and overridden ones too. */
export function findBoundSpecifics(type: FortranSymbol, key: string): FortranSymbol[] {
  const generics = lineageOf(type).flatMap((current) => derivedTypeOf(current)?.members.get(key) ?? []);
  return [...new Set(generics.flatMap(specificsOf).flatMap((name) => findMember(type, keyOf(name)) ?? []))];
}

const all = (answers: readonly Answer[]): Answer =>
  answers.includes('no') ? 'no' : answers.includes('unknown') ? 'unknown' : 'yes';

/** Whether a dummy argument of one type takes an actual argument of another. */
export function acceptsType(dummy: Type | undefined, actual: Type | undefined): Answer {
  if (dummy?.base === 'any') return 'yes';
  const wanted = dummy?.derived;
  if (!wanted || !actual?.derived) return isSameType(dummy, actual);
  const lineage = dummy.isPolymorphic ? lineageOf(actual.derived) : [actual.derived];
  if (!lineage.some((type) => maySameType(type, wanted))) return 'no';
  const members = [...(derivedTypeOf(wanted)?.members.values() ?? [])];
  const hasKinds = members.some((member) => hasAttribute(member, 'kind') !== 'no');
  return lineage.includes(wanted) && !hasKinds ? 'yes' : 'unknown';
}

function accepts({ actual, dummy }: ArgumentAssociation, isElemental: boolean, scope: Scope): Answer {
  if (!dummy) return actual.expression.kind === 'alternate-return' ? 'unknown' : 'no';
  const given = actual.known ? undefined : symbolOfPart(actual.expression, scope);
  const isProcedure =
    given && (['procedure', 'intrinsic', 'generic'].includes(given.category) || isProcedurePointer(given));
  if (isProcedure) return dummy.category === 'procedure' ? 'unknown' : 'no';
  const { type, rank } = actual.known ?? {
    type: typeOf(actual.expression, scope),
    rank: rankOf(actual.expression, scope),
  };
  if (dummy.category === 'procedure') return given || !type ? 'unknown' : 'no';

  const wanted = rankOfSymbol(dummy);
  const takesAnyRank = isElemental || shapeOf(dummy)?.form === 'assumed-rank';
  const fitsRank = takesAnyRank
    ? 'yes'
    : wanted === undefined || rank === undefined
      ? 'unknown'
      : toAnswer(wanted === rank);
  const needs = (attribute: string): Answer => {
    if (hasAttribute(dummy, attribute) === 'no') return 'yes';
    return given && hasAttribute(given, attribute) === 'yes' ? 'yes' : 'unknown';
  };
  return all([acceptsType(typeOfSymbol(dummy), type), fitsRank, needs('allocatable'), needs('pointer')]);
}

function fits({ procedure, associations }: Callee, scope: Scope): Answer {
  if (!procedure) return 'unknown';
  const given = new Set(associations.map(({ dummy }) => dummy));
  const lacksOne = procedure.dummies.some(
    (dummy) => dummy && !given.has(dummy) && hasAttribute(dummy, 'optional') === 'no',
  );
  if (lacksOne) return 'no';
  return all(associations.map((association) => accepts(association, procedure.isElemental, scope)));
}

/** The candidates that may be called, nearest scope first. It is sure where one of them fits for certain. */
export function chooseSpecifics(candidates: readonly Callee[], scope: Scope): { callees: Callee[]; isSure: boolean } {
  const answers = new Map(candidates.map((callee) => [callee, fits(callee, scope)]));
  const possible = candidates.filter((callee) => answers.get(callee) !== 'no');
  const certain = possible.filter((callee) => answers.get(callee) === 'yes');
  // A specific that is not elemental goes before one that is.
  const exact = certain.filter(({ procedure }) => !procedure?.isElemental);
  const [first] = exact;
  if (first) {
    // Two that fit from one scope stand in different `#if` branches.
    return { callees: exact.filter(({ symbol }) => symbol.scope === first.symbol.scope), isSure: true };
  }
  if (certain.length === 0) return { callees: possible, isSure: false };
  return { callees: [...possible.filter(({ procedure }) => !procedure?.isElemental), ...certain], isSure: true };
}
