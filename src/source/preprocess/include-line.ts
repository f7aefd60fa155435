import { STANDARD_COLUMNS } from '../form-detection.ts';
import type { SourceForm } from '../source-text.ts';

export interface IncludeLine {
  readonly path: string;
  readonly comment: string | undefined;
}

const OPERAND = String.raw`[ \t]*(?:'([^']*)'|"([^"]*)")[ \t]*(!.*)?$`;
const FREE_FORM = new RegExp(String.raw`^[ \t]*include${OPERAND}`, 'i');
const FIXED_FORM = new RegExp(String.raw`^[ \t]*${[...'include'].join('[ \\t]*')}${OPERAND}`, 'i');

/** Reads Fortran's own INCLUDE line. */
export function parseIncludeLine(line: string, form: SourceForm): IncludeLine | undefined {
  const match =
    form === 'free'
      ? FREE_FORM.exec(line)
      : (FIXED_FORM.exec(line) ?? FIXED_FORM.exec(line.slice(0, STANDARD_COLUMNS)));
  return match ? { path: match[1] ?? match[2] ?? '', comment: match[3] } : undefined;
}
