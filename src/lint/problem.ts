import { type Span } from '../source/diagnostic.ts';
import type { Severity } from './rule.ts';

export interface Problem extends Span {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  readonly fixable: boolean;
  /** What the fix would do. */
  readonly fixTitle?: string;
  /** The procedure or main program that holds it, as the source spells it. */
  readonly routine?: string;
  /** The module that holds it, where no routine does. */
  readonly module?: string;
  /** Other places that the message speaks of. */
  readonly related?: readonly Span[];
  /** What a baseline knows it by. Absent where a rule failed or a file could not be opened. */
  readonly lineHash?: string;
}

/** What lint found in one file. */
export interface FileReport {
  readonly file: string;
  /** What a baseline knows this version of the file by. */
  readonly fileHash: string;
  /** The rules that it was checked against. */
  readonly rules: readonly string[];
  /** With one of the rule `UnreadableFile`, where some or all of it could not be read. */
  readonly problems: readonly Problem[];
}

export const UNREADABLE_FILE = 'UnreadableFile';

export const compareProblems = (a: Problem, b: Problem): number => a.line - b.line || a.column - b.column;

/** Where a problem goes that is about a whole file. */
export const startOfFile = (file: string): Span => ({ file, line: 1, column: 1, endLine: 1, endColumn: 1 });

/** The preprocessor copies an included file's problems into each file that includes it. This passes only the first. */
export function createRepeatFilter(): (problem: Problem) => boolean {
  const seen = new Set<string>();
  return ({ rule, file, line, column, message }) => {
    const key = JSON.stringify([rule, file, line, column, message]);
    const isNew = !seen.has(key);
    seen.add(key);
    return isNew;
  };
}
