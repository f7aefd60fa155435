// Lines that are not Fortran statements, or that we could not read as one.
import type { Expression, Identifier, Verbatim } from './expressions.ts';
import type { LineBase } from './origin.ts';
import type { Clause } from './parts.ts';
import type { StatementBase } from './statement-base.ts';

export interface Comment extends LineBase {
  readonly kind: 'comment';
  /** From the `!` on; a fixed-form `C` or `*` reads as `!`. */
  readonly text: string;
}

export interface Blank extends LineBase {
  readonly kind: 'blank';
}

/** `!$omp`, `!$acc`, `!$loki`, `!$mnh_…`, `!dir$` and their kin, with continuations joined. */
export interface Directive extends LineBase {
  readonly kind: 'directive';
  /** What follows the `!`, in lower case: `$omp`, `$mnh_expand_array`, `dir$`. */
  readonly sentinel: string;
  readonly clauses: readonly Clause[];
  readonly comment?: string;
}

/** A `#` line with its continuations. */
export interface PreprocessorLine extends LineBase {
  readonly kind: 'preprocessor-line';
  /** `include`, `define`, `ifdef`…; `comment` for a C comment, and `disabled` for the lines under `#if 0`. */
  readonly command: string;
  /** What follows the command, with continuations joined. */
  readonly argument: string;
  /** To the letter. */
  readonly lines: readonly string[];
}

/** A macro that stands for a whole statement. It may read, write and declare anything. */
export interface Macro extends StatementBase {
  readonly kind: 'macro';
  readonly name: Identifier;
  readonly args?: readonly Expression[];
}

/** A statement that we could not read. It may read, write and declare anything. */
export interface Unparsed extends StatementBase {
  readonly kind: 'unparsed';
  readonly content: Verbatim;
}

export type Trivia = Comment | Blank | Directive | PreprocessorLine;
