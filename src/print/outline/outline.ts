/**
 * The IR as rows in source order, each parent ahead of its children. A row's index is its id.
 * It is held in columns, which pass from a worker to the page far faster than as many objects.
 */
export interface Outline {
  /** Such as `<Loop:: i=1:n>`. One that was wrapped holds line breaks. */
  readonly labels: readonly string[];
  /** An expression's type, or a statement's label and comment. */
  readonly notes: readonly string[];
  /** -1 for a root. */
  readonly parents: readonly number[];
  readonly depths: readonly number[];
  /** The id after the row's last descendant. */
  readonly ends: readonly number[];
  /** An index into `fileNames`. */
  readonly files: readonly number[];
  readonly lines: readonly number[];
  readonly columns: readonly number[];
  /** The statement that the row opens with or is part of, by its index in the file's source map; or else -1. */
  readonly statements: readonly number[];
  readonly fileNames: readonly string[];
}

/** The ids from `start` up to, but not including, `end`. */
export interface RowRange {
  readonly start: number;
  readonly end: number;
}

export const subtreeOf = (outline: Outline, id: number): RowRange => ({ start: id, end: outline.ends[id] ?? id });

/** `Loop` and `i=1:n` for `<Loop:: i=1:n>`, and `If` and `x > 0` for `<If x > 0>`. */
export function splitLabel(label: string): { kind: string; text: string } {
  const [opening = '', kind = ''] = /^<((?:Else |Type |Class )?[A-Za-z]+)(?:::)? ?/.exec(label) ?? [];
  return { kind, text: label.slice(opening.length, -1) };
}

export type RowFamily = 'unit' | 'section' | 'control' | 'call' | 'declaration' | 'remark' | 'expression' | 'statement';

const FAMILIES: readonly (readonly [RowFamily, RegExp])[] = [
  ['unit', /^(Sourcefile|Module|Submodule|Program|BlockData|Fragment|Subroutine|Function|Procedure)$/],
  ['section', /^Section$/],
  ['control', /Loop$|Conditional$|^(If|Else.*|Case|Default|\w+ Is|Rank|Where|MaskedStatement|Forall|Associate|Block)$/],
  ['call', /^(Call|InlineCall)$/],
  ['declaration', /Declaration$|^(Import|Implicit|TypeDef|Interface|Enumeration|Binding|Generic|Attribute|Entity)$/],
  ['remark', /^(Comment|CommentBlock|Pragma|Preprocessor\w+|Branch)$/],
  [
    'expression',
    /Literal$|^(Variable|Constant|Name|Array\w+|Component|Sum|Product|Power|Comparison|Logical\w+|Range)$/,
  ],
];

/** What a row is coloured by. */
export const familyOf = (kind: string): RowFamily => FAMILIES.find(([, kinds]) => kinds.test(kind))?.[0] ?? 'statement';
