// Statements that open, divide or close a unit or construct.
import type { Expression, Identifier, Label, LoopControl, Name } from './expressions.ts';
import type {
  Association,
  Attribute,
  ConcurrentControl,
  Dummy,
  Entity,
  GenericSpec,
  TypeSpec,
  WhileControl,
} from './parts.ts';
import type { NamedStatementBase, StatementBase } from './statement-base.ts';

export interface UnitHeading extends StatementBase {
  readonly kind: 'unit-heading';
  readonly opens: 'program' | 'module' | 'submodule' | 'block data';
  /** A submodule's ancestor module, then its parent submodule if any. */
  readonly ancestors?: readonly Identifier[];
  readonly name?: Identifier;
}

interface ProcedureSignature extends StatementBase {
  readonly name: Name;
  readonly dummies: readonly Dummy[];
  /** `subroutine s()` rather than `subroutine s`. */
  readonly emptyBrackets?: boolean;
  readonly result?: Name;
  readonly bind?: Attribute;
  /** BIND was written before RESULT. */
  readonly bindFirst?: boolean;
}

export interface ProcedureHeading extends ProcedureSignature {
  readonly kind: 'procedure-heading';
  /** `procedure` is a separate module procedure, which takes its arguments from its interface. */
  readonly opens: 'subroutine' | 'function' | 'procedure';
  readonly prefixes: readonly (Attribute | TypeSpec)[];
  /** The `{t, op}` of a templated procedure. */
  readonly deferred?: readonly Name[];
}

export interface Entry extends ProcedureSignature {
  readonly kind: 'entry';
}

export interface Contains extends StatementBase {
  readonly kind: 'contains';
}

export interface End extends StatementBase {
  readonly kind: 'end';
  /** The words after END, in lower case: `do`, `block data`. Absent for a bare END. */
  readonly closes?: string;
  /** END TEAM's `stat=` and `errmsg=`. */
  readonly args?: readonly Expression[];
  readonly name?: Identifier | GenericSpec;
}

export interface TypeHeading extends StatementBase {
  readonly kind: 'type-heading';
  readonly attributes: readonly Attribute[];
  readonly doubleColon?: boolean;
  readonly name: Name;
  readonly parameters?: readonly Identifier[];
}

export interface InterfaceHeading extends StatementBase {
  readonly kind: 'interface-heading';
  readonly abstract?: boolean;
  readonly generic?: Name | GenericSpec;
}

export interface EnumHeading extends StatementBase {
  readonly kind: 'enum-heading';
  readonly opens: 'enum' | 'enumeration type';
  readonly attributes: readonly Attribute[];
  readonly name?: Name;
}

/** DEC's STRUCTURE, UNION and MAP. */
export interface StructureHeading extends StatementBase {
  readonly kind: 'structure-heading';
  readonly opens: 'structure' | 'union' | 'map';
  readonly name?: Name;
  /** The fields that a nested structure declares. */
  readonly entities: readonly Entity[];
}

export interface TemplateHeading extends StatementBase {
  readonly kind: 'template-heading';
  readonly opens: 'template' | 'requirement';
  readonly name: Identifier;
  readonly deferred: readonly Name[];
}

export interface IfHeading extends NamedStatementBase {
  readonly kind: 'if-heading';
  readonly condition: Expression;
}

/** ELSE IF has a condition; ELSE has none. */
export interface Else extends NamedStatementBase {
  readonly kind: 'else';
  readonly condition?: Expression;
}

export interface DoHeading extends NamedStatementBase {
  readonly kind: 'do-heading';
  /** The label in `do 10 i = 1, n`. */
  readonly terminal?: Label;
  readonly control?: LoopControl | WhileControl | ConcurrentControl;
}

export interface SelectHeading extends NamedStatementBase {
  readonly kind: 'select-heading';
  readonly selects: 'case' | 'type' | 'rank';
  readonly association: Association;
}

export interface Case extends NamedStatementBase {
  readonly kind: 'case';
  readonly guard: 'case' | 'type is' | 'class is' | 'rank' | 'case default' | 'class default' | 'rank default';
  /** The values and ranges of CASE, or the rank. */
  readonly values: readonly Expression[];
  readonly type?: TypeSpec;
}

export interface WhereHeading extends NamedStatementBase {
  readonly kind: 'where-heading';
  readonly mask: Expression;
}

export interface ElseWhere extends NamedStatementBase {
  readonly kind: 'else-where';
  readonly mask?: Expression;
}

export interface ForallHeading extends NamedStatementBase {
  readonly kind: 'forall-heading';
  readonly control: ConcurrentControl;
}

export interface AssociateHeading extends NamedStatementBase {
  readonly kind: 'associate-heading';
  readonly associations: readonly Association[];
}

export interface BlockHeading extends NamedStatementBase {
  readonly kind: 'block-heading';
}

/** CRITICAL and CHANGE TEAM. */
export interface ImageHeading extends NamedStatementBase {
  readonly kind: 'image-heading';
  readonly opens: 'critical' | 'team';
  readonly args?: readonly (Expression | Association)[];
}

export type Heading =
  | UnitHeading
  | ProcedureHeading
  | TypeHeading
  | InterfaceHeading
  | EnumHeading
  | StructureHeading
  | TemplateHeading
  | IfHeading
  | DoHeading
  | SelectHeading
  | WhereHeading
  | ForallHeading
  | AssociateHeading
  | BlockHeading
  | ImageHeading;

export type Divider = Else | Case | ElseWhere | Contains;
