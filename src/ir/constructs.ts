// Nodes that hold lists of statements. An absent `end` was missing from the source, unless said otherwise.
import type { SourceForm, SourceText } from '../source/source-text.ts';
import type {
  AssociateHeading,
  BlockHeading,
  Case,
  Contains,
  DoHeading,
  Else,
  ElseWhere,
  End,
  EnumHeading,
  ForallHeading,
  IfHeading,
  ImageHeading,
  InterfaceHeading,
  ProcedureHeading,
  SelectHeading,
  StructureHeading,
  TemplateHeading,
  TypeHeading,
  UnitHeading,
  WhereHeading,
} from './headings.ts';
import type { Item } from './nodes.ts';
import type { PreprocessorLine } from './trivia.ts';

export type BranchHead = IfHeading | Else | Case | WhereHeading | ElseWhere | PreprocessorLine;

export interface Branch<Head extends BranchHead = BranchHead> {
  readonly kind: 'branch';
  readonly head: Head;
  readonly body: readonly Item[];
}

interface Enclosure<Kind extends string, Head> {
  readonly kind: Kind;
  readonly head: Head;
  readonly body: readonly Item[];
  readonly end?: End;
}

/**
 * A labelled DO that ends on another statement than END DO has no `end`: that statement is the last of its body,
 * or of the innermost loop that shares the label.
 */
export type Do = Enclosure<'do', DoHeading>;
export type Forall = Enclosure<'forall', ForallHeading>;
export type Associate = Enclosure<'associate', AssociateHeading>;
export type ImageConstruct = Enclosure<'image-construct', ImageHeading>;
export type Interface = Enclosure<'interface', InterfaceHeading>;
export type Enum = Enclosure<'enum', EnumHeading>;
export type Structure = Enclosure<'structure', StructureHeading>;

export interface Block extends Enclosure<'block', BlockHeading> {
  readonly specification: readonly Item[];
}

/** `body` holds the components, and `members` the bindings. */
export interface TypeDefinition extends Enclosure<'type-definition', TypeHeading> {
  readonly contains?: Contains;
  readonly members: readonly Item[];
}

/** A TEMPLATE or REQUIREMENT of the draft standard. It is read and printed, but not analysed. */
export interface Template extends Enclosure<'template', TemplateHeading> {
  readonly contains?: Contains;
  readonly members: readonly Item[];
}

/** `body` holds the comments before the first case. */
export interface Select extends Enclosure<'select', SelectHeading> {
  readonly branches: readonly Branch<Case>[];
}

export interface If {
  readonly kind: 'if';
  readonly branches: readonly Branch<IfHeading | Else>[];
  readonly end?: End;
}

export interface Where {
  readonly kind: 'where';
  readonly branches: readonly Branch<WhereHeading | ElseWhere>[];
  readonly end?: End;
}

/**
 * `#if` … `#endif` around whole statements and constructs: a step must be right under each branch, and under none.
 * Where the branches don't nest with the constructs, their `#` lines stand loose in the lists instead, and so do
 * the second and later of alternative headings.
 */
export interface PreprocessorIf {
  readonly kind: 'preprocessor-if';
  readonly branches: readonly Branch<PreprocessorLine>[];
  readonly end: PreprocessorLine;
}

/** A program unit, a procedure or an interface body. */
export interface Unit {
  readonly kind: 'unit';
  /** Absent in a main program without PROGRAM, which has an `end`, and in a bare fragment, which has none. */
  readonly head?: UnitHeading | ProcedureHeading;
  readonly specification: readonly Item[];
  readonly body: readonly Item[];
  readonly contains?: Contains;
  readonly members: readonly Item[];
  readonly end?: End;
  /** Set by a step that wants just this unit printed afresh. */
  readonly layout?: Layout;
}

/** How to print a file afresh. */
export interface Layout {
  readonly width: number;
  readonly indent: number;
  readonly indentChar: 'space' | 'tab';
  /** By construct: `do`, `if`, `select`, `module`, `subroutine`… */
  readonly indentOverrides: Readonly<Record<string, number>>;
  readonly keywordCase: 'keep' | 'lower' | 'upper';
  readonly collapseBlankLines: boolean;
}

export interface SourceFile {
  readonly kind: 'file';
  /** The name in the workspace. The printer changes its ending where fixed form became free. */
  readonly name: string;
  /** What it was read from. A file that a step made has none. */
  readonly source?: SourceText;
  /** The form to print it in. */
  readonly form: SourceForm;
  /** On a new file in fixed form: continue its lines so that free form can include it too. */
  readonly suitsBothForms?: boolean;
  /** Set by a step that wants the whole file printed afresh. */
  readonly layout?: Layout;
  readonly body: readonly Item[];
}

export interface Program {
  readonly kind: 'program';
  readonly files: readonly SourceFile[];
}

export type Construct =
  | Do
  | If
  | Select
  | Where
  | Forall
  | Associate
  | Block
  | ImageConstruct
  | PreprocessorIf
  | Interface
  | TypeDefinition
  | Enum
  | Structure
  | Template
  | Unit;
