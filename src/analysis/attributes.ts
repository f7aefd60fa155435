import type { Expression } from '../ir/nodes.ts';
import { agreeOn, toAnswer, type Answer } from './answer.ts';
import { isBuiltWhenever } from './guards.ts';
import { memoise } from './memo.ts';
import { isModuleScope, type Scope } from './scope.ts';
import { specificationOf } from './specification.ts';
import { attributesIn, declarersOf, hasRole, type Declarer, type FortranSymbol } from './symbol.ts';

export type Intent = 'in' | 'out' | 'inout';

/** Whether a declaration or an attribute statement gives the symbol an attribute, named in lower case. */
export function hasAttribute(symbol: FortranSymbol, attribute: string): Answer {
  const { given, others } = attributesOf(symbol);
  return given.get(attribute) ?? others;
}

const attributesOf = memoise((symbol: FortranSymbol): { given: ReadonlyMap<string, Answer>; others: Answer } => ({
  given: new Map(attributeNamesOf(symbol).map((name) => [name, isAlwaysGiven(symbol, name)])),
  others: symbol.cause || symbol.declarations.some(hasMacroAttribute) ? 'unknown' : 'no',
}));

function isAlwaysGiven(symbol: FortranSymbol, attribute: string): Answer {
  const gives = (declarer: Declarer): boolean => attributesIn(declarer).some(({ name }) => name === attribute);
  const giver = symbol.declarations.find(gives);
  if (!giver) return 'no';
  const typed = declarersOf(symbol, 'declaration');
  if (giver.role === 'declaration') return typed.every(gives) ? 'yes' : 'unknown';
  const { analysis } = symbol.scope;
  return typed.every(({ statement }) => isBuiltWhenever(analysis, giver.statement, statement)) ? 'yes' : 'unknown';
}

const hasMacroAttribute = (declarer: Declarer): boolean =>
  attributesIn(declarer).some(({ macro }) => macro) ||
  (declarer.statement.kind === 'declaration' && declarer.statement.type.base === 'macro');

/** The attributes that any of its declarations gives, each once. */
export const attributeNamesOf = (symbol: FortranSymbol): string[] => [
  ...new Set(symbol.declarations.flatMap(attributesIn).map(({ name }) => name)),
];

/** Undefined where it has none, or its declarations disagree. */
export const intentOf = memoise((symbol: FortranSymbol): Intent | undefined => {
  if (hasAttribute(symbol, 'intent') !== 'yes') return undefined;
  const intents = symbol.declarations.flatMap(attributesIn).filter(({ name }) => name === 'intent');
  return agreeOn(intents.map(({ words }) => words?.join('').replace(' ', '') as Intent | undefined));
});

/** Whether some build may make it allocatable or a pointer. */
export const mayBeDynamic = (symbol: FortranSymbol): boolean =>
  hasAttribute(symbol, 'pointer') !== 'no' || hasAttribute(symbol, 'allocatable') !== 'no';

/** Whether it is given a value by its declaration or by DATA. */
export const isInitialised = (symbol: FortranSymbol): boolean =>
  symbol.declarations.some(({ role, entity }) => role === 'data' || entity?.initial || entity?.data);

/** The name of its COMMON block in lower case, empty for blank COMMON. */
export function commonBlockOf(symbol: FortranSymbol): string | undefined {
  const group = declarersOf(symbol, 'common')[0]?.group;
  return group?.kind === 'common-block' ? (group.name?.name.toLowerCase() ?? '') : undefined;
}

/**
 * Whether a variable keeps its value between calls: by SAVE, an initial value, DATA, COMMON, or as a module's.
 * Variables of a main program count only where one of these holds.
 */
export function isSaved(symbol: FortranSymbol): Answer {
  if (symbol.category === 'unknown') return 'unknown';
  if (symbol.category !== 'variable' || symbol.isDummy || symbol.isResult) return 'no';
  if (isModuleScope(symbol.scope) || isInitialised(symbol) || hasRole(symbol, 'common')) return 'yes';
  return specificationOf(symbol.scope).defaults.has('save') ? 'yes' : hasAttribute(symbol, 'save');
}

/** Whether it names data that can change. */
export function isVariable({ category }: FortranSymbol): Answer {
  if (category === 'unknown' || category === 'macro') return 'unknown';
  return toAnswer(category === 'variable' || category === 'associate' || category === 'index');
}

export interface ScopedExpression {
  readonly expression: Expression;
  readonly scope: Scope;
}

/** What an associate name stands for. */
export function selectorOf(symbol: FortranSymbol): ScopedExpression | undefined {
  const group = symbol.category === 'associate' ? symbol.declarations[0]?.group : undefined;
  const scope = symbol.scope.node.kind === 'branch' ? symbol.scope.outer?.outer : symbol.scope.outer;
  return group?.kind === 'association' && scope ? { expression: group.selector, scope } : undefined;
}

/** The initial values in its declarations and PARAMETER statements: one for each `#if` branch that gives one. */
export const initialValuesOf = (symbol: FortranSymbol): ScopedExpression[] =>
  symbol.declarations.flatMap(({ entity, scope }) => (entity?.initial ? { expression: entity.initial, scope } : []));

export const isCoarray = (symbol: FortranSymbol): boolean =>
  hasAttribute(symbol, 'codimension') === 'yes' || symbol.declarations.some(({ entity }) => entity?.coshape);
