import type * as ir from '../ir/nodes.ts';
import { canonicalOperator } from '../ir/operators.ts';
import type { Cause } from './answer.ts';
import { memoise, type Remembering } from './memo.ts';
import type { Scope } from './scope.ts';

export type Category =
  /** Dummy arguments and results too. */
  | 'variable'
  /** A named constant or an enumerator. */
  | 'constant'
  /** Procedure pointers and dummy procedures too. */
  | 'procedure'
  | 'intrinsic'
  | 'statement-function'
  /** It may share its name with a type or a specific procedure; its declarations tell. */
  | 'generic'
  | 'type'
  | 'namelist'
  /** Of ASSOCIATE, SELECT TYPE or SELECT RANK. */
  | 'associate'
  /** Local to a FORALL, DO CONCURRENT or implied DO, or the dummy argument of a statement function. */
  | 'index'
  | 'type-parameter'
  /** Procedure pointer components too. */
  | 'component'
  | 'binding'
  | 'macro'
  | 'unknown';

/** What one statement says about a name. */
export type Role =
  /** A type declaration or a PROCEDURE statement. */
  | 'declaration'
  | 'attribute'
  | 'parameter'
  | 'dummy'
  | 'result'
  | 'common'
  | 'equivalence'
  | 'cray-pointer'
  | 'cray-pointee'
  | 'data'
  | 'namelist-member'
  | 'namelist'
  /** A subprogram or an ENTRY. */
  | 'procedure'
  | 'interface-body'
  | 'statement-function'
  | 'generic'
  | 'type'
  | 'type-parameter'
  | 'associate'
  | 'index'
  | 'binding';

export interface Declarer {
  readonly role: Role;
  /**
   * The statement. The construct for a generic interface or a type, and the unit for a procedure or interface body.
   * The scope's node for an associate name or an index.
   */
  readonly statement: ir.Node;
  /** The name as it stands there. */
  readonly name: ir.Name | ir.Identifier | ir.GenericSpec;
  readonly entity?: ir.Entity;
  /** What groups it: its COMMON block, EQUIVALENCE set, NAMELIST group, association, ENUM, or ENTRY statement. */
  readonly group?: ir.Node;
  /** Where the expressions of the statement resolve. */
  readonly scope: Scope;
  /** The include line that brought the statement in. */
  readonly include?: ir.Item;
}

/** One entity. Within one analysis, names that mean the same entity resolve to the same object. */
export interface FortranSymbol extends Remembering {
  /** Unique, for use in keys. */
  readonly id: number;
  /** In lower case, as its own scope knows it; a USE may rename it. */
  readonly key: string;
  /** As first spelled. */
  readonly name: string;
  readonly category: Category;
  /** The scope that it belongs to. */
  readonly scope: Scope;
  /** In source order, over all `#if` branches. Empty where only its use declares it. */
  readonly declarations: readonly Declarer[];
  readonly isDummy: boolean;
  readonly isResult: boolean;
  /** Why its declarations, or some of them, are out of sight. Every `unknown` and `macro` has one. */
  readonly cause?: Cause;
  /** Where `#if` branches import the name from several places, or several modules of one name give it. */
  readonly alternatives?: readonly FortranSymbol[];
}

let symbolCount = 0;

export function createSymbol(
  name: string,
  category: Category,
  scope: Scope,
  declarations: readonly Declarer[] = [],
  cause?: Cause,
): FortranSymbol {
  return {
    id: ++symbolCount,
    key: name.toLowerCase(),
    name,
    category,
    scope,
    declarations,
    isDummy: declarations.some(({ role }) => role === 'dummy'),
    isResult: declarations.some(({ role }) => role === 'result'),
    cause,
    memo: [],
  };
}

export const declarersOf = (symbol: FortranSymbol, role: Role): Declarer[] =>
  symbol.declarations.filter((declarer) => declarer.role === role);

const rolesOf = memoise((symbol: FortranSymbol) => [...new Set(symbol.declarations.map(({ role }) => role))]);

export const hasRole = (symbol: FortranSymbol, role: Role): boolean => rolesOf(symbol).includes(role);

/** The attributes that one statement gives. */
export function attributesIn({ statement }: Declarer): readonly ir.Attribute[] {
  if (statement.kind === 'attribute-statement') return [statement.attribute];
  if (statement.kind === 'type-definition') return statement.head.attributes;
  const lists = statement.kind === 'declaration' || statement.kind === 'binding' || statement.kind === 'generic';
  return lists ? statement.attributes : [];
}

/** The key under which scopes hold an operator: `operator(==)` for both `==` and `.eq.`. */
export const operatorKey = (operator: string): string => `operator(${canonicalOperator(operator)})`;

/** The key under which scopes hold a name or a generic specification. */
export function symbolKey(node: ir.Name | ir.Identifier | ir.GenericSpec): string {
  const isOperator = node.kind === 'generic-spec' && node.name.startsWith('operator(');
  return isOperator ? operatorKey(node.name.slice('operator('.length, -1)) : node.name.toLowerCase();
}

/** The name that a designator starts with: `a` in `a(i)%b`. */
export function baseNameOf(expression: ir.Node): ir.Name | undefined {
  let current = expression;
  while (current.kind === 'apply' || current.kind === 'coindex' || current.kind === 'component') {
    current = current.kind === 'component' ? current.parent : current.target;
  }
  return current.kind === 'name' ? current : undefined;
}
