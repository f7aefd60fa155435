import type { SourceForm } from './source-text.ts';

const FIXED_FORM_ENDING = /\.(f|for|ftn|f66|f77|fpp)$/i;
const FREE_FORM_ENDING = /\.(f90|f95|f03|f08|f18|f23|cuf)$/i;
const INCLUDE_ENDING = /\.(h|inc|fh|fi|ins|cmn|com)$/i;
const INCLUDE = /^\uFEFF?[ \t]*(?:#[ \t]*|!\$[ \t]+)?include[ \t]*(?:"([^"\r\n]+)"|'([^'\r\n]+)'|<([^>\r\n]+)>)/gim;

/** The source form that a name's ending promises. */
export function formOfName(name: string): SourceForm | undefined {
  if (FIXED_FORM_ENDING.test(name)) return 'fixed';
  return FREE_FORM_ENDING.test(name) ? 'free' : undefined;
}

export const isFortranName = (name: string): boolean => formOfName(name) !== undefined;

/** Whether a file of a folder or an archive is worth opening: Fortran or a header, in no hidden folder. */
export function isSourcePath(path: string): boolean {
  return (isFortranName(path) || INCLUDE_ENDING.test(path)) && !isHiddenPath(path);
}

export const isHiddenPath = (path: string): boolean =>
  path.split(/[\\/]/).some((part) => /^\.(?!\.?$)|^__MACOSX$/.test(part));

/** The files that a text includes under any choice of macros, as it spells them. */
export function listIncludes(text: string): string[] {
  return [...text.matchAll(INCLUDE)].map(([, double, single, bracketed]) => double ?? single ?? bracketed ?? '');
}
