// The pieces of statements that are not expressions.
import type { Expression, Identifier, LoopControl, Name, Star } from './expressions.ts';
import type { NodeBase } from './origin.ts';

export type IntrinsicTypeName =
  | 'integer'
  | 'real'
  | 'complex'
  | 'logical'
  | 'character'
  | 'double precision'
  | 'double complex'
  | 'byte'
  | 'unsigned';

export interface TypeSpec extends NodeBase {
  readonly kind: 'type-spec';
  /** `derived` is a type's bare name, as in `type is (point)` and `allocate(point :: p)`. */
  readonly base:
    | IntrinsicTypeName
    | 'type'
    | 'class'
    | 'derived'
    | 'record'
    | 'typeof'
    | 'classof'
    | 'procedure'
    | 'enumerator'
    | 'macro';
  /** The derived type, the interface, the macro's name, or what `type(real)`, `class(*)` and `typeof(x)` hold. */
  readonly of?: Expression | TypeSpec | Identifier;
  /** Kind, length and other type parameters. */
  readonly args?: readonly Expression[];
  /** What follows the star in `real*8` and `character*(n)`. */
  readonly size?: Expression;
}

/** An attribute, a procedure's prefix, or a locality of DO CONCURRENT. */
export interface Attribute extends NodeBase {
  readonly kind: 'attribute';
  /** In lower case, but for a macro. */
  readonly name: string;
  /** Keywords in its brackets, in lower case: `in`, `out` or `inout`; `c`; CUDA's `global`; a reduction's operator. */
  readonly words?: readonly string[];
  /** Bounds, the parent type, `name=`, PASS's dummy argument (an identifier), or a locality's variables. */
  readonly args?: readonly (Expression | Identifier)[];
  readonly macro?: boolean;
}

export interface Entity extends NodeBase {
  readonly kind: 'entity';
  /** An identifier for components, type parameters and bindings that name another procedure. */
  readonly name: Name | Identifier;
  readonly shape?: readonly Expression[];
  readonly coshape?: readonly Expression[];
  /** What follows the star in `name*8` and `name*(n)`. */
  readonly length?: Expression;
  readonly initial?: Expression;
  /** The initial value follows `=>`. */
  readonly pointsTo?: boolean;
  /** Initial values between slashes, as in `integer n /5/`. */
  readonly data?: readonly DataValue[];
}

/** `operator(+)`, `assignment(=)` or `write(formatted)`, in lower case and without blanks. */
export interface GenericSpec extends NodeBase {
  readonly kind: 'generic-spec';
  readonly name: string;
}

export interface UseItem extends NodeBase {
  readonly kind: 'use-item';
  readonly local: Name | GenericSpec;
  /** The name in the module, where it is renamed. */
  readonly remote?: Identifier | GenericSpec;
}

export interface ImplicitRule extends NodeBase {
  readonly kind: 'implicit-rule';
  readonly type: TypeSpec;
  /** Single letters and ranges such as `a-h`, in lower case. */
  readonly letters: readonly string[];
}

/** `/name/` in SAVE and BIND. */
export interface CommonName extends NodeBase {
  readonly kind: 'common-name';
  readonly name: Identifier;
}

export interface CommonBlock extends NodeBase {
  readonly kind: 'common-block';
  readonly name?: Identifier;
  readonly entities: readonly Entity[];
}

export interface NamelistGroup extends NodeBase {
  readonly kind: 'namelist-group';
  readonly name: Name;
  readonly members: readonly Name[];
}

/** One bracket of EQUIVALENCE, or a Cray pointer and its pointee. */
export interface ObjectSet extends NodeBase {
  readonly kind: 'object-set';
  readonly objects: readonly Expression[];
}

export interface DataSet extends NodeBase {
  readonly kind: 'data-set';
  readonly objects: readonly Expression[];
  readonly values: readonly DataValue[];
}

export interface DataValue extends NodeBase {
  readonly kind: 'data-value';
  readonly repeat?: Expression;
  readonly value: Expression;
}

export interface Association extends NodeBase {
  readonly kind: 'association';
  /** Absent in `select type (x)`. */
  readonly name?: Name;
  readonly coshape?: readonly Expression[];
  readonly selector: Expression;
}

export interface WhileControl extends NodeBase {
  readonly kind: 'while-control';
  readonly condition: Expression;
}

/** The header of DO CONCURRENT and FORALL. */
export interface ConcurrentControl extends NodeBase {
  readonly kind: 'concurrent-control';
  readonly type?: TypeSpec;
  readonly ranges: readonly LoopControl[];
  readonly mask?: Expression;
  readonly localities: readonly Attribute[];
}

/** One word of a directive with its brackets, if any: `parallel`, `private(a, b)`, `reduction(+:total)`. */
export interface Clause extends NodeBase {
  readonly kind: 'clause';
  /** As written. Empty for brackets that follow no word. */
  readonly name: string;
  /** Keywords ahead of the arguments, as written and with their `:` or `,`: `+:`, `always, to:`, `static,`, `none`. */
  readonly modifier?: string;
  readonly args?: readonly Expression[];
  /** The arguments stand in no brackets, as after the `::` of `!gcc$ attributes`. */
  readonly bare?: boolean;
}

export type Dummy = Name | Star;

export type Part =
  | TypeSpec
  | Attribute
  | Entity
  | GenericSpec
  | UseItem
  | ImplicitRule
  | CommonName
  | CommonBlock
  | NamelistGroup
  | ObjectSet
  | DataSet
  | DataValue
  | Association
  | WhileControl
  | ConcurrentControl
  | Clause;
