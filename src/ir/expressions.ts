import type { NodeBase } from './origin.ts';
import type { TypeSpec } from './parts.ts';

/** A name that scopes resolve: a variable, constant, procedure, type or namelist group. Spelled as written. */
export interface Name extends NodeBase {
  readonly kind: 'name';
  readonly name: string;
}

/** A name that scopes don't resolve: a component, argument keyword, construct, module or common block. */
export interface Identifier extends NodeBase {
  readonly kind: 'identifier';
  readonly name: string;
}

export interface Literal extends NodeBase {
  readonly kind: 'literal';
  readonly type: 'integer' | 'unsigned' | 'real' | 'logical' | 'character' | 'boz' | 'hollerith' | 'nil';
  /** As written, with quotes, without sign or kind. */
  readonly text: string;
  readonly kindParameter?: Name | Literal;
}

export interface ComplexLiteral extends NodeBase {
  readonly kind: 'complex';
  readonly real: Expression;
  readonly imaginary: Expression;
}

/**
 * A run of binary operators of one precedence: `a + b - c`. It groups from the left, `**` from the right.
 * Runs are flat so that a sum of 20,000 terms is no deeper than one of two.
 */
export interface Operation extends NodeBase {
  readonly kind: 'operation';
  readonly operands: readonly Expression[];
  /** In lower case, one fewer than the operands. `.lt.` and `<` keep their spellings; see `canonicalOperator`. */
  readonly operators: readonly string[];
}

/** `-a * b` is the negation of `a * b`, and `-a + b` is a sum whose first operand is a negation. */
export interface Unary extends NodeBase {
  readonly kind: 'unary';
  readonly operator: string;
  readonly operand: Expression;
}

/** The user's own parentheses. The printer adds those that precedence needs. */
export interface Parentheses extends NodeBase {
  readonly kind: 'parentheses';
  readonly inner: Expression;
}

/** `x(...)`: an element, section, substring, function reference or structure constructor. Symbols tell which. */
export interface Apply extends NodeBase {
  readonly kind: 'apply';
  readonly target: Expression;
  readonly args: readonly Expression[];
  /** `f{integer}`: the arguments instantiate a templated procedure. */
  readonly braces?: boolean;
}

export interface Component extends NodeBase {
  readonly kind: 'component';
  readonly parent: Expression;
  readonly member: Identifier;
  /** Written with a dot, as fields of DEC records are. */
  readonly dotted?: boolean;
}

export interface Coindex extends NodeBase {
  readonly kind: 'coindex';
  readonly target: Expression;
  readonly args: readonly Expression[];
}

export interface ArrayConstructor extends NodeBase {
  readonly kind: 'array-constructor';
  readonly type?: TypeSpec;
  readonly items: readonly Expression[];
  /** Written as `(/ ... /)`. */
  readonly slashes?: boolean;
}

/** In constructors and DATA its index is its own; in an I/O list it is the variable of the scope. */
export interface ImpliedDo extends NodeBase {
  readonly kind: 'implied-do';
  readonly items: readonly Expression[];
  readonly type?: TypeSpec;
  readonly control: LoopControl;
}

/** `i = 1, n, 2` in DO and implied DO; `i = 1:n:2` in FORALL and DO CONCURRENT. */
export interface LoopControl extends NodeBase {
  readonly kind: 'loop-control';
  readonly index: Name;
  readonly start: Expression;
  readonly stop: Expression;
  readonly step?: Expression;
}

/** `(c1 ? v1 : c2 ? v2 : v3)`: there is one more value than conditions. */
export interface Conditional extends NodeBase {
  readonly kind: 'conditional';
  readonly conditions: readonly Expression[];
  readonly values: readonly Expression[];
}

/** A subscript triplet, substring range, CASE range or pair of bounds. A bare `:` has no parts. */
export interface Range extends NodeBase {
  readonly kind: 'range';
  readonly lower?: Expression;
  readonly upper?: Expression;
  readonly stride?: Expression;
}

export interface Star extends NodeBase {
  readonly kind: 'star';
}

export interface AssumedRank extends NodeBase {
  readonly kind: 'assumed-rank';
}

export interface KeywordArgument extends NodeBase {
  readonly kind: 'keyword-argument';
  readonly keyword: Identifier;
  readonly value: Expression;
}

/** Any reference to a statement label: in jumps, DO, `err=`, `end=`, `eor=` and as a format. */
export interface Label extends NodeBase {
  readonly kind: 'label';
  readonly value: number;
}

export interface AlternateReturn extends NodeBase {
  readonly kind: 'alternate-return';
  readonly target: Label;
}

/** `%val(x)`, `%ref(x)` and `%loc(x)`. */
export interface Passing extends NodeBase {
  readonly kind: 'passing';
  readonly mode: string;
  readonly value: Expression;
}

/** Text that we don't understand, with the words that may be names picked out. */
export interface Verbatim extends NodeBase {
  readonly kind: 'verbatim';
  readonly parts: readonly (Name | Text)[];
}

export interface Text extends NodeBase {
  readonly kind: 'text';
  readonly text: string;
}

/** Whatever can stand in an expression or an argument list. */
export type Expression =
  | Name
  | Literal
  | ComplexLiteral
  | Operation
  | Unary
  | Parentheses
  | Apply
  | Component
  | Coindex
  | ArrayConstructor
  | ImpliedDo
  | Conditional
  | Range
  | Star
  | AssumedRank
  | KeywordArgument
  | Label
  | AlternateReturn
  | Passing
  | Verbatim;
