/** A place in the text that the user gave. Lines and columns count from 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A stretch of that text. */
export interface Span extends Position {
  readonly endLine: number;
  /** The column after the last character. */
  readonly endColumn: number;
}

/** Replaces `length` UTF-16 units from a position on. */
export interface TextFix {
  readonly line: number;
  readonly column: number;
  readonly length: number;
  readonly text: string;
}

export interface Diagnostic extends Position {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  /** Edits to the user's file that mend the fault in one go. */
  readonly fix?: { readonly title: string; readonly edits: readonly TextFix[] };
}
