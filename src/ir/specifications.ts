// Statements of the specification part.
import type { Expression, Identifier, Literal, Name, Text } from './expressions.ts';
import type {
  Attribute,
  CommonBlock,
  CommonName,
  DataSet,
  Entity,
  GenericSpec,
  ImplicitRule,
  NamelistGroup,
  ObjectSet,
  TypeSpec,
  UseItem,
} from './parts.ts';
import type { StatementBase } from './statement-base.ts';

interface ListStatement extends StatementBase {
  /** Whether `::` was written. The printer adds it where the language needs it. */
  readonly doubleColon?: boolean;
}

export interface Use extends ListStatement {
  readonly kind: 'use';
  readonly nature?: 'intrinsic' | 'non_intrinsic';
  readonly module: Identifier;
  readonly only: boolean;
  readonly items: readonly UseItem[];
}

export interface Import extends ListStatement {
  readonly kind: 'import';
  readonly mode?: 'only' | 'none' | 'all';
  readonly names: readonly Name[];
}

export interface Implicit extends StatementBase {
  readonly kind: 'implicit';
  readonly rules: readonly ImplicitRule[];
}

export interface ImplicitNone extends StatementBase {
  readonly kind: 'implicit-none';
  /** `type` and `external`, where brackets were written. */
  readonly specs?: readonly string[];
}

interface EntityList extends ListStatement {
  readonly type: TypeSpec;
  readonly attributes: readonly Attribute[];
  readonly entities: readonly Entity[];
}

/** Declares variables, constants, components, procedures or enumerators. */
export interface Declaration extends EntityList {
  readonly kind: 'declaration';
}

/** PROCEDURE after a type's CONTAINS. In `a => b`, `b` is the entity's initial value. */
export interface Binding extends EntityList {
  readonly kind: 'binding';
}

/** DIMENSION, SAVE, PUBLIC, EXTERNAL and their kin. */
export interface AttributeStatement extends ListStatement {
  readonly kind: 'attribute-statement';
  readonly attribute: Attribute;
  readonly items: readonly (Entity | GenericSpec | CommonName)[];
}

export interface Parameter extends StatementBase {
  readonly kind: 'parameter';
  readonly entities: readonly Entity[];
  /** The old form without brackets, in which a constant takes the type of its value. */
  readonly bare?: boolean;
}

export interface Common extends StatementBase {
  readonly kind: 'common';
  readonly blocks: readonly CommonBlock[];
}

export interface Namelist extends StatementBase {
  readonly kind: 'namelist';
  readonly groups: readonly NamelistGroup[];
}

export interface Equivalence extends StatementBase {
  readonly kind: 'equivalence';
  readonly sets: readonly ObjectSet[];
}

export interface CrayPointer extends StatementBase {
  readonly kind: 'cray-pointer';
  readonly sets: readonly ObjectSet[];
}

export interface Data extends StatementBase {
  readonly kind: 'data';
  readonly sets: readonly DataSet[];
}

export interface Format extends StatementBase {
  readonly kind: 'format';
  /** The edit descriptors and the punctuation between them, outer brackets included. */
  readonly items: readonly Text[];
}

export interface Include extends StatementBase {
  readonly kind: 'include';
  readonly path: Literal;
}

export interface StatementFunction extends StatementBase {
  readonly kind: 'statement-function';
  readonly name: Name;
  readonly dummies: readonly Name[];
  readonly value: Expression;
}

/** `module procedure a, b` or `procedure a, b` in an interface block. */
export interface ProcedureList extends ListStatement {
  readonly kind: 'procedure-list';
  readonly module: boolean;
  readonly names: readonly Name[];
}

/** In a type, the generic's name and the bindings it lists are identifiers. */
export interface Generic extends StatementBase {
  readonly kind: 'generic';
  readonly attributes: readonly Attribute[];
  readonly spec: Name | Identifier | GenericSpec;
  readonly procedures: readonly (Name | Identifier)[];
}

export interface Final extends ListStatement {
  readonly kind: 'final';
  readonly names: readonly Name[];
}

/** INSTANTIATE and REQUIRE of the draft standard. What they bring into a scope is not analysed. */
export interface Instantiation extends ListStatement {
  readonly kind: 'instantiation';
  readonly verb: 'instantiate' | 'require';
  readonly instances: readonly Expression[];
  readonly only: boolean;
  readonly items: readonly UseItem[];
}

export interface Sequence extends StatementBase {
  readonly kind: 'sequence';
}

export type SpecificationStatement =
  | Use
  | Import
  | Implicit
  | ImplicitNone
  | Declaration
  | Binding
  | AttributeStatement
  | Parameter
  | Common
  | Namelist
  | Equivalence
  | CrayPointer
  | Data
  | Format
  | Include
  | StatementFunction
  | ProcedureList
  | Generic
  | Final
  | Instantiation
  | Sequence;
