// One-line changes that suit any free-form file. Each serial number gives another text, at another place.
import type { WorkspaceFile } from '../src/index.ts';

export interface Change {
  readonly name: string;
  /** The lines that it can be made to. */
  readonly fits: RegExp;
  /** What takes such a line's place. */
  make(line: string, serial: number): string[];
}

const ASSIGNMENT = /^\s*\w+\([^=!&]*\)\s*=[^&!>]*$/;

export const CHANGED_STATEMENT: Change = {
  name: 'a statement changed',
  fits: ASSIGNMENT,
  make: (line, serial) => [line.replace(/=(.*\S)/, `=($1)*${serial}`)],
};

export const CHANGES: readonly Change[] = [
  CHANGED_STATEMENT,
  { name: 'a comment changed', fits: /^\s*! /, make: (line, serial) => [`${line} ${serial}`] },
  {
    name: 'a line inserted',
    fits: ASSIGNMENT,
    make: (line, serial) => [line, ...CHANGED_STATEMENT.make(line, serial)],
  },
  { name: 'a line deleted', fits: ASSIGNMENT, make: () => [] },
  {
    name: 'a declaration changed',
    fits: /^\s*(real|integer)(?!.*(intent|parameter))[^!&]*::[^!&]*$/i,
    make: (line, serial) => [`${line.trimEnd()}, ADDED${serial}`],
  },
];

/** Spreads successive changes over the file. */
const STRIDE = 7919;

/** Undefined where no line of the file fits. */
export function applyChange(file: WorkspaceFile, change: Change, serial: number): WorkspaceFile | undefined {
  const lines = file.text.split('\n');
  const places = [...lines.keys()].filter(
    (index) => change.fits.test(lines[index] ?? '') && !lines[index - 1]?.includes('&'),
  );
  const place = places[(serial * STRIDE) % places.length];
  if (place === undefined) return undefined;
  return { ...file, text: lines.toSpliced(place, 1, ...change.make(lines[place] ?? '', serial)).join('\n') };
}
